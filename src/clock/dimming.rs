//! The schedule of the file `dimming`, and which of its entries is in force.

use std::collections::BTreeSet;
use std::fmt;

use jiff::Timestamp;
use jiff::civil::{Date, Time};
use jiff::tz::{AmbiguousOffset, TimeZone};

use super::time_of_day::parse_time;
use crate::refusal::{Quoted, Refusal};
use crate::syntax::text::{ROW_BREAK, is_blank};
use crate::syntax::value;

/// One for each quarter of an hour.
const MAX_ENTRIES: usize = 96;

/// The highest brightness. The lowest is 0.
const BRIGHTEST: u8 = 15;

const FORMS: &str = "times of day, each with a brightness from 0 to 15 or off, \
                     as in 07:00=8 22:00=0 01:00=off";

/// What the display is set to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    /// On, with a brightness up to [`BRIGHTEST`].
    Brightness(u8),
    Off,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DimmingEntry {
    pub time: Time,
    pub level: Level,
}

/// An entry on one day.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub entry: DimmingEntry,
    pub begins: Timestamp,
}

/// A schedule that repeats every day. By default it has no entries.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct DimmingSchedule {
    /// Sorted by their times.
    entries: Vec<DimmingEntry>,
}

impl DimmingSchedule {
    /// Reads the lines of one write, which have a [`ROW_BREAK`] between them. They make one schedule,
    /// unless each is a whole schedule and they share a time. Then the last one counts.
    pub fn parse(text: &str) -> Result<Self, Refusal> {
        let lines = distinct_lines(text);
        let mut schedules = Self::parse_each(&lines)?;
        if schedules.iter().all(Self::is_whole) && share_a_time(&schedules) {
            return Ok(schedules.pop().unwrap_or_default());
        }
        Self::parse_line(&lines.join(" "))
    }

    fn parse_each(lines: &[&str]) -> Result<Vec<Self>, Refusal> {
        lines.iter().map(|line| Self::parse_line(line)).collect()
    }

    /// Whether it changes anything in the course of a day. One entry alone is taken for a part.
    fn is_whole(&self) -> bool {
        self.entries.len() > 1
    }

    /// Reads entries that are split by spaces or commas. An empty line has none.
    fn parse_line(line: &str) -> Result<Self, Refusal> {
        let mut entries: Vec<DimmingEntry> = Vec::new();
        for word in words(line) {
            let entry = parse_entry(&word).ok_or_else(|| value::refuse(&word, FORMS))?;
            if entries.iter().any(|earlier| earlier.time == entry.time) {
                let cause = format!("the time of {} is given twice; keep one", Quoted(&word));
                return Err(Refusal::invalid(cause));
            }
            if entries.len() == MAX_ENTRIES {
                return Err(Refusal::invalid(format!("the limit is {MAX_ENTRIES} times a day")));
            }
            entries.push(entry);
        }
        entries.sort_by_key(|entry| entry.time);
        Ok(Self { entries })
    }

    /// Refuses `text` if no ending of its last line could make it valid.
    pub fn check_unfinished(text: &str) -> Result<(), Refusal> {
        let (earlier, last) = text.rsplit_once(ROW_BREAK).unwrap_or(("", text));
        // The odd times are so that an ending does not repeat a time that the line has.
        value::check_beginning(last, &["00:01:01=off", "24:00=1", "1 am=0%"], Self::parse_line)?;

        let lines = distinct_lines(earlier);
        if Self::parse_each(&lines)?.iter().all(Self::is_whole) {
            // The last line may yet become a whole schedule too, which replaces them.
            return Ok(());
        }
        let may_become_a_repeat = lines.iter().any(|line| line.starts_with(last.trim()));
        let has_whole_entries = Self::parse_line(last).is_ok();
        let settled = if has_whole_entries && !may_become_a_repeat { text } else { earlier };
        Self::parse(settled).map(drop)
    }

    /// The entry that began last, up to `now`. `None` if there are no entries.
    pub fn in_force(&self, now: Timestamp, zone: &TimeZone) -> Option<Occurrence> {
        self.around(now, zone).into_iter().rfind(|occurrence| occurrence.begins <= now)
    }

    /// `entry` if that sets a brightness, and otherwise the last one before it that does.
    pub fn last_brightness(&self, entry: DimmingEntry) -> Option<DimmingEntry> {
        let mut with_brightness = self.entries.iter().filter(|other| other.level != Level::Off);
        let today = with_brightness.clone().rfind(|other| other.time <= entry.time);
        let yesterday = with_brightness.next_back();
        today.or(yesterday).copied()
    }

