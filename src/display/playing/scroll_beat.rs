//! Keeps everything that scrolls at one speed in step. The daemon then wakes once for all of it,
//! and sends one update.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::{Arc, Weak};
use std::time::{Duration, Instant};

/// The moments at which a scroll may take a step.
#[derive(Clone)]
pub struct Beat {
    /// The time from one moment to the next.
    pub step: Duration,
    /// Any one of the moments.
    origin: Arc<Instant>,
}

impl Beat {
    /// The first of its moments that is not before `earliest`.
    pub fn next_from(&self, earliest: Instant) -> Instant {
        // 64 bits hold five centuries, and are much quicker to divide.
        let step = self.step.as_nanos() as u64;
        let wait = match earliest.checked_duration_since(*self.origin) {
            Some(since_origin) => (step - since_origin.as_nanos() as u64 % step) % step,
            None => (*self.origin - earliest).as_nanos() as u64 % step,
        };
        earliest + Duration::from_nanos(wait)
    }
}

/// The beat of each speed, for as long as a scroll follows it.
#[derive(Default)]
pub struct Beats {
    origins: RefCell<BTreeMap<Duration, Weak<Instant>>>,
}

impl Beats {
    /// The beat that scrolls with this `step` share. If there is none yet, a new one is made that
    /// has `wish` among its moments. `step` must not be zero.
    pub fn join(&self, step: Duration, wish: Instant) -> Beat {
        let mut origins = self.origins.borrow_mut();
        if let Some(origin) = origins.get(&step).and_then(Weak::upgrade) {
            return Beat { step, origin };
        }
        origins.retain(|_, origin| origin.strong_count() > 0);
        let origin = Arc::new(wish);
        origins.insert(step, Arc::downgrade(&origin));
        Beat { step, origin }
    }
}
