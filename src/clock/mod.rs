//! The time of day: what it is at a given moment, and how a clock spells it.

mod conversion;
mod format;
mod wall;

pub use format::ClockFormat;
pub use wall::WallClock;
