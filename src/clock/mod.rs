//! The time of day: what it is at a given moment, and how a clock spells it.
//!
//! - `wall` gives the time of day for any `Instant`, and says when it next changes.
//! - `zone` finds the time zone that a user has named.
//! - `locale/` has each country's names and formats, and `era` its ways of counting years.
//! - `format` reads a whole strftime format, such as `%H%:%M`.
//! - `conversion` spells one field of such a format, such as `%-d`.
//! - `timer/` has countdowns and stopwatches.
//! - `dimming` and `when/` have the schedules of those files.
//! - `time_of_day` reads a time such as `7:00`, and `length` one such as `25m`.

mod conversion;
mod dimming;
mod era;
mod format;
mod length;
mod locale;
#[cfg(test)]
mod tests;
mod time_of_day;
mod timer;
mod wall;
mod when;
pub mod zone;

pub use dimming::{DimmingEntry, DimmingSchedule, Level, Occurrence};
pub use format::ClockFormat;
pub use length::parse_milliseconds;
pub use locale::Locale;
pub use timer::{Counting, Timer, TimerRequest, TimerRoom, TimerState, TimerText};
pub use wall::WallClock;
pub use when::{Span, When, WhenRequest};
pub use zone::ZoneChoice;
