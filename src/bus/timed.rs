//! Measures how fast a bus really is. Its clock rate says little: GPIO lines are far slower than
//! that, and an SPI controller pauses between latches.

use std::io;
use std::time::{Duration, Instant};

use super::Bus;

/// A bus that knows how long it will take.
pub struct Timed<B> {
    bus: B,
    /// The seconds that a byte took in the last few sends.
    recent: [f64; 4],
}

impl<B> Timed<B> {
    /// It knows nothing until the first send.
    pub fn new(bus: B) -> Self {
        Self { bus, recent: [f64::INFINITY; 4] }
    }
}

impl<B: Bus> Bus for Timed<B> {
    fn send(&mut self, latches: &[&[u8]]) -> io::Result<()> {
        let start = Instant::now();
        self.bus.send(latches)?;
        let bytes: usize = latches.iter().map(|latch| latch.len()).sum();
        self.recent.rotate_right(1);
        self.recent[0] = start.elapsed().as_secs_f64() / bytes as f64;
        Ok(())
    }

    fn reopen(&mut self) -> io::Result<()> {
        self.bus.reopen()
    }

    fn restore(&mut self) -> io::Result<()> {
        self.bus.restore()
    }

    /// The fastest send counts, since the others may have had to wait for a processor.
    fn time_for(&self, bytes: usize) -> Duration {
        let fastest = self.recent.into_iter().fold(f64::INFINITY, f64::min);
        // Before the first send `fastest` is infinite, which gives zero here.
        Duration::try_from_secs_f64(fastest * bytes as f64).unwrap_or_default()
    }
}
