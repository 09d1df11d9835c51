//! Characters as sets of segments.

use std::sync::LazyLock;

use super::font::{Font, Glyph, Glyphs, sheet};
use crate::bitmap::Bitmap;

/// A kind of segmented character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alphabet {
    /// Seven segments and a point.
    Seven,
    /// Sixteen segments, whose diagonals make it look like the British flag. It has no point.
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

    /// Each line of `table` is the characters that share a shape, then the segments of that shape.
    fn parse(self, table: &str) -> Font {
        let mut glyphs = Glyphs::new();
        for line in sheet::lines(table) {
            let heading = line.words[0];
            let segments = &line.words[1..];
            debug_assert!(segments.iter().all(|name| self.row(name).is_some()), "{:?}", line.words);
            let glyph = Glyph::tight(self.glyph(segments));
            for c in sheet::characters(heading) {
                glyphs.insert(c, glyph.clone());
            }
        }
        Font::new(String::new(), self.segments().len(), 0, glyphs).completed()
    }
}
