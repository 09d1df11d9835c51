//! A strftime format, with `%:` for a colon that blinks.

use std::time::Duration;

use jiff::ZonedDateTime;
use jiff::fmt::strtime::{BrokenDownTime, Config, PosixCustom};

use crate::input::lines::MAX_LINE;
use crate::refusal::{Quoted, Refusal};
use crate::syntax::text::{DARK_COLON, ROW_BREAK};

const HALF_SECOND: Duration = Duration::from_millis(500);
const DAY: Duration = Duration::from_secs(86_400);

/// The conversions of strftime(3), by how long what they give stays the same.
const CONVERSIONS: [(&str, Duration); 4] = [
    ("crsSTX", Duration::from_secs(1)),
    ("MR", Duration::from_secs(60)),
    ("HIklpP", Duration::from_secs(3600)),
    ("aAbBCdDeFgGhjmuUVwWxyYzZ", DAY),
];

/// A format that has been checked.
#[derive(Debug, PartialEq, Eq)]
pub struct ClockFormat {
    written: String,
    /// What stands between the blinking colons, as jiff takes it.
    pieces: Vec<String>,
    unit: Duration,
}

impl ClockFormat {
    /// Checks a cleaned line.
    pub fn parse(line: &str) -> Result<Self, Refusal> {
        let (mut pieces, mut piece, mut unit) = (Vec::new(), String::new(), DAY);
        let mut rest = line;
        while let Some(start) = rest.find('%') {
            let (literal, conversion) = (&rest[..start], first_conversion(&rest[start..]));
            rest = &rest[start + conversion.len()..];
            piece.push_str(literal);
            match conversion {
                "%:" => {
                    pieces.push(std::mem::take(&mut piece));
                    unit = HALF_SECOND;
                }
                "%%" => piece.push_str("%%"),
                "%n" => piece.push(ROW_BREAK),
                "%t" => piece.push(' '),
                _ => {
                    let (plain, lasts) = checked(conversion)?;
                    piece.push_str(&plain);
                    unit = unit.min(lasts);
                }
            }
        }
        pieces.push(piece + rest);
        let format = Self { written: line.to_owned(), pieces, unit };
        if format.text(&ZonedDateTime::default()).len() > MAX_LINE {
            let cause = format!("the time would be too long; the limit is {MAX_LINE} bytes");
            return Err(Refusal::new(libc::EFBIG, cause));
        }
        Ok(format)
    }

    /// Like [`Self::parse`], for a line that may yet go on, as one that ends in `%-` would.
    pub fn parse_unfinished(line: &str) -> Result<Self, Refusal> {
        Self::parse(line).or_else(|refusal| Self::parse(&format!("{line}d")).map_err(|_| refusal))
    }

    /// The line that it was made from.
    pub fn as_str(&self) -> &str {
        &self.written
    }

    /// Its text changes only when the local time is a multiple of this.
    pub fn unit(&self) -> Duration {
        self.unit
    }

    /// `time` in this format.
    pub fn text(&self, time: &ZonedDateTime) -> String {
        let colon = if time.millisecond() < 500 { ':' } else { DARK_COLON };
        let pieces = self.pieces.iter().map(|piece| strftime(piece, time).unwrap_or_default());
        pieces.collect::<Vec<_>>().join(colon.encode_utf8(&mut [0; 4]))
    }
}

/// The conversion that `text` begins with: `%`, any flags, width and modifier, and one character.
fn first_conversion(text: &str) -> &str {
    if let Some(offset) = ["%:z", "%::z"].into_iter().find(|offset| text.starts_with(offset)) {
        return offset;
    }
    let tail = text[1..].trim_start_matches(|c: char| c.is_ascii_digit() || "-_^#".contains(c));
    let tail = tail.strip_prefix(['E', 'O']).unwrap_or(tail);
    &text[..text.len() - tail.len() + tail.chars().next().map_or(0, char::len_utf8)]
}

/// A conversion as jiff takes it, and how long what it gives stays the same.
fn checked(conversion: &str) -> Result<(String, Duration), Refusal> {
    // These ask for a locale's own numerals or eras, and there is no locale.
    let plain = conversion.replacen(['E', 'O'], "", 1);
    let known =
        CONVERSIONS.iter().find(|(letters, _)| conversion.ends_with(|c| letters.contains(c)));
    match known {
        Some(&(_, lasts)) if strftime(&plain, &ZonedDateTime::default()).is_some() => {
            Ok((plain, lasts))
        }
        _ => Err(Refusal::invalid(format!(
            "{} is no conversion; use those of strftime, such as %H, %M, %S, %a or %d, \
             %: for a blinking colon, or %% for a percent sign",
            Quoted(conversion)
        ))),
    }
}

fn strftime(format: &str, time: &ZonedDateTime) -> Option<String> {
    let posix = Config::new().custom(PosixCustom::new());
    BrokenDownTime::from(time).to_string_with_config(&posix, format).ok()
}

#[cfg(test)]
mod tests {
    use jiff::Timestamp;
    use jiff::tz::TimeZone;

    use super::*;

    #[test]
    fn every_conversion_agrees_with_gnu_date() {
        let zone = "EST5EDT,M3.2.0,M11.1.0";
        let letters = CONVERSIONS.iter().flat_map(|(letters, _)| letters.chars());
        let plain = String::from_iter(letters.map(|letter| format!("%{letter}|")));
        let format = plain + "%-I|%_d|%^a|%-d|%0e|%3H|%:z|%Ey|%OH|100%%";
        for second in [1_767_330_245, 1_783_180_800, 1_798_761_599] {
            let mut date = std::process::Command::new("date");
            date.args([format!("-d@{second}"), format!("+{format}")]);
            let expected = date.env("TZ", zone).env("LC_ALL", "C").output().unwrap().stdout;
            let time =
                Timestamp::constant(second, 0).to_zoned_datetime(TimeZone::posix(zone).unwrap());
            let text = ClockFormat::parse(&format).unwrap().text(&time);
            assert_eq!(text + "\n", String::from_utf8(expected).unwrap());
        }
    }

    #[test]
    fn an_unknown_conversion_is_named() {
        for (line, named) in
            [("%H:%Q", "%Q"), ("50%", "%"), ("%-é", "%-é"), ("%N", "%N"), ("%999d", "%999d")]
        {
            let cause = ClockFormat::parse(line).unwrap_err().cause;
            assert!(cause.starts_with(&format!("\"{named}\" is no")), "{cause}");
        }
        assert!(ClockFormat::parse_unfinished("%H:%-").is_ok());
        assert_eq!(ClockFormat::parse(&"%c".repeat(999)).unwrap_err().errno, libc::EFBIG);
    }
}
