//! LEDs drawn for people: as plain text, and live on a terminal.

mod leds;
mod live;
mod preview;

pub use live::{LiveView, make_room_for_log};
pub use preview::preview;
