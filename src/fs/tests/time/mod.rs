//! What follows the time of day: clocks, timers and dimming.

mod clocks;
mod dimming;
mod timers;
