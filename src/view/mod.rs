//! LEDs drawn for people: as plain text, and live on a terminal.

mod leds;
pub mod live;
mod preview;

pub use preview::preview;
