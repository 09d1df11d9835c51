//! A chip's registers as the state file has them.

use super::hex::{hex, unhex};
use crate::chip::register::Register;
use crate::chip::{DIGITS, MAX_INTENSITY, MAX_SCAN_LIMIT, Registers};

/// The eight digits and then the five control registers, in hexadecimal.
pub fn encode(chip: &Registers) -> String {
    let controls =
        [chip.decode, chip.intensity, chip.scan_limit, chip.power.into(), chip.test.into()];
    hex(&chip.digits) + &hex(&controls)
}

/// The writes that give a chip the `saved` registers. `None` if those are not valid.
pub fn decode(saved: &str) -> Option<Vec<Register>> {
    let bytes = unhex(saved)?;
    let (digits, controls) = bytes.split_at_checked(DIGITS)?;
    let &[decode, intensity, scan_limit, power, test] = controls else { return None };
    if intensity > MAX_INTENSITY || scan_limit > MAX_SCAN_LIMIT || power > 1 || test > 1 {
        return None;
    }

    let mut writes = Vec::new();
    for (digit, &value) in digits.iter().enumerate() {
        writes.push(Register::Digit(digit, value));
    }
    writes.extend([
        Register::Decode(decode),
        Register::Intensity(intensity),
        Register::ScanLimit(scan_limit),
        Register::Power(power == 1),
        Register::Test(test == 1),
    ]);
    Some(writes)
}
