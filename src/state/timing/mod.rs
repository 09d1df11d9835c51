//! When the state is saved. Nothing here reads the clock: time is an argument.
//!
//! Most changes are saved at once. Frames are pictures and bars, which programs write many times a
//! second. They are saved less often, to spare an SD card.
//!
//! - `schedule` makes the decision.
//! - `frames` tells whether only frames have changed.
//! - `pace` says how long frames wait.

pub mod frames;
mod pace;
pub mod schedule;
