//! Rendered content, and the part of it that its area shows.

use std::borrow::Cow;
use std::sync::Arc;

use super::settings::Align;
use crate::bitmap::Bitmap;

/// A strip of pixels behind a window of the area's size.
pub(super) struct Scene {
    strip: Arc<Bitmap>,
    /// Width and height.
    window: (usize, usize),
    /// Where the strip begins in the window, before it moves.
    left: isize,
    top: isize,
}

impl Scene {
    pub fn top_left(strip: Arc<Bitmap>, window: (usize, usize)) -> Self {
        Self { strip, window, left: 0, top: 0 }
    }

    /// Placed by `align`, and in the middle from top to bottom.
    pub fn aligned(strip: Arc<Bitmap>, window: (usize, usize), align: Align) -> Self {
        let left = align.left(strip.width(), window.0);
        let top = (window.1.saturating_sub(strip.height()) / 2) as isize;
        Self { strip, window, left, top }
    }

    /// How many steps it takes to bring the strip's end into view; 0 if it fits.
    pub fn overhang(&self) -> usize {
        self.strip.width().saturating_sub(self.window.0)
    }

    /// How many steps it takes a loop to come round. The gap behind the strip is half the area, so
    /// that the display is never dark.
    pub fn lap(&self) -> usize {
        self.strip.width() + self.window.0.div_ceil(2)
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
