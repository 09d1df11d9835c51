//! The settings whose value is one of a few names. `NAMES` are those that users write.

use std::sync::Arc;

use crate::bitmap::Bitmap;

/// Where text that fits is put.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Align {
    #[default]
    Left,
    Center,
    Right,
}

impl Align {
    pub const NAMES: [(&str, Self); 3] =
        [("left", Self::Left), ("center", Self::Center), ("right", Self::Right)];

    /// The left edge of something `width` wide in `room`. What is too wide shows its beginning.
    pub fn left(self, width: usize, room: usize) -> isize {
        let spare = room.saturating_sub(width) as isize;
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
    /// Like ink on paper. It is 1 in a PBM.
    #[default]
    Black,
    /// Like light on a monitor.
    White,
}

impl Polarity {
    pub const NAMES: [(&str, Self); 2] = [("black", Self::Black), ("white", Self::White)];

    /// Turns a picture's black pixels into lit LEDs. The same call turns them back.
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
    pub const NAMES: [(&str, Self); 2] = [("loop", Self::Loop), ("bounce", Self::Bounce)];
}

/// How new content comes in. `playing/transition.rs` draws each kind.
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
    pub const NAMES: [(&str, Self); 5] = [
        ("none", Self::None),
        ("left", Self::Left),
        ("up", Self::Up),
        ("wipe", Self::Wipe),
        ("dissolve", Self::Dissolve),
    ];
}

/// Within an area, only content of the highest priority takes turns.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Priority {
    Low,
    #[default]
    Normal,
    High,
    /// It also comes in front of the queue, and shows although `dimming` says `off`.
    Urgent,
}

impl Priority {
    pub fn name(self) -> &'static str {
        crate::syntax::value::name_of(self, &Self::NAMES)
    }

    pub const NAMES: [(&str, Self); 4] = [
        ("low", Self::Low),
        ("normal", Self::Normal),
        ("high", Self::High),
        ("urgent", Self::Urgent),
    ];
}
