//! A strftime format, with `%:` for a colon that blinks.

use std::time::Duration;

use jiff::ZonedDateTime;

use super::conversion::{Conversion, DAY, FLAGS};
use super::locale::Locale;
use crate::input::lines::MAX_LINE;
use crate::refusal::{Quoted, Refusal};
use crate::syntax::text::DARK_COLON;

const HALF_SECOND: Duration = Duration::from_millis(500);

#[derive(Debug, PartialEq, Eq)]
enum FormatPart {
    Literal(String),
    BlinkingColon,
    Conversion(Conversion),
}

/// A format that has been checked.
#[derive(Debug, PartialEq, Eq)]
pub struct ClockFormat {
    written: String,
    parts: Vec<FormatPart>,
}

impl ClockFormat {
    /// Checks a cleaned line.
    pub fn parse(line: &str) -> Result<Self, Refusal> {
        let format = Self::parse_any_length(line)?;
        if format.text(&ZonedDateTime::default(), Locale::default()).len() > MAX_LINE {
            let cause = format!("the time would be too long; the limit is {MAX_LINE} bytes");
            return Err(Refusal::new(libc::EFBIG, cause));
        }
        Ok(format)
    }

    /// Like [`Self::parse`], with no limit to the length of its text.
    fn parse_any_length(line: &str) -> Result<Self, Refusal> {
        let mut parts = Vec::new();
        let mut rest = line;
        while let Some(start) = rest.find('%') {
            if start > 0 {
                parts.push(FormatPart::Literal(rest[..start].to_owned()));
            }
            let written = first_conversion(&rest[start..]);
            rest = &rest[start + written.len()..];
            match written {
                "%:" => parts.push(FormatPart::BlinkingColon),
                "%%" => parts.push(FormatPart::Literal("%".to_owned())),
                _ => {
                    let conversion = Conversion::parse(written).ok_or_else(|| unknown(written))?;
                    parts.push(FormatPart::Conversion(conversion));
                }
            }
        }
        parts.push(FormatPart::Literal(rest.to_owned()));
        Ok(Self { written: line.to_owned(), parts })
    }

    /// Like [`Self::parse`], for a line that may yet go on, as one that ends in `%-` would.
    pub fn parse_unfinished(line: &str) -> Result<Self, Refusal> {
        let refusal = match Self::parse(line) {
            Ok(format) => return Ok(format),
            Err(refusal) => refusal,
        };
        // A `z` completes any conversion that has begun, even one with colons.
        Self::parse(&format!("{line}z")).or(Err(refusal))
    }

    /// The line that it was made from.
    pub fn as_str(&self) -> &str {
        &self.written
    }

    /// Its text changes only when the local time is a multiple of this.
    pub fn unit(&self, locale: Locale) -> Duration {
        let mut unit = DAY;
        for part in &self.parts {
            let lasts = match part {
                FormatPart::Literal(_) => DAY,
                FormatPart::BlinkingColon => HALF_SECOND,
                FormatPart::Conversion(conversion) => match local_format(conversion, locale) {
                    Some(format) => format.unit(locale),
                    None => conversion.usually_lasts,
                },
            };
            unit = unit.min(lasts);
        }
        unit
    }

    /// `time` in this format.
    pub fn text(&self, time: &ZonedDateTime, locale: Locale) -> String {
        let colon = if time.millisecond() < 500 { ':' } else { DARK_COLON };
        let mut text = String::new();
        for part in &self.parts {
            match part {
                FormatPart::Literal(literal) => text.push_str(literal),
                FormatPart::BlinkingColon => text.push(colon),
                FormatPart::Conversion(conversion) => {
                    text.push_str(&spell(conversion, time, locale));
                }
            }
        }
        text
    }
}

/// The text of `conversion` at `time`. Some conversions stand for a whole format of the locale.
fn spell(conversion: &Conversion, time: &ZonedDateTime, locale: Locale) -> String {
    let inner = match conversion.era_year_format(time, locale) {
        Some(format) => ClockFormat::parse_any_length(format).ok(),
        None => local_format(conversion, locale),
    };
    match inner {
        Some(format) => conversion.with_flags(&format.text(time, locale), locale),
        None => conversion.text(time, locale),
    }
}

fn local_format(conversion: &Conversion, locale: Locale) -> Option<ClockFormat> {
    ClockFormat::parse_any_length(&conversion.local_format(locale)?).ok()
}

