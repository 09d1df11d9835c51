//! Countdowns and stopwatches. A timer is plain data, and is given the time whenever it is read.
//!
//! `request` reads a line for the file `timer`. `forms` writes the time so that it fits.

mod forms;
mod request;

use std::time::{Duration, Instant};

use jiff::civil::Time;
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};

pub use self::forms::{Counting, TimerRoom};
pub use self::request::TimerRequest;
use self::request::{Goal, Moment};
use super::length::LONGEST;
use super::wall::WallClock;
use crate::refusal::Refusal;

/// What a timer shows at zero, whether or not that fits.
const ZERO: &str = "0:00";

/// A finished timer is lit for this long, and dark for as long.
const BLINK: SignedDuration = SignedDuration::from_millis(500);

/// The content of the file `timer`.
#[derive(Clone, Debug, PartialEq)]
pub struct Timer {
    /// The line that made it.
    pub line: String,
    pub state: TimerState,
}

/// Where a timer stands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TimerState {
    /// It starts when it is put on the display. One from the configuration stays like this there.
    NotStarted(Goal),
    /// It goes by the uptime, which no step of the system's clock disturbs.
    Running {
        counting: Counting,
        /// The uptime at which it is zero. That is negative if it began before the last boot.
        zero_uptime: SignedDuration,
        /// Only after a reboot: when it is zero by the calendar. Whichever is further on counts,
        /// because a board with no clock of its own boots in the past.
        zero_timestamp: Option<Timestamp>,
    },
    Paused {
        counting: Counting,
        time: SignedDuration,
    },
    /// It goes by the calendar.
    Tied {
        counting: Counting,
        moment: Timestamp,
        /// Whether it shows only calendar days.
        in_days: bool,
    },
}

/// What a timer shows at one moment.
pub struct TimerText {
    pub text: String,
    /// Whether it is in the dark half of its blink.
    pub is_blinked_off: bool,
    /// When it next looks different; `None` while it is paused.
    pub until: Option<Instant>,
}

impl Timer {
    /// Reads a line that starts a timer. One that acts on a timer is refused.
    pub fn parse(line: &str) -> Result<Self, Refusal> {
        match TimerRequest::parse(line)? {
            TimerRequest::Start(goal) => {
                Ok(Self { line: line.trim().to_owned(), state: TimerState::NotStarted(goal) })
            }
            TimerRequest::Pause | TimerRequest::Resume | TimerRequest::Toggle => {
                Err(Refusal::invalid("there is no timer to pause or resume; start one first"))
            }
            TimerRequest::Add(_) => {
                Err(Refusal::invalid("add is for the file timer; give a length such as 25m"))
            }
        }
    }

    /// The timer that `line` makes of the `present` one. `None` if the line does nothing.
    pub fn after(
        line: &str,
        present: Option<&Self>,
        wall: &WallClock,
        now: Instant,
    ) -> Result<Option<Self>, Refusal> {
        let timer = match (TimerRequest::parse(line)?, present) {
            (TimerRequest::Add(length), _) => return Self::added(line, length, present, wall, now),
            (TimerRequest::Toggle, Some(timer)) if timer.is_paused() => timer.resumed(wall, now)?,
            (TimerRequest::Pause | TimerRequest::Toggle, Some(timer)) => timer.paused(wall, now)?,
            (TimerRequest::Resume, Some(timer)) => timer.resumed(wall, now)?,
            (TimerRequest::Start(_), _) | (_, None) => Self::parse(line)?,
        };
        Ok(Some(timer))
    }

    fn added(
        line: &str,
        length: SignedDuration,
        present: Option<&Self>,
        wall: &WallClock,
        now: Instant,
    ) -> Result<Option<Self>, Refusal> {
        let present = present.map(|timer| timer.started(wall, now));
        if let Some(timer) = &present {
            timer.check_not_tied("be given more or less time")?;
        }
        let Some(timer) = present.filter(|timer| !timer.is_finished(wall, now)) else {
            let state = running(Counting::Down, length, wall.uptime(now));
            return Ok(length.is_positive().then(|| Self { line: line.trim().to_owned(), state }));
        };

        let counting = timer.counting();
        let time = (timer.time(wall, now) + length).max(SignedDuration::ZERO);
        if time > LONGEST {
            return Err(Refusal::invalid("that would make it longer than 100 years"));
        }
        // A finished countdown is never paused, since it has to blink.
        let has_finished = counting == Counting::Down && time.is_zero();
        Ok(Some(timer.with(if timer.is_paused() && !has_finished {
            TimerState::Paused { counting, time }
        } else {
            running(counting, time, wall.uptime(now))
        })))
    }

    fn with(&self, state: TimerState) -> Self {
        Self { line: self.line.clone(), state }
    }

