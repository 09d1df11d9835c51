//! Characters as sets of segments.

use std::sync::LazyLock;

use super::font::{Font, Glyph, sheet};
use crate::bitmap::Bitmap;

/// A kind of segmented character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alphabet {
    /// Seven segments and a point.
    Seven,
    /// The "British flag", which has no point.
    Sixteen,
}

impl Alphabet {
    /// The segments, in the order of the rows of a glyph. This is also the usual wiring, from
    /// bit 7 down.
    pub fn segments(self) -> &'static [&'static str] {
        match self {
            Self::Seven => &["dp", "a", "b", "c", "d", "e", "f", "g"],
            Self::Sixteen => &[
                "a1", "a2", "b", "c", "d1", "d2", "e", "f", "g1", "g2", "h", "i", "j", "k", "l",
                "m",
            ],
        }
    }

    /// The row of the segment called `name`.
    pub fn row(self, name: &str) -> Option<usize> {
        self.segments().iter().position(|segment| *segment == name)
    }

    /// A glyph, one column wide, in which the segments `names` are lit.
    pub(super) fn glyph(self, names: &[&str]) -> Bitmap {
        Bitmap::from_fn(1, self.segments().len(), |_, y| names.contains(&self.segments()[y]))
    }

    pub(super) fn font(self) -> &'static Font {
        static SEVEN: LazyLock<Font> =
            LazyLock::new(|| Alphabet::Seven.parse(include_str!("glyphs/7seg.txt")));
        static SIXTEEN: LazyLock<Font> =
            LazyLock::new(|| Alphabet::Sixteen.parse(include_str!("glyphs/16seg.txt")));
        match self {
            Self::Seven => &SEVEN,
            Self::Sixteen => &SIXTEEN,
        }
    }

    /// Each line is the characters that share a shape, then the segments of that shape.
    fn parse(self, table: &str) -> Font {
        let glyphs = sheet::lines(table).flat_map(|(_, words)| {
            debug_assert!(words[1..].iter().all(|name| self.row(name).is_some()), "{words:?}");
            let glyph = Glyph::tight(self.glyph(&words[1..]));
            sheet::characters(words[0]).into_iter().map(move |c| (c, glyph.clone()))
        });
        Font::new(String::new(), self.segments().len(), 0, glyphs.collect()).completed()
    }
}
