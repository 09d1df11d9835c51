//! One conversion of strftime, with its flags and width as GNU `date` applies them.

use std::time::Duration;

use jiff::ZonedDateTime;
use jiff::fmt::strtime::BrokenDownTime;

use super::locale::{Locale, NameLength};
use crate::syntax::text::{ROW_BREAK, clean};

const SECOND: Duration = Duration::from_secs(1);
const MINUTE: Duration = Duration::from_secs(60);
const HOUR: Duration = Duration::from_secs(3600);
pub(super) const DAY: Duration = Duration::from_secs(86_400);

/// The letters of strftime(3), grouped by how often their text changes in the locale `C`.
pub(super) const CONVERSIONS: [(&str, Duration); 4] =
    [("crsSTX", SECOND), ("MR", MINUTE), ("HIklpP", HOUR), ("aAbBCdDeFgGhjmnuUVwWxyYtzZ", DAY)];

/// The letters whose number `O` turns into a locale's own numerals.
const HAVE_NUMERALS: &str = "CdegHIjklmMSuUVwWy";

/// The characters that may stand between `%` and the width.
pub(super) const FLAGS: [char; 6] = ['-', '_', '0', '+', '^', '#'];

/// What fills a conversion up to its width.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Padding {
    /// `-`
    Nothing,
    /// `_`
    Spaces,
    /// `0`
    Zeros,
    /// `+`: zeros, after a plus sign if it is a year that is wider than usual.
    SignedZeros,
}

impl Padding {
    /// The padding that `flag` asks for, if it asks for any.
    fn of_flag(flag: char) -> Option<Self> {
        match flag {
            '-' => Some(Self::Nothing),
            '_' => Some(Self::Spaces),
            '0' => Some(Self::Zeros),
            '+' => Some(Self::SignedZeros),
            _ => None,
        }
    }
}

/// The letter that may stand before the last one of a conversion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Modifier {
    /// `E` asks for years that are counted in the locale's eras.
    Era,
    /// `O` asks for the locale's own numerals, or for the name that a month has by itself.
    Alternative,
}

/// One field of a format, such as `%H`, `%-d` or `%^10A`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Conversion {
    letter: char,
    modifier: Option<Modifier>,
    padding: Option<Padding>,
    width: Option<usize>,
    /// Whether it has the flag `^`.
    upper_case: bool,
    /// Whether it has the flag `#`, which asks for the opposite of the usual case.
    other_case: bool,
    /// How many colons it has, as in `%:z`, `%::z` and `%:::z`.
    colons: usize,
    /// How long its text stays the same, unless it stands for one of a locale's formats.
    pub usually_lasts: Duration,
}

impl Conversion {
    /// Reads `written`, from its `%` to its letter. `None` if it is no conversion.
    pub fn parse(written: &str) -> Option<Self> {
        let written = written.strip_prefix('%')?;
        let letter = written.chars().next_back()?;
        let (_, usually_lasts) =
            CONVERSIONS.into_iter().find(|(letters, _)| letters.contains(letter))?;
        let middle = written.strip_suffix(letter)?;
        let colons = middle.matches(':').count();
        let modifier = match middle.chars().next_back() {
            Some('E') => Some(Modifier::Era),
            Some('O') => Some(Modifier::Alternative),
            _ => None,
        };
        let middle = middle.trim_end_matches([':', 'E', 'O']);
        let digits = middle.trim_start_matches(FLAGS);
        let flags = middle.strip_suffix(digits)?;
        let width = match digits {
            "" => None,
            _ => Some(usize::from(digits.parse::<u8>().ok()?)),
        };
        // Of several flags for padding, the last one counts.
        let padding = flags.chars().rev().find_map(Padding::of_flag);
        let upper_case = flags.contains('^');
        let other_case = flags.contains('#');
        Some(Self {
            letter,
            modifier,
            padding,
            width,
            upper_case,
            other_case,
            colons,
            usually_lasts,
        })
    }

    /// The locale's format that it stands for, as `%x` does.
    pub fn local_format(&self, locale: Locale) -> Option<String> {
        if self.modifier == Some(Modifier::Era) {
            if let Some(format) = locale.era_format(self.letter) {
                return Some(format.to_owned());
            }
        }
        locale.format(self.letter)
    }

