//! The time of day as a function of the monotonic time that everything else runs on.

use std::time::{Duration, Instant};

use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp, ZonedDateTime};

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
    /// The time since the machine was booted. Unlike an `Instant`, it can be saved.
    pub uptime: SignedDuration,
    /// Tells this boot from any other. It is 0 if the system does not say.
    pub boot_id: u128,
}

impl WallClock {
    /// A clock that says 1970 at `instant`, for a display that shows no time.
    pub fn unset(instant: Instant) -> Self {
        Self {
            instant,
            timestamp: Timestamp::UNIX_EPOCH,
            zone: TimeZone::UTC,
            uptime: SignedDuration::ZERO,
            boot_id: 0,
        }
    }

    /// The same clock, as if it had been read at `now`.
    pub fn at(&self, now: Instant) -> Self {
        Self {
            instant: now,
            timestamp: self.timestamp(now),
            uptime: self.uptime(now),
            ..self.clone()
        }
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

    /// The time from the boot to `now`.
    pub fn uptime(&self, now: Instant) -> SignedDuration {
        self.uptime + SignedDuration::try_from(now - self.instant).unwrap_or_default()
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
