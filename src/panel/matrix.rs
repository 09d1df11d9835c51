//! How 8×8 blocks are arranged into a matrix.

use std::fmt;

use super::{Led, Wiring, mirror};

/// How far the picture is turned clockwise before it meets the blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rotation {
    /// Not at all.
    None = 0,
    /// Its top goes to the right.
    Quarter = 90,
    /// Upside down.
    Half = 180,
    /// Its top goes to the left.
    ThreeQuarters = 270,
}

impl Rotation {
    /// Every rotation.
    pub const ALL: [Self; 4] = [Self::None, Self::Quarter, Self::Half, Self::ThreeQuarters];

    /// Where `(x, y)` is once it has been turned into a rectangle with this last column and row.
    fn turn(self, (x, y): (usize, usize), (right, bottom): (usize, usize)) -> (usize, usize) {
        match self {
            Self::None => (x, y),
            Self::Quarter => (right - y, x),
            Self::Half => (right - x, bottom - y),
            Self::ThreeQuarters => (y, bottom - x),
        }
    }

    /// The rotation that undoes it.
    fn inverse(self) -> Self {
        Self::ALL[(4 - self as usize / 90) % 4]
    }

    /// Whether width and height swap.
    pub fn is_sideways(self) -> bool {
        matches!(self, Self::Quarter | Self::ThreeQuarters)
    }
}

/// One block of a map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mounted {
    /// Counted from the panel's first.
    pub chip: usize,
    /// How far the block is turned clockwise.
    pub turn: Rotation,
}

impl fmt::Display for Mounted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.turn {
            Rotation::None => write!(f, "{}", self.chip),
            turn => write!(f, "{}@{}", self.chip, turn as u16),
        }
    }
}

/// The build of a matrix. Without a map, chip 0 is top right, and each row of chips runs to the left.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix {
    /// How each block is soldered.
    pub wiring: Wiring,
    /// Rows of chips, all equally long.
    pub rows: usize,
    /// Whether every second row is turned by 180°.
    pub snake: bool,
    /// How the picture is turned.
    pub rotation: Rotation,
    /// The blocks as they are seen from the front, in rows from the top left.
    pub map: Option<Vec<Mounted>>,
}

impl Matrix {
    /// Its map as `--map` takes it.
    pub fn map_text(&self) -> Option<String> {
        let blocks = Vec::from_iter(self.map.as_ref()?.iter().map(Mounted::to_string));
        Some(
            Vec::from_iter(blocks.chunks(blocks.len() / self.rows).map(|row| row.join(" ")))
                .join(" / "),
        )
    }

    /// Width and height of the picture.
    pub(super) fn size(&self, chips: usize) -> (usize, usize) {
        let (width, height) = (8 * chips / self.rows, 8 * self.rows);
        if self.rotation.is_sideways() { (height, width) } else { (width, height) }
    }

    pub(super) fn led(&self, chips: usize, reverse_chips: bool, x: usize, y: usize) -> Led {
        let columns = chips / self.rows;
        let (x, y) = self.rotation.turn((x, y), (8 * columns - 1, 8 * self.rows - 1));
        let row = y / 8;
        if let Some(map) = &self.map {
            let Mounted { chip, turn } = map[row * columns + x / 8];
            let (u, v) = turn.inverse().turn((x % 8, y % 8), (7, 7));
            let (digit, bit) = self.wiring.locate(u, v);
            return Led { chip, digit, bit };
        }
        let turned = self.snake && row % 2 == 1;
        let x = mirror(x, 8 * columns, turned);
        let (digit, bit) = self.wiring.locate(x % 8, mirror(y % 8, 8, turned));
        Led { chip: row * columns + mirror(x / 8, columns, !reverse_chips), digit, bit }
    }
}
