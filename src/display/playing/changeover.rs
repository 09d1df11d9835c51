//! Remembers what an area showed, and runs a transition from that when something new comes.

use std::time::Instant;

use super::transition::Transition;
use crate::bitmap::Bitmap;
use crate::chip::Registers;
use crate::display::settings::Settings;
use crate::panel::Surface;

/// Why a transition runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    /// Something else has come to the front: a page, a queued line or the area's own content.
    Turn,
    /// What is in front has got a new message or image.
    Write,
}

struct Running {
    transition: Transition,
    /// The frame that it began from.
    old: Bitmap,
    cause: Cause,
}

#[derive(Default)]
pub struct Changeover {
    /// What the area showed last. It is kept only while a transition may need it.
    shown: Option<Bitmap>,
    running: Option<Running>,
}

impl Changeover {
    /// Begins the transition that `settings` ask for, if any, in place of one that runs.
    pub fn begin(&mut self, settings: &Settings, cause: Cause, now: Instant) {
        self.running = None;
        let Some(shown) = &self.shown else { return };
        if let Some(transition) = Transition::start(settings, shown.width(), now) {
            self.running = Some(Running { transition, old: shown.clone(), cause });
        }
    }

    /// Stops a transition that runs for `cause`.
    pub fn stop(&mut self, cause: Cause) {
        if self.running.as_ref().is_some_and(|running| running.cause == cause) {
            self.running = None;
        }
    }

    pub fn advance(&mut self, now: Instant) {
        let Some(running) = &mut self.running else { return };
        running.transition.advance(now);
        if running.transition.is_over() {
            self.running = None;
        }
    }

    pub fn due(&self) -> Option<Instant> {
        self.running.as_ref().map(|running| running.transition.due())
    }

    /// Blends the finished frame in `output` with the old one, if a transition runs. The result is
    /// remembered if `another_may_follow`.
    pub fn apply(&mut self, grid: &Surface, output: &mut [Registers], another_may_follow: bool) {
        if self.running.is_none() && !another_may_follow {
            self.shown = None;
            return;
        }
        let mut frame = grid.capture(|chip, digit| output[chip].segments(digit));
        if let Some(running) = &self.running {
            frame = running.transition.blend(&running.old, &frame);
            grid.paint(output, &frame);
        }
        self.shown = Some(frame);
    }
}
