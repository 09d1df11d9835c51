//! The LEDs of one area, and what is needed to draw on them.

use std::cell::RefCell;
use std::sync::Arc;

use crate::bitmap::Bitmap;
use crate::panel::{Panel, Rect, Shape, Surface};
use crate::render::font::Extras;
use crate::render::{Alphabet, Medium};

/// The LEDs of one area.
pub struct Screen {
    /// What it is made of.
    pub medium: Medium,
    /// Its pixels. On segments, a column is a character and a row is a segment.
    pub grid: Surface,
    /// The glyphs that every font gets in addition to its own.
    pub extras: Arc<Extras>,
    /// Where a frame is put together, so that a step of a scroll needs no memory of its own.
    pub scratch: RefCell<Bitmap>,
    /// The raw bits of its chips. Only a segment display has this.
    raw: Option<Surface>,
}

impl Screen {
    /// The part `rect` of `panel`.
    pub fn new(panel: &Panel, rect: Rect, extras: Arc<Extras>) -> Self {
        let grid = panel.surface(rect);
        let raw = panel.raw_surface(rect, &grid);
        Self { medium: medium(panel), grid, extras, scratch: RefCell::default(), raw }
    }

    /// The LEDs that `matrix.pbm` addresses. They include those of the grid.
    pub fn canvas(&self) -> &Surface {
        self.raw.as_ref().unwrap_or(&self.grid)
    }
}

/// What the grid of `panel` is made of.
pub fn medium(panel: &Panel) -> Medium {
    match &panel.shape {
        Shape::Matrix(_) => Medium::Matrix,
        // Seven segments and the point make eight.
        Shape::Segments(segments) if segments.count() == 8 => Medium::Segments(Alphabet::Seven),
        Shape::Segments(_) => Medium::Segments(Alphabet::Sixteen),
        Shape::Bargraph => Medium::Bargraph,
    }
}
