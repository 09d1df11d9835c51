//! The time of day as a function of the monotonic time that everything else runs on.

use std::time::{Duration, Instant};

use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime};

/// One reading of the system's clock. The kernel slews both clocks alike, so it stays right until
/// the clock is stepped or the zone changes.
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
    /// The system's clock, now. It is read first, so that what follows from it is never early.
    pub fn read(zone: TimeZone) -> Self {
        let timestamp = Timestamp::now();
        Self { instant: Instant::now(), timestamp, zone }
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
        let (timestamp, unit) = (self.timestamp(now), unit.as_nanos() as i128);
        let offset = i128::from(self.zone.to_offset(timestamp).seconds()) * 1_000_000_000;
        let to_edge = unit - (timestamp.as_nanosecond() + offset).rem_euclid(unit);
        let to_jump =
            self.zone.following(timestamp).next().map_or(to_edge, |jump| {
                jump.timestamp().as_nanosecond() - timestamp.as_nanosecond()
            });
        now + Duration::from_nanos(to_edge.min(to_jump).max(1) as u64)
    }
}
