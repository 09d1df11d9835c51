//! A line for `number`: a measured value, and perhaps its unit. `decimal` has the value's digits.

mod decimal;

pub use self::decimal::Decimal;
use self::decimal::{split_digits, split_sign};
use crate::refusal::{Quoted, Refusal};
use crate::syntax::value;

const MOST_UNIT_CHARACTERS: usize = 8;

/// What programs print for a value that is no number. The longer of two that begin alike is first.
const NOT_FINITE: [&str; 3] = ["infinity", "inf", "nan"];

/// What Home Assistant and Python have for a sensor that does not answer.
const MISSING: [&str; 3] = ["unavailable", "unknown", "none"];

const FORMS: &str = "a number such as 21.5 or 1.2e-05, with a unit of up to 8 characters such as °C \
                     if you like; anything else goes in text";

/// The content of the file `number`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Number {
    /// As it was written.
    line: String,
    /// `None` for one that shows as dashes on any display.
    value: Option<Decimal>,
    /// Where the value ends in `line`.
    value_length: usize,
}

impl Number {
    /// Reads a cleaned line.
    pub fn parse(line: &str) -> Result<Self, Refusal> {
        let line = line.trim();
        let (is_negative, unsigned) = split_sign(line);
        if may_group_thousands(unsigned) {
            return Err(Refusal::invalid(format!(
                "{} is ambiguous, since a comma may group thousands or begin decimals; \
                 leave it out, or write a point",
                Quoted(line)
            )));
        }
        let (value, rest) = if let Some((value, rest)) = Decimal::split_off(unsigned, is_negative) {
            (Some(value), rest)
        } else if let Some(rest) = after_word(unsigned, &NOT_FINITE) {
            (None, rest)
        } else {
            // A template may put its unit after these too, but "Nonesuch" is another word.
            let rest =
                after_word(line, &MISSING).filter(|rest| !rest.starts_with(char::is_alphabetic));
            (None, rest.ok_or_else(|| value::refuse(line, FORMS))?)
        };
        if !is_unit(rest.trim_start()) || has_other_base(unsigned) {
            return Err(value::refuse(line, FORMS));
        }
        Ok(Self { line: line.to_owned(), value, value_length: line.len() - rest.len() })
    }

    /// The line that it was made from, without the spaces around it.
    pub fn as_str(&self) -> &str {
        &self.line
    }

    pub fn value(&self) -> Option<&Decimal> {
        self.value.as_ref()
    }

    /// Empty if it has none.
    pub fn unit(&self) -> &str {
        self.line[self.value_length..].trim_start()
    }

    pub fn has_space_before_unit(&self) -> bool {
        self.line[self.value_length..].starts_with(char::is_whitespace)
    }

    /// The memory that it takes: the line, and its digits once more.
    pub fn bytes(&self) -> usize {
        2 * self.line.len()
    }
}

/// What follows the first of `words` that `text` begins with, in any case.
fn after_word<'a>(text: &'a str, words: &[&str]) -> Option<&'a str> {
    for word in words {
        if text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word)) {
            return Some(&text[word.len()..]);
        }
    }
    None
}

/// Whether it begins as `1,234` and `1,234.5` do. Those of `0,234` and `1,23` can only be decimals.
fn may_group_thousands(unsigned: &str) -> bool {
    let (thousands, rest) = split_digits(unsigned);
    let Some(rest) = rest.strip_prefix(',') else { return false };
    let (group, _) = split_digits(rest);
    (1..=3).contains(&thousands.len()) && !thousands.starts_with('0') && group.len() == 3
}

/// Whether it begins as `0x1F` does, which would otherwise be zero of the unit `x1F`.
fn has_other_base(unsigned: &str) -> bool {
    let [b'0', letter, digit, ..] = *unsigned.as_bytes() else { return false };
    let base = match letter.to_ascii_lowercase() {
        b'x' => 16,
        b'o' => 8,
        b'b' => 2,
        _ => return false,
    };
    char::from(digit).is_digit(base)
}

