//! A line of percentages, for `bar`.

use crate::refusal::Refusal;
use crate::syntax::value::{fraction, refuse};

/// The percentages on `line`, each clamped to 0–100.
pub fn parse(line: &str) -> Result<Vec<f64>, Refusal> {
    let mut levels = Vec::new();
    let mut words = line
        .split(|c: char| c.is_whitespace() || c == ';')
        .filter(|word| !word.is_empty())
        .peekable();
    while let Some(word) = words.next() {
        if !word.ends_with('%') {
            // German and French put a space before the sign, which makes it a word of its own.
            words.next_if_eq(&"%");
        }
        let number = word.strip_suffix('%').unwrap_or(word);
        let level = fraction(number).ok_or_else(|| {
            refuse(word, "percentages such as 42, 42.5 or 42%, split by spaces or semicolons")
        })?;
        levels.push(if level > 0.0 { level.min(100.0) } else { 0.0 });
    }
    Ok(levels)
}

/// Like [`parse`], for a line that may yet go on, as `-` or `1e` would.
pub fn parse_unfinished(line: &str) -> Result<Vec<f64>, Refusal> {
    let refusal = match parse(line) {
        Ok(levels) => return Ok(levels),
        Err(refusal) => refusal,
    };
    // A digit completes any number that has begun.
    parse(&format!("{line}0")).or(Err(refusal))
}

/// The line that [`parse`] would read as `levels`.
pub fn to_line(levels: &[f64]) -> String {
    let words: Vec<String> = levels.iter().map(f64::to_string).collect();
    words.join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn levels_as_people_write_them() {
        assert_eq!(
            parse("42 42.5;42,5; 42% 7 % -3 250 1e-1").unwrap(),
            [42.0, 42.5, 42.5, 42.0, 7.0, 0.0, 100.0, 0.1]
        );
        assert_eq!(parse("10, 20").unwrap(), [10.0, 20.0]);
        for line in ["1,2,3", "nan", "inf", "%", "4x", "-"] {
            assert!(parse(line).is_err(), "{line}");
        }
    }

    #[test]
    fn an_unfinished_line_needs_only_a_possible_end() {
        assert!(parse_unfinished("5 -").is_ok());
        assert!(parse_unfinished("5 x").is_err());
    }
}
