//! What a line for `timer` asks for.

use jiff::civil::{Date, DateTime, Time};
use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};

use crate::clock::length::{may_group_thousands, parse_length};
use crate::clock::time_of_day::parse_time;
use crate::clock::zone::parse_offset;
use crate::refusal::{Quoted, Refusal};
use crate::syntax::value;

const FORMS: &str = "a length such as 90, 25m, 1h30m or 25:00, a moment such as 2026-12-25 or \
                     2026-12-31 23:59, until 17:00, since with a moment, add with a length, or a \
                     word: up, pause, resume or toggle";

/// No form is nearly as long.
const MAX_BYTES: usize = 200;

/// Lines whose endings, between them, complete the beginning of any line that is in use.
const EXAMPLES: [&str; 14] = [
    "since 2000-01-01 00:00:00+00:00",
    "1 weeks",
    "1 days",
    "1 hours",
    "1 minutes",
    "1 seconds",
    "pause",
    "resume",
    "toggle",
    "add 1",
    "until 1:00:00",
    "up",
    "utc",
    "pm",
];

/// A line for `timer`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TimerRequest {
    Start(Goal),
    Pause,
    Resume,
    /// `Pause` for a timer that runs, and else `Resume`.
    Toggle,
    /// Changes what a timer reads by this much, which may be negative.
    Add(SignedDuration),
}

/// What a new timer is to count.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Goal {
    /// Down from this length.
    Countdown(SignedDuration),
    /// Up from this length.
    Up(SignedDuration),
    Until(Moment),
    Since(Moment),
}

/// A moment as it was written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Moment {
    /// With an offset from UTC, or in seconds since 1970.
    Exact(Timestamp),
    /// In whichever zone the area has.
    Local(DateTime),
    /// The beginning of a day in that zone.
    Day(Date),
    /// The next such time in that zone.
    Next(Time),
}

impl TimerRequest {
    pub fn parse(line: &str) -> Result<Self, Refusal> {
        let line = line.trim();
        if line.len() > MAX_BYTES {
            return Err(value::refuse(line, FORMS));
        }
        let lowercase = line.to_ascii_lowercase();
        let (word, rest) = lowercase.split_once(' ').unwrap_or((&lowercase, ""));
        let request = match (word, rest.trim()) {
            ("pause", "") => Some(Self::Pause),
            ("resume", "") => Some(Self::Resume),
            ("toggle", "") => Some(Self::Toggle),
            ("add", length) => parse_signed_length(length).map(Self::Add),
            ("up", "") => Some(Self::Start(Goal::Up(SignedDuration::ZERO))),
            ("up", length) => parse_length(length).map(Goal::Up).map(Self::Start),
            ("since", moment) => parse_moment(moment).map(Goal::Since).map(Self::Start),
            ("until", time) => parse_next_time(time).map(Goal::Until).map(Self::Start),
            _ => parse_goal(&lowercase).map(Self::Start),
        };
        request.ok_or_else(|| refusal(line))
    }

    /// Whether doing it twice is something else than doing it once.
    pub fn is_relative(self) -> bool {
        matches!(self, Self::Toggle | Self::Add(_))
    }

    /// Refuses the beginning of a line if no ending could make it valid.
    pub fn check_unfinished(line: &str) -> Result<(), Refusal> {
        value::check_beginning(line, &EXAMPLES, Self::parse)
    }
}

fn parse_goal(text: &str) -> Option<Goal> {
    match parse_moment(text) {
        Some(moment) => Some(Goal::Until(moment)),
        None => parse_length(text).map(Goal::Countdown),
    }
}

fn parse_signed_length(text: &str) -> Option<SignedDuration> {
    match text.strip_prefix('-') {
        Some(length) => Some(-parse_length(length)?),
        None => parse_length(text.strip_prefix('+').unwrap_or(text)),
    }
}

/// Reads what follows `until`. A whole moment may stand there too.
fn parse_next_time(text: &str) -> Option<Moment> {
    if text == "24:00" {
        return Some(Moment::Next(Time::midnight()));
    }
    parse_time(text).map(Moment::Next).or_else(|| parse_moment(text))
}

