//! Gives each Arabic letter the form that joins it to its neighbours.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::indic;

const LAM: char = '\u{644}';

/// The tatweel and the zero-width joiner join on both sides, and have no forms.
const JOINERS: [char; 2] = ['\u{640}', '\u{200d}'];

/// For each letter, and for lam with each alef: alone, at a word's end, and if it joins the next
/// letter also at the beginning and in the middle. Unicode encodes them in that order.
static FORMS: LazyLock<BTreeMap<String, Vec<char>>> = LazyLock::new(|| {
    let mut forms = BTreeMap::<_, Vec<char>>::new();
    for form in
        ('\u{fe80}'..='\u{fefc}').chain('\u{fb50}'..='\u{fbb1}').chain('\u{fbd3}'..='\u{fbff}')
    {
        forms.entry(form.nfkc().collect()).or_default().push(form);
    }
    forms
});

fn forms(letters: &[char]) -> &'static [char] {
    FORMS.get(&String::from_iter(letters)).map_or(&[], Vec::as_slice)
}

/// `text` with the joined forms that a font `has`.
pub fn join<'a>(text: &'a str, has: &dyn Fn(char) -> bool) -> Cow<'a, str> {
    if !text.contains(|c| ('\u{620}'..='\u{6ff}').contains(&c)) {
        return text.into();
    }
    // Vowel marks are not shown, and do not part the letters around them.
    let is_shown = |&c: &char| !is_combining_mark(c) || indic::is_sign(c);
    let letters = Vec::from_iter(text.chars().filter(is_shown));
    let (mut joined, mut rest, mut after_joining) = (String::new(), &letters[..], false);
    while !rest.is_empty() {
        let is_ligature = rest[0] == LAM
            && rest.get(..2).is_some_and(|pair| forms(pair).first().is_some_and(|&form| has(form)));
        let (unit, following) = rest.split_at(1 + usize::from(is_ligature));
        let joins_next = forms(unit).len() == 4 || JOINERS.contains(&unit[0]);
        let next_joins = following
            .first()
            .is_some_and(|&next| forms(&[next]).len() > 1 || JOINERS.contains(&next));
        let form = usize::from(after_joining) + 2 * usize::from(joins_next && next_joins);
        match forms(unit).get(form).filter(|&&form| has(form)) {
            Some(&form) => joined.push(form),
            None => joined.extend(unit),
        }
        (rest, after_joining) = (following, joins_next);
    }
    joined.into()
}

/// Whether `form` is one for a word's middle or end, whose stroke runs on into the letter before.
pub fn joins_on_its_right(form: char) -> bool {
    ('\u{fb50}'..='\u{fefc}').contains(&form)
        && forms(&Vec::from_iter(form.nfkc()))
            .iter()
            .position(|&known| known == form)
            .is_some_and(|place| place % 2 == 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The forms are those that Unicode's charts name initial, medial, final and isolated.
    #[test]
    fn letters_take_the_form_for_their_place() {
        for (word, expected) in [
            // Seen, lam, alef, meem: alef does not join the next letter.
            ("\u{633}\u{644}\u{627}\u{645}", "\u{feb3}\u{fefc}\u{fee1}"),
            // Beh with a vowel, yeh, teh; and beh alone.
            ("\u{628}\u{64e}\u{64a}\u{62a} \u{628}", "\u{fe91}\u{fef4}\u{fe96} \u{fe8f}"),
            // Persian peh and yeh, kept apart by a non-joiner from the next peh.
            ("\u{67e}\u{6cc}\u{200c}\u{67e}", "\u{fb58}\u{fbfd}\u{200c}\u{fb56}"),
        ] {
            assert_eq!(join(word, &|_| true), expected);
            assert_eq!(join(word, &|c| c < '\u{fb50}'), word.replace('\u{64e}', ""));
        }
    }
}
