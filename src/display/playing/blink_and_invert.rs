//! Blinking and inversion, which lie over whatever an area shows.

use std::time::Instant;

use crate::chip::Registers;
use crate::display::settings::Settings;
use crate::panel::Surface;
use crate::ticker::Ticker;

/// By default it changes nothing.
#[derive(Default)]
pub struct BlinkAndInvert {
    blink_ms: u32,
    /// Falls due at each switch between lit and dark.
    blink: Option<Ticker>,
    is_blinked_off: bool,
    invert: bool,
}

impl BlinkAndInvert {
    /// A blink begins lit.
    pub fn new(settings: &Settings, now: Instant) -> Self {
        Self {
            blink_ms: settings.blink_ms,
            blink: Ticker::every(settings.blink_ms, now),
            is_blinked_off: false,
            invert: settings.invert,
        }
    }

    /// Takes other settings. A blink at the same pace is not disturbed.
    pub fn restyle(&mut self, settings: &Settings, now: Instant) {
        if settings.blink_ms != self.blink_ms {
            *self = Self::new(settings, now);
        }
        self.invert = settings.invert;
    }

    pub fn advance(&mut self, now: Instant) {
        let Some(blink) = &mut self.blink else { return };
        let switches = blink.ticks(now);
        if switches % 2 == 1 {
            self.is_blinked_off = !self.is_blinked_off;
        }
    }

    pub fn due(&self) -> Option<Instant> {
        self.blink.as_ref().map(Ticker::due)
    }

    pub fn apply(&self, grid: &Surface, output: &mut [Registers]) {
        if self.is_blinked_off {
            grid.clear(output);
        } else if self.invert {
            grid.invert(output);
        }
    }
}
