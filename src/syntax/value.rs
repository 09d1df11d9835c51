//! Numbers, switches and choices. Case never matters, and a number that is too large is refused.

use std::ops::RangeInclusive;
use std::str::FromStr;

use super::encoding::{decode_document, decode_up_to_nul};
use super::text::BYTE_ORDER_MARK;
use crate::refusal::{Quoted, Refusal};

/// The values in one write, one a line, up to a NUL. Blank lines, byte-order marks and the spaces
/// around a value are left out.
pub fn split(chunk: &[u8]) -> Vec<String> {
    // bash writes the NUL after a newline by itself. Any more that begins so is no string.
    let is_binary = chunk.len() > 1 && chunk[0] == 0;
    let text = if is_binary { decode_document(chunk) } else { decode_up_to_nul(chunk) };
    let mut values = Vec::new();
    for line in text.lines() {
        let value = line.trim_matches(|c: char| c.is_whitespace() || c == BYTE_ORDER_MARK);
        if !value.is_empty() {
            values.push(value.to_owned());
        }
    }
    values
}

/// The refusal of `value`, with what would have been `accepted`.
pub fn refuse(value: &str, accepted: &str) -> Refusal {
    Refusal::invalid(format!("{} is not valid; use {accepted}", Quoted(value)))
}

/// `8` for `8.0`, which is how many programs print a whole number.
pub fn without_zero_decimals(value: &str) -> &str {
    let Some((whole, decimals)) = value.split_once('.') else { return value };
    let is_number = !whole.is_empty() && whole.chars().all(|c| c.is_ascii_digit());
    let has_only_zeros = !decimals.is_empty() && decimals.chars().all(|c| c == '0');
    if is_number && has_only_zeros { whole } else { value }
}

/// Reads a whole number, written as `12`, `012`, `12.0`, `0x0C`, `0b1100` or `00001100`. `None` if
/// `value` is no such number, or is above `max`.
pub fn number_up_to<T: TryFrom<u64> + PartialOrd>(value: &str, max: T) -> Option<T> {
    let value = value.to_ascii_lowercase();
    // Eight ones and zeros are the bits of a byte. But where `max` allows ten million, as it does
    // for some durations, 10000000 means just that.
    let looks_like_bits = value.len() == 8 && value.chars().all(|c| c.is_digit(2));
    let allows_ten_million = T::try_from(10_000_000).is_ok_and(|ten_million| ten_million <= max);
    let may_be_decimal = allows_ten_million && value.starts_with('1');

    let number = if let Some(digits) = value.strip_prefix("0x") {
        unsigned(digits, 16)?
    } else if let Some(digits) = value.strip_prefix("0b") {
        unsigned(digits, 2)?
    } else if looks_like_bits && !may_be_decimal {
        unsigned(&value, 2)?
    } else {
        unsigned(without_zero_decimals(&value), 10)?
    };
    let number = T::try_from(number).ok()?;
    if number <= max { Some(number) } else { None }
}

/// Reads bare `digits`. Rust alone would also take a plus sign before them.
fn unsigned(digits: &str, radix: u32) -> Option<u64> {
    if digits.starts_with('+') {
        return None;
    }
    u64::from_str_radix(digits, radix).ok()
}

/// A number from 0 to `max`.
pub fn number<T>(value: &str, max: T) -> Result<T, Refusal>
where
    T: TryFrom<u64> + PartialOrd + Copy + std::fmt::Display,
{
    number_up_to(value, max).ok_or_else(|| refuse(value, &format!("a number from 0 to {max}")))
}

/// A plain decimal number that has this `count` of digits, as a field of a time or a date has.
pub fn digits<T: FromStr>(field: &str, count: RangeInclusive<usize>) -> Option<T> {
    let is_plain = field.bytes().all(|byte| byte.is_ascii_digit());
    if !is_plain || !count.contains(&field.len()) {
        return None;
    }
    field.parse().ok()
}

/// A decimal fraction with a point or a comma.
pub fn fraction(value: &str) -> Option<f64> {
    // Rust would also take "inf" and "nan".
    let has_digit = value.bytes().any(|byte| byte.is_ascii_digit());
    if !has_digit {
        return None;
    }
    value.replace(',', ".").parse().ok()
}

