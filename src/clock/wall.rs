//! The time of day as a function of the monotonic time that everything else runs on.

use std::time::{Duration, Instant};

use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime};

use super::zone::ZoneChoice;

/// One reading of the system's clock. When the kernel adjusts the speed of that clock, it adjusts
/// the monotonic one too. So a reading stays right until the time is set or the zone changes.
#[derive(Clone, Debug)]
pub struct WallClock {
    /// When it was read.
    pub instant: Instant,
    /// What it said.
    pub timestamp: Timestamp,
    /// The local zone.
    pub zone: TimeZone,
}

impl WallClock {
    /// Reads the system's clock. The time of day is read before the instant, so that a time worked
    /// out from the two is never ahead.
    pub fn read(zone: TimeZone) -> Self {
        let timestamp = Timestamp::now();
        Self { instant: Instant::now(), timestamp, zone }
    }

    /// The same clock in the zone of a user's `choice`.
    pub fn in_zone(&self, choice: &ZoneChoice) -> Self {
        match choice {
            ZoneChoice::System => self.clone(),
            ZoneChoice::Other { zone, .. } => Self { zone: zone.clone(), ..*self },
        }
    }

    /// The time at `now`.
    pub fn timestamp(&self, now: Instant) -> Timestamp {
        self.timestamp.checked_add(now - self.instant).unwrap_or(Timestamp::MAX)
    }

    /// The local time at `now`.
    pub fn local(&self, now: Instant) -> ZonedDateTime {
        self.timestamp(now).to_zoned_datetime(self.zone.clone())
    }

    /// When the local time next is a whole multiple of `unit`, or jumps for daylight saving.
    pub fn next_edge(&self, unit: Duration, now: Instant) -> Instant {
        let timestamp = self.timestamp(now);
        let utc_ns = timestamp.as_nanosecond();
        let offset_ns = i128::from(self.zone.to_offset(timestamp).seconds()) * 1_000_000_000;
        let unit_ns = unit.as_nanos() as i128;
        let mut wait_ns = unit_ns - (utc_ns + offset_ns).rem_euclid(unit_ns);
        if let Some(jump) = self.zone.following(timestamp).next() {
            wait_ns = wait_ns.min(jump.timestamp().as_nanosecond() - utc_ns);
        }
        now + Duration::from_nanos(wait_ns.max(1) as u64)
    }
}
