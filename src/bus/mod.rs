//! Latches to spidev, GPIO or the simulator. Nothing here knows what they mean, except the
//! simulator, which stands on the far side of the wire.

mod gpio;
mod line;
mod simulator;
mod spi;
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