    /// The same timer, started at `now` unless it has been started.
    pub fn started(&self, wall: &WallClock, now: Instant) -> Self {
        let TimerState::NotStarted(goal) = self.state else { return self.clone() };
        self.with(match goal {
            Goal::Countdown(length) => running(Counting::Down, length, wall.uptime(now)),
            Goal::Up(length) => running(Counting::Up, length, wall.uptime(now)),
            Goal::Until(moment) => tied(Counting::Down, moment, &wall.zone, wall.timestamp(now)),
            Goal::Since(moment) => tied(Counting::Up, moment, &wall.zone, wall.timestamp(now)),
        })
    }

    /// The same timer, standing still. One that has reached zero goes on blinking.
    pub fn paused(&self, wall: &WallClock, now: Instant) -> Result<Self, Refusal> {
        let timer = self.started(wall, now);
        timer.check_not_tied("pause or resume")?;
        if timer.is_finished(wall, now) {
            return Ok(timer);
        }
        let time = timer.time(wall, now);
        Ok(self.with(TimerState::Paused { counting: timer.counting(), time }))
    }

    /// The same timer, going on from where it was paused.
    pub fn resumed(&self, wall: &WallClock, now: Instant) -> Result<Self, Refusal> {
        let timer = self.started(wall, now);
        timer.check_not_tied("pause or resume")?;
        let TimerState::Paused { counting, time } = timer.state else { return Ok(timer) };
        Ok(self.with(running(counting, time, wall.uptime(now))))
    }

    /// The same timer for a daemon that has the clock `present`. It was saved when the clock said
    /// `then`, which is given as a reading at the same instant.
    pub fn carried_over(&self, then: &WallClock, present: &WallClock) -> Self {
        let TimerState::Running { counting, zero_uptime, zero_timestamp } = self.state else {
            return self.clone();
        };
        if then.boot_id == present.boot_id && present.boot_id != 0 {
            return self.clone();
        }
        // The uptime has begun again. By that, the timer goes on as if the machine had been off for
        // no time at all. Only the calendar can tell how long it was.
        let by_calendar = then.timestamp.checked_add(zero_uptime - then.uptime).ok();
        let time_then = self.time(then, then.instant);
        self.with(TimerState::Running {
            counting,
            zero_uptime: uptime_at_zero(counting, time_then, present.uptime),
            zero_timestamp: zero_timestamp.or(by_calendar),
        })
    }

    /// `action` is what it cannot do if it is.
    fn check_not_tied(&self, action: &str) -> Result<(), Refusal> {
        if matches!(self.state, TimerState::Tied { .. }) {
            return Err(Refusal::invalid(format!(
                "this timer is tied to a moment, so it cannot {action}; a length such as 25m can"
            )));
        }
        Ok(())
    }

    pub fn counting(&self) -> Counting {
        match self.state {
            TimerState::NotStarted(Goal::Countdown(_) | Goal::Until(_)) => Counting::Down,
            TimerState::NotStarted(Goal::Up(_) | Goal::Since(_)) => Counting::Up,
            TimerState::Running { counting, .. }
            | TimerState::Paused { counting, .. }
            | TimerState::Tied { counting, .. } => counting,
        }
    }

    /// The time that is left or has passed. It is negative after the end of a countdown, and before
    /// the moment of a `since`.
    fn time(&self, wall: &WallClock, now: Instant) -> SignedDuration {
        let past_zero = match self.state {
            TimerState::NotStarted(_) => return self.started(wall, now).time(wall, now),
            TimerState::Paused { time, .. } => return time,
            TimerState::Tied { moment, .. } => wall.timestamp(now).duration_since(moment),
            TimerState::Running { zero_uptime, zero_timestamp, .. } => {
                let by_uptime = wall.uptime(now) - zero_uptime;
                match zero_timestamp {
                    Some(zero) => by_uptime.max(wall.timestamp(now).duration_since(zero)),
                    None => by_uptime,
                }
            }
        };
        match self.counting() {
            Counting::Down => -past_zero,
            Counting::Up => past_zero,
        }
    }

    /// The whole seconds that are left or have passed.
    pub fn seconds(&self, wall: &WallClock, now: Instant) -> i64 {
        self.counting().whole_seconds(self.time(wall, now).max(SignedDuration::ZERO))
    }

    /// What its file reads. Scripts wait for a plain `0`, whatever the `decimals`.
    pub fn reading(&self, wall: &WallClock, now: Instant, decimals: usize) -> String {
        if decimals == 0 || self.is_finished(wall, now) {
            return self.seconds(wall, now).to_string();
        }
        self.counting().seconds(self.time(wall, now).max(SignedDuration::ZERO), decimals)
    }

