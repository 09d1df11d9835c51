//! What the files need so that the next daemon can take over a mount that is in use.
//!
//! The `gate` stops this daemon between two requests. The `poll_list` tells the next one whom to wake.

pub mod gate;
pub mod poll_list;
