//! A write to one register.

use super::Registers;

/// A new value for one register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Register {
    /// Which digit, and its byte.
    Digit(usize, u8),
    /// The decode mask.
    Decode(u8),
    Intensity(u8),
    ScanLimit(u8),
    /// False is the chip's shutdown mode.
    Power(bool),
    /// The display test.
    Test(bool),
}

impl Register {
    pub fn store_in(self, chip: &mut Registers) {
        match self {
            Self::Digit(digit, value) => chip.digits[digit] = value,
            Self::Decode(mask) => chip.decode = mask,
            Self::Intensity(intensity) => chip.intensity = intensity,
            Self::ScanLimit(limit) => chip.scan_limit = limit,
            Self::Power(on) => chip.power = on,
            Self::Test(on) => chip.test = on,
        }
    }

    /// The digits of `chip` that this would draw over, as a mask with bit N for digit N.
    pub fn drawn_digits(self, chip: &Registers) -> u8 {
        match self {
            Self::Digit(digit, _) => 1 << digit,
            // Those whose decode mode changes.
            Self::Decode(mask) => mask ^ chip.decode,
            Self::Intensity(_) | Self::ScanLimit(_) | Self::Power(_) | Self::Test(_) => 0,
        }
    }
}
