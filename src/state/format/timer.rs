//! Timers as the state file has them, and the clock that they were saved by.

use std::time::Instant;

use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};

use crate::clock::{Counting, Timer, TimerState, WallClock};
use crate::syntax::text;

/// No uptime and no timer comes near this, which is a thousand years. Larger numbers are damage.
const MOST_MILLISECONDS: u64 = 1000 * 365 * 86_400_000;

/// A timer. With none of its three times, it has not been started.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct SavedTimer {
    line: String,
    counts_up: bool,
    in_days: bool,
    /// What it shows while it is paused.
    paused_ms: Option<i64>,
    /// The uptime at which it is zero. A timer that is tied to a moment has none.
    zero_uptime_ms: Option<i64>,
    /// When it is zero by the calendar, counted from 1970.
    zero_unix_ms: Option<i64>,
}

impl From<&Timer> for SavedTimer {
    fn from(timer: &Timer) -> Self {
        let mut saved = Self {
            line: timer.line.clone(),
            counts_up: timer.counting() == Counting::Up,
            ..Self::default()
        };
        match timer.state {
            TimerState::NotStarted(_) => {}
            TimerState::Paused { time, .. } => saved.paused_ms = Some(time.as_millis() as i64),
            TimerState::Running { zero_uptime, zero_timestamp, .. } => {
                saved.zero_uptime_ms = Some(zero_uptime.as_millis() as i64);
                saved.zero_unix_ms = zero_timestamp.map(Timestamp::as_millisecond);
            }
            TimerState::Tied { moment, in_days, .. } => {
                saved.zero_unix_ms = Some(moment.as_millisecond());
                saved.in_days = in_days;
            }
        }
        saved
    }
}

impl SavedTimer {
    /// Whether it goes by the uptime, and so needs a [`SavedClock`].
    pub fn is_running(&self) -> bool {
        self.zero_uptime_ms.is_some()
    }

    /// `None` if it is not valid.
    pub fn decode(&self) -> Option<Timer> {
        let line = text::clean(&self.line);
        let counting = if self.counts_up { Counting::Up } else { Counting::Down };
        let zero_timestamp = match self.zero_unix_ms {
            Some(milliseconds) => Some(Timestamp::from_millisecond(milliseconds).ok()?),
            None => None,
        };
        let state = if let Some(paused_ms) = self.paused_ms {
            TimerState::Paused { counting, time: duration(paused_ms)? }
        } else if let Some(uptime_ms) = self.zero_uptime_ms {
            TimerState::Running { counting, zero_uptime: duration(uptime_ms)?, zero_timestamp }
        } else if let Some(moment) = zero_timestamp {
            TimerState::Tied { counting, moment, in_days: self.in_days }
        } else {
            return Timer::parse(&line).ok();
        };
        Some(Timer { line, state })
    }
}

fn duration(milliseconds: i64) -> Option<SignedDuration> {
    let is_sane = milliseconds.unsigned_abs() <= MOST_MILLISECONDS;
    is_sane.then(|| SignedDuration::from_millis(milliseconds))
}

/// The system's clocks at the time of a save.
#[derive(Clone, Serialize, Deserialize)]
pub struct SavedClock {
    /// The kernel's id for that boot, in hexadecimal.
    boot: String,
    uptime_ms: i64,
    unix_ms: i64,
}

impl SavedClock {
    pub fn new(wall: &WallClock, now: Instant) -> Self {
        Self {
            boot: format!("{:x}", wall.boot_id),
            uptime_ms: wall.uptime(now).as_millis() as i64,
            unix_ms: wall.timestamp(now).as_millisecond(),
        }
    }

    /// What the clocks said then, as a reading at the instant of `present`. `None` if it is not valid.
    pub fn decode(&self, present: &WallClock) -> Option<WallClock> {
        Some(WallClock {
            boot_id: u128::from_str_radix(&self.boot, 16).ok()?,
            uptime: duration(self.uptime_ms)?,
            timestamp: Timestamp::from_millisecond(self.unix_ms).ok()?,
            ..present.clone()
        })
    }
}

/// Two readings are equal unless the clock was stepped between them. The mere passing of time is no
/// reason to save.
impl PartialEq for SavedClock {
    fn eq(&self, other: &Self) -> bool {
        let booted_ms = |clock: &Self| clock.unix_ms.saturating_sub(clock.uptime_ms);
        self.boot == other.boot && booted_ms(self).abs_diff(booted_ms(other)) < 1000
    }
}
