//! The LEDs of one area, and what is needed to draw on them.

use std::sync::Arc;

use super::arranging::kept::KeptBytes;
use super::layout::Layout;
use crate::panel::{Panel, Shape, Surface};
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
    /// What the whole display spends on arrangements that are kept between turns.
    pub kept_bytes: KeptBytes,
    /// The raw bits of its chips. Only a segment display has this.
    raw: Option<Surface>,
}

impl Screen {
    pub fn new(layout: &Layout, area: usize, kept_bytes: KeptBytes) -> Self {
        let panel = &layout.panels[layout.panel_of(area)].panel;
        let rect = layout.rect_of(area);
        let grid = panel.surface(rect);
        let raw = panel.raw_surface(rect, &grid);
        Self { medium: medium(panel), grid, extras: layout.extras.clone(), kept_bytes, raw }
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
