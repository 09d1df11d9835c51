//! What has to be known of characters before they can be drawn.
//!
//! - `spelling` replaces a character that the font lacks with others that it has. It asks `degrees`,
//!   `emoji`, `indic` and `notation` about the characters that they know.
//! - `arabic` chooses the joined form of each letter.
//! - `bidi` puts text that runs from the right into the order in which it is seen.

pub mod arabic;
pub mod bidi;
mod degrees;
pub mod emoji;
mod indic;
mod notation;
pub mod spelling;
