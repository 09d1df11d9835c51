//! Reads the value of a register from what a user has written.

use super::{CODE_B, MAX_INTENSITY, POINT};
use crate::refusal::Refusal;
use crate::syntax::value::{number_up_to, refuse, step_up_to};

/// An intensity, as a step or as a percentage of the steps.
pub fn intensity(value: &str) -> Result<u8, Refusal> {
    let step = step_up_to(value, MAX_INTENSITY);
    step.ok_or_else(|| refuse(value, "a number from 0 to 15, or 0% to 100%"))
}

/// The value of the decode register: a bit for each digit.
pub fn decode_mask(value: &str) -> Result<u8, Refusal> {
    let mask = match value.to_ascii_lowercase().as_str() {
        "all" => Some(0xFF),
        "none" => Some(0x00),
        number => number_up_to(number, u8::MAX),
    };
    mask.ok_or_else(|| refuse(value, "a mask from 0 to 0xff, all or none"))
}

/// The byte of a digit register; if the digit is `decoded`, also a Code B symbol.
pub fn digit(value: &str, decoded: bool) -> Result<u8, Refusal> {
    if let Some(byte) = number_up_to(value, u8::MAX) {
        return Ok(byte);
    }
    let accepted = match code_b_symbol(value) {
        Some(byte) if decoded => return Ok(byte),
        Some(_) => "a byte from 0 to 0xff, or first set this digit's bit in decode",
        None if decoded => {
            "a byte from 0 to 0xff, or 0-9, -, E, H, L, P or blank with an optional point"
        }
        None => "a byte from 0 to 0xff",
    };
    Err(refuse(value, accepted))
}

/// The byte for a symbol such as `E`, or `5.` with its point.
fn code_b_symbol(value: &str) -> Option<u8> {
    let name = value.strip_suffix('.').unwrap_or(value);
    let point = if value.ends_with('.') { POINT } else { 0 };
    let code = CODE_B.iter().position(|(symbol, _)| symbol.eq_ignore_ascii_case(name))?;
    Some(code as u8 | point)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn percentages_round_to_the_nearest_step() {
        for (text, step) in [("0%", 0), ("50%", 8), ("50 %", 8), ("12,5%", 2), ("100%", 15)] {
            assert_eq!(intensity(text), Ok(step), "{text}");
        }
        for text in ["101%", "-1%", "%", "nan%", "16"] {
            assert!(intensity(text).is_err(), "{text}");
        }
    }

    #[test]
    fn symbols_need_a_decoded_digit() {
        for (text, byte) in
            [("5.", 0x85), ("-", 0x0A), ("e", 0x0B), ("P.", 0x8E), ("Blank", 0x0F), ("10", 10)]
        {
            assert_eq!(digit(text, true), Ok(byte), "{text}");
        }
        assert!(digit("5.", false).unwrap_err().cause.contains("decode"));
        assert!(digit("10.", true).is_err());
    }
}
