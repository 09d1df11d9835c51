//! Lengths of time as people type them: `90`, `25 min`, `1h30`, `1:30:00`.

use jiff::SignedDuration;

use crate::syntax::value;

pub const MINUTE: i64 = 60;
pub const HOUR: i64 = 60 * MINUTE;
pub const DAY: i64 = 24 * HOUR;

/// A hundred years.
const MOST_SECONDS: f64 = 36_525.0 * DAY as f64;

struct Unit {
    seconds: i64,
    names: &'static [&'static str],
}

/// From the largest down, which is the order in which a length must have them.
const UNITS: [Unit; 5] = [
    Unit { seconds: 7 * DAY, names: &["w", "week", "weeks"] },
    Unit { seconds: DAY, names: &["d", "day", "days"] },
    Unit { seconds: HOUR, names: &["h", "hr", "hrs", "hour", "hours"] },
    Unit { seconds: MINUTE, names: &["m", "min", "mins", "minute", "minutes"] },
    Unit { seconds: 1, names: &["s", "sec", "secs", "second", "seconds"] },
];

/// Reads a length in lower case.
pub fn parse_length(text: &str) -> Option<SignedDuration> {
    let seconds = if text.contains(':') { with_colons(text)? } else { with_units(text)? };
    if seconds > MOST_SECONDS {
        return None;
    }
    Some(SignedDuration::from_millis((seconds * 1000.0 + 0.5) as i64))
}

/// Reads `25:00` or `1:30:00`. Days may come first, as they do on the display.
fn with_colons(text: &str) -> Option<f64> {
    let (days, clock) = match text.split_once("d ") {
        Some((days, clock)) => (value::digits::<i64>(days, 1..=5)?, clock.trim()),
        None => (0, text),
    };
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
    Some((days * DAY + seconds) as f64)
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
