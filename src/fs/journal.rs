//! What writers are told besides an errno: the `error` file, and log lines that cannot flood.

use std::time::Instant;

use crate::refusal::{Audience, Refusal};
use crate::ticker::Ticker;

/// This many warnings may come at once, and then one every [`REFILL_MS`].
const BURST: u32 = 50;
const REFILL_MS: u32 = 10_000;

/// Decides which warnings reach the log.
struct Throttle {
    allowance: u32,
    refill: Option<Ticker>,
    dropped: u64,
}

impl Throttle {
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

pub(super) struct Journal {
    last: String,
    count: u64,
    throttle: Throttle,
}

impl Journal {
    pub fn new(now: Instant) -> Self {
        let throttle =
            Throttle { allowance: BURST, refill: Ticker::every(REFILL_MS, now), dropped: 0 };
        Self { last: String::new(), count: 0, throttle }
    }

    /// The sentence of the last refusal.
    pub fn last(&self) -> &str {
        &self.last
    }

    /// How many refusals there have been.
    pub fn count(&self) -> u64 {
        self.count
    }

    pub fn record(&mut self, path: &str, refusal: &Refusal, now: Instant) {
        if refusal.audience == Audience::CallerOnly {
            return;
        }
        let sentence = format!("{path}: {refusal}");
        if refusal.audience == Audience::Everyone {
            self.warn(&sentence, now);
        }
        (self.last, self.count) = (sentence, self.count + 1);
    }

    pub fn warn(&mut self, sentence: &str, now: Instant) {
        match self.throttle.pass(now) {
            None => {}
            Some(0) => log::warn!("{sentence}"),
            Some(dropped) => log::warn!("{sentence} ({dropped} earlier warnings were not logged)"),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn a_flood_is_cut_to_a_trickle_that_counts_it() {
        let start = Instant::now();
        let mut throttle = Journal::new(start).throttle;
        assert_eq!((0..1000).filter_map(|_| throttle.pass(start)).count(), 50);
        assert_eq!(throttle.pass(start + Duration::from_secs(10)), Some(950));
        assert_eq!(throttle.pass(start + Duration::from_secs(19)), None);
        assert_eq!(
            (0..1000).filter_map(|_| throttle.pass(start + Duration::from_secs(9999))).count(),
            50
        );
    }
}
