//! Symbols that would pass for digits on segments, as the `$` of `$19.99` does for a 5.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

use super::Alphabet;
use super::unicode::spelling::respell;

/// `text` without such symbols. A space keeps apart what one of them stood between.
pub(super) fn without_false_digits(text: &str, alphabet: Alphabet) -> Cow<'_, str> {
    if text.is_ascii() && !text.contains('$') {
        return text.into();
    }
    let mut rest = String::new();
    let mut has_left_out = false;
    for grapheme in text.graphemes(true) {
        if passes_for_digit(grapheme, alphabet) {
            has_left_out = true;
            continue;
        }
        let would_join = grapheme.starts_with(char::is_alphanumeric)
            && rest.trim_end_matches(['.', ',', ':']).ends_with(char::is_alphanumeric);
        if has_left_out && would_join {
            rest.push(' ');
        }
        has_left_out = false;
        rest.push_str(grapheme);
    }
    rest.into()
}

/// Whether `unit` would be read as a further digit, if it stood right after a number.
pub fn begins_like_a_digit(unit: &str, alphabet: Alphabet) -> bool {
    let font = alphabet.font();
    let spelled = respell(&without_false_digits(unit, alphabet), &|c| font.has(c));
    spelled.first().is_some_and(|&c| c.is_ascii_digit() || lookalikes(alphabet).contains(c))
}

/// The letters and signs whose shape is that of a digit, or of a digit as other displays draw it.
fn lookalikes(alphabet: Alphabet) -> &'static str {
    match alphabet {
        Alphabet::Seven => "$BbgIlOqSsYyZz",
        Alphabet::Sixteen => "bgOqs",
    }
}

fn passes_for_digit(grapheme: &str, alphabet: Alphabet) -> bool {
    if grapheme.starts_with(char::is_alphanumeric) {
        return false;
    }
    let font = alphabet.font();
    // The dollar sign counts as drawn here, so that it is found rather than replaced.
    let spelled = respell(grapheme, &|c| c == '$' || font.has(c));
    // The 2 of ㎡ is a true digit.
    let is_false = |c: char| {
        let is_made_up_digit = c.is_ascii_digit() && !grapheme.nfkd().any(|part| part == c);
        is_made_up_digit || lookalikes(alphabet).contains(c)
    };
    if is_set_apart(grapheme) {
        // The name of an emoji is read as a word, unless all of it looks like a number.
        return spelled.iter().all(|&c| is_false(c));
    }
    spelled.iter().any(|&c| is_false(c))
}

/// Whether `grapheme` is spelled as a word, with spaces between it and its neighbours.
fn is_set_apart(grapheme: &str) -> bool {
    let spelled = respell(&format!("{grapheme}x"), &|c| c.is_ascii());
    spelled.ends_with(&[' ', 'x'])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::segment_text;
    use crate::render::unicode::characters_by_python;

    /// The segments of each character of `text`, without its point.
    fn shapes(text: &str, alphabet: Alphabet) -> Vec<Vec<bool>> {
        let strip = segment_text(text, alphabet, 0);
        let rows = (0..strip.height()).filter(|&row| Some(row) != alphabet.row("dp"));
        (0..strip.width()).map(|x| rows.clone().map(|y| strip.get(x, y)).collect()).collect()
    }

    #[test]
    #[ignore = "needs Python"]
    fn no_symbol_of_unicode_adds_a_digit_to_a_number() {
        // Those that Unicode takes apart into digits, such as ㎡, have a right to them.
        let symbols = characters_by_python(
            "for c in named:
    if category(c)[0] in 'SP' and not any(part.isdigit() for part in normalize('NFKD', c)): print(c)",
        );
        assert!(symbols.lines().count() > 8000);
        let mut wrong = String::new();
        for alphabet in [Alphabet::Seven, Alphabet::Sixteen] {
            let digits = shapes("0123456789", alphabet);
            let dark = shapes("1 1", alphabet).remove(1);
            // Rust counts letters in circles and squares as letters.
            for symbol in symbols.lines().filter(|symbol| !symbol.starts_with(char::is_alphabetic))
            {
                let shown = shapes(&format!("7{symbol}7"), alphabet);
                let added = &shown[1..shown.len() - 1];
                let is_word = added.first() == Some(&dark)
                    && added.last() == Some(&dark)
                    && added.iter().any(|shape| *shape != dark && !digits.contains(shape));
                if !is_word && added.iter().any(|shape| digits.contains(shape)) {
                    wrong.push_str(symbol);
                }
            }
        }
        assert_eq!(wrong, "");
    }
}
