//! When each unfinished line shows, unless its writer goes on before then.

use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, Instant};

/// An unfinished line shows after this long without a write.
const PAUSE: Duration = Duration::from_millis(20);

#[derive(Default)]
pub struct Pauses {
    /// The end of each handle's pause.
    by_handle: BTreeMap<u64, Instant>,
    /// The same ends with their handles, the earliest first.
    by_end: BTreeSet<(Instant, u64)>,
}

impl Pauses {
    pub fn begin(&mut self, handle: u64, now: Instant) {
        self.cancel(handle);
        self.by_handle.insert(handle, now + PAUSE);
        self.by_end.insert((now + PAUSE, handle));
    }

    pub fn cancel(&mut self, handle: u64) {
        if let Some(end) = self.by_handle.remove(&handle) {
            self.by_end.remove(&(end, handle));
        }
    }

    /// When the first pause ends.
    pub fn due(&self) -> Option<Instant> {
        let &(end, _handle) = self.by_end.first()?;
        Some(end)
    }

    /// Removes a pause that has ended, and gives its handle.
    pub fn take_due(&mut self, now: Instant) -> Option<u64> {
        let &(end, handle) = self.by_end.first()?;
        if end > now {
            return None;
        }
        self.cancel(handle);
        Some(handle)
    }
}
