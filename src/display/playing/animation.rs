//! Which frame of an animation is showing.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::bitmap::Bitmap;
use crate::display::content::Content;
use crate::display::style::{Decorations, Icon};
use crate::image::Image;
use crate::ticker::milliseconds;

pub struct Animation {
    image: Arc<Image>,
    /// The frame that is showing.
    index: usize,
    /// When that frame began. It lies ahead while a transition brings the animation in.
    since: Instant,
}

impl Animation {
    /// The frames of `content` from `start` on, if it has several.
    pub fn of(content: &Content, start: Instant) -> Option<Self> {
        match content {
            Content::Image(image) => Self::new(image, start),
            Content::Text(_) | Content::Number(_) | Content::Clock(_) | Content::Timer(_) => None,
            Content::Picture(_) | Content::Bar(_) => None,
        }
    }

    /// The frames of an icon, if it has several.
    pub fn of_icon(decorations: &Decorations, start: Instant) -> Option<Self> {
        let Some(Icon::Image(image)) = &decorations.icon else { return None };
        Self::new(image, start)
    }

    /// At its first frame, whose time counts from `start`. `None` for a still picture.
    fn new(image: &Arc<Image>, start: Instant) -> Option<Self> {
        if image.frames.len() < 2 {
            return None;
        }
        Some(Self { image: image.clone(), index: 0, since: start })
    }

    pub fn pixels(&self) -> &Arc<Bitmap> {
        &self.image.frames[self.index].pixels
    }

    /// When the next frame begins.
    pub fn due(&self) -> Instant {
        self.since + milliseconds(self.image.frames[self.index].delay_ms)
    }

    /// When the last frame will have had its time.
    pub fn end(&self) -> Instant {
        let remaining = &self.image.frames[self.index..];
        let length: Duration = remaining.iter().map(|frame| milliseconds(frame.delay_ms)).sum();
        self.since + length
    }

    /// Goes to the frame of `now`, skipping any whose time has passed. True if that is another.
    pub fn advance(&mut self, now: Instant) -> bool {
        let before = self.index;
        while self.due() <= now {
            self.since = self.due();
            self.index = (self.index + 1) % self.image.frames.len();
            if self.index == before {
                self.skip_whole_loops(now);
            }
        }
        self.index != before
    }

    /// An icon can be out of view for months. To go through all the frames of that time would hold
    /// up the whole display.
    fn skip_whole_loops(&mut self, now: Instant) {
        let frames = &self.image.frames;
        let one_loop: Duration = frames.iter().map(|frame| milliseconds(frame.delay_ms)).sum();
        let into_last_loop = (now - self.since).as_nanos() % one_loop.as_nanos();
        self.since = now - Duration::from_nanos(into_last_loop as u64);
    }

    /// Goes on as if no time had passed since it was `paused`.
    pub fn resume(&mut self, paused: Instant, now: Instant) {
        let shifted = self.since + (now - paused);
        // An animation that was written during the pause has missed only a part of it. Shifted by
        // the whole pause, its frame would begin too late.
        let latest = self.since.max(now);
        self.since = shifted.min(latest);
    }

    /// Whether no frame lights an LED.
    pub fn is_dark(&self) -> bool {
        self.image.frames.iter().all(|frame| frame.pixels.is_blank())
    }
}
