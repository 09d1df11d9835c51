//! What each kind of transition looks like: a blend of the old frame and the new one.

use std::time::{Duration, Instant};

use crate::bitmap::Bitmap;
use crate::display::settings::Settings;
use crate::display::settings::choices::TransitionKind;

/// Often enough for a slide over four blocks to show nearly every column.
const STEP_MS: u32 = 12;

/// A narrow area still gets the steps of one this wide, since it may be tall.
pub const LEAST_WIDTH: usize = 16;

/// How far a transition has come.
pub struct Transition {
    kind: TransitionKind,
    began: Instant,
    length: Duration,
    steps: u32,
    steps_taken: u32,
}

impl Transition {
    /// `None` if `settings` ask for none. `width` is that of the area.
    pub fn start(settings: &Settings, width: usize, now: Instant) -> Option<Self> {
        let length = settings.transition_time();
        if length.is_zero() {
            return None;
        }
        // More than two steps for each column would only wake the daemon.
        let most_steps = 2 * width.max(LEAST_WIDTH) as u32;
        let steps = (settings.transition_ms / STEP_MS).clamp(1, most_steps);
        Some(Self { kind: settings.transition, began: now, length, steps, steps_taken: 0 })
    }

    /// When its next step is due.
    pub fn due(&self) -> Instant {
        self.began + self.length * (self.steps_taken + 1) / self.steps
    }

    pub fn advance(&mut self, now: Instant) {
        while !self.is_over() && self.due() <= now {
            self.steps_taken += 1;
        }
    }

    pub fn is_over(&self) -> bool {
        self.steps_taken == self.steps
    }

    /// The part of `distance` that has been covered.
    fn covered(&self, distance: usize) -> usize {
        let time = self.steps_taken as f32 / self.steps as f32;
        // This curve is known as smoothstep. It starts and stops gently.
        let share = time * time * (3.0 - 2.0 * time);
        (share * distance as f32 + 0.5) as usize
    }

    /// What shows between two frames of one size.
    pub fn blend(&self, old: &Bitmap, new: &Bitmap) -> Bitmap {
        let width = new.width();
        let height = new.height();
        match self.kind {
            TransitionKind::None => new.clone(),
            TransitionKind::Left => {
                let moved = self.covered(width) as isize;
                let mut frame = old.placed(width, height, -moved, 0);
                frame.draw(new, width as isize - moved, 0);
                frame
            }
            TransitionKind::Up => {
                let moved = self.covered(height) as isize;
                let mut frame = old.placed(width, height, 0, -moved);
                frame.draw(new, 0, height as isize - moved);
                frame
            }
            TransitionKind::Wipe => {
                let edge = self.covered(width);
                mix(old, new, &|x, _| x < edge)
            }
            TransitionKind::Dissolve => {
                mix(old, new, &|x, y| scatter(x, y) % self.steps < self.steps_taken)
            }
        }
    }
}

/// The pixels of `new` where `is_new` says so, and those of `old` elsewhere.
fn mix(old: &Bitmap, new: &Bitmap, is_new: &dyn Fn(usize, usize) -> bool) -> Bitmap {
    Bitmap::from_fn(new.width(), new.height(), |x, y| {
        if is_new(x, y) { new.get(x, y) } else { old.get(x, y) }
    })
}

/// A number that looks random, and is always the same for a pixel.
fn scatter(x: usize, y: usize) -> u32 {
    let column = stir(x as u32 + 1);
    let pixel = stir(stir(column ^ y as u32));
    // The upper bits are the better mixed.
    pixel >> 8
}

/// One round of a multiplicative hash. The factor is a prime near 2^32 over the golden ratio.
fn stir(bits: u32) -> u32 {
    (bits ^ (bits >> 15)).wrapping_mul(0x9E37_79B1)
}