fn parse_moment(text: &str) -> Option<Moment> {
    if let Some(seconds) = text.strip_prefix('@') {
        return Timestamp::from_second(seconds.parse().ok()?).ok().map(Moment::Exact);
    }
    let Some((date, rest)) = text.split_once([' ', 't']) else {
        return parse_date(text).map(Moment::Day);
    };
    let date = parse_date(date)?;
    let (time, offset) = parse_time_and_offset(rest.trim())?;
    let local = date.to_datetime(time);
    match offset {
        Some(offset) => offset.to_timestamp(local).ok().map(Moment::Exact),
        None => Some(Moment::Local(local)),
    }
}

/// The three numbers of a date as they are written, in whichever order.
fn date_fields(text: &str) -> Option<[&str; 3]> {
    let fields: Vec<&str> = text.split(['-', '/', '.']).collect();
    fields.try_into().ok()
}

/// Reads a date that has its year first.
fn parse_date(text: &str) -> Option<Date> {
    let [year, month, day] = date_fields(text)?;
    let year = value::digits(year, 4..=4)?;
    let month = value::digits(month, 1..=2)?;
    let day = value::digits(day, 1..=2)?;
    // The calendar ends in 9999, and must have a day to spare in every zone.
    Date::new(year, month, day).ok().filter(|_| year < 9999)
}

/// Reads `23:59`, `23:59:30.5z` or `23:59 +01:00`.
fn parse_time_and_offset(text: &str) -> Option<(Time, Option<Offset>)> {
    if let Some(time) = text.strip_suffix('z').or(text.strip_suffix("utc")) {
        return Some((parse_time(time.trim())?, Some(Offset::UTC)));
    }
    let Some(sign) = text.find(['+', '-']) else { return Some((parse_time(text)?, None)) };
    let (time, offset) = text.split_at(sign);
    Some((parse_time(time.trim())?, Some(parse_offset(offset)?)))
}

