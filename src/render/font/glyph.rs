//! Glyphs, and a font as a set of them with its measures.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::bitmap::Bitmap;

/// Stands for a character that cannot be shown.
pub const PLACEHOLDER: char = char::REPLACEMENT_CHARACTER;

/// The picture of a character, and its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Glyph {
    /// Its pixels.
    pub ink: Bitmap,
    /// From the pen to their left edge.
    pub left: isize,
    /// From the font's top to theirs.
    pub top: isize,
    /// How far the pen moves.
    pub advance: usize,
}

impl Glyph {
    /// One that is exactly as wide as its drawing.
    pub fn tight(ink: Bitmap) -> Self {
        Self { left: 0, top: 0, advance: ink.width(), ink }
    }

    /// The rows of its ink, from the font's top.
    pub(super) fn rows(&self) -> Option<Range<isize>> {
        let rows = self.ink.inked_rows()?;
        Some(self.top + rows.start as isize..self.top + rows.end as isize)
    }
}

pub(in crate::render) type Glyphs = BTreeMap<char, Glyph>;

/// A set of glyphs.
#[derive(Debug)]
pub struct Font {
    name: String,
    height: usize,
    spacing: usize,
    glyphs: Glyphs,
    /// The font that has what this one lacks.
    base: Option<&'static Font>,
    /// The rows that have ink, for ever smaller groups of glyphs: all glyphs, ASCII, letters and
    /// digits, capitals and digits, and `0` alone. A group that the font lacks is left out.
    spans: Vec<Range<isize>>,
    /// The rows of its digits and capitals.
    body: Range<isize>,
    /// The rows of an ordinary glyph, whatever a few tall ones take.
    pub(super) usual_rows: Range<isize>,
    /// Drawings for several characters together, such as those of a flag.
    pub(super) sequences: BTreeMap<String, Glyph>,
    /// The row below its digits.
    pub(super) baseline: isize,
}

/// The rows in which any of `glyphs` has ink.
fn inked_rows<'a>(glyphs: impl Iterator<Item = &'a Glyph>) -> Option<Range<isize>> {
    let mut each_glyph = glyphs.filter_map(Glyph::rows);
    let mut all = each_glyph.next()?;
    for rows in each_glyph {
        all.start = all.start.min(rows.start);
        all.end = all.end.max(rows.end);
    }
    Some(all)
}

/// The rows in which those printable ASCII characters that are `wanted` have ink.
fn ascii_rows(glyphs: &Glyphs, wanted: fn(char) -> bool) -> Option<Range<isize>> {
    let characters = ('!'..='~').filter(|&c| wanted(c));
    inked_rows(characters.filter_map(|c| glyphs.get(&c)))
}

/// From the median top of `glyphs` to their median bottom.
fn usual_rows(glyphs: &Glyphs) -> Option<Range<isize>> {
    let mut tops = Vec::new();
    let mut bottoms = Vec::new();
    for rows in glyphs.values().filter_map(Glyph::rows) {
        tops.push(rows.start);
        bottoms.push(rows.end);
    }
    if tops.is_empty() {
        return None;
    }
    tops.sort_unstable();
    bottoms.sort_unstable();
    // An even count has two medians. Take the top that is lower and the bottom that is higher.
    let top = tops[tops.len() / 2];
    let bottom = bottoms[(bottoms.len() - 1) / 2];
    Some(top..bottom)
}

impl Font {
    /// Glyphs that are drawn in `height` rows, with `spacing` dark columns between them.
    pub(in crate::render) fn new(
        name: String,
        height: usize,
        spacing: usize,
        glyphs: Glyphs,
    ) -> Self {
        let all = 0..height as isize;
        let body = ascii_rows(&glyphs, |c| c.is_ascii_digit() || c.is_ascii_uppercase());
        let spans = [
            Some(all.clone()),
            ascii_rows(&glyphs, |_| true),
            ascii_rows(&glyphs, |c| c.is_ascii_alphanumeric()),
            body.clone(),
            ascii_rows(&glyphs, |c| c == '0'),
        ];
        let spans: Vec<Range<isize>> = spans.into_iter().flatten().collect();
        let usual_rows = usual_rows(&glyphs).unwrap_or(all.clone());
        // The baseline is the bottom of the last span, which is usually that of `0`.
        let has_ascii = spans.len() > 1;
        let baseline = if has_ascii { spans[spans.len() - 1].end } else { usual_rows.end };
        let body = body.unwrap_or(all);
        Self {
            name,
            height,
            spacing,
            spans,
            body,
            usual_rows,
            sequences: BTreeMap::new(),
            baseline,
            glyphs,
            base: None,
        }
    }

    /// A font that is as tall as the ink of `glyphs`; `None` if they have none.
    pub(super) fn measured(name: String, spacing: usize, mut glyphs: Glyphs) -> Option<Self> {
        let rows = inked_rows(glyphs.values())?;
        for glyph in glyphs.values_mut() {
            glyph.top -= rows.start;
        }
        Some(Self::new(name, rows.len(), spacing, glyphs))
    }

    /// The same, with the rows of `base` and with its glyphs for all other characters.
    pub(super) fn based_on(self, base: &'static Font) -> Self {
        Self { base: Some(base), spans: base.spans.clone(), body: base.body.clone(), ..self }
    }

    /// Adds a space and a placeholder if it lacks them, so that it can show any text.
    pub fn completed(mut self) -> Self {
        if !self.has(' ') {
            // A space is a third as wide as a digit.
            let digits = ('0'..='9').filter_map(|digit| self.get(digit));
            let digit_width = digits.map(|glyph| glyph.advance).max().unwrap_or(4);
            self.glyphs.insert(' ', Glyph::tight(Bitmap::new(digit_width.div_ceil(3), 0)));
        }
        if !self.has(PLACEHOLDER) {
            // The placeholder is an empty box three columns wide. If the font has no spacing of its
            // own, a fourth column is the gap after it.
            let is_edge = |x, y| {
                let is_side = x == 0 || x == 2;
                let is_top_or_bottom = x == 1 && (y == 0 || y == self.height - 1);
                is_side || is_top_or_bottom
            };
            let empty_box = Bitmap::from_fn(4 - self.spacing, self.height, is_edge);
            self.glyphs.insert(PLACEHOLDER, Glyph::tight(empty_box));
        }
        self
    }

    /// What the `font` file calls it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// From the top of its tallest glyph to the bottom of its lowest.
    pub fn height(&self) -> usize {
        self.height
    }

    /// The height of its digits and capitals, or if it has none of all its glyphs.
    pub fn body_height(&self) -> usize {
        self.body.len()
    }

    /// The height of its digits. Unlike [`Self::body_height`], it leaves out the tail of a Q.
    pub fn digit_height(&self) -> usize {
        match self.spans.last() {
            Some(rows) => rows.len(),
            None => self.height,
        }
    }

    /// The ranges of rows to choose from when an area is too low for the whole font. The first is
    /// the whole font, and each lies within the one before. Accents are cut first, then descenders.
    pub fn spans(&self) -> &[Range<isize>] {
        &self.spans
    }

    pub fn can_write_numbers(&self) -> bool {
        "0123456789.-".chars().all(|c| self.has(c))
    }

    /// Dark columns after each glyph.
    pub(in crate::render) fn spacing(&self) -> usize {
        self.spacing
    }

    pub(in crate::render) fn get(&self, c: char) -> Option<&Glyph> {
        self.glyphs.get(&c).or_else(|| self.base?.get(c))
    }

    pub(in crate::render) fn has(&self, c: char) -> bool {
        self.get(c).is_some()
    }
}
