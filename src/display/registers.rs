//! Writes to the chips' registers, past all content.

use std::ops::Range;

use super::Display;
use crate::chip::{DIGITS, Registers};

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
    fn store_in(self, chip: &mut Registers) {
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
    fn drawn_digits(self, chip: &Registers) -> u8 {
        match self {
            Self::Digit(digit, _) => 1 << digit,
            // Those whose decode mode changes.
            Self::Decode(mask) => mask ^ chip.decode,
            Self::Intensity(_) | Self::ScanLimit(_) | Self::Power(_) | Self::Test(_) => 0,
        }
    }
}

impl Display {
    /// Writes one register of each of `chips`. Content that this draws over stops.
    pub fn write_register(&mut self, chips: Range<usize>, register: Register) {
        if matches!(register, Register::Power(_)) {
            self.dimmer.yield_power(chips.clone());
        }
        for chip in chips {
            let drawn_digits = register.drawn_digits(&self.chain[chip]);
            register.store_in(&mut self.chain[chip]);
            for digit in 0..DIGITS {
                if drawn_digits & (1 << digit) != 0 {
                    self.drop_content_in(chip, digit);
                }
            }
        }
    }

    fn drop_content_in(&mut self, chip: usize, digit: usize) {
        for area in &mut self.areas {
            if area.draws_in(chip, digit) {
                area.drop_own_content();
            }
        }
    }
}