/// Whether `text` is a unit, or nothing.
fn is_unit(text: &str) -> bool {
    let Some(first) = text.chars().next() else { return true };
    // All of these stand for degrees or a share on some keyboard.
    let is_sign = matches!(first, '°' | '˚' | '℃' | '℉' | '%' | '‰') || is_currency_sign(first);
    let is_short = text.chars().nth(MOST_UNIT_CHARACTERS).is_none();
    (first.is_alphabetic() || is_sign)
        && is_short
        && !is_broken_exponent(text)
        && !is_second_value(text)
        && !text.contains(char::is_control)
}

/// As in `1e+`, in Fortran's `1D+03`, and in `1e 03`, which a URL-encoded form makes of `1e+03`.
fn is_broken_exponent(unit: &str) -> bool {
    let Some(rest) = unit.strip_prefix(['e', 'E', 'd', 'D']) else { return false };
    rest.trim_start().starts_with(|c: char| c.is_ascii_digit() || c == '+' || c == '-')
}

/// As in `12V13V`, which is two values that a buffer has joined.
fn is_second_value(unit: &str) -> bool {
    let Some((own_unit, _)) = unit.split_once(|c: char| c.is_ascii_digit()) else { return false };
    unit.ends_with(own_unit.trim_end_matches([' ', '-']))
}

/// Unicode's category Sc, as far as its first plane has it.
fn is_currency_sign(c: char) -> bool {
    let is_in_their_block = ('\u{20a0}'..='\u{20cf}').contains(&c);
    is_in_their_block || "$¢£¤¥֏\u{60b}\u{7fe}\u{7ff}৲৳৻૱௹฿៛꠸\u{fdfc}﹩＄￠￡￥￦".contains(c)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_and_their_units() {
        for (line, rounded, unit) in [
            (" +007.250 ", "7.3", ""),
            ("−.05", "-0.1", ""),
            ("5.", "5.0", ""),
            ("0,234", "0.2", ""),
            ("1,23V", "1.2", "V"),
            ("1234,567", "1234.6", ""),
            ("1.5E+2eV", "150.0", "eV"),
            ("0e999999999999999999999 bar", "0.0", "bar"),
            ("-1e-999999999999999999999", "0.0", ""),
            ("0bar", "0.0", "bar"),
            ("9.95\u{202f}€", "10.0", "€"),
            ("6 l/100 km", "6.0", "l/100 km"),
            ("21˚C", "21.0", "˚C"),
        ] {
            let number = Number::parse(line).unwrap();
            assert_eq!((&*number.value().unwrap().rounded(1), number.unit()), (rounded, unit));
            assert_eq!(number.as_str(), line.trim());
        }
    }

    #[test]
    fn what_is_no_value_is_taken_too() {
        for line in
            ["nan", "-NaN", "+Infinity", "-inf dB", "nanV", "Unavailable", "unknown°C", "NONE"]
        {
            assert_eq!(Number::parse(line).unwrap().value(), None, "{line}");
        }
    }

    #[test]
    fn anything_else_is_refused() {
        for line in [
            "12:30",
            "0x1F",
            "-0X1p3",
            "0b101",
            "0o17",
            "12.012.1",
            "1 234",
            "1_000",
            "1e+",
            "1.5e 03",
            "1.5D+03",
            "12.0V-12.1V",
            "--5",
            "- 5",
            ".",
            "°C",
            "$5",
            "5 kilometres",
            "5 a\u{b}b",
            "1/2",
            "2026-12-25",
            "nonesuch",
            "-none",
            "1.234,5",
            "٣",
        ] {
            assert!(Number::parse(line).unwrap_err().cause.contains("such as 21.5"), "{line}");
        }
        for line in ["1,234", "1,234.5", "-12,345 W", "1,234,567"] {
            assert!(Number::parse(line).unwrap_err().cause.contains("ambiguous"), "{line}");
        }
    }
}
