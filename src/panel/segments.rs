//! How characters of 7 or 16 segments hang on their chips.

use super::{LEDS_PER_CHIP, Led, mirror};

/// The build of a segment display. Digit 0 of chip 0 is the rightmost.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Segments {
    /// Characters fitted on each chip.
    pub digits: usize,
    /// Whether a chip's digit 0 is its leftmost.
    pub reverse_digits: bool,
    /// For each segment, the line that drives it: 0 is bit 7 of the character's first register,
    /// 8 is bit 7 of its second.
    pub order: Vec<usize>,
}

impl Segments {
    /// The usual board for characters of `count` segments: as many as a chip can drive, in order.
    pub fn usual(count: usize) -> Self {
        Self { digits: LEDS_PER_CHIP / count, reverse_digits: false, order: (0..count).collect() }
    }

    /// Segments in a character, its point included: 8 or 16.
    pub fn count(&self) -> usize {
        self.order.len()
    }

    /// Digit registers in use on each chip.
    pub(super) fn registers(&self) -> usize {
        self.digits * self.count() / 8
    }

    pub(super) fn led(&self, chips: usize, reverse_chips: bool, x: usize, segment: usize) -> Led {
        let character = mirror(x % self.digits, self.digits, !self.reverse_digits);
        let line = character * self.count() + self.order[segment];
        Led {
            chip: mirror(x / self.digits, chips, !reverse_chips),
            digit: line / 8,
            bit: 7 - line % 8,
        }
    }
}
