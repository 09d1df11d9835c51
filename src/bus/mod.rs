//! Sends latches to the chips. Only the simulator, which stands in for the chips, knows what they
//! mean.
//!
//! - `spi`, `gpio` and `simulator` are the three kinds of [`Bus`].
//! - `line` finds the GPIO lines by their names or numbers.
//! - `spi_nodes` lists the spidev nodes, and knows the one that is a boot EEPROM.
//! - `timed` wraps a bus and learns how fast it is.
//! - `trace` wraps a bus and writes all that is sent to a file.

mod gpio;
mod line;
mod simulator;
mod spi;
pub mod spi_nodes;
mod timed;
mod trace;

use std::io;
use std::time::Duration;

pub use gpio::Gpio;
pub use line::Line;
pub use simulator::{Glow, Simulator};
pub use spi::Spi;
pub use timed::Timed;
pub use trace::Traced;

/// The way to a chain of chips.
pub trait Bus: Send {
    /// Shifts out each of `latches`, which are equally long, and raises LOAD after each.
    fn send(&mut self, latches: &[&[u8]]) -> io::Result<()>;

    /// Lets go of the device after a fault, and opens it again.
    fn reopen(&mut self) -> io::Result<()>;

    /// Undoes what another program may have changed in the device.
    fn restore(&mut self) -> io::Result<()> {
        Ok(())
    }

    /// How long it will take to send this many bytes.
    fn time_for(&self, _bytes: usize) -> Duration {
        Duration::ZERO
    }
}

/// `error` with a message that says more, and the same kind.
fn explained(error: &io::Error, message: String) -> io::Error {
    io::Error::new(error.kind(), message)
}
