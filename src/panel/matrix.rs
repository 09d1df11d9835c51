//! How 8×8 blocks are arranged into a matrix.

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

    /// Whether width and height swap.
    pub fn is_sideways(self) -> bool {
        matches!(self, Self::Quarter | Self::ThreeQuarters)
    }
}

/// The build of a matrix. Chip 0 is top right, and each row of chips runs to the left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Matrix {
    /// How each block is soldered.
    pub wiring: Wiring,
    /// Rows of chips, all equally long.
    pub rows: usize,
    /// Whether every second row is turned by 180°.
    pub snake: bool,
    /// How the picture is turned.
    pub rotation: Rotation,
}

impl Matrix {
    /// Width and height of the picture.
    pub(super) fn size(&self, chips: usize) -> (usize, usize) {
        let (width, height) = (8 * chips / self.rows, 8 * self.rows);
        if self.rotation.is_sideways() { (height, width) } else { (width, height) }
    }

    pub(super) fn led(&self, chips: usize, reverse_chips: bool, x: usize, y: usize) -> Led {
        let columns = chips / self.rows;
        let (right, bottom) = (8 * columns - 1, 8 * self.rows - 1);
        let (x, y) = match self.rotation {
            Rotation::None => (x, y),
            Rotation::Quarter => (right - y, x),
            Rotation::Half => (right - x, bottom - y),
            Rotation::ThreeQuarters => (y, bottom - x),
        };
        let row = y / 8;
        let turned = self.snake && row % 2 == 1;
        let x = mirror(x, 8 * columns, turned);
        let (digit, bit) = self.wiring.locate(x % 8, mirror(y % 8, 8, turned));
        Led { chip: row * columns + mirror(x / 8, columns, !reverse_chips), digit, bit }
    }
}
