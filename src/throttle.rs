//! Keeps what clients or a bad cable can cause from flooding the log.

use std::time::Instant;

use log::Level;

use crate::ticker::Ticker;

/// This many lines may come at once, and then one every [`REFILL_MS`].
const BURST: u32 = 50;
const REFILL_MS: u32 = 10_000;

/// Decides which lines reach the log.
pub struct Throttle {
    allowance: u32,
    refill: Option<Ticker>,
    dropped: u64,
}

impl Throttle {
    /// With its full allowance.
    pub fn new(now: Instant) -> Self {
        Self { allowance: BURST, refill: Ticker::every(REFILL_MS, now), dropped: 0 }
    }

    /// Logs `sentence` unless there have been too many, and says whether it did.
    pub fn log(&mut self, level: Level, sentence: &str, now: Instant) -> bool {
        match self.pass(now) {
            None => return false,
            Some(0) => log::log!(level, "{sentence}"),
            Some(dropped) => {
                log::log!(level, "{sentence} ({dropped} earlier ones were not logged)")
            }
        }
        true
    }

    /// If this one may pass, how many were dropped before it.
    fn pass(&mut self, now: Instant) -> Option<u64> {
        let earned = self.refill.as_mut().map_or(0, |refill| refill.ticks(now));
        self.allowance = self.allowance.saturating_add(earned).min(BURST);
        if self.allowance == 0 {
            self.dropped += 1;
            return None;
        }
        self.allowance -= 1;
        Some(std::mem::take(&mut self.dropped))
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn a_flood_is_cut_to_a_trickle_that_counts_it() {
        let start = Instant::now();
        let mut throttle = Throttle::new(start);
        assert_eq!((0..1000).filter_map(|_| throttle.pass(start)).count(), 50);
        assert_eq!(throttle.pass(start + Duration::from_secs(10)), Some(950));
        assert_eq!(throttle.pass(start + Duration::from_secs(19)), None);
        assert_eq!(
            (0..1000).filter_map(|_| throttle.pass(start + Duration::from_secs(9999))).count(),
            50
        );
    }
}