fn refusal(line: &str) -> Refusal {
    let has_year_last = |word: &str| match date_fields(word) {
        Some([first, second, last]) => {
            let is_short = |field| value::digits::<u8>(field, 1..=2).is_some();
            is_short(first) && is_short(second) && value::digits::<u16>(last, 2..=4).is_some()
        }
        None => false,
    };
    if line.split(' ').any(has_year_last) {
        return Refusal::invalid(format!(
            "{} is ambiguous, since countries order day and month differently; \
             write year, month and day, as in 2026-12-25",
            Quoted(line)
        ));
    }
    let length = line.trim_start_matches(|c: char| !c.is_ascii_digit());
    if may_group_thousands(&length.to_ascii_lowercase()) {
        return Refusal::invalid(format!(
            "{} is ambiguous, since a comma may group thousands or begin decimals; \
             leave it out, or write a point",
            Quoted(line)
        ));
    }
    value::refuse(line, FORMS)
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;

    fn goal(line: &str) -> Goal {
        let Ok(TimerRequest::Start(goal)) = TimerRequest::parse(line) else { panic!("{line}") };
        for (end, _) in line.char_indices() {
            assert_eq!(TimerRequest::check_unfinished(&line[..end]), Ok(()), "{line}");
        }
        goal
    }

    #[test]
    fn lengths_as_people_type_them() {
        for (seconds, lines) in [
            (90, &["90", "90s", "90 S", "1m30", "1:30", "1.5m", "1,5 min", "1 min 30 sec"][..]),
            (420, &["7:00", "07:00", "0:07:00", "7 minutes"]),
            (1500, &["25m", "25 min", "25:00", "25mins"]),
            (5400, &["1h30m", "1H30", "1 hour, 30 minutes", "1:30:00", "90:00", "1.5 hrs"]),
            (371_529, &["4d 07:12:09", "4d7h12m9s"]),
            (1_209_600, &["2w", "14d", "2 weeks", "13d24"]),
            (0, &["0", "0:00"]),
        ] {
            for line in lines {
                assert_eq!(
                    goal(line),
                    Goal::Countdown(SignedDuration::from_secs(seconds)),
                    "{line}"
                );
            }
        }
    }

    /// The first five are what Python's `timedelta` prints, and the sixth is from pandas.
    #[test]
    fn lengths_as_programs_write_them() {
        for (line, milliseconds) in [
            ("0:04:59", 299_000),
            ("0:04:59.500000", 299_500),
            ("1 day, 2:00:00", 93_600_000),
            ("2 days, 0:00:00", 172_800_000),
            ("365 days, 23:59:59.250000", 31_622_399_250),
            ("0 days 00:01:30", 90_000),
            ("4:59,5", 299_500),
        ] {
            let length = SignedDuration::from_millis(milliseconds);
            assert_eq!(goal(line), Goal::Countdown(length), "{line}");
        }
        for line in ["-1 day, 23:59:59", "1 day, 2:00", "0:04:59.", "0:04.5:59", "0:04:59.5e3"] {
            assert!(TimerRequest::parse(line).is_err(), "{line}");
        }
    }

    #[test]
    fn seconds_whose_comma_may_group_thousands_are_ambiguous() {
        for line in ["3,600", "1,000", "86,400", "604,800", "3,600s", "3,600 Seconds"] {
            assert!(TimerRequest::parse(line).unwrap_err().cause.contains("ambiguous"), "{line}");
        }
        for (line, milliseconds) in [
            ("0,500", 500),
            ("3,6", 3600),
            ("3,6000", 3600),
            ("3.600", 3600),
            ("1000,500", 1_000_500),
            ("1,5 h", 5_400_000),
            ("1,250 min", 75_000),
            ("1m 30,500s", 90_500),
        ] {
            let length = SignedDuration::from_millis(milliseconds);
            assert_eq!(goal(line), Goal::Countdown(length), "{line}");
        }
    }

    #[test]
    fn moments_as_people_and_programs_write_them() {
        // `date -d 2026-12-31T23:59:30+01:00 +%s` prints this.
        let exact = Moment::Exact(Timestamp::constant(1_798_757_970, 0));
        let local = Moment::Local(date(2026, 12, 31).at(19, 5, 0, 0));
        for (moment, lines) in [
            (exact, &["@1798757970", "2026-12-31T23:59:30+01:00", "2026-12-31 22:59:30 UTC"][..]),
            (exact, &["2026-12-31T22:59:30.000Z", "2026-12-31 17:59:30 -0500"]),
            (local, &["2026-12-31 19:05", "2026-12-31t19:05:00", "2026/12/31  7:05 PM"]),
            (Moment::Day(date(2027, 3, 4)), &["2027-03-04", "2027-3-4", "2027/03/04"]),
        ] {
            for line in lines {
                assert_eq!(goal(line), Goal::Until(moment), "{line}");
                assert_eq!(goal(&format!("Since {line}")), Goal::Since(moment), "{line}");
            }
        }
    }

    #[test]
    fn words_with_a_time_or_a_length() {
        let five_pm = Goal::Until(Moment::Next(Time::constant(17, 0, 0, 0)));
        for line in ["until 17:00", "Until  5pm", "until 5:00:00 PM"] {
            assert_eq!(goal(line), five_pm, "{line}");
        }
        assert_eq!(goal("until 2027-03-04"), goal("2027-03-04"));
        assert_eq!(goal("up 45:00"), Goal::Up(SignedDuration::from_mins(45)));
        for (line, seconds) in
            [("add 1m", 60), ("ADD 60", 60), ("add +1:00", 60), ("add -30s", -30)]
        {
            assert_eq!(
                TimerRequest::parse(line),
                Ok(TimerRequest::Add(SignedDuration::from_secs(seconds)))
            );
            for (end, _) in line.char_indices() {
                assert_eq!(TimerRequest::check_unfinished(&line[..end]), Ok(()), "{line}");
            }
        }
        for line in ["until", "until 17", "until 5m", "up -5", "add", "add --5", "+1m", "toggle 1"]
        {
            assert!(TimerRequest::parse(line).is_err(), "{line}");
        }
        assert!(TimerRequest::parse("add 3,600").unwrap_err().cause.contains("ambiguous"));
    }

    #[test]
    fn a_refusal_gives_the_forms_that_work() {
        for line in [
            "soon",
            "-5",
            "25x",
            "30m1h",
            "1m1m",
            "1:60",
            "1:60:00",
            "7:00 pm",
            "1e3",
            "2026-02-30",
            "2026-12-25 24:01",
            "since",
            "since 5m",
            "200000d",
            "1s5",
            "m",
            "1..5",
        ] {
            let cause = TimerRequest::parse(line).unwrap_err().cause;
            assert!(cause.contains("such as 90, 25m"), "{line}: {cause}");
        }
        for line in ["03/04/2027", "3.4.27", "since 25-12-2026 10:00"] {
            assert!(TimerRequest::parse(line).unwrap_err().cause.contains("ambiguous"), "{line}");
            assert!(TimerRequest::check_unfinished(line).is_err(), "{line}");
        }
    }
}
