//! Respells text with the characters that a font has.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::font::PLACEHOLDER;
use crate::syntax::text::DARK_COLON;

/// `text` in characters that a font `has`, and [`PLACEHOLDER`] where nothing comes close.
pub(super) fn respell(text: &str, has: &dyn Fn(char) -> bool) -> Vec<char> {
    let mut spelled = Vec::with_capacity(text.len());
    // Transliterated words, such as the names of emoji, need a space to set them off from the
    // next, but no second one and none at the end.
    let mut owes_space = false;
    for c in text.chars().filter(|&c| !is_invisible(c)) {
        if std::mem::take(&mut owes_space)
            && c.is_alphanumeric() | !c.is_ascii()
            && !c.is_whitespace()
        {
            spelled.push(' ');
        }
        if has(c) || c == DARK_COLON {
            spelled.push(c);
            continue;
        }
        let substitute = substitute(c, has);
        let word = substitute.strip_suffix(' ').filter(|word| !word.is_empty());
        owes_space = word.is_some();
        if owes_space && spelled.last().is_some_and(|last| last.is_alphanumeric()) {
            spelled.push(' ');
        }
        spelled.extend(
            word.unwrap_or(&substitute).chars().map(|c| if has(c) { c } else { PLACEHOLDER }),
        );
    }
    spelled
}

/// Accents that composed with nothing, joiners, variation selectors, tags and skin tones.
fn is_invisible(c: char) -> bool {
    !c.is_ascii()
        && (is_combining_mark(c)
            || matches!(c, '\u{ad}' | '\u{200b}'..='\u{200d}' | '\u{2060}' | '\u{1f3fb}'..='\u{1f3ff}' | '\u{e0020}'..='\u{e007f}'))
}

/// The nearest thing to `c`: itself without accents or styling, in the other case, or in ASCII.
fn substitute(c: char, has: &dyn Fn(char) -> bool) -> String {
    let bare: String = c.nfkd().filter(|&c| !is_combining_mark(c)).collect();
    // A spacing accent, such as the ´ that many type for an apostrophe, decomposes to a space.
    let vanished = !c.is_whitespace() && bare.trim().is_empty();
    let other_case =
        if c.is_ascii_lowercase() { c.to_ascii_uppercase() } else { c.to_ascii_lowercase() };
    if !vanished && bare.chars().all(has) {
        bare
    } else if has(other_case) {
        other_case.into()
    } else {
        match deunicode::deunicode_char(c) {
            // A letter may be silent, as the Cyrillic soft sign is; anything else leaves a trace.
            Some(ascii) if !ascii.is_empty() || c.is_alphabetic() => ascii.to_owned(),
            _ => PLACEHOLDER.into(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::Alphabet;
    use crate::render::font::{Font, FontChoice};

    fn spelled(text: &str, font: &Font) -> String {
        respell(text, &|c| font.has(c)).into_iter().collect()
    }

    #[test]
    fn what_a_font_lacks_is_spelled_with_what_it_has() {
        for (text, expected) in [
            ("Việt", "Viet"),
            ("ἀρχή", "αρχή"),
            ("ﬁ\u{2009}Ａ", "fi A"),
            ("北京", "Bei Jing"),
            ("go🚀!", "go rocket!"),
            ("🚀 now", "rocket now"),
            ("✓\u{fe0f}x\u{30a}", "✓x"),
            ("a\u{10fffd}b", "a\u{fffd}b"),
        ] {
            assert_eq!(spelled(text, FontChoice::Normal.font()), expected);
        }
        assert_eq!(spelled("“Łódź” – it´s", Alphabet::Seven.font()), "\"Lodz\" - it's");
    }
}
