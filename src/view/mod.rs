//! LEDs drawn for people.
//!
//! - `preview` is the plain text of the file `preview`.
//! - `leds` draws one panel of simulated chips in colour, as lines for a terminal.
//! - `live` keeps those lines up to date on the terminal.

mod leds;
pub mod live;
mod preview;

pub use preview::preview;
