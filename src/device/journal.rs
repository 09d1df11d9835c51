//! What writers are told besides an errno: the `error` file, and log lines that cannot flood.

use std::time::Instant;

use crate::refusal::{Audience, Refusal};
use crate::throttle::Throttle;

pub struct Journal {
    last: String,
    count: u64,
    throttle: Throttle,
}

impl Journal {
    pub fn new(now: Instant) -> Self {
        Self { last: String::new(), count: 0, throttle: Throttle::new(now) }
    }

    /// The sentence of the last refusal.
    pub fn last(&self) -> &str {
        &self.last
    }

    /// How many refusals there have been.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// Tells the audience of `refusal` that a request on `path` was refused.
    pub fn record(&mut self, path: &str, refusal: &Refusal, now: Instant) {
        if refusal.audience == Audience::CallerOnly {
            return;
        }
        let sentence = format!("{path}: {refusal}");
        if refusal.audience == Audience::Everyone {
            self.warn(&sentence, now);
        }
        self.last = sentence;
        self.count += 1;
    }

    /// Logs `sentence`, and leaves `error` alone.
    pub fn warn(&mut self, sentence: &str, now: Instant) {
        self.throttle.log(log::Level::Warn, sentence, now);
    }
}
