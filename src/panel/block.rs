//! An 8×8 square of pixels that is all of one chip, and so can be moved as one 64-bit word.

use super::Led;

/// One step in mirroring a square across its diagonal: the bits of `mask` change places with those
/// that are `distance` higher.
struct Swap {
    distance: u32,
    mask: u64,
}

/// These swap the two quarters off the diagonal in each 2×2 square, then in each 4×4, and then in
/// the whole.
const TRANSPOSITION: [Swap; 3] = [
    Swap { distance: 7, mask: 0x00AA_00AA_00AA_00AA },
    Swap { distance: 14, mask: 0x0000_CCCC_0000_CCCC },
    Swap { distance: 28, mask: 0x0000_0000_F0F0_F0F0 },
];

/// A chip, and how the rows of its square have to be mirrored to become its digit registers.
#[derive(Clone, Copy)]
pub(super) struct Block {
    pub chip: usize,
    /// Whether each digit register is a column, and not a row.
    transposed: bool,
    digits_reversed: bool,
    bits_reversed: bool,
}

impl Block {
    /// The block that has `led(x, y)` at each of its pixels, if there is one.
    pub fn fitting(led: impl Fn(usize, usize) -> Option<Led>) -> Option<Self> {
        // Two pixels tell which block it would have to be. All the others must then agree.
        let corner = led(0, 0)?;
        let neighbour = led(1, 0)?;
        let block = Self {
            chip: corner.chip,
            transposed: corner.digit != neighbour.digit,
            digits_reversed: corner.digit != 0,
            bits_reversed: corner.bit != 7,
        };
        for y in 0..8 {
            for x in 0..8 {
                if !block.has_at(x, y, led(x, y)?) {
                    return None;
                }
            }
        }
        Some(block)
    }

    /// Whether the pixel at `(x, y)` lights `led` and no other.
    fn has_at(&self, x: usize, y: usize, led: Led) -> bool {
        let mut rows = [0; 8];
        rows[y] = 0x80 >> x;
        let mut digits = [0; 8];
        digits[led.digit] = 1 << led.bit;
        led.chip == self.chip && self.digits(rows) == digits
    }

    /// The digit registers that show `rows`.
    pub fn digits(&self, rows: [u8; 8]) -> [u8; 8] {
        let square = u64::from_be_bytes(rows);
        self.reverse(self.transpose(square)).to_be_bytes()
    }

    /// The rows that `digits` show.
    pub fn rows(&self, digits: [u8; 8]) -> [u8; 8] {
        let square = u64::from_be_bytes(digits);
        self.transpose(self.reverse(square)).to_be_bytes()
    }

    fn reverse(&self, square: u64) -> u64 {
        // Each byte is a digit. `reverse_bits` reverses both the bits and the digits, and
        // `swap_bytes` reverses only the digits. Reversing only the bits therefore takes both.
        let square = if self.bits_reversed { square.reverse_bits() } else { square };
        if self.bits_reversed != self.digits_reversed { square.swap_bytes() } else { square }
    }

    /// Turns rows into columns, if this block needs that.
    fn transpose(&self, mut square: u64) -> u64 {
        if !self.transposed {
            return square;
        }
        for Swap { distance, mask } in TRANSPOSITION {
            // Two bits that differ are swapped by flipping both.
            let differing = (square ^ (square >> distance)) & mask;
            square ^= differing ^ (differing << distance);
        }
        square
    }
}
