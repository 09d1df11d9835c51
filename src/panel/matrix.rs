//! How 8×8 blocks are arranged into a matrix.

use std::fmt;

use super::{Led, Point, Wiring, mirror};
use crate::bitmap::Size;

const BLOCK_SIZE: Size = Size { width: 8, height: 8 };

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

    /// Where `point` goes when its picture is turned. `turned` is the size of the picture
    /// afterwards.
    fn turn(self, point: Point, turned: Size) -> Point {
        let Point { x, y } = point;
        let right = turned.width - 1;
        let bottom = turned.height - 1;
        match self {
            Self::None => point,
            Self::Quarter => Point { x: right - y, y: x },
            Self::Half => Point { x: right - x, y: bottom - y },
            Self::ThreeQuarters => Point { x: y, y: bottom - x },
        }
    }

    /// The rotation that undoes it.
    fn inverse(self) -> Self {
        match self {
            Self::None | Self::Half => self,
            Self::Quarter => Self::ThreeQuarters,
            Self::ThreeQuarters => Self::Quarter,
        }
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
        write!(f, "{}", self.chip)?;
        if self.turn != Rotation::None {
            write!(f, "@{}", self.turn as u16)?;
        }
        Ok(())
    }
}

/// The build of a matrix. Without a map, chip 0 is top right, and each row of chips runs to the
/// left.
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
        let map = self.map.as_ref()?;
        let mut rows = Vec::new();
        for row in map.chunks(map.len() / self.rows) {
            let blocks: Vec<String> = row.iter().map(Mounted::to_string).collect();
            rows.push(blocks.join(" "));
        }
        Some(rows.join(" / "))
    }

    /// The size of the picture on this many `chips`.
    pub(super) fn size(&self, chips: usize) -> Size {
        let width = 8 * chips / self.rows;
        let height = 8 * self.rows;
        if self.rotation.is_sideways() {
            Size { width: height, height: width }
        } else {
            Size { width, height }
        }
    }

    /// The LED of a `pixel` of the picture. Its chip is counted from the panel's first.
    pub(super) fn led(&self, chips: usize, reverse_chips: bool, pixel: Point) -> Led {
        let columns = chips / self.rows;
        let all_blocks = Size { width: 8 * columns, height: 8 * self.rows };
        let Point { x, y } = self.rotation.turn(pixel, all_blocks);
        let row = y / 8;
        if let Some(map) = &self.map {
            let Mounted { chip, turn } = map[row * columns + x / 8];
            let in_block = turn.inverse().turn(Point { x: x % 8, y: y % 8 }, BLOCK_SIZE);
            return self.wiring.led(chip, in_block);
        }
        let is_upside_down = self.snake && row % 2 == 1;
        let x = mirror(x, all_blocks.width, is_upside_down);
        let in_block = Point { x: x % 8, y: mirror(y % 8, 8, is_upside_down) };
        let chip = row * columns + mirror(x / 8, columns, !reverse_chips);
        self.wiring.led(chip, in_block)
    }
}
