//! The LEDs that content is played on.

use std::sync::Arc;

use super::arranging::kept::KeptBytes;
use crate::panel::{Panel, Rect, Shape, Surface};
use crate::render::font::Extras;
use crate::render::{Alphabet, Medium};

/// The LEDs of one area.
pub struct Screen {
    /// What it is made of.
    pub medium: Medium,
    /// Its pixels, or its characters and their segments.
    pub grid: Surface,
    /// The glyphs that every font has here.
    pub extras: Arc<Extras>,
    /// What the whole display spends on arrangements that are kept between turns.
    pub kept_bytes: KeptBytes,
    /// Where pictures go, if not onto the grid.
    raw: Option<Surface>,
}

impl Screen {
    pub fn new(panel: &Panel, rect: Rect, extras: Arc<Extras>, kept_bytes: KeptBytes) -> Self {
        let grid = panel.surface(rect);
        Self {
            medium: medium(panel),
            raw: panel.raw_surface(rect, &grid),
            grid,
            extras,
            kept_bytes,
        }
    }

    /// The LEDs that a picture addresses. They include those of the grid.
    pub fn canvas(&self) -> &Surface {
        self.raw.as_ref().unwrap_or(&self.grid)
    }
}

/// What the grid of `panel` is made of.
pub fn medium(panel: &Panel) -> Medium {
    match &panel.shape {
        Shape::Matrix(_) => Medium::Matrix,
        Shape::Segments(segments) if segments.count() == 8 => Medium::Segments(Alphabet::Seven),
        Shape::Segments(_) => Medium::Segments(Alphabet::Sixteen),
        Shape::Bargraph => Medium::Line,
    }
}
