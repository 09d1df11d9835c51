//! A font together with the glyphs that every font gets: icons, and those of `--glyphs`.

use std::borrow::Cow;
use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use super::built_in::{FontChoice, ICONS};
use super::sheet::HEIGHT;
use super::{Font, Glyph, PLACEHOLDER};
use crate::render::unicode::emoji::{is_skin_tone, without_selectors};

/// Keeps the place of a sequence that has a drawing. No cleaned line has it.
pub const DRAWN_SEQUENCE: char = '\u{2}';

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
    /// How far apart rows of text have to be for it.
    pub pitch: usize,
}

/// All the glyphs that an area can show.
#[derive(Clone, Copy)]
pub struct Face<'a> {
    /// The main font, which sets the rows.
    pub font: &'a Font,
    extras: &'a Extras,
    /// Whether an icon beats the font's own, smaller drawing of it.
    icons_first: bool,
    /// Those of the area.
    rows: usize,
    pitch: usize,
}

impl<'a> Face<'a> {
    /// For an area with `rows` rows of pixels.
    pub fn new(choice: &'a FontChoice, extras: &'a Extras, rows: usize) -> Self {
        let icons_first = matches!(choice, FontChoice::Small) && rows >= ICON_ROWS;
        Self { font: choice.font(), extras, icons_first, rows, pitch: choice.font().height() }
    }

    /// The same, with rows of text at least `pitch` apart.
    pub(in crate::render) fn with_pitch(self, pitch: usize) -> Self {
        Self { pitch: self.pitch.max(pitch), ..self }
    }

    pub(in crate::render) fn find(&self, c: char) -> Option<Found<'a>> {
        let look = |font: &'a Font| Some(self.place(font.get(c)?, font));
        let fill = |font: &'a Font| Some(self.place_filler(font.get(c)?, font));
        // The icons are not even read until they are needed.
        let icon = || if c.is_ascii() { None } else { look(&ICONS) };
        (self.extras.drawn.iter().rev().find_map(look))
            .or_else(|| self.icons_first.then(icon).flatten())
            .or_else(|| look(self.font))
            .or_else(icon)
            .or_else(|| self.extras.fillers.iter().find_map(fill))
    }

    pub(in crate::render) fn find_or_placeholder(&self, c: char) -> Option<Found<'a>> {
        self.find(c).or_else(|| self.find(PLACEHOLDER))
    }

    /// `text` with [`DRAWN_SEQUENCE`] for each sequence that has a drawing, and those drawings.
    pub(in crate::render) fn take_sequences<'t>(
        &self,
        text: &'t str,
    ) -> (Cow<'t, str>, Vec<Found<'a>>) {
        let mut drawings = Vec::new();
        if self.extras.drawn.iter().all(|sheet| sheet.sequences.is_empty()) {
            return (text.into(), drawings);
        }
        let mut rest = String::new();
        for grapheme in text.graphemes(true) {
            let exact = without_selectors(grapheme);
            let untoned = || self.find_sequence(&exact.replace(is_skin_tone, ""));
            match self.find_sequence(&exact).or_else(untoned) {
                Some(drawing) => {
                    rest.push(DRAWN_SEQUENCE);
                    drawings.push(drawing);
                }
                None => rest.push_str(grapheme),
            }
        }
        (rest.into(), drawings)
    }

    fn find_sequence(&self, sequence: &str) -> Option<Found<'a>> {
        let look = |sheet: &'a Font| Some(self.place(sheet.sequences.get(sequence)?, sheet));
        self.extras.drawn.iter().rev().find_map(look)
    }

    /// A sheet stands on the main font's baseline if it then stays within that font's rows. One
    /// that is taller overhangs them equally above and below.
    fn place(&self, glyph: &'a Glyph, font: &Font) -> Found<'a> {
        let pitch = self.font.height();
        let on_baseline = self.font.baseline - font.baseline;
        let shift = self.shift_into(pitch, 0..font.height() as isize, on_baseline);
        Found { glyph, spacing: font.spacing(), shift, pitch }
    }

    /// A font file is placed in the same way, but by its ordinary glyphs, so that a few tall ones
    /// move no others. A glyph that then sticks out is moved by itself.
    fn place_filler(&self, glyph: &'a Glyph, font: &Font) -> Found<'a> {
        let main = self.font.height();
        let on_baseline = self.font.baseline - font.baseline;
        let font_shift = self.shift_into(main, font.usual_rows.clone(), on_baseline);
        let room = font.usual_rows.len().min(self.rows).max(main);
        let ink = glyph.rows().unwrap_or(font.usual_rows.clone());
        let shift = self.shift_into(room, ink.clone(), font_shift);
        let is_within_main = ink.start + shift >= 0 && ink.end + shift <= main as isize;
        let pitch = if is_within_main { main } else { room.max(ink.len()) };
        Found { glyph, spacing: font.spacing(), shift, pitch }
    }

    /// The shift nearest to `wanted` that brings `ink` into `room` rows around the main font's
    /// middle. Ink that is taller than that is centred.
    fn shift_into(&self, room: usize, ink: Range<isize>, wanted: isize) -> isize {
        let room = room.max(ink.len());
        let top = -(((room - self.font.height()) / 2) as isize);
        wanted.clamp(top - ink.start, top + room as isize - ink.end)
    }

    /// From one row of text to the next.
    pub fn pitch(&self) -> usize {
        self.pitch
    }

    /// How far other fonts' glyphs may reach above the main font's top, and the height of all.
    pub fn band(&self) -> (usize, usize) {
        let height = self.pitch().max(HEIGHT);
        ((height - self.font.height()) / 2, height)
    }
}
