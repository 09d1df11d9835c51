//! Deadlines that repeat without drifting.

use std::time::{Duration, Instant};

/// Falls due once a period. Each deadline is counted from the last, not from when it was noticed.
#[derive(Clone, Copy, Debug)]
pub struct Ticker {
    period: Duration,
    due: Instant,
}

impl Ticker {
    /// First due one period after `now`. A period of 0 means never, and gives `None`.
    pub fn every(period_ms: u32, now: Instant) -> Option<Self> {
        if period_ms == 0 {
            return None;
        }
        let period = milliseconds(period_ms);
        Some(Self { period, due: now + period })
    }

    /// The next deadline.
    pub fn due(&self) -> Instant {
        self.due
    }

    /// How many deadlines have passed since the last call.
    pub fn ticks(&mut self, now: Instant) -> u32 {
        let Some(late) = now.checked_duration_since(self.due) else { return 0 };
        let periods_missed = late.as_nanos() / self.period.as_nanos();
        let ticks = u32::try_from(1 + periods_missed).unwrap_or(u32::MAX);
        self.due += self.period * ticks;
        ticks
    }
}

/// The first of some deadlines.
pub fn earliest(deadlines: impl IntoIterator<Item = Option<Instant>>) -> Option<Instant> {
    deadlines.into_iter().flatten().min()
}

/// Like [`Duration::from_millis`], for the `u32` in which settings keep their milliseconds.
pub fn milliseconds(count: u32) -> Duration {
    Duration::from_millis(count.into())
}
