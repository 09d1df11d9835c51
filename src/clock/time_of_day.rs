//! A time of day as people type it: `7:00`, `23:59:30`, `7:05 pm`.

use jiff::civil::Time;

use crate::syntax::value;

/// Reads a time in lower case. A fraction of a second is left out.
pub fn parse_time(text: &str) -> Option<Time> {
    if let Some(morning) = text.strip_suffix("am") {
        return in_half_day(morning.trim_end(), 0);
    }
    if let Some(afternoon) = text.strip_suffix("pm") {
        return in_half_day(afternoon.trim_end(), 12);
    }
    in_whole_day(text)
}

/// Reads what stands before `am` or `pm`. That half of the day begins at `first_hour`.
fn in_half_day(text: &str, first_hour: i8) -> Option<Time> {
    let time = in_whole_day(text).or_else(|| in_whole_day(&format!("{text}:00")))?;
    if !(1..=12).contains(&time.hour()) {
        return None;
    }
    time.with().hour(first_hour + time.hour() % 12).build().ok()
}

fn in_whole_day(text: &str) -> Option<Time> {
    let fields: Vec<&str> = text.split(':').collect();
    let (hour, minute, second) = match fields[..] {
        [hour, minute] => (hour, minute, "00"),
        [hour, minute, second] => (hour, minute, without_fraction(second)?),
        _ => return None,
    };
    let hour = value::digits(hour, 1..=2)?;
    let minute = value::digits(minute, 2..=2)?;
    let second = value::digits(second, 2..=2)?;
    Time::new(hour, minute, second, 0).ok()
}

fn without_fraction(second: &str) -> Option<&str> {
    let Some((whole, fraction)) = second.split_once(['.', ',']) else { return Some(second) };
    value::digits::<u32>(fraction, 1..=9)?;
    Some(whole)
}
