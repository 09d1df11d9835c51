//! The values that registers and settings take. Case never matters, and nothing wraps.

use super::encoding::decode_document;
use crate::refusal::{Quoted, Refusal};

/// The values in one write: one a line, without blank lines, marks and surrounding spaces.
pub fn split(chunk: &[u8]) -> Vec<String> {
    let text = decode_document(chunk);
    let values =
        text.lines().map(|line| line.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}'));
    values.filter(|value| !value.is_empty()).map(str::to_owned).collect()
}

/// The refusal of `value`, with what would have been `accepted`.
pub fn refuse(value: &str, accepted: &str) -> Refusal {
    Refusal::invalid(format!("{} is not valid; use {accepted}", Quoted(value)))
}

/// `8` for `8.0`, which is how many programs print a whole number.
pub fn without_zero_decimals(value: &str) -> &str {
    let only =
        |text: &str, most| !text.is_empty() && text.chars().all(|c| ('0'..=most).contains(&c));
    match value.split_once('.') {
        Some((whole, decimals)) if only(whole, '9') && only(decimals, '0') => whole,
        _ => value,
    }
}

/// `12`, `08`, `12.0`, `0x0C`, `0b1100` or `00001100`, if it is at most `max`.
pub fn number_up_to<T: TryFrom<u64> + PartialOrd>(value: &str, max: T) -> Option<T> {
    let value = value.to_ascii_lowercase();
    // Some times go far enough for 10000000 to mean ten million.
    let may_be_decimal =
        value.starts_with('1') && T::try_from(10_000_000).is_ok_and(|least| least <= max);
    let (digits, radix) = if let Some(digits) = value.strip_prefix("0x") {
        (digits, 16)
    } else if let Some(digits) = value.strip_prefix("0b") {
        (digits, 2)
    } else if value.len() == 8 && value.chars().all(|c| c.is_digit(2)) && !may_be_decimal {
        (&*value, 2)
    } else {
        (without_zero_decimals(&value), 10)
    };
    let number = u64::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))?;
    T::try_from(number).ok().filter(|number| *number <= max)
}

/// A number from 0 to `max`.
pub fn number<T>(value: &str, max: T) -> Result<T, Refusal>
where
    T: TryFrom<u64> + PartialOrd + Copy + std::fmt::Display,
{
    number_up_to(value, max).ok_or_else(|| refuse(value, &format!("a number from 0 to {max}")))
}

/// A decimal fraction with a point or a comma.
pub fn fraction(value: &str) -> Option<f64> {
    // Rust would also take "inf" and "nan".
    let has_digit = value.bytes().any(|byte| byte.is_ascii_digit());
    value.replace(',', ".").parse().ok().filter(|_| has_digit)
}

/// The nearest whole number to `percent` of `count`. `f64::round` would link the maths library,
/// for a tenth more resident memory.
pub fn share(percent: f64, count: usize) -> usize {
    (percent * count as f64 / 100.0 + 0.5) as usize
}

/// One of `choices`, by its name.
pub fn choice<T: Clone>(value: &str, choices: &[(&str, T)]) -> Result<T, Refusal> {
    let wanted = value.to_lowercase();
    let found = choices.iter().find(|(name, _)| name.to_lowercase() == wanted);
    found.map(|(_, choice)| choice.clone()).ok_or_else(|| {
        let names: Vec<&str> = choices.iter().map(|(name, _)| *name).collect();
        refuse(value, &format!("one of {}", names.join(", ")))
    })
}

/// The name that [`choice`] knows `wanted` by.
pub fn name_of<T: PartialEq>(wanted: T, choices: &[(&'static str, T)]) -> &'static str {
    choices.iter().find(|(_, choice)| *choice == wanted).map_or("", |(name, _)| name)
}

/// On or off.
pub fn switch(value: &str) -> Result<bool, Refusal> {
    match &*without_zero_decimals(value).to_ascii_lowercase() {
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
