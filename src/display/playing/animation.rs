//! Which frame of an animation is showing.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::bitmap::Bitmap;
use crate::image::{Frame, Image};
use crate::ticker::milliseconds;

pub struct Animation {
    image: Arc<Image>,
    index: usize,
    /// When the frame at `index` began, or will.
    since: Instant,
}

fn length(frames: &[Frame]) -> Duration {
    frames.iter().map(|frame| milliseconds(frame.delay_ms)).sum()
}

impl Animation {
    /// At its first frame, whose time counts from `start`. `None` for a still picture.
    pub fn new(image: &Arc<Image>, start: Instant) -> Option<Self> {
        (image.frames.len() > 1).then(|| Self { image: image.clone(), index: 0, since: start })
    }

    pub fn pixels(&self) -> Arc<Bitmap> {
        self.image.frames[self.index].pixels.clone()
    }

    /// When the next frame begins.
    pub fn due(&self) -> Instant {
        self.since + milliseconds(self.image.frames[self.index].delay_ms)
    }

    /// When the last frame will have had its time.
    pub fn end(&self) -> Instant {
        self.since + length(&self.image.frames[self.index..])
    }

    /// Whether another frame has begun. Those whose time has passed are skipped.
    pub fn advance(&mut self, now: Instant) -> bool {
        let before = self.index;
        while self.due() <= now {
            (self.since, self.index) = (self.due(), (self.index + 1) % self.image.frames.len());
        }
        self.index != before
    }

    /// Goes on as if no time had passed since it was `paused`.
    pub fn resume(&mut self, paused: Instant, now: Instant) {
        self.since = (self.since + (now - paused)).min(self.since.max(now));
    }

    pub fn is_dark(&self) -> bool {
        self.image.frames.iter().all(|frame| frame.pixels.is_blank())
    }
}
