//! Fonts: those that are built in, and those read from files.
//!
//! - `glyph` has the types for one glyph and for a font.
//! - `face` looks a character up in the main font, the icons and the glyphs of `--glyphs`.
//! - `built_in` has the fonts that are part of the program.
//! - `file` tells a file's format. `bdf`, `psf` and `sheet` each read one, within the `limits`.

mod bdf;
mod built_in;
mod face;
mod file;
mod glyph;
mod limits;
mod psf;
pub(super) mod sheet;

pub use built_in::FontChoice;
pub(super) use face::{DRAWN_SEQUENCE, Placed};
pub use face::{Extras, Face};
pub use glyph::Font;
pub(super) use glyph::{Glyph, Glyphs, PLACEHOLDER};
pub use limits::MAX_FONT_BYTES;

#[cfg(test)]
mod tests {
    use unicode_normalization::UnicodeNormalization;

    use super::*;
    use crate::render::Alphabet;

    #[test]
    fn both_fonts_cover_europe_and_hebrew() {
        let ranges = [' '..='~', '¡'..='ſ', 'Α'..='ώ', 'Ѐ'..='џ', '\u{5d0}'..='\u{5ea}'];
        let mut wanted: Vec<char> = ranges.into_iter().flatten().collect();
        wanted.extend("ȘșȚțẞ€–—‘’“”„…ΆΈΉΊΌΎΏΐҐґ".chars());
        // The soft hyphen is never drawn, and U+03A2 is a gap among the Greek capitals.
        wanted.retain(|&c| c != '\u{ad}' && c != '\u{3a2}');
        for c in wanted {
            for font in [FontChoice::Normal.font(), FontChoice::Small.font()] {
                assert!(font.has(c), "{} lacks {c}", font.name());
            }
        }
    }

    #[test]
    fn letters_that_a_language_tells_apart_look_different() {
        let hebrew: String = ('\u{5d0}'..='\u{5ea}').collect();
        for letters in [
            "eéèêëěęė",
            "aàáâãäåąă",
            "oóôõöőø",
            "uúùûüűů",
            "lłt",
            "sšśş",
            "zźżž",
            "EÉÈÊË",
            "OÓÖŐ0",
            "ий",
            "её",
            "οό",
            &hebrew,
        ] {
            for font in [FontChoice::Normal.font(), FontChoice::Small.font()] {
                for a in letters.chars() {
                    for b in letters.chars() {
                        assert!(
                            a == b || font.get(a) != font.get(b),
                            "{a} is {b} in {}",
                            font.name()
                        );
                    }
                }
            }
        }
    }

    #[test]
    fn both_fonts_tell_every_vietnamese_vowel_and_tone_apart() {
        let mut letters = Vec::new();
        for vowel in "aăâeêioôơuưyAĂÂEÊIOÔƠUƯY".chars() {
            for tone in ["", "\u{300}", "\u{301}", "\u{303}", "\u{309}", "\u{323}"] {
                letters.extend(format!("{vowel}{tone}").nfc());
            }
        }
        assert_eq!(letters.len(), 144);
        for font in [FontChoice::Normal.font(), FontChoice::Small.font()] {
            for (index, &letter) in letters.iter().enumerate() {
                assert!(font.has(letter), "{} lacks {letter}", font.name());
                for &other in &letters[..index] {
                    assert!(font.get(letter) != font.get(other), "{letter} is {other}");
                }
            }
        }
    }

    #[test]
    fn no_printable_ascii_is_dark_on_segments() {
        for alphabet in [Alphabet::Seven, Alphabet::Sixteen] {
            for c in '!'..='~' {
                // It would be a 5.
                if c == '$' && alphabet == Alphabet::Seven {
                    continue;
                }
                assert!(alphabet.font().get(c).is_some_and(|glyph| !glyph.ink.is_blank()), "{c}");
            }
        }
    }
}
