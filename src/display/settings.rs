//! How an area presents its content.

use std::sync::Arc;

use crate::bitmap::Bitmap;
use crate::render::font::FontChoice;

/// Where text that fits is put.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Align {
    /// At the left edge.
    #[default]
    Left,
    /// In the middle.
    Center,
    /// At the right edge.
    Right,
}

impl Align {
    /// Each with its name.
    pub const NAMES: [(&str, Self); 3] =
        [("left", Self::Left), ("center", Self::Center), ("right", Self::Right)];

    /// Where a strip starts in an area. One that is too long shows its beginning.
    pub(super) fn left(self, strip: usize, area: usize) -> isize {
        let spare = area.saturating_sub(strip) as isize;
        match self {
            Self::Left => 0,
            Self::Center => spare / 2,
            Self::Right => spare,
        }
    }
}

/// The colour of a picture that lights an LED.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Polarity {
    /// PBM's 1: ink on paper.
    #[default]
    Black,
    /// Light on a screen.
    White,
}

impl Polarity {
    /// Each with its name.
    pub const NAMES: [(&str, Self); 2] = [("black", Self::Black), ("white", Self::White)];

    /// Between black pixels and lit LEDs, either way.
    pub(super) fn apply(self, pixels: Arc<Bitmap>) -> Arc<Bitmap> {
        match self {
            Self::Black => pixels,
            Self::White => pixels.inverted().into(),
        }
    }
}

/// The settings of one area. [`super::SETTINGS`] has their names, limits and defaults.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// Where text that fits is put.
    pub align: Align,
    /// Time for each column or character; 0 cuts long content off.
    pub scroll_step_ms: u32,
    /// Time on, and time off; 0 is steady.
    pub blink_ms: u32,
    /// Whether lit and dark are swapped.
    pub invert: bool,
    /// The colour of a picture that lights an LED.
    pub polarity: Polarity,
    /// The font of a matrix.
    pub font: FontChoice,
}