    /// Whether it is a countdown that has reached zero.
    pub fn is_finished(&self, wall: &WallClock, now: Instant) -> bool {
        self.counting() == Counting::Down && !self.time(wall, now).is_positive()
    }

    /// When a running countdown reaches zero. It is `now` for one that has reached it.
    pub fn end(&self, wall: &WallClock, now: Instant) -> Option<Instant> {
        if self.counting() == Counting::Up || self.is_paused() {
            return None;
        }
        Some(later(now, self.time(wall, now)))
    }

    /// Whether it counts to or from a date that has no time.
    pub fn is_in_days(&self) -> bool {
        matches!(self.state, TimerState::Tied { in_days: true, .. })
    }

    fn is_paused(&self) -> bool {
        matches!(self.state, TimerState::Paused { .. })
    }

    /// What it shows at `now`, in the most exact form that it has `room` for.
    pub fn text(&self, wall: &WallClock, now: Instant, room: TimerRoom) -> TimerText {
        let time = self.time(wall, now);
        if self.is_finished(wall, now) {
            return blinking_zero(-time, now);
        }
        let (text, lasts) = if time.is_negative() {
            (ZERO.to_owned(), -time)
        } else if let TimerState::Tied { counting, moment, in_days: true } = self.state {
            calendar_days(counting, moment, wall, now)
        } else {
            let written = self.counting().write(time, room);
            (written.text, written.lasts)
        };
        let until = if self.is_paused() { None } else { Some(later(now, lasts)) };
        TimerText { text, is_blinked_off: false, until }
    }
}

/// A timer that shows `time` at this `uptime`.
fn running(counting: Counting, time: SignedDuration, uptime: SignedDuration) -> TimerState {
    let zero_uptime = uptime_at_zero(counting, time, uptime);
    TimerState::Running { counting, zero_uptime, zero_timestamp: None }
}

fn uptime_at_zero(
    counting: Counting,
    time: SignedDuration,
    uptime: SignedDuration,
) -> SignedDuration {
    match counting {
        Counting::Down => uptime + time,
        Counting::Up => uptime - time,
    }
}

fn tied(counting: Counting, written: Moment, zone: &TimeZone, present: Timestamp) -> TimerState {
    let moment = match written {
        Moment::Exact(timestamp) => Ok(timestamp),
        Moment::Local(local) => zone.to_timestamp(local),
        Moment::Day(date) => zone.to_timestamp(date.into()),
        Moment::Next(time) => next_moment_at(time, zone, present),
    };
    // Dates are refused before they come near the end of the calendar.
    let moment = moment.unwrap_or(Timestamp::MAX);
    TimerState::Tied { counting, moment, in_days: matches!(written, Moment::Day(_)) }
}

/// When it is next this `time` in `zone`: today if that is still to come, and else tomorrow.
fn next_moment_at(
    time: Time,
    zone: &TimeZone,
    present: Timestamp,
) -> Result<Timestamp, jiff::Error> {
    let today = zone.to_datetime(present).date();
    let moment = zone.to_timestamp(today.to_datetime(time))?;
    if moment > present {
        Ok(moment)
    } else {
        zone.to_timestamp(today.tomorrow()?.to_datetime(time))
    }
}

/// What a countdown shows when it is `overdue` by this much.
fn blinking_zero(overdue: SignedDuration, now: Instant) -> TimerText {
    let halves = overdue.as_nanos() / BLINK.as_nanos();
    let into_this_half = (overdue.as_nanos() % BLINK.as_nanos()) as i64;
    TimerText {
        text: ZERO.to_owned(),
        is_blinked_off: halves % 2 == 1,
        until: Some(later(now, BLINK - SignedDuration::from_nanos(into_this_half))),
    }
}

/// The midnights between now and `moment` as a text such as `5d`, and how long that lasts.
fn calendar_days(
    counting: Counting,
    moment: Timestamp,
    wall: &WallClock,
    now: Instant,
) -> (String, SignedDuration) {
    let present = wall.timestamp(now);
    let today = wall.zone.to_datetime(present).date();
    let days = wall.zone.to_datetime(moment).date().duration_since(today).as_hours().abs() / 24;
    let tomorrow = today.tomorrow().and_then(|date| wall.zone.to_timestamp(date.into()));
    let midnight = tomorrow.unwrap_or(Timestamp::MAX);
    // If the zone has been changed since, the moment is no longer a midnight.
    let (days, next_change) = match counting {
        Counting::Down => (days.max(1), midnight.min(moment)),
        Counting::Up => (days, midnight),
    };
    (format!("{days}d"), next_change.duration_since(present))
}

/// The instant that lies `wait` after `now`, or `now` if that is negative.
fn later(now: Instant, wait: SignedDuration) -> Instant {
    now + Duration::try_from(wait).unwrap_or(Duration::ZERO)
}
