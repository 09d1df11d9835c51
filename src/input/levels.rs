//! A line of percentages, for `bar`.

use crate::refusal::Refusal;
use crate::syntax::value::{complete, fraction, refuse};

/// Numbers whose endings, between them, complete any number that has begun.
pub const EXAMPLES: [&str; 2] = ["0", "infinity"];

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
        let level = parse_number(number).ok_or_else(|| {
            refuse(word, "percentages such as 42, 42.5 or 42%, split by spaces or semicolons")
        })?;
        levels.push(if level > 0.0 { level.min(100.0) } else { 0.0 });
    }
    Ok(levels)
}

/// A fraction or an infinity. A meter in decibels gives silence as `-inf`.
fn parse_number(word: &str) -> Option<f64> {
    let unsigned = word.strip_prefix(['-', '+']).unwrap_or(word).to_ascii_lowercase();
    if !matches!(unsigned.as_str(), "inf" | "infinity" | "∞") {
        return fraction(word);
    }
    Some(if word.starts_with('-') { f64::NEG_INFINITY } else { f64::INFINITY })
}

/// Like [`parse`], for a line that may yet go on, as `-` or `1e` would.
pub fn parse_unfinished(line: &str) -> Result<Vec<f64>, Refusal> {
    complete(line, &EXAMPLES, parse)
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
        for line in ["1,2,3", "nan", "%", "4x", "-"] {
            assert!(parse(line).is_err(), "{line}");
        }
    }

    /// As C, Python, JavaScript and .NET print them.
    #[test]
    fn infinities_are_clamped() {
        let line = "-inf 20 inf -INF +inf -Infinity Infinity% -∞ ∞";
        assert_eq!(parse(line).unwrap(), [0.0, 20.0, 100.0, 0.0, 100.0, 0.0, 100.0, 0.0, 100.0]);
        for (end, _) in line.char_indices() {
            assert!(parse_unfinished(&line[..end]).is_ok(), "{}", &line[..end]);
        }
        for line in ["-nan", "--inf", "info"] {
            assert!(parse(line).is_err(), "{line}");
        }
    }

    #[test]
    fn an_unfinished_line_needs_only_a_possible_end() {
        assert!(parse_unfinished("5 -").is_ok());
        assert!(parse_unfinished("5 x").is_err());
    }
}