    /// When the next entry begins.
    pub fn next_change(&self, now: Timestamp, zone: &TimeZone) -> Option<Timestamp> {
        let beginnings = self.around(now, zone).into_iter().map(|occurrence| occurrence.begins);
        beginnings.filter(|&begins| begins > now).min()
    }

    /// The entries of yesterday, today and tomorrow, in order.
    fn around(&self, now: Timestamp, zone: &TimeZone) -> Vec<Occurrence> {
        let today = zone.to_datetime(now).date();
        let mut occurrences = Vec::new();
        for date in [today.yesterday(), Ok(today), today.tomorrow()].into_iter().flatten() {
            for &entry in &self.entries {
                if let Some(begins) = beginning(date, entry.time, zone) {
                    occurrences.push(Occurrence { entry, begins });
                }
            }
        }
        occurrences
    }
}

/// When it first is `time` on `date`. If daylight saving skips that time, it is when the clocks jump.
fn beginning(date: Date, time: Time, zone: &TimeZone) -> Option<Timestamp> {
    let candidates = zone.to_ambiguous_timestamp(date.to_datetime(time));
    let is_skipped = matches!(candidates.offset(), AmbiguousOffset::Gap { .. });
    let earliest = candidates.earlier().ok()?;
    if is_skipped {
        return zone.following(earliest).next().map(|jump| jump.timestamp());
    }
    Some(earliest)
}

/// The lines of `text` that are not empty. One that is repeated says nothing new, so only its last
/// place counts.
fn distinct_lines(text: &str) -> Vec<&str> {
    let mut seen = BTreeSet::new();
    let mut lines = Vec::new();
    for line in text.rsplit(ROW_BREAK).map(str::trim) {
        if !is_blank(line) && seen.insert(line) {
            lines.push(line);
        }
    }
    lines.reverse();
    lines
}

fn share_a_time(schedules: &[DimmingSchedule]) -> bool {
    let mut times = BTreeSet::new();
    for entry in schedules.iter().flat_map(|schedule| &schedule.entries) {
        if !times.insert(entry.time) {
            return true;
        }
    }
    false
}

/// The entries of a line in lower case. Spaces around `=`, or before `am`, `pm` and `%`, split none.
fn words(line: &str) -> Vec<String> {
    let line = line.to_ascii_lowercase();
    let mut words: Vec<String> = Vec::new();
    for piece in line.split(|c: char| c.is_whitespace() || c == ',' || c == ';') {
        let goes_on = ["=", "%", "am", "pm"].iter().any(|start| piece.starts_with(start));
        match words.last_mut() {
            Some(last) if goes_on || last.ends_with('=') => last.push_str(piece),
            _ if piece.is_empty() => {}
            _ => words.push(piece.to_owned()),
        }
    }
    words
}

fn parse_entry(word: &str) -> Option<DimmingEntry> {
    let (time, level) = word.split_once('=')?;
    let time = if time == "24:00" { Time::midnight() } else { parse_time(time)? };
    let level = match level {
        "off" => Level::Off,
        _ => Level::Brightness(value::step_up_to(level, BRIGHTEST)?),
    };
    Some(DimmingEntry { time, level })
}

/// The line that [`DimmingSchedule::parse`] reads as this schedule.
impl fmt::Display for DimmingSchedule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, DimmingEntry { time, level }) in self.entries.iter().enumerate() {
            let space = if index == 0 { "" } else { " " };
            write!(f, "{space}{:02}:{:02}", time.hour(), time.minute())?;
            if time.second() != 0 {
                write!(f, ":{:02}", time.second())?;
            }
            match level {
                Level::Brightness(intensity) => write!(f, "={intensity}")?,
                Level::Off => write!(f, "=off")?,
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn schedules_as_people_type_them() {
        for line in [
            "07:00=15 22:30=0 00:00=off",
            "22:30=0,7:00=15,24:00=OFF",
            " 7:00 = 15;  22:30 =0, 0:00= off, ",
            "7am=100% 10:30 PM=0 % 12am=off",
        ] {
            let schedule = DimmingSchedule::parse(line).unwrap();
            assert_eq!(schedule.to_string(), "00:00=off 07:00=15 22:30=0");
            for end in 0..line.len() {
                assert_eq!(DimmingSchedule::check_unfinished(&line[..end]), Ok(()), "{line}");
            }
        }
    }

    #[test]
    fn a_refusal_names_the_entry() {
        for (line, words) in [
            ("07:00=8 25:00=0", "\"25:00=0\" is not valid"),
            ("07:00=16", "from 0 to 15 or off"),
            ("7=8", "as in 07:00=8"),
            ("07:00", "as in 07:00=8"),
            ("07:00=8 7:00=2", "twice"),
        ] {
            let cause = DimmingSchedule::parse(line).unwrap_err().cause;
            assert!(cause.contains(words), "{cause}");
        }
    }
}
