//! When a state was saved, to tell at a start whether its content has timed out meanwhile.

use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::timer::SavedClock;
use crate::clock::WallClock;

/// The moment of a save.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct LastSave {
    /// Whether the daemon made it as it stopped.
    pub is_at_stop: bool,
    clock: SavedClock,
}

impl LastSave {
    /// A save that the daemon makes while it runs.
    pub fn new(wall: &WallClock, now: Instant) -> Self {
        Self { is_at_stop: false, clock: SavedClock::new(wall, now) }
    }

    /// How long ago it was, if that says how old the content is.
    ///
    /// After a crash it does not: a script may have written the same content again and again, which
    /// causes no save. Nor does it on a board that has booted with its clock in the past.
    pub fn age(&self, present: &WallClock) -> Option<Duration> {
        let then = self.clock.decode(present)?;
        let are_boots_known = then.boot_id != 0 && present.boot_id != 0;
        let has_rebooted = are_boots_known && then.boot_id != present.boot_id;
        if !self.is_at_stop && !has_rebooted {
            return None;
        }
        // Within one boot, the uptime is right even if the clock has been set.
        let age = if are_boots_known && !has_rebooted {
            present.uptime - then.uptime
        } else {
            present.timestamp.duration_since(then.timestamp)
        };
        age.try_into().ok()
    }
}
