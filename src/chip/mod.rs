//! The MAX7219 as its datasheet describes it.
//!
//! - This file has the registers, the chip's own font (Code B), and which LEDs they light.
//! - `plan` works out what to send to take a chain from one state to another.
//! - `register` is a new value for one register, and `parse` reads one from what a user has written.

pub mod parse;
pub mod plan;
pub mod register;

/// The longest chain.
pub const MAX_CHIPS: usize = 1024;

const NO_OP: u8 = 0x00;
const DIGIT_0: u8 = 0x01;
const DECODE_MODE: u8 = 0x09;
const INTENSITY: u8 = 0x0A;
const SCAN_LIMIT: u8 = 0x0B;
const SHUTDOWN: u8 = 0x0C;
const DISPLAY_TEST: u8 = 0x0F;

/// The registers that hold state, in the order in which they are sent. Display test is first,
/// since a clone may wake in it at full current. Shutdown is last, so that a chip lights up only
/// when the rest is right.
#[rustfmt::skip]
const ORDER: [u8; 13] = [
    DISPLAY_TEST, SCAN_LIMIT, INTENSITY, DECODE_MODE,
    DIGIT_0, DIGIT_0 + 1, DIGIT_0 + 2, DIGIT_0 + 3, DIGIT_0 + 4, DIGIT_0 + 5, DIGIT_0 + 6, DIGIT_0 + 7,
    SHUTDOWN,
];

/// How many digit registers a chip has.
pub const DIGITS: usize = 8;
/// The brightest intensity.
pub const MAX_INTENSITY: u8 = 15;
/// The scan limit that shows all eight digits.
pub const MAX_SCAN_LIMIT: u8 = 7;
/// With three digits or fewer scanned, the digit drivers overheat unless RSET was chosen for it.
pub const LOWEST_SAFE_SCAN_LIMIT: u8 = 3;
/// The bit of the decimal point, decoded or not.
pub const POINT: u8 = 0x80;

/// The name and the segments of each Code B value.
#[rustfmt::skip]
const CODE_B: [(&str, u8); 16] = [
    ("0", 0x7E), ("1", 0x30), ("2", 0x6D), ("3", 0x79),
    ("4", 0x33), ("5", 0x5B), ("6", 0x5F), ("7", 0x70),
    ("8", 0x7F), ("9", 0x7B), ("-", 0x01), ("E", 0x4F),
    ("H", 0x37), ("L", 0x0E), ("P", 0x67), ("blank", 0x00),
];

/// Everything that one chip remembers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Registers {
    /// Digit 0 to digit 7.
    pub digits: [u8; DIGITS],
    /// Bit N makes digit N a Code B value.
    pub decode: u8,
    /// 0 to [`MAX_INTENSITY`].
    pub intensity: u8,
    /// The last digit that is scanned.
    pub scan_limit: u8,
    /// False in shutdown mode.
    pub power: bool,
    /// Lights every LED, whatever the other registers say.
    pub test: bool,
}

impl Registers {
    /// Switched on, undecoded, with every LED dark.
    pub fn dark(intensity: u8, scan_limit: u8) -> Self {
        Self { digits: [0; DIGITS], decode: 0, intensity, scan_limit, power: true, test: false }
    }

    /// Whether `digit` holds a Code B value.
    pub fn is_decoded(&self, digit: usize) -> bool {
        self.decode & (1 << digit) != 0
    }

    /// The segments that `digit` stands for.
    pub fn segments(&self, digit: usize) -> u8 {
        let value = self.digits[digit];
        if self.is_decoded(digit) {
            let (_name, segments) = CODE_B[usize::from(value & 0x0F)];
            segments | (value & POINT)
        } else {
            value
        }
    }

    /// Switches decoding off for `digit` and keeps its look.
    pub fn undecode(&mut self, digit: usize) {
        self.digits[digit] = self.segments(digit);
        self.decode &= !(1 << digit);
    }

    /// The LEDs that shine, by digit.
    pub fn lit(&self) -> [u8; DIGITS] {
        std::array::from_fn(|digit| {
            if self.test {
                0xFF
            } else if self.power && digit <= usize::from(self.scan_limit) {
                self.segments(digit)
            } else {
                0x00
            }
        })
    }

    /// The value of each register in [`ORDER`].
    fn values(&self) -> [u8; ORDER.len()] {
        let [d0, d1, d2, d3, d4, d5, d6, d7] = self.digits;
        let test = u8::from(self.test);
        let power = u8::from(self.power);
        [test, self.scan_limit, self.intensity, self.decode, d0, d1, d2, d3, d4, d5, d6, d7, power]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FIVES: Registers = Registers {
        digits: [0x85; DIGITS],
        decode: 0b0000_0101,
        intensity: 4,
        scan_limit: 3,
        power: true,
        test: false,
    };

    #[test]
    fn decode_scan_limit_power_and_test_decide_what_shines() {
        assert_eq!(FIVES.lit(), [0xDB, 0x85, 0xDB, 0x85, 0, 0, 0, 0]);
        assert_eq!(Registers { power: false, ..FIVES }.lit(), [0; 8]);
        assert_eq!(Registers { power: false, test: true, ..FIVES }.lit(), [0xFF; 8]);
    }

    #[test]
    fn undecoding_keeps_the_look() {
        let mut chip = FIVES;
        chip.undecode(2);
        assert_eq!(chip.decode, 0b0000_0001);
        assert_eq!(chip.digits[2], 0xDB);
    }
}
