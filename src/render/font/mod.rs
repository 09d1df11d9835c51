//! Fonts: the two that are built in, and those read from BDF and PSF files.

mod bdf;
mod file;
mod limits;
mod psf;
pub(super) mod sheet;

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

pub use limits::MAX_FONT_BYTES;

use crate::bitmap::Bitmap;

/// Stands for a character that cannot be shown.
pub(super) const PLACEHOLDER: char = char::REPLACEMENT_CHARACTER;

type Glyphs = BTreeMap<char, Bitmap>;

/// Glyphs of one height.
#[derive(Debug)]
pub struct Font {
    name: String,
    height: usize,
    spacing: usize,
    glyphs: Glyphs,
}

impl Font {
    /// Completes `glyphs` with a space and a placeholder, and gives the digits one width so that
    /// a clock does not jitter.
    pub(super) fn new(name: String, height: usize, spacing: usize, mut glyphs: Glyphs) -> Self {
        let widest = glyphs.range('0'..='9').map(|(_, glyph)| glyph.width()).max().unwrap_or(4);
        for (_, glyph) in glyphs.range_mut('0'..='9') {
            *glyph = glyph.placed(widest, height, ((widest - glyph.width()) / 2) as isize, 0);
        }
        glyphs.entry(' ').or_insert_with(|| Bitmap::new(widest.div_ceil(3), height));
        glyphs.entry(PLACEHOLDER).or_insert_with(|| {
            Bitmap::from_fn(4 - spacing, height, |x, y| {
                x < 3 && (x != 1 || y == 0 || y == height - 1)
            })
        });
        Self { name, height, spacing, glyphs }
    }

    /// Capitals seven pixels high.
    pub fn normal() -> Arc<Self> {
        static FONT: LazyLock<Arc<Font>> = LazyLock::new(|| {
            Arc::new(sheet::parse("normal", include_str!("../glyphs/normal.txt")))
        });
        FONT.clone()
    }

    /// Capitals five pixels high and three wide.
    pub fn small() -> Arc<Self> {
        static FONT: LazyLock<Arc<Font>> =
            LazyLock::new(|| Arc::new(sheet::parse("small", include_str!("../glyphs/small.txt"))));
        FONT.clone()
    }

    /// What the `font` file calls it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The height of every glyph.
    pub fn height(&self) -> usize {
        self.height
    }

    /// Dark columns between glyphs.
    pub(super) fn spacing(&self) -> usize {
        self.spacing
    }

    pub(super) fn has(&self, c: char) -> bool {
        self.glyphs.contains_key(&c)
    }

    pub(super) fn glyph(&self, c: char) -> &Bitmap {
        self.glyphs.get(&c).unwrap_or_else(|| &self.glyphs[&PLACEHOLDER])
    }

    /// Where the top of a glyph goes in a strip that may be lower than the font. The digits are
    /// centred, so accents and descenders are what is lost.
    pub(super) fn top_within(&self, height: usize) -> isize {
        let zero = self.glyph('0');
        let mut inked = (0..self.height).filter(|&y| zero.row(y).iter().any(|&byte| byte != 0));
        let spare = height as isize - self.height as isize;
        let first = inked.next().unwrap_or(0);
        let end = inked.next_back().unwrap_or(first) + 1;
        (height as isize - (first + end) as isize).div_euclid(2).clamp(spare.min(0), 0)
    }
}

/// One of the built-in fonts, which are read only when first used, or one from a file.
#[derive(Clone, Debug, Default)]
pub enum FontChoice {
    /// [`Font::normal`].
    #[default]
    Normal,
    /// [`Font::small`].
    Small,
    /// From `--font`.
    File(Arc<Font>),
}

impl FontChoice {
    /// The built-in fonts.
    pub const BUILT_IN: [Self; 2] = [Self::Normal, Self::Small];

    /// What the `font` file calls it.
    pub fn name(&self) -> &str {
        match self {
            Self::Normal => "normal",
            Self::Small => "small",
            Self::File(font) => font.name(),
        }
    }

    /// The glyphs.
    pub fn font(&self) -> Arc<Font> {
        match self {
            Self::Normal => Font::normal(),
            Self::Small => Font::small(),
            Self::File(font) => font.clone(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::Alphabet;

    #[test]
    fn both_fonts_cover_europe() {
        let latin =
            (' '..='~').chain('¡'..='ſ').chain("ȘșȚțẞ€–—‘’“”„…".chars()).filter(|&c| c != '\u{ad}');
        let greek = ('Α'..='ώ').chain("ΆΈΉΊΌΎΏΐ".chars()).filter(|&c| c != '\u{3a2}');
        let cyrillic = ('Ѐ'..='џ').chain("Ґґ".chars());
        for c in latin.chain(greek).chain(cyrillic) {
            for font in [Font::normal(), Font::small()] {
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
        ] {
            for font in [Font::normal(), Font::small()] {
                for (a, b) in letters.chars().flat_map(|a| letters.chars().map(move |b| (a, b))) {
                    assert!(
                        a == b || font.glyph(a) != font.glyph(b),
                        "{a} is {b} in {}",
                        font.name()
                    );
                }
            }
        }
    }

    #[test]
    fn no_printable_ascii_is_dark_on_segments() {
        for alphabet in [Alphabet::Seven, Alphabet::Sixteen] {
            for c in '!'..='~' {
                assert!(
                    alphabet.font().has(c) && *alphabet.font().glyph(c) != alphabet.glyph(&[]),
                    "{c}"
                );
            }
        }
    }
}
