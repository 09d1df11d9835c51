//! A font together with the glyphs that every font gets: icons, and those of `--glyphs`.

use std::borrow::Cow;
use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

use super::built_in::{FontChoice, ICONS};
use super::sheet::HEIGHT;
use super::{Font, Glyph, PLACEHOLDER};
use crate::render::unicode::emoji::{is_skin_tone, without_selectors};

/// Stands in a text for several characters that have one drawing together, such as a flag. It is a
/// control character, so no cleaned line has it.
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

/// A glyph, and how it sits in a row of the main font.
#[derive(Clone, Copy)]
pub struct Placed<'a> {
    pub glyph: &'a Glyph,
    /// Dark columns after it.
    pub spacing: usize,
    /// How many rows the glyph is moved down to line up with the main font. Negative moves it up.
    pub shift: isize,
    /// The distance from one row of text to the next that this glyph needs, in pixels.
    pub pitch: usize,
}

/// A text in which [`DRAWN_SEQUENCE`] stands for each sequence that has a drawing.
pub struct MarkedText<'t, 'a> {
    pub text: Cow<'t, str>,
    /// The drawings, in the order of the text.
    pub drawings: Vec<Placed<'a>>,
}

/// The strip of pixels that one row of text is drawn in. It can be taller than the main font, to
/// hold icons and the glyphs of other fonts.
pub struct Band {
    /// How many of its rows lie above the main font's top.
    pub above: usize,
    pub height: usize,
}

/// All the glyphs that an area can show.
#[derive(Clone, Copy)]
pub struct Face<'a> {
    /// The main font, which sets the rows.
    pub font: &'a Font,
    extras: &'a Extras,
    /// Whether an icon beats the font's own, smaller drawing of it.
    icons_first: bool,
    /// The height of the area.
    rows: usize,
    /// From one row of text to the next.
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

    /// The glyph for `c`. The drawings of `--glyphs` come first, then the main font and the icons,
    /// and last the font files of `--glyphs`.
    pub(in crate::render) fn find(&self, c: char) -> Option<Placed<'a>> {
        for sheet in self.extras.drawn.iter().rev() {
            if let Some(drawing) = self.find_in(sheet, c) {
                return Some(drawing);
            }
        }
        let own = if self.icons_first {
            self.find_icon(c).or_else(|| self.find_in(self.font, c))
        } else {
            self.find_in(self.font, c).or_else(|| self.find_icon(c))
        };
        if own.is_some() {
            return own;
        }
        for filler in &self.extras.fillers {
            if let Some(glyph) = filler.get(c) {
                return Some(self.place_filler(glyph, filler));
            }
        }
        None
    }

    fn find_in(&self, font: &'a Font, c: char) -> Option<Placed<'a>> {
        let glyph = font.get(c)?;
        Some(self.place(glyph, font))
    }

    fn find_icon(&self, c: char) -> Option<Placed<'a>> {
        // The sheet of icons is read when it is first used, which plain ASCII should not cause.
        if c.is_ascii() { None } else { self.find_in(&ICONS, c) }
    }

    /// The width of the widest digit.
    pub(in crate::render) fn widest_digit(&self) -> usize {
        let digits = ('0'..='9').filter_map(|digit| self.find(digit));
        digits.map(|digit| digit.glyph.advance).max().unwrap_or(0)
    }

    /// The columns that the narrowest digit takes, with the gap after it.
    pub fn narrowest_digit(&self) -> usize {
        let digits = ('0'..='9').filter_map(|digit| self.find(digit));
        digits.map(|digit| digit.glyph.advance + digit.spacing).min().unwrap_or(0)
    }

    pub(in crate::render) fn find_or_placeholder(&self, c: char) -> Option<Placed<'a>> {
        self.find(c).or_else(|| self.find(PLACEHOLDER))
    }

    /// Finds the sequences in `text` that have a drawing.
    pub(in crate::render) fn mark_sequences<'t>(&self, text: &'t str) -> MarkedText<'t, 'a> {
        let mut drawings = Vec::new();
        if self.extras.drawn.iter().all(|sheet| sheet.sequences.is_empty()) {
            return MarkedText { text: text.into(), drawings };
        }
        let mut marked = String::new();
        for grapheme in text.graphemes(true) {
            let exact = without_selectors(grapheme);
            let untoned = || self.find_sequence(&exact.replace(is_skin_tone, ""));
            match self.find_sequence(&exact).or_else(untoned) {
                Some(drawing) => {
                    marked.push(DRAWN_SEQUENCE);
                    drawings.push(drawing);
                }
                None => marked.push_str(grapheme),
            }
        }
        MarkedText { text: marked.into(), drawings }
    }

    fn find_sequence(&self, sequence: &str) -> Option<Placed<'a>> {
        for sheet in self.extras.drawn.iter().rev() {
            if let Some(glyph) = sheet.sequences.get(sequence) {
                return Some(self.place(glyph, sheet));
            }
        }
        None
    }

    /// Places a glyph of the main font or of a sheet of drawings. Its `font` is put on the main
    /// font's baseline, and then moved as far as it takes to stay within the main font's rows. If
    /// it is taller than those, it is centred on them.
    fn place(&self, glyph: &'a Glyph, font: &Font) -> Placed<'a> {
        let pitch = self.font.height();
        let on_baseline = self.font.baseline - font.baseline;
        let shift = self.shift_into(pitch, 0..font.height() as isize, on_baseline);
        Placed { glyph, spacing: font.spacing(), shift, pitch }
    }

    /// Places a glyph from one of the font files of `--glyphs`.
    fn place_filler(&self, glyph: &'a Glyph, font: &Font) -> Placed<'a> {
        // First place the whole font: on the main font's baseline, but moved so that its ordinary
        // glyphs stay within the main font's rows.
        let main_height = self.font.height();
        let on_baseline = self.font.baseline - font.baseline;
        let font_shift = self.shift_into(main_height, font.usual_rows.clone(), on_baseline);

        // Then move this one glyph, if it still sticks out. A font that is taller than the main one
        // gets more room, as far as the area has it.
        let room = font.usual_rows.len().min(self.rows).max(main_height);
        let ink = glyph.rows().unwrap_or(font.usual_rows.clone());
        let shift = self.shift_into(room, ink.clone(), font_shift);

        let is_within_main = ink.start + shift >= 0 && ink.end + shift <= main_height as isize;
        let pitch = if is_within_main { main_height } else { room.max(ink.len()) };
        Placed { glyph, spacing: font.spacing(), shift, pitch }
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

    /// Where one row of text is drawn.
    pub fn band(&self) -> Band {
        let height = self.pitch().max(HEIGHT);
        let above = (height - self.font.height()) / 2;
        Band { above, height }
    }
}
