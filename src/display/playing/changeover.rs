//! Runs a transition from what an area showed, when something new comes.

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
    running: Option<Running>,
}

impl Changeover {
    /// Begins the transition that `settings` ask for, if any, in place of one that runs. It starts
    /// from what `grid` has in the chain that was `shown` last.
    pub fn begin(
        &mut self,
        settings: &Settings,
        cause: Cause,
        grid: &Surface,
        shown: &[Registers],
        now: Instant,
    ) {
        self.running = None;
        if shown.is_empty() {
            return;
        }
        if let Some(transition) = Transition::start(settings, grid.width(), now) {
            let old = grid.capture(|chip, digit| shown[chip].segments(digit));
            self.running = Some(Running { transition, old, cause });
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

    /// Blends the finished frame in `output` with the old one, if a transition runs.
    pub fn apply(&self, grid: &Surface, output: &mut [Registers]) {
        let Some(running) = &self.running else { return };
        let frame = grid.capture(|chip, digit| output[chip].segments(digit));
        grid.paint(output, &running.transition.blend(&running.old, &frame));
    }
}
