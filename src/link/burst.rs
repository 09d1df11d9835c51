//! Latches on their way to the chips.

use std::io;
use std::time::Duration;

use crate::bus::Bus;
use crate::chip::Registers;
use crate::chip::plan::Latches;

/// A state for the chips that has not been sent yet.
pub(super) struct Update {
    pub chain: Vec<Registers>,
    /// Whether every register is to be sent, changed or not.
    pub refreshes: bool,
    /// Whether motion or a refresh has caused it, so that no writer waits for it.
    pub is_unattended: bool,
}

/// Latches together with the bus, so that they can be sent while nothing is locked.
pub struct Burst {
    pub(super) bus: Box<dyn Bus>,
    pub(super) latches: Latches,
    pub(super) refreshes: bool,
    pub(super) is_unattended: bool,
    /// The number of the last update that it delivers.
    pub(super) number: u64,
}

impl Burst {
    /// Sends the latches, and blocks until the bus has taken them.
    pub fn send(&mut self) -> io::Result<()> {
        if self.refreshes {
            self.bus.restore()?;
        }
        let slices = self.latches.as_slices();
        if slices.is_empty() { Ok(()) } else { self.bus.send(&slices) }
    }

    /// How long sending takes.
    pub(super) fn time(&self) -> Duration {
        self.bus.time_for(self.latches.bytes())
    }
}
