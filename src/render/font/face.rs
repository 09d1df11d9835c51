//! A font together with the glyphs that every font gets: icons, and those of `--glyphs`.

use super::built_in::{FontChoice, ICONS};
use super::sheet::HEIGHT;
use super::{Font, Glyph, PLACEHOLDER};

/// The rows of a capital of the normal font. In fewer, an icon loses too much.
const ICON_ROWS: usize = 7;

/// The glyphs of `--glyphs`.
#[derive(Debug, Default)]
pub struct Extras {
    /// Sheets of drawings. They replace a font's glyphs, and later ones those of earlier ones.
    pub drawn: Vec<Font>,
    /// Font files, for the characters that nothing else has.
    pub fillers: Vec<Font>,
}

/// A glyph with the font that it is from.
#[derive(Clone, Copy)]
pub struct Found<'a> {
    pub glyph: &'a Glyph,
    /// Dark columns after it.
    pub spacing: usize,
    /// From the top of the main font to that of the glyph's.
    pub shift: isize,
}

/// All the glyphs that an area can show.
#[derive(Clone, Copy)]
pub struct Face<'a> {
    /// The main font, which sets the rows.
    pub font: &'a Font,
    extras: &'a Extras,
    /// Whether an icon beats the font's own, smaller drawing of it.
    icons_first: bool,
}

impl<'a> Face<'a> {
    /// For an area with `rows` rows of pixels.
    pub fn new(choice: &'a FontChoice, extras: &'a Extras, rows: usize) -> Self {
        let icons_first = matches!(choice, FontChoice::Small) && rows >= ICON_ROWS;
        Self { font: choice.font(), extras, icons_first }
    }

    pub(in crate::render) fn find(&self, c: char) -> Option<Found<'a>> {
        let look = |font: &'a Font| {
            font.get(c).map(|glyph| Found {
                glyph,
                spacing: font.spacing(),
                shift: self.shift(font),
            })
        };
        // The icons are not even read until they are needed.
        let icon = || if c.is_ascii() { None } else { look(&ICONS) };
        (self.extras.drawn.iter().rev().find_map(look))
            .or_else(|| self.icons_first.then(icon).flatten())
            .or_else(|| look(self.font))
            .or_else(icon)
            .or_else(|| self.extras.fillers.iter().find_map(look))
    }

    pub(in crate::render) fn find_or_placeholder(&self, c: char) -> Option<Found<'a>> {
        self.find(c).or_else(|| self.find(PLACEHOLDER))
    }

    /// Another font stands on the same baseline if it then stays within the main font's rows. One
    /// that is taller overhangs them equally above and below.
    fn shift(&self, other: &Font) -> isize {
        let spare = self.font.height() as isize - other.height() as isize;
        if spare > 0 { (self.font.baseline - other.baseline).clamp(0, spare) } else { spare / 2 }
    }

    /// From one row of text to the next.
    pub fn pitch(&self) -> usize {
        self.extras.fillers.iter().map(Font::height).fold(self.font.height(), usize::max)
    }

    /// How far other fonts' glyphs may reach above the main font's top, and the height of all.
    pub fn band(&self) -> (usize, usize) {
        let height = self.pitch().max(HEIGHT);
        ((height - self.font.height()) / 2, height)
    }
}
