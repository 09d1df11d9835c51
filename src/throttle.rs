//! Keeps what clients or a bad cable can cause from flooding the log.

use std::time::Instant;

use log::Level;

use crate::ticker::Ticker;

/// This many lines may come at once, and then one every [`REFILL_MS`].
const FULL_ALLOWANCE: u32 = 50;
const REFILL_MS: u32 = 10_000;

/// Decides which lines reach the log.
pub struct Throttle {
    /// How many more lines may come at once.
    allowance: u32,
    refill: Option<Ticker>,
    dropped: u64,
}

impl Throttle {
    /// With its full allowance.
    pub fn new(now: Instant) -> Self {
        Self { allowance: FULL_ALLOWANCE, refill: Ticker::every(REFILL_MS, now), dropped: 0 }
    }

    /// Logs `sentence` unless there have been too many, and says whether it did.
    pub fn log(&mut self, level: Level, sentence: &str, now: Instant) -> bool {
        let Some(dropped) = self.pass(now) else { return false };
        if dropped == 0 {
            log::log!(level, "{sentence}");
        } else {
            log::log!(level, "{sentence} ({dropped} earlier ones were not logged)");
        }
        true
    }

    /// Counts a line. Gives `None` if it is to be dropped, or else how many were dropped before it.
    fn pass(&mut self, now: Instant) -> Option<u64> {
        if let Some(refill) = &mut self.refill {
            let earned = refill.ticks(now);
            self.allowance = self.allowance.saturating_add(earned).min(FULL_ALLOWANCE);
        }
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

    fn passed_of_a_thousand(throttle: &mut Throttle, now: Instant) -> usize {
        let mut passed = 0;
        for _ in 0..1000 {
            if throttle.pass(now).is_some() {
                passed += 1;
            }
        }
        passed
    }

    #[test]
    fn a_flood_is_cut_to_a_trickle_that_counts_it() {
        let start = Instant::now();
        let mut throttle = Throttle::new(start);
        assert_eq!(passed_of_a_thousand(&mut throttle, start), 50);
        assert_eq!(throttle.pass(start + Duration::from_secs(10)), Some(950));
        assert_eq!(throttle.pass(start + Duration::from_secs(19)), None);
        assert_eq!(passed_of_a_thousand(&mut throttle, start + Duration::from_secs(9999)), 50);
    }
}
