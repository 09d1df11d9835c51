//! Keeps everything that scrolls at one speed in step, so that it moves in one burst.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

/// Moments that lie one step apart.
#[derive(Clone)]
pub struct Beat {
    pub step: Duration,
    /// Any one of the moments.
    origin: Arc<Instant>,
}

impl Beat {
    /// The first of its moments that is not before `earliest`.
    pub fn next_from(&self, earliest: Instant) -> Instant {
        let step = self.step.as_nanos();
        let wait = match earliest.checked_duration_since(*self.origin) {
            Some(past) => (step - past.as_nanos() % step) % step,
            None => (*self.origin - earliest).as_nanos() % step,
        };
        earliest + Duration::from_nanos(wait as u64)
    }
}

/// The beat of each speed, for as long as something follows it.
#[derive(Default)]
pub struct Beats(RefCell<BTreeMap<Duration, Weak<Instant>>>);

impl Beats {
    /// The beat of `step`, which may not be zero. If there is none yet, it falls on `wish`.
    pub fn join(&self, step: Duration, wish: Instant) -> Beat {
        let mut beats = self.0.borrow_mut();
        let origin = beats.get(&step).and_then(Weak::upgrade).unwrap_or_else(|| {
            let origin = Arc::new(wish);
            beats.retain(|_, origin| origin.strong_count() > 0);
            beats.insert(step, Arc::downgrade(&origin));
            origin
        });
        Beat { step, origin }
    }
}
