//! The transition by which something comes to the front of an area.

use std::time::Instant;

use super::transition::Transition;
use crate::bitmap::Bitmap;
use crate::chip::Registers;
use crate::display::settings::Settings;
use crate::panel::Surface;

/// Why a transition runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    /// Another page or queued line has its turn, or the content behind them.
    Turn,
    /// What is in front has a new message or image.
    Write,
}

#[derive(Default)]
pub struct Changeover {
    /// What the area showed last, for as long as a transition may need it.
    shown: Option<Bitmap>,
    /// With the frame that it began from.
    running: Option<(Transition, Bitmap, Cause)>,
}

impl Changeover {
    /// Begins the transition that `settings` ask for, if any, in place of one that runs.
    pub fn begin(&mut self, settings: &Settings, cause: Cause, now: Instant) {
        self.running = self.shown.as_ref().and_then(|shown| {
            Some((Transition::start(settings, shown.width(), now)?, shown.clone(), cause))
        });
    }

    /// Stops a transition that runs for `cause`.
    pub fn stop(&mut self, cause: Cause) {
        self.running.take_if(|(.., running_for)| *running_for == cause);
    }

    pub fn advance(&mut self, now: Instant) {
        self.running.take_if(|(transition, ..)| !transition.advance(now));
    }

    pub fn due(&self) -> Option<Instant> {
        self.running.as_ref().map(|(transition, ..)| transition.due())
    }

    /// Blends the finished frame in `output` with the one before it. Unless `may_follow`, no
    /// transition will begin from this frame.
    pub fn apply(&mut self, grid: &Surface, output: &mut [Registers], may_follow: bool) {
        self.shown = (may_follow || self.running.is_some())
            .then(|| grid.capture(|chip, digit| output[chip].segments(digit)));
        if let (Some((transition, old, _)), Some(shown)) = (&self.running, &mut self.shown) {
            *shown = transition.blend(old, shown);
            grid.paint(output, shown);
        }
    }
}
