//! What the LEDs show, for people and programs.
//!
//! - `preview` is the plain text of the file `preview`, and `json` is the file `leds`.
//! - `overview` is that file.
//! - `terminal_panel` draws one panel of simulated chips in colour, as lines for a terminal.
//! - `live` keeps those lines up to date on the terminal.

mod json;
pub mod live;
mod overview;
mod preview;
mod terminal_panel;

pub use json::json;
pub use overview::Overview;
pub use preview::preview;
