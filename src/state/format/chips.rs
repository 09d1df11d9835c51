//! A chip's registers as the state file has them.

use super::hex::{hex, unhex};
use crate::chip::{MAX_INTENSITY, MAX_SCAN_LIMIT, Registers};
use crate::display::Register;

pub fn encode(chip: &Registers) -> String {
    let controls =
        [chip.decode, chip.intensity, chip.scan_limit, chip.power.into(), chip.test.into()];
    hex(&chip.digits) + &hex(&controls)
}

/// The writes that give a chip these registers.
pub fn decode(saved: &str) -> Option<Vec<Register>> {
    let bytes: [u8; 13] = unhex(saved)?.try_into().ok()?;
    let [
        digits @ ..,
        decode,
        intensity @ 0..=MAX_INTENSITY,
        limit @ 0..=MAX_SCAN_LIMIT,
        power @ 0..=1,
        test @ 0..=1,
    ] = bytes
    else {
        return None;
    };
    let controls = [
        Register::Decode(decode),
        Register::Intensity(intensity),
        Register::ScanLimit(limit),
        Register::Power(power == 1),
        Register::Test(test == 1),
    ];
    Some(
        digits
            .into_iter()
            .enumerate()
            .map(|(digit, value)| Register::Digit(digit, value))
            .chain(controls)
            .collect(),
    )
}
