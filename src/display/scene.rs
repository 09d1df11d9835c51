//! Rendered content, and the part of it that its area shows.

use std::borrow::Cow;
use std::sync::Arc;

use super::settings::Align;
use crate::bitmap::Bitmap;
use crate::render::Cell;

/// A strip of pixels behind a window of the area's size.
pub(super) struct Scene {
    strip: Arc<Bitmap>,
    /// Width and height.
    window: (usize, usize),
    /// Where the strip begins in the window, before it moves.
    left: isize,
    top: isize,
    /// The places of its characters in the strip, if they may have to roll.
    cells: Vec<Cell>,
}

impl Scene {
    pub fn top_left(strip: Arc<Bitmap>, window: (usize, usize)) -> Self {
        Self { strip, window, left: 0, top: 0, cells: Vec::new() }
    }

    /// Placed by `align`, and in the middle from top to bottom.
    pub fn aligned(strip: Arc<Bitmap>, window: (usize, usize), align: Align) -> Self {
        let left = align.left(strip.width(), window.0);
        let top = (window.1.saturating_sub(strip.height()) / 2) as isize;
        Self { strip, window, left, top, cells: Vec::new() }
    }

    pub fn with_cells(self, cells: Vec<Cell>) -> Self {
        Self { cells, ..self }
    }

    /// The places of its characters in the window, before the strip moves.
    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        self.cells.iter().map(|cell| Cell { x: cell.x + self.left, y: cell.y + self.top, ..*cell })
    }

    /// Where those of `cells` are that the window shows at `offset`.
    pub fn in_view(&self, cells: &[Cell], offset: usize) -> Vec<Cell> {
        let shifts = [0, self.lap()].map(|lap| lap as isize - offset as isize);
        let moved = cells.iter().flat_map(|cell| shifts.map(|by| Cell { x: cell.x + by, ..*cell }));
        moved
            .filter(|cell| (1 - cell.width as isize..self.window.0 as isize).contains(&cell.x))
            .collect()
    }

    pub fn is_dark(&self) -> bool {
        self.strip.is_blank()
    }

    /// How many steps it takes to bring the strip's end into view; 0 if it fits.
    pub fn overhang(&self) -> usize {
        self.strip.width().saturating_sub(self.window.0)
    }

    /// The dark behind a strip that loops. It is half the area, so that the display is never dark.
    pub fn gap(&self) -> usize {
        self.window.0.div_ceil(2)
    }

    /// How many steps it takes a loop to come round.
    pub fn lap(&self) -> usize {
        self.strip.width() + self.gap()
    }

    /// What the window shows once the strip has moved by `offset`.
    pub fn frame(&self, offset: usize) -> Cow<'_, Bitmap> {
        let (width, height) = self.window;
        if (self.strip.width(), self.strip.height()) == self.window {
            return Cow::Borrowed(&self.strip);
        }
        let left = self.left - offset as isize;
        let mut frame = self.strip.placed(width, height, left, self.top);
        if offset > self.overhang() {
            frame.draw(&self.strip, left + self.lap() as isize, self.top);
        }
        Cow::Owned(frame)
    }
}
