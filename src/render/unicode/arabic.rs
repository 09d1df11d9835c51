//! Gives each Arabic letter the form that joins it to its neighbours.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::indic;
use crate::syntax::text::is_arabic;

const LAM: char = '\u{644}';

/// The tatweel and the zero-width joiner join on both sides, and have no forms.
const JOINERS: [char; 2] = ['\u{640}', '\u{200d}'];

/// The places of a letter's forms in [`FORMS`]. Only a letter that joins the next has all four.
const ALONE: usize = 0;
const AT_END: usize = 1;
const AT_START: usize = 2;
const IN_MIDDLE: usize = 3;

/// The blocks of Unicode that hold the forms. Each letter's come in the order of the places above.
const FORM_BLOCKS: [RangeInclusive<char>; 3] =
    ['\u{fe80}'..='\u{fefc}', '\u{fb50}'..='\u{fbb1}', '\u{fbd3}'..='\u{fbff}'];

/// The forms of each letter, and of lam together with each kind of alef.
static FORMS: LazyLock<BTreeMap<String, Vec<char>>> = LazyLock::new(|| {
    let mut forms = BTreeMap::<String, Vec<char>>::new();
    for form in FORM_BLOCKS.into_iter().flatten() {
        let letters = form.nfkc().collect();
        forms.entry(letters).or_default().push(form);
    }
    forms
});

fn forms(letters: &[char]) -> &'static [char] {
    let letters: String = letters.iter().collect();
    match FORMS.get(&letters) {
        Some(forms) => forms,
        None => &[],
    }
}

/// `text` with the joined forms that a font `has`.
pub fn join<'a>(text: &'a str, has: &dyn Fn(char) -> bool) -> Cow<'a, str> {
    if !text.contains(is_arabic) {
        return text.into();
    }
    // Vowel marks are not shown, and do not part the letters around them.
    let is_shown = |&c: &char| !is_combining_mark(c) || indic::is_sign(c);
    let letters: Vec<char> = text.chars().filter(is_shown).collect();

    let mut joined = String::new();
    let mut rest = letters.as_slice();
    let mut is_joined_before = false;
    while !rest.is_empty() {
        let length = if starts_with_ligature(rest, has) { 2 } else { 1 };
        let (unit, following) = rest.split_at(length);
        let reaches_on = can_join_next(unit);
        let is_joined_after = reaches_on && following.first().is_some_and(can_join_previous);
        let place = match (is_joined_before, is_joined_after) {
            (false, false) => ALONE,
            (true, false) => AT_END,
            (false, true) => AT_START,
            (true, true) => IN_MIDDLE,
        };
        match forms(unit).get(place) {
            Some(&form) if has(form) => joined.push(form),
            _ => joined.extend(unit),
        }
        is_joined_before = reaches_on;
        rest = following;
    }
    joined.into()
}

/// Whether `letters` begin with lam and alef, and the font `has` the one glyph for both.
fn starts_with_ligature(letters: &[char], has: &dyn Fn(char) -> bool) -> bool {
    let [LAM, second, ..] = *letters else { return false };
    forms(&[LAM, second]).get(ALONE).is_some_and(|&form| has(form))
}

/// `unit` is one letter, or the two of a ligature.
fn can_join_next(unit: &[char]) -> bool {
    let has_middle_form = forms(unit).len() == IN_MIDDLE + 1;
    has_middle_form || JOINERS.contains(&unit[0])
}

fn can_join_previous(letter: &char) -> bool {
    let has_end_form = forms(&[*letter]).len() > AT_END;
    has_end_form || JOINERS.contains(letter)
}

/// Whether `form` is one for a word's middle or end, whose stroke runs on into the letter before.
pub fn joins_on_its_right(form: char) -> bool {
    let may_be_form = ('\u{fb50}'..='\u{fefc}').contains(&form);
    if !may_be_form {
        return false;
    }
    let letters: Vec<char> = form.nfkc().collect();
    let place = forms(&letters).iter().position(|&known| known == form);
    matches!(place, Some(AT_END | IN_MIDDLE))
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
