//! Where each pixel or segment of a panel is: which chip, which register, which bit.
//!
//! Every panel is a grid. A matrix is one as it stands, and a bargraph is a grid one pixel high.
//! On segments a column is a character and a row is one of its segments, so that scrolling,
//! zones and alignment need only be written once.

mod block;
mod matrix;
mod segments;
mod surface;
mod wiring;

use std::ops::Range;

pub use matrix::{Matrix, Rotation};
pub use segments::Segments;
pub use surface::Surface;
pub use wiring::Wiring;

use crate::chip::{DIGITS, LOWEST_SAFE_SCAN_LIMIT, MAX_SCAN_LIMIT};

/// The longest chain.
pub const MAX_CHIPS: usize = 1024;

const LEDS_PER_CHIP: usize = 8 * DIGITS;

/// One LED of the chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Led {
    /// 0 is nearest the host.
    pub chip: usize,
    /// The digit register, 0 to 7.
    pub digit: usize,
    /// The bit in that register.
    pub bit: usize,
}

/// A part of a panel, in pixels, or in characters on segments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rect {
    /// From the left.
    pub x: usize,
    /// From the top.
    pub y: usize,
    /// At least 1.
    pub width: usize,
    /// At least 1; always 1 on segments.
    pub height: usize,
}

impl Rect {
    /// Whether the two have a point in common.
    pub fn overlaps(&self, other: &Rect) -> bool {
        self.x < other.x + other.width
            && other.x < self.x + self.width
            && self.y < other.y + other.height
            && other.y < self.y + self.height
    }
}

/// What the chips of a panel drive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    /// Blocks of 8×8 pixels.
    Matrix(Matrix),
    /// Characters of 7 or 16 segments.
    Segments(Segments),
    /// One line of LEDs.
    Bargraph,
}

/// A run of chips that shows one picture.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Panel {
    /// Its place in the chain.
    pub chips: Range<usize>,
    /// Whether the chips run the other way than is usual for the shape.
    pub reverse_chips: bool,
    /// What they drive.
    pub shape: Shape,
}

impl Panel {
    /// The whole panel.
    pub fn extent(&self) -> Rect {
        let chips = self.chips.len();
        let (width, height) = match &self.shape {
            Shape::Matrix(matrix) => matrix.size(chips),
            Shape::Segments(segments) => (chips * segments.digits, 1),
            Shape::Bargraph => (chips * LEDS_PER_CHIP, 1),
        };
        Rect { x: 0, y: 0, width, height }
    }

    /// Scanning only the fitted digits makes them brighter, as far as that is safe.
    pub fn scan_limit(&self) -> u8 {
        match &self.shape {
            Shape::Segments(segments) => {
                (segments.registers() as u8 - 1).max(LOWEST_SAFE_SCAN_LIMIT)
            }
            _ => MAX_SCAN_LIMIT,
        }
    }

    /// The LED at `(x, y)` of the panel's grid.
    pub fn led(&self, x: usize, y: usize) -> Led {
        let (chips, reverse) = (self.chips.len(), self.reverse_chips);
        let led = match &self.shape {
            Shape::Matrix(matrix) => matrix.led(chips, reverse, x, y),
            Shape::Segments(segments) => segments.led(chips, reverse, x, y),
            Shape::Bargraph => Led {
                chip: mirror(x / LEDS_PER_CHIP, chips, reverse),
                digit: x / 8 % DIGITS,
                bit: 7 - x % 8,
            },
        };
        Led { chip: self.chips.start + led.chip, ..led }
    }

    /// The grid of `rect`.
    pub fn surface(&self, rect: Rect) -> Surface {
        let height = match &self.shape {
            Shape::Segments(segments) => segments.count(),
            _ => rect.height,
        };
        Surface::new(rect.width, height, |x, y| Some(self.led(rect.x + x, rect.y + y)))
    }

    /// Where a picture for `rect` goes, if not onto its `grid`. On segments each chip is an 8×8
    /// block of raw bits, a register a row; a zone gets only the registers of its characters.
    pub fn raw_surface(&self, rect: Rect, grid: &Surface) -> Option<Surface> {
        let Shape::Segments(segments) = &self.shape else { return None };
        let whole = rect == self.extent();
        let first = rect.x / segments.digits;
        let blocks = (rect.x + rect.width).div_ceil(segments.digits) - first;
        Some(Surface::new(8 * blocks, DIGITS, |x, digit| {
            let chip = self.led((first + x / 8) * segments.digits, 0).chip;
            (whole || grid.covers(chip, digit)).then_some(Led { chip, digit, bit: 7 - x % 8 })
        }))
    }
}

/// `index` counted from the other end of `count` things, if `flip`.
fn mirror(index: usize, count: usize, flip: bool) -> usize {
    if flip { count - 1 - index } else { index }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fewer_digits_never_reach_the_unsafe_scan_limits() {
        let limits = [1, 2, 3, 4, 5, 6, 7, 8].map(|digits| {
            let segments = Segments { digits, reverse_digits: false, order: (0..8).collect() };
            Panel { chips: 0..1, reverse_chips: false, shape: Shape::Segments(segments) }
                .scan_limit()
        });
        assert_eq!(limits, [3, 3, 3, 3, 4, 5, 6, 7]);
    }
}
