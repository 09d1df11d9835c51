//! Fonts: those that are built in, and those read from files.

mod bdf;
mod built_in;
mod face;
mod file;
mod glyph;
mod limits;
mod psf;
pub(super) mod sheet;

pub use built_in::FontChoice;
pub(super) use face::{DRAWN_SEQUENCE, Found};
pub use face::{Extras, Face};
pub use glyph::Font;
pub(super) use glyph::{Glyph, Glyphs, PLACEHOLDER};
pub use limits::MAX_FONT_BYTES;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::Alphabet;

    #[test]
    fn both_fonts_cover_europe_and_hebrew() {
        let latin =
            (' '..='~').chain('¡'..='ſ').chain("ȘșȚțẞ€–—‘’“”„…".chars()).filter(|&c| c != '\u{ad}');
        let greek = ('Α'..='ώ').chain("ΆΈΉΊΌΎΏΐ".chars()).filter(|&c| c != '\u{3a2}');
        let cyrillic = ('Ѐ'..='џ').chain("Ґґ".chars());
        for c in latin.chain(greek).chain(cyrillic).chain('\u{5d0}'..='\u{5ea}') {
            for font in [FontChoice::Normal.font(), FontChoice::Small.font()] {
                assert!(font.has(c), "{} lacks {c}", font.name());
            }
        }
    }

    #[test]
    fn letters_that_a_language_tells_apart_look_different() {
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
            &String::from_iter('\u{5d0}'..='\u{5ea}'),
        ] {
            for font in [FontChoice::Normal.font(), FontChoice::Small.font()] {
                for (a, b) in letters.chars().flat_map(|a| letters.chars().map(move |b| (a, b))) {
                    assert!(a == b || font.get(a) != font.get(b), "{a} is {b} in {}", font.name());
                }
            }
        }
    }

    #[test]
    fn no_printable_ascii_is_dark_on_segments() {
        for alphabet in [Alphabet::Seven, Alphabet::Sixteen] {
            for c in '!'..='~' {
                assert!(alphabet.font().get(c).is_some_and(|glyph| !glyph.ink.is_blank()), "{c}");
            }
        }
    }
}
