//! Text and bars to pixels or segments.
//!
//! - `text` sets a message in rows of pixels.
//! - `segment_text` sets it on segments, with the shapes that `alphabet` has, and without
//!   `false_digits`.
//! - `bar` draws percentages.
//! - `font` has the fonts and reads font files. The built-in ones are drawn in `glyphs/`.
//! - `unicode` respells, joins and reorders characters before they are drawn.

mod alphabet;
mod bar;
mod false_digits;
pub mod font;
mod segment_text;
mod text;
mod unicode;

pub use alphabet::Alphabet;
pub use bar::bar;
pub use false_digits::begins_like_a_digit;
pub use segment_text::segment_text;
pub use text::{CharacterBox, Row, Text};

/// What the grid of an area is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    /// Pixels.
    Matrix,
    /// Characters, a segment a row.
    Segments(Alphabet),
    /// One line of LEDs.
    Bargraph,
}

impl Medium {
    /// Each with the value of the option `kind` that asks for it.
    pub const NAMES: [(&str, Self); 4] = [
        ("7seg", Self::Segments(Alphabet::Seven)),
        ("matrix", Self::Matrix),
        ("16seg", Self::Segments(Alphabet::Sixteen)),
        ("bargraph", Self::Bargraph),
    ];

    pub fn name(self) -> &'static str {
        crate::syntax::value::name_of(self, &Self::NAMES)
    }

    /// Whether it shows characters of 7 or 16 segments.
    pub fn is_segments(self) -> bool {
        matches!(self, Self::Segments(_))
    }
}
