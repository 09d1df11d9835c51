//! The time of day: what it is at a given moment, and how a clock spells it.
//!
//! - `wall` gives the time of day for any `Instant`, and says when it next changes.
//! - `format` reads a whole strftime format, such as `%H%:%M`.
//! - `conversion` spells one field of such a format, such as `%-d`.

mod conversion;
mod format;
mod wall;

pub use format::ClockFormat;
pub use wall::WallClock;
