//! Blinking and inversion, which lie over whatever an area shows.

use std::time::Instant;

use crate::chip::Registers;
use crate::display::settings::Settings;
use crate::panel::Surface;
use crate::ticker::Ticker;

#[derive(Default)]
pub struct BlinkAndInvert {
    blink_ms: u32,
    blink: Option<Ticker>,
    dark: bool,
    invert: bool,
}

impl BlinkAndInvert {
    /// A blink begins lit.
    pub fn new(settings: &Settings, now: Instant) -> Self {
        let Settings { blink_ms, invert, .. } = *settings;
        Self { blink_ms, blink: Ticker::every(blink_ms, now), dark: false, invert }
    }

    pub fn restyle(&mut self, settings: &Settings, now: Instant) {
        if settings.blink_ms != self.blink_ms {
            *self = Self::new(settings, now);
        }
        self.invert = settings.invert;
    }

    pub fn advance(&mut self, now: Instant) {
        self.dark ^= self.blink.as_mut().is_some_and(|blink| blink.ticks(now) % 2 == 1);
    }

    pub fn due(&self) -> Option<Instant> {
        self.blink.as_ref().map(Ticker::due)
    }

    pub fn apply(&self, grid: &Surface, output: &mut [Registers]) {
        if self.dark {
            grid.clear(output);
        } else if self.invert {
            grid.invert(output);
        }
    }
}