    /// The format that `%EY` stands for, if `time` is in one of the locale's eras.
    pub fn era_year_format(&self, time: &ZonedDateTime, locale: Locale) -> Option<&'static str> {
        if self.modifier != Some(Modifier::Era) || self.letter != 'Y' {
            return None;
        }
        Some(locale.era(time.date())?.year_format)
    }

    /// Applies its flags and its width to a `text` that comes from the locale.
    pub fn with_flags(&self, text: &str, locale: Locale) -> String {
        self.words(clean(text), locale)
    }

    /// Its text at `time`, if it stands for no format.
    pub fn text(&self, time: &ZonedDateTime, locale: Locale) -> String {
        if let Some(text) = self.local_text(time, locale) {
            return self.with_flags(&text, locale);
        }
        match self.letter {
            'e' | 'k' | 'l' => self.number(time, 2, Padding::Spaces),
            'd' | 'H' | 'I' | 'm' | 'M' | 'S' | 'U' | 'V' | 'W' => {
                self.number(time, 2, Padding::Zeros)
            }
            'j' => self.number(time, 3, Padding::Zeros),
            's' | 'u' | 'w' => self.number(time, 1, Padding::Zeros),
            'C' | 'g' | 'y' => self.year(time, 2),
            'G' | 'Y' => self.year(time, 4),
            // A date as 12/31/26. The flags for padding also apply to its year.
            'D' => {
                let year = Self { letter: 'y', width: None, ..*self };
                self.words(plain("%m/%d/", time) + &year.year(time, 2), locale)
            }
            // A date as 2026-12-31. Any extra width goes to its year.
            'F' => {
                let month_and_day = plain("-%m-%d", time);
                let width = self.width.map(|width| width.saturating_sub(month_and_day.len()));
                let year = Self { letter: 'Y', width, ..*self };
                year.year(time, 4) + &month_and_day
            }
            'z' => self.offset(time),
            'n' => self.words(ROW_BREAK.into(), locale),
            't' => self.words(" ".into(), locale),
            letter => self.words(plain(&format!("%{letter}"), time), locale),
        }
    }

    /// Its text before any flag is applied, if `locale` has a say in it.
    fn local_text(&self, time: &ZonedDateTime, locale: Locale) -> Option<String> {
        if let Some(name) = self.name(time, locale) {
            return Some(name.to_owned());
        }
        match self.modifier? {
            Modifier::Era => self.year_of_era(time, locale),
            Modifier::Alternative if HAVE_NUMERALS.contains(self.letter) => {
                locale.numeral(self.value(time)).map(str::to_owned)
            }
            Modifier::Alternative => None,
        }
    }

    /// The name of the day, the month or the half of the day, if it stands for one.
    fn name(&self, time: &ZonedDateTime, locale: Locale) -> Option<&'static str> {
        let is_alone = self.modifier == Some(Modifier::Alternative);
        match self.letter {
            'a' => Some(locale.weekday(time.weekday(), NameLength::Short)),
            'A' => Some(locale.weekday(time.weekday(), NameLength::Full)),
            'b' | 'h' if is_alone => Some(locale.month_alone(time.date(), NameLength::Short)),
            'b' | 'h' => Some(locale.month(time.date(), NameLength::Short)),
            'B' if is_alone => Some(locale.month_alone(time.date(), NameLength::Full)),
            'B' => Some(locale.month(time.date(), NameLength::Full)),
            'p' | 'P' => Some(locale.half_of_day(time.hour())),
            _ => None,
        }
    }

    /// The text of `%EC` or `%Ey`, if `time` is in one of the locale's eras.
    fn year_of_era(&self, time: &ZonedDateTime, locale: Locale) -> Option<String> {
        let era = locale.era(time.date())?;
        match self.letter {
            'C' => Some(era.name.to_owned()),
            'y' => Some(self.padded("", &era.year(time.date()).to_string(), 2, Padding::Zeros)),
            _ => None,
        }
    }

    fn value(&self, time: &ZonedDateTime) -> i64 {
        plain(&format!("%{}", self.letter), time).trim().parse().unwrap_or_default()
    }

    fn number(&self, time: &ZonedDateTime, usual_width: usize, usual_padding: Padding) -> String {
        let value = self.value(time);
        let sign = if value < 0 { "-" } else { "" };
        self.padded(sign, &value.unsigned_abs().to_string(), usual_width, usual_padding)
    }

    fn year(&self, time: &ZonedDateTime, usual_width: usize) -> String {
        let value = self.value(time);
        let is_wide = self.width.is_some_and(|width| width > usual_width);
        if is_wide && value >= 0 && self.padding == Some(Padding::SignedZeros) {
            self.padded("+", &value.to_string(), usual_width, Padding::Zeros)
        } else {
            self.number(time, usual_width, Padding::Zeros)
        }
    }

    /// The zone's offset from UTC. Three colons ask for no more parts than it needs.
    fn offset(&self, time: &ZonedDateTime) -> String {
        let offset = time.offset().seconds();
        let sign = if offset < 0 { "-" } else { "+" };
        let hours = offset.abs() / 3600;
        let minutes = offset.abs() / 60 % 60;
        let seconds = offset.abs() % 60;
        // The `pattern` is there only for its length, which is the usual width.
        let padded = |digits: String, pattern: &str| {
            self.padded(sign, &digits, pattern.len(), Padding::Zeros)
        };
        let is_shortest = self.colons == 3;
        if self.colons == 0 {
            padded((hours * 100 + minutes).to_string(), "+hhmm")
        } else if is_shortest && minutes == 0 && seconds == 0 {
            padded(hours.to_string(), "+hh")
        } else if self.colons == 1 || (is_shortest && seconds == 0) {
            padded(format!("{hours}:{minutes:02}"), "+hh:mm")
        } else {
            padded(format!("{hours}:{minutes:02}:{seconds:02}"), "+hh:mm:ss")
        }
    }

    /// Gives the case and the padding that the flags ask for to a `text` that is not one number.
    fn words(&self, text: String, locale: Locale) -> String {
        let text = match self.letter {
            // GNU date keeps this "am" or "pm" in lower case, whatever the flags say.
            'P' => text.to_lowercase(),
            'p' | 'Z' if self.other_case => text.to_lowercase(),
            'a' | 'A' | 'b' | 'B' | 'h' if self.other_case => locale.upper_case(&text),
            _ if self.upper_case => locale.upper_case(&text),
            _ => text,
        };
        self.padded("", &text, 0, Padding::Spaces)
    }

    fn padded(&self, sign: &str, text: &str, usual_width: usize, usual_padding: Padding) -> String {
        let width = self.width.unwrap_or(usual_width);
        let missing = width.saturating_sub(sign.len() + text.chars().count());
        match self.padding.unwrap_or(usual_padding) {
            Padding::Nothing => format!("{sign}{text}"),
            Padding::Spaces => format!("{}{sign}{text}", " ".repeat(missing)),
            Padding::Zeros | Padding::SignedZeros => format!("{sign}{}{text}", "0".repeat(missing)),
        }
    }
}

/// `time` in a `format` that has no flags or widths.
fn plain(format: &str, time: &ZonedDateTime) -> String {
    BrokenDownTime::from(time).to_string(format).unwrap_or_default()
}