/// The nearest whole number to `percent` of `count`. It does not use `f64::round`, which would link
/// the maths library and so add a tenth to the resident memory.
pub fn share(percent: f64, count: usize) -> usize {
    (percent * count as f64 / 100.0 + 0.5) as usize
}

/// A step from 0 to `top`, written as its number or as a percentage of `top`.
pub fn step_up_to(value: &str, top: u8) -> Option<u8> {
    let Some(percent) = value.strip_suffix('%') else { return number_up_to(value, top) };
    let percent = fraction(percent.trim_end())?;
    if !(0.0..=100.0).contains(&percent) {
        return None;
    }
    Some(share(percent, top.into()) as u8)
}

/// What `parse` makes of `line`, or else of `line` with the first ending that mends it. The endings
/// that are tried are those of the `examples`, which must be ASCII.
pub fn complete<T>(
    line: &str,
    examples: &[&str],
    parse: fn(&str) -> Result<T, Refusal>,
) -> Result<T, Refusal> {
    let refusal = match parse(line) {
        Ok(value) => return Ok(value),
        Err(refusal) => refusal,
    };
    for example in examples {
        for start in 0..example.len() {
            if let Ok(value) = parse(&format!("{line}{}", &example[start..])) {
                return Ok(value);
            }
        }
    }
    Err(refusal)
}

/// Refuses the beginning of a `line` that [`complete`] cannot mend.
pub fn check_beginning<T>(
    line: &str,
    examples: &[&str],
    parse: fn(&str) -> Result<T, Refusal>,
) -> Result<(), Refusal> {
    complete(line, examples, parse).map(drop)
}

/// One of `choices`, by its name.
pub fn choice<T: Clone>(value: &str, choices: &[(&str, T)]) -> Result<T, Refusal> {
    let wanted = value.to_lowercase();
    for (name, choice) in choices {
        if name.to_lowercase() == wanted {
            return Ok(choice.clone());
        }
    }
    let names: Vec<&str> = choices.iter().map(|(name, _)| *name).collect();
    Err(refuse(value, &format!("one of {}", names.join(", "))))
}

/// The name that [`choice`] knows `wanted` by.
pub fn name_of<T: PartialEq>(wanted: T, choices: &[(&'static str, T)]) -> &'static str {
    for (name, choice) in choices {
        if *choice == wanted {
            return name;
        }
    }
    ""
}

/// On or off.
pub fn switch(value: &str) -> Result<bool, Refusal> {
    match without_zero_decimals(value).to_ascii_lowercase().as_str() {
        "1" | "on" | "true" | "yes" => Ok(true),
        "0" | "off" | "false" | "no" => Ok(false),
        _ => Err(refuse(value, "1 or 0, on or off, true or false, yes or no")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_in_every_notation() {
        for (text, value) in [
            ("08", 8),
            ("8.00", 8),
            ("0x0F", 15),
            ("0XfF", 255),
            ("0b1111", 15),
            ("00000010", 2),
            ("0000010", 10),
        ] {
            assert_eq!(number(text, u8::MAX), Ok(value), "{text}");
        }
        for text in [
            "256",
            "-1",
            "+1",
            "0x",
            "0x+1",
            "0x100",
            "1 2",
            "1.5",
            "1.",
            ".0",
            "٣",
            "18446744073709551617",
        ] {
            assert!(number(text, u8::MAX).is_err(), "{text}");
        }
    }

    #[test]
    fn eight_ones_and_zeros_are_decimal_where_that_is_in_range() {
        assert_eq!(number("10000000", 604_800_000_u32), Ok(10_000_000));
        assert_eq!(number("10000000", 3_600_000_u32), Ok(128));
        assert_eq!(number("00000010", 604_800_000_u32), Ok(2));
    }

    #[test]
    fn a_write_is_split_into_bare_values() {
        assert_eq!(split(b"\xef\xbb\xbf 1 \r\n\r\n\t2"), ["1", "2"]);
        assert_eq!(split(b"\xff\xfe7\0\r\0\n\0"), ["7"]);
    }
}