/// The conversion that `text` begins with: `%`, any flags, width and modifier, and one character.
fn first_conversion(text: &str) -> &str {
    let is_flag_or_digit = |c: char| c.is_ascii_digit() || FLAGS.contains(&c);
    let after_width = text[1..].trim_start_matches(is_flag_or_digit);
    let after_modifier = after_width.strip_prefix(['E', 'O']).unwrap_or(after_width);
    let letter_start = text.len() - after_modifier.len();
    &text[..letter_start + letter_length(after_modifier)]
}

/// The length in bytes of the letter that `text` begins with. `:z`, `::z` and `:::z` each count as
/// one letter.
fn letter_length(text: &str) -> usize {
    for offset in [":z", "::z", ":::z"] {
        if text.starts_with(offset) {
            return offset.len();
        }
    }
    match text.chars().next() {
        Some(letter) => letter.len_utf8(),
        None => 0,
    }
}

fn unknown(conversion: &str) -> Refusal {
    Refusal::invalid(format!(
        "{} is no conversion; use those of strftime, such as %H, %M, %S, %a or %d, \
         %: for a blinking colon, or %% for a percent sign",
        Quoted(conversion)
    ))
}

#[cfg(test)]
mod tests {
    use jiff::Timestamp;
    use jiff::tz::TimeZone;

    use super::*;
    use crate::clock::conversion::CONVERSIONS;
    use crate::syntax::text::ROW_BREAK;

    /// Winter and summer, a year's last second, a year of one digit, and a time before 1970.
    const SECONDS: [i64; 5] = [1_767_330_245, 1_783_180_800, 1_798_761_599, 1_104_570_061, -86_399];

    fn assert_as_gnu_date(conversions: &[String], zone: &str) {
        for second in SECONDS {
            let mut date = std::process::Command::new("date");
            date.args([format!("-d@{second}"), format!("+{}", conversions.join("|"))]);
            let printed = date.env("TZ", zone).env("LC_ALL", "C").output().unwrap().stdout;
            let printed = String::from_utf8(printed).unwrap();
            let expected: Vec<&str> = printed.strip_suffix('\n').unwrap().split('|').collect();
            assert_eq!(expected.len(), conversions.len());
            let time =
                Timestamp::constant(second, 0).to_zoned_datetime(TimeZone::posix(zone).unwrap());
            for (conversion, expected) in conversions.iter().zip(expected) {
                let text = ClockFormat::parse(conversion).unwrap().text(&time, Locale::default());
                let expected = expected.replace('\t', " ").replace('\n', &ROW_BREAK.to_string());
                assert_eq!(text, expected, "{conversion} at {second} in {zone}");
            }
        }
    }

    /// Each of `endings` after `%`, with every width and flag, and with pairs of flags.
    fn with_flags_and_widths(endings: &[String]) -> Vec<String> {
        let mut conversions = Vec::new();
        for ending in endings {
            for flags in
                ["", "-", "_", "0", "+", "^", "#", "^#", "#^", "_^", "0#", "-0", "0_", "_-"]
            {
                for width in ["", "1", "2", "3", "4", "5", "7", "10", "11", "12", "30"] {
                    conversions.push(format!("%{flags}{width}{ending}"));
                }
            }
        }
        conversions
    }

    #[test]
    fn every_conversion_agrees_with_gnu_date() {
        let letters = CONVERSIONS.iter().flat_map(|(letters, _)| letters.chars());
        let letters: Vec<String> = letters.map(String::from).collect();
        let mut conversions = with_flags_and_widths(&letters);
        conversions.extend(["%Ey", "%OH", "%Ec", "%255d", "100%%"].map(String::from));
        assert_as_gnu_date(&conversions, "EST5EDT,M3.2.0,M11.1.0");
    }

    #[test]
    fn every_kind_of_offset_agrees_with_gnu_date() {
        let conversions = with_flags_and_widths(&["z", ":z", "::z", ":::z", "Z"].map(String::from));
        for zone in ["UTC0", "NPT-5:45", "<-0030>0:30", "LMT-0:53:28", "NZST-12"] {
            assert_as_gnu_date(&conversions, zone);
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
        assert!(ClockFormat::parse_unfinished("%_:").is_ok());
        assert_eq!(ClockFormat::parse(&"%c".repeat(999)).unwrap_err().errno, libc::EFBIG);
    }
}
