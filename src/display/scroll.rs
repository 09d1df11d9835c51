//! How far a strip that is too long for its area has moved.

use std::time::{Duration, Instant};

/// The way that a strip takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Route {
    /// Round and round, a lap of this many steps.
    Loop(usize),
    /// This many steps to its end, and no further.
    Once(usize),
}

#[derive(Clone)]
pub(super) struct Scroll {
    pub route: Route,
    pub position: usize,
    pub step: Duration,
    /// When it takes its next step; after the last, when it took that.
    pub due: Instant,
}

impl Scroll {
    pub fn has_arrived(&self) -> bool {
        self.route == Route::Once(self.position)
    }

    /// Whether it moved.
    pub fn advance(&mut self, now: Instant) -> bool {
        if now < self.due || self.has_arrived() {
            return false;
        }
        match self.route {
            // Steps that were missed are skipped, so a slow bus does not slow it.
            Route::Loop(lap) => {
                let steps = (now - self.due).div_duration_f64(self.step) as usize + 1;
                self.position = (self.position + steps) % lap;
                self.due += self.step * steps as u32;
            }
            // This is the only chance to read it, so it is better to be slow than to skip text.
            Route::Once(_) => {
                self.position += 1;
                if !self.has_arrived() {
                    self.due = if self.due + self.step > now { self.due } else { now } + self.step;
                }
            }
        }
        true
    }
}
