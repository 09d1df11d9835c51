//! An 8×8 square of pixels that is all of one chip, and so can be moved as one 64-bit word.

use super::Led;

/// Which of the eight symmetries of a square takes its rows of pixels to the chip's registers.
#[derive(Clone, Copy)]
pub(super) struct Block {
    pub chip: usize,
    transposed: bool,
    digits_reversed: bool,
    bits_reversed: bool,
}

impl Block {
    /// The block that has `led(x, y)` at each of its pixels, if there is one.
    pub fn fitting(led: impl Fn(usize, usize) -> Option<Led>) -> Option<Self> {
        let (corner, neighbour) = (led(0, 0)?, led(1, 0)?);
        let block = Self {
            chip: corner.chip,
            transposed: corner.digit != neighbour.digit,
            digits_reversed: corner.digit != 0,
            bits_reversed: corner.bit != 7,
        };
        let fits = |x: usize, y: usize| {
            let (mut rows, mut digits) = ([0; 8], [0; 8]);
            led(x, y).is_some_and(|led| {
                (rows[y], digits[led.digit]) = (0x80 >> x, 1 << led.bit);
                led.chip == block.chip && block.digits(rows) == digits
            })
        };
        (0..64).all(|pixel| fits(pixel % 8, pixel / 8)).then_some(block)
    }

    /// The digit registers that show `rows`.
    pub fn digits(&self, rows: [u8; 8]) -> [u8; 8] {
        self.reverse(self.transpose(u64::from_be_bytes(rows))).to_be_bytes()
    }

    /// The rows that `digits` show.
    pub fn rows(&self, digits: [u8; 8]) -> [u8; 8] {
        self.transpose(self.reverse(u64::from_be_bytes(digits))).to_be_bytes()
    }

    fn reverse(&self, square: u64) -> u64 {
        // Reversing all 64 bits reverses the bytes as well.
        let square = if self.bits_reversed { square.reverse_bits() } else { square };
        if self.bits_reversed != self.digits_reversed { square.swap_bytes() } else { square }
    }

    /// Swaps the quarters off the diagonal of each 2×2 square, then of each 4×4, then of the whole.
    fn transpose(&self, square: u64) -> u64 {
        if !self.transposed {
            return square;
        }
        let quarters =
            [(7, 0x00AA_00AA_00AA_00AA), (14, 0x0000_CCCC_0000_CCCC), (28, 0x0000_0000_F0F0_F0F0)];
        quarters.into_iter().fold(square, |square, (distance, mask)| {
            let difference = (square ^ square >> distance) & mask;
            square ^ difference ^ difference << distance
        })
    }
}
