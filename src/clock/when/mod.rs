//! The schedule of a page: the times of the week at which it takes part.
//!
//! - This file has the schedule, and finds its spans in the calendar.
//! - `rule` is one part of it, such as `Mon-Fri 06:30-07:00`, and `parse` reads those.
//! - `request` is a line for the file `when`, which may also be a skip.

mod parse;
mod request;
mod rule;

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use jiff::civil::{DateTime, Time};
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};

pub use self::request::WhenRequest;
use self::rule::{DAY, Rule, joined};
use crate::refusal::Refusal;

const WEEK: i64 = 7 * DAY;

/// By default it is `always`. It is cheap to clone.
#[derive(Clone, Debug, Default)]
pub struct When(Option<Arc<Schedule>>);

#[derive(Debug)]
struct Schedule {
    /// Its tidy spelling.
    text: String,
    /// In seconds from the beginning of Monday, in order. No two touch. The last may end next week.
    spans: Vec<Range<i64>>,
}

/// One span, in one week.
pub type Span = Range<Timestamp>;

impl When {
    /// Reads `always`, an empty line, or a schedule.
    pub fn parse(text: &str) -> Result<Self, Refusal> {
        let rules = rule::tidied(parse::rules(text)?);
        let spans = spans_of_the_week(&rules);
        let is_whole_week = spans.iter().any(|span| span.end - span.start >= WEEK);
        if spans.is_empty() || is_whole_week {
            return Ok(Self::default());
        }
        let parts: Vec<String> = rules.iter().map(Rule::to_string).collect();
        Ok(Self(Some(Arc::new(Schedule { text: parts.join("; "), spans }))))
    }

    pub fn is_always(&self) -> bool {
        self.0.is_none()
    }

    /// What [`Self::parse`] reads as this schedule.
    pub fn as_str(&self) -> &str {
        self.0.as_ref().map_or("always", |schedule| &schedule.text)
    }

    /// Whether the two have the same times, however those are spelled.
    pub fn has_times_of(&self, other: &Self) -> bool {
        let spans = |when: &Self| when.0.as_ref().map(|schedule| schedule.spans.clone());
        self == other || spans(self) == spans(other)
    }

    /// The span that `moment` lies in, or else the next. For `always` that is all time.
    pub fn span_from(&self, moment: Timestamp, zone: &TimeZone) -> Span {
        let Some(schedule) = &self.0 else { return Timestamp::MIN..Timestamp::MAX };
        let today = zone.to_datetime(moment).date().to_datetime(Time::midnight());
        let since_monday = i64::from(today.weekday().to_monday_zero_offset()) * DAY;
        let mut spans = Vec::new();
        for monday in [-WEEK, 0, WEEK, 2 * WEEK].map(|week| week - since_monday) {
            for span in &schedule.spans {
                spans.extend(in_calendar(today, monday + span.start..monday + span.end, zone));
            }
        }
        // Daylight saving may have moved one onto the next.
        let next = joined(spans).into_iter().find(|span| moment < span.end);
        next.unwrap_or(Timestamp::MAX..Timestamp::MAX)
    }
}

impl PartialEq for When {
    fn eq(&self, other: &Self) -> bool {
        self.as_str() == other.as_str()
    }
}

impl fmt::Display for When {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

fn spans_of_the_week(rules: &[Rule]) -> Vec<Range<i64>> {
    let mut spans = Vec::new();
    for rule in rules {
        for span in rule.spans_of_the_week() {
            // What lies past Sunday is put at the beginning, so that it meets what is there.
            spans.push(span.start.min(WEEK)..span.end.min(WEEK));
            spans.push(span.start.max(WEEK) - WEEK..span.end.max(WEEK) - WEEK);
        }
    }
    spans.retain(|span| !span.is_empty());
    let mut spans = joined(spans);
    if let [first, .., last] = &mut spans[..] {
        if first.start == 0 && last.end == WEEK {
            last.end += first.end;
            spans.remove(0);
        }
    }
    spans
}

/// The span that is these `seconds` after `midnight` on the clocks of `zone`. A time that daylight
/// saving skips is read an hour later, and one that it repeats as the first, just as `timer` does.
fn in_calendar(midnight: DateTime, seconds: Range<i64>, zone: &TimeZone) -> Option<Span> {
    let at = |seconds| {
        let local = midnight.checked_add(SignedDuration::from_secs(seconds)).ok()?;
        zone.to_timestamp(local).ok()
    };
    let start = at(seconds.start)?;
    let end = at(seconds.end)?;
    if start < end {
        return Some(start..end);
    }
    // Only its beginning has been moved, and an alarm must still ring.
    Some(start..start.checked_add(SignedDuration::from_secs(seconds.end - seconds.start)).ok()?)
}
