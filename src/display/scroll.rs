//! A strip that is wider than its area, moving through it in a loop.

use std::time::Instant;

use crate::bitmap::Bitmap;
use crate::ticker::Ticker;

/// How far a strip has come, and when it moves next.
#[derive(Clone, Copy)]
pub(super) struct Progress {
    pub position: usize,
    pub ticker: Ticker,
}

pub(super) struct Scroll {
    strip: Bitmap,
    top: isize,
    /// The strip and the gap behind it.
    period: usize,
    progress: Progress,
}

impl Scroll {
    /// The gap is half the area, so that the display is never dark.
    pub fn new(strip: Bitmap, top: isize, area_width: usize, progress: Progress) -> Self {
        let period = strip.width() + area_width.div_ceil(2);
        Self {
            strip,
            top,
            period,
            progress: Progress { position: progress.position % period, ..progress },
        }
    }

    pub fn progress(&self) -> Progress {
        self.progress
    }

    /// Whether it moved. Steps that were missed are skipped, so a slow bus does not slow it.
    pub fn advance(&mut self, now: Instant) -> bool {
        let steps = self.progress.ticker.ticks(now) as usize;
        self.progress.position = (self.progress.position + steps % self.period) % self.period;
        steps > 0
    }

    pub fn frame(&self, width: usize, height: usize) -> Bitmap {
        let left = -(self.progress.position as isize);
        let mut frame = self.strip.placed(width, height, left, self.top);
        frame.draw(&self.strip, left + self.period as isize, self.top);
        frame
    }
}
