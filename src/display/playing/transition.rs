//! Blends the frame that was showing into the one that comes in.

use std::time::{Duration, Instant};

use crate::bitmap::Bitmap;
use crate::display::settings::{Settings, TransitionKind};

/// Often enough for a slide over four blocks to show nearly every column.
const FRAME_MS: u32 = 12;

/// How far a transition has come.
pub struct Transition {
    effect: TransitionKind,
    began: Instant,
    length: Duration,
    frames: u32,
    frame: u32,
}

impl Transition {
    /// `None` if `settings` ask for none. `width` is that of the area.
    pub fn start(settings: &Settings, width: usize, now: Instant) -> Option<Self> {
        let length = settings.transition_time();
        let frames = (settings.transition_ms / FRAME_MS).clamp(1, 2 * width.max(16) as u32);
        let transition = Self { effect: settings.transition, began: now, length, frames, frame: 0 };
        (!length.is_zero()).then_some(transition)
    }

    /// When its next frame is due.
    pub fn due(&self) -> Instant {
        self.began + self.length * (self.frame + 1) / self.frames
    }

    /// Whether it is still under way at `now`.
    pub fn advance(&mut self, now: Instant) -> bool {
        while self.frame < self.frames && self.due() <= now {
            self.frame += 1;
        }
        self.frame < self.frames
    }

    /// The part of `distance` that has been covered. A move starts and stops gently.
    fn covered(&self, distance: usize) -> usize {
        let time = self.frame as f32 / self.frames as f32;
        (time * time * (3.0 - 2.0 * time) * distance as f32 + 0.5) as usize
    }

    /// What shows between two frames of one size.
    pub fn blend(&self, old: &Bitmap, new: &Bitmap) -> Bitmap {
        let (width, height) = (new.width(), new.height());
        let slide = |(x, y): (usize, usize), (across, down): (usize, usize)| {
            let mut frame = old.placed(width, height, -(x as isize), -(y as isize));
            frame.draw(new, (across - x) as isize, (down - y) as isize);
            frame
        };
        let mix = |is_new: &dyn Fn(usize, usize) -> bool| {
            Bitmap::from_fn(width, height, |x, y| if is_new(x, y) { new } else { old }.get(x, y))
        };
        match self.effect {
            TransitionKind::None => new.clone(),
            TransitionKind::Left => slide((self.covered(width), 0), (width, 0)),
            TransitionKind::Up => slide((0, self.covered(height)), (0, height)),
            TransitionKind::Wipe => {
                let edge = self.covered(width);
                mix(&|x, _| x < edge)
            }
            TransitionKind::Dissolve => mix(&|x, y| scatter(x, y) % self.frames < self.frame),
        }
    }
}

/// A number that looks random, and is always the same for a pixel.
fn scatter(x: usize, y: usize) -> u32 {
    let stir = |bits: u32| (bits ^ bits >> 15).wrapping_mul(0x9E37_79B1);
    stir(stir(stir(x as u32 + 1) ^ y as u32)) >> 8
}
