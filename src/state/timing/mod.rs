//! When the state is saved. Nothing here reads the clock: time is an argument.
//!
//! A single write is saved at once. Streams are saved less often, to spare an SD card. The device
//! says which is which, by how each file is written.
//!
//! - `schedule` makes the decision.
//! - `urgency` tells whether a change may wait.
//! - `pace` says how long it then waits.

mod pace;
pub mod schedule;
mod urgency;
