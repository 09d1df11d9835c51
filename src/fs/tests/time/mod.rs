//! What follows the time of day: clocks, timers, dimming and schedules.

mod alarms;
mod clocks;
mod dimming;
mod schedules;
mod timers;
