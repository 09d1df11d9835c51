//! Lengths of time as people type them: `90`, `25 min`, `1h30`, `1:30:00`, `1 day, 2:00:00`.

use jiff::SignedDuration;

use crate::refusal::Refusal;
use crate::syntax::value;

const MINUTE: i64 = 60;
const HOUR: i64 = 60 * MINUTE;
const DAY: i64 = 24 * HOUR;

/// A hundred years.
pub const LONGEST: SignedDuration = SignedDuration::from_secs(36_525 * DAY);

struct Unit {
    seconds: i64,
    names: &'static [&'static str],
}

const DAYS: Unit = Unit { seconds: DAY, names: &["d", "day", "days"] };
const SECONDS: Unit = Unit { seconds: 1, names: &["s", "sec", "secs", "second", "seconds"] };

/// From the largest down, which is the order in which a length must have them.
const UNITS: [Unit; 5] = [
    Unit { seconds: 7 * DAY, names: &["w", "week", "weeks"] },
    DAYS,
    Unit { seconds: HOUR, names: &["h", "hr", "hrs", "hour", "hours"] },
    Unit { seconds: MINUTE, names: &["m", "min", "mins", "minute", "minutes"] },
    SECONDS,
];

/// The value of a setting whose name ends in `_ms`: a bare number of those, or a length with a unit.
pub fn parse_milliseconds(text: &str, most: u32) -> Result<u32, Refusal> {
    let milliseconds = value::number_up_to(text, most).or_else(|| {
        let count = milliseconds_with_unit(&text.to_ascii_lowercase())?;
        u32::try_from(count).ok().filter(|&count| count <= most)
    });
    let accepted =
        || format!("a number from 0 to {most}, or such a length with a unit, as in 500ms or 1.5s");
    milliseconds.ok_or_else(|| value::refuse(text, &accepted()))
}

fn milliseconds_with_unit(text: &str) -> Option<i128> {
    let (number, unit) = split_while(text, |c| c.is_ascii_digit() || ".,".contains(c));
    match unit.trim_start() {
        "" => None,
        "ms" | "msec" | "millisecond" | "milliseconds" if !may_group_thousands(number) => {
            let exact = value::fraction(number)?;
            // To most settings, 0 means never. So no length that is more is rounded to that.
            Some(if exact > 0.0 { ((exact + 0.5) as i128).max(1) } else { 0 })
        }
        _ => Some(parse_length(text)?.as_millis()),
    }
}

/// Reads a length in lower case.
pub fn parse_length(text: &str) -> Option<SignedDuration> {
    if may_group_thousands(text) {
        return None;
    }
    let seconds = if text.contains(':') { with_colons(text)? } else { with_units(text)? };
    if seconds > LONGEST.as_secs() as f64 {
        return None;
    }
    Some(SignedDuration::from_millis((seconds * 1000.0 + 0.5) as i64))
}

/// Whether a length in lower case is seconds such as `3,600`, which may be an hour or 3.6 s.
pub fn may_group_thousands(text: &str) -> bool {
    let (number, unit) = split_while(text, |c| c.is_ascii_digit() || c == ',');
    let Some((thousands, rest)) = number.split_once(',') else { return false };
    let unit = unit.trim_matches([' ', ',']);
    let is_seconds = unit.is_empty() || SECONDS.names.contains(&unit);
    let is_grouped = (1..=3).contains(&thousands.len()) && !thousands.starts_with('0');
    is_seconds && is_grouped && rest.len() == 3
}

/// Reads `25:00`, `1:30:00` or `0:04:59.5`. Days may come first, as the display and Python write them.
fn with_colons(text: &str) -> Option<f64> {
    let (days, clock) = split_off_days(text)?;
    let (clock, decimals) = clock.split_once(['.', ',']).unwrap_or((clock, "0"));
    value::digits::<u32>(decimals, 1..=9)?;
    let fraction = value::fraction(&format!("0.{decimals}"))?;
    let leading = |field| value::digits::<i64>(field, 1..=9);
    let sixtieths = |field| value::digits::<i64>(field, 2..=2).filter(|&count| count < 60);
    let fields: Vec<&str> = clock.split(':').collect();
    let seconds = match fields[..] {
        // After days, this could as well be hours and minutes.
        [minutes, seconds] if days == 0 => leading(minutes)? * MINUTE + sixtieths(seconds)?,
        [hours, minutes, seconds] => {
            leading(hours)? * HOUR + sixtieths(minutes)? * MINUTE + sixtieths(seconds)?
        }
        _ => return None,
    };
    Some((days * DAY + seconds) as f64 + fraction)
}

/// The days that `text` begins with, as in `4d ` or `4 days, `, and the rest. They are 0 if it has none.
fn split_off_days(text: &str) -> Option<(i64, &str)> {
    let (number, after_number) = split_while(text, |c| c.is_ascii_digit());
    let (name, after_name) = split_while(after_number.trim_start(), char::is_alphabetic);
    if !DAYS.names.contains(&name) {
        return Some((0, text));
    }
    let rest = after_name.strip_prefix([' ', ','])?;
    Some((value::digits(number, 1..=5)?, rest.trim_start()))
}

/// Reads numbers that each have a unit. A number alone is seconds. A last number with no unit has
/// the next smaller one, as in `1h30`.
fn with_units(text: &str) -> Option<f64> {
    let mut seconds = 0.0;
    let mut units_left = &UNITS[..];
    let mut rest = text;
    loop {
        let is_first = rest == text;
        let (number, after_number) = split_while(rest, |c| c.is_ascii_digit() || ".,".contains(c));
        let (name, after_name) = split_while(after_number.trim_start(), char::is_alphabetic);
        let number = value::fraction(number)?;
        rest = after_name.trim_start_matches([' ', ',']);
        if name.is_empty() {
            let unit = if is_first { units_left.last()? } else { units_left.first()? };
            return rest.is_empty().then_some(seconds + number * unit.seconds as f64);
        }
        let index = units_left.iter().position(|unit| unit.names.contains(&name))?;
        seconds += number * units_left[index].seconds as f64;
        units_left = &units_left[index + 1..];
        if rest.is_empty() {
            return Some(seconds);
        }
    }
}

/// The characters at the beginning of `text` that are `wanted`, and the rest.
fn split_while(text: &str, wanted: impl Fn(char) -> bool) -> (&str, &str) {
    let end = text.find(|c| !wanted(c)).unwrap_or(text.len());
    text.split_at(end)
}
