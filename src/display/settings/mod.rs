//! How an area presents its content.

pub mod scale;
pub mod table;

use std::sync::Arc;
use std::time::Duration;

use self::scale::Scale;
use crate::bitmap::Bitmap;
use crate::render::font::FontChoice;
use crate::ticker::milliseconds;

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
    pub fn left(self, strip: usize, area: usize) -> isize {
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
    pub fn apply(self, pixels: Arc<Bitmap>) -> Arc<Bitmap> {
        match self {
            Self::Black => pixels,
            Self::White => pixels.inverted().into(),
        }
    }
}

/// How content that is too long moves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Scrolling {
    /// Round and round.
    #[default]
    Loop,
    /// From end to end.
    Bounce,
}

impl Scrolling {
    /// Each with its name.
    pub const NAMES: [(&str, Self); 2] = [("loop", Self::Loop), ("bounce", Self::Bounce)];
}

/// How new content comes in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TransitionKind {
    /// At once.
    #[default]
    None,
    /// It pushes the old out to the left.
    Left,
    /// It pushes the old out at the top.
    Up,
    /// It replaces the old column by column.
    Wipe,
    /// It replaces the old LED by LED.
    Dissolve,
}

impl TransitionKind {
    /// Each with its name.
    pub const NAMES: [(&str, Self); 5] = [
        ("none", Self::None),
        ("left", Self::Left),
        ("up", Self::Up),
        ("wipe", Self::Wipe),
        ("dissolve", Self::Dissolve),
    ];
}

/// The settings of an area or a page. [`super::SETTINGS`] has their names, limits and defaults.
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
    /// How large text and images are.
    pub scale: Scale,
    /// Whether text that is too wide goes on in the next row.
    pub wrap: bool,
    /// The least length of a turn; 0 holds it.
    pub duration_ms: u32,
    /// How long content lasts; 0 is for ever.
    pub timeout_ms: u32,
    /// How long a queued line that fits stays.
    pub hold_ms: u32,
    /// How content that is too long moves.
    pub scroll: Scrolling,
    /// How new content comes in.
    pub transition: TransitionKind,
    /// How long that takes.
    pub transition_ms: u32,
}

impl Settings {
    pub fn hold(&self) -> Duration {
        milliseconds(self.hold_ms)
    }

    /// How long new content takes to come in.
    pub fn transition_time(&self) -> Duration {
        if self.transition == TransitionKind::None {
            Duration::ZERO
        } else {
            milliseconds(self.transition_ms)
        }
    }
}
