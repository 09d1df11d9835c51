//! Where each pixel or segment of a panel is: which chip, which register, which bit.
//!
//! Every panel is a grid. A matrix is one as it stands, and a bargraph is a grid one pixel high.
//! On segments a column is a character and a row is one of its segments, so that scrolling,
//! zones and alignment need only be written once.
//!
//! - `matrix` arranges blocks of 8×8 pixels, and `wiring` says how one block is soldered.
//! - `segments` does both for characters of 7 or 16 segments.
//! - `surface` remembers the LEDs of a rectangle, and paints bitmaps into their registers.
//! - `block` lets a surface paint a whole chip at once.

mod block;
mod matrix;
mod segments;
mod surface;
mod wiring;

use std::ops::Range;

pub use matrix::{Matrix, Mounted, Rotation};
pub use segments::{DigitOrder, Segments};
pub use surface::Surface;
pub use wiring::Wiring;

use crate::bitmap::Size;
use crate::chip::{DIGITS, LOWEST_SAFE_SCAN_LIMIT, MAX_SCAN_LIMIT};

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

/// A pixel, counted from the top left.
#[derive(Clone, Copy)]
struct Point {
    x: usize,
    y: usize,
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
    /// Its width and height.
    pub fn size(&self) -> Size {
        Size { width: self.width, height: self.height }
    }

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
    /// Whether each chip's digit lines and segment lines are exchanged.
    pub common_anode: bool,
    /// What they drive.
    pub shape: Shape,
}

impl Panel {
    /// This `shape` on the first `chips` of a chain, wired in the usual way.
    pub fn plain(chips: usize, shape: Shape) -> Self {
        Self { chips: 0..chips, reverse_chips: false, common_anode: false, shape }
    }

    /// The whole panel.
    pub fn extent(&self) -> Rect {
        let chips = self.chips.len();
        let Size { width, height } = match &self.shape {
            Shape::Matrix(matrix) => matrix.size(chips),
            Shape::Segments(segments) => Size { width: segments.width(), height: 1 },
            Shape::Bargraph => Size { width: chips * LEDS_PER_CHIP, height: 1 },
        };
        Rect { x: 0, y: 0, width, height }
    }

    /// The scan limit of its `chip`, counted from its first. Scanning only the fitted digits makes
    /// them brighter, as far as that is safe.
    pub fn scan_limit(&self, chip: usize) -> u8 {
        match &self.shape {
            Shape::Segments(segments) if !self.common_anode => {
                let last_digit = segments.registers(chip) as u8 - 1;
                last_digit.max(LOWEST_SAFE_SCAN_LIMIT)
            }
            Shape::Segments(_) | Shape::Matrix(_) | Shape::Bargraph => MAX_SCAN_LIMIT,
        }
    }

    /// The LED at `(x, y)` of the panel's grid.
    pub fn led(&self, x: usize, y: usize) -> Led {
        let chips = self.chips.len();
        let reverse = self.reverse_chips;
        let led = match &self.shape {
            Shape::Matrix(matrix) => matrix.led(chips, reverse, Point { x, y }),
            Shape::Segments(segments) => segments.led(reverse, x, y),
            Shape::Bargraph => Led {
                chip: mirror(x / LEDS_PER_CHIP, chips, reverse),
                digit: x / 8 % DIGITS,
                bit: 7 - x % 8,
            },
        };
        self.wired(Led { chip: self.chips.start + led.chip, ..led })
    }

    /// Where `led` really is. On a panel with a common anode, digit and bit change places.
    fn wired(&self, led: Led) -> Led {
        if self.common_anode { Led { digit: led.bit, bit: led.digit, ..led } } else { led }
    }

    /// The grid of `rect`.
    pub fn surface(&self, rect: Rect) -> Surface {
        let height = match &self.shape {
            Shape::Segments(segments) => segments.count(),
            Shape::Matrix(_) | Shape::Bargraph => rect.height,
        };
        Surface::new(rect.width, height, |x, y| Some(self.led(rect.x + x, rect.y + y)))
    }

    /// The surface on which pictures are shown in `rect`, if the panel has segments. There a
    /// picture sets raw bits: each chip is 8×8 pixels, and each row of those is one digit register.
    ///
    /// `grid` is what [`Self::surface`] gives for `rect`. A zone gets only the bits that are in it.
    /// Other shapes give `None`, since their pictures go onto `grid` itself.
    pub fn raw_surface(&self, rect: Rect, grid: &Surface) -> Option<Surface> {
        let Shape::Segments(_) = &self.shape else { return None };
        let is_whole_panel = rect == self.extent();
        let columns = rect.x..rect.x + rect.width;
        let mut chips: Vec<usize> = columns.map(|x| self.led(x, 0).chip).collect();
        chips.dedup();
        Some(Surface::new(8 * chips.len(), DIGITS, |x, digit| {
            let led = self.wired(Led { chip: chips[x / 8], digit, bit: 7 - x % 8 });
            if is_whole_panel || grid.has(led) { Some(led) } else { None }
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
            let segments = Segments::new(8, &[digits], DigitOrder::FromRight);
            Panel::plain(1, Shape::Segments(segments)).scan_limit(0)
        });
        assert_eq!(limits, [3, 3, 3, 3, 4, 5, 6, 7]);
    }
}
