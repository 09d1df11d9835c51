//! Some days of the week with their times, as in `Mon-Fri 06:30-07:00`.

use std::fmt;
use std::ops::Range;

pub const MINUTE: i64 = 60;
pub const DAY: i64 = 24 * 60 * MINUTE;

pub const DAY_NAMES: [&str; 7] =
    ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

/// For each day from Monday on, whether it is meant.
pub type Days = [bool; 7];

pub const EVERY_DAY: Days = [true; 7];
pub const WHOLE_DAY: Range<i64> = 0..DAY;

#[derive(Debug)]
pub struct Rule {
    pub days: Days,
    /// In seconds from midnight. One that is overnight ends after [`DAY`], and none is longer than that.
    pub times: Vec<Range<i64>>,
}

impl Rule {
    /// In seconds from the beginning of Monday.
    pub fn spans_of_the_week(&self) -> Vec<Range<i64>> {
        let mut spans = Vec::new();
        for day in (0..7).filter(|&day| self.days[day]) {
            let midnight = day as i64 * DAY;
            for time in &self.times {
                spans.push(midnight + time.start..midnight + time.end);
            }
        }
        spans
    }

    /// Joins the times that touch, unless the result could not be written as two times of day.
    fn tidy_times(&mut self) {
        let joined = joined(self.times.clone());
        if joined.iter().all(|time| time.end - time.start < DAY || *time == WHOLE_DAY) {
            self.times = joined;
        }
    }
}

/// The same schedule in order, with one rule for days that are alike. It never has more times.
pub fn tidied(rules: Vec<Rule>) -> Vec<Rule> {
    let mut tidy: Vec<Rule> = Vec::new();
    for mut rule in rules {
        rule.tidy_times();
        // What two rules make together may be like a third.
        while let Some(index) =
            tidy.iter().position(|it| it.days == rule.days || it.times == rule.times)
        {
            let like = tidy.remove(index);
            if like.times == rule.times {
                rule.days = std::array::from_fn(|day| rule.days[day] || like.days[day]);
            } else {
                rule.times.extend(like.times);
                rule.tidy_times();
            }
        }
        tidy.push(rule);
    }
    tidy.sort_by_key(|rule| (rule.days.iter().position(|&is_meant| is_meant), rule.times[0].start));
    tidy
}

/// `spans` in order, with those that touch or overlap made one.
pub fn joined<T: Copy + Ord>(mut spans: Vec<Range<T>>) -> Vec<Range<T>> {
    spans.sort_by_key(|span| span.start);
    let mut joined: Vec<Range<T>> = Vec::new();
    for span in spans {
        match joined.last_mut() {
            Some(last) if span.start <= last.end => last.end = last.end.max(span.end),
            _ => joined.push(span),
        }
    }
    joined
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let times: Vec<String> = self.times.iter().map(spell_span).collect();
        if self.days == EVERY_DAY {
            f.write_str(&times.join(", "))
        } else if self.times == [WHOLE_DAY] {
            f.write_str(&spell_days(self.days))
        } else {
            write!(f, "{} {}", spell_days(self.days), times.join(", "))
        }
    }
}

/// Three days or more in a row are a range, which may go over Sunday. Not all days may be meant.
fn spell_days(days: Days) -> String {
    let name = |day: usize| &DAY_NAMES[day % 7][..3];
    let mut parts = Vec::new();
    for first in (0..7).filter(|&day| days[day] && !days[(day + 6) % 7]) {
        let count = (first..first + 7).take_while(|day| days[day % 7]).count();
        let last = first + count - 1;
        parts.push(match count {
            1 => name(first).to_owned(),
            2 => format!("{},{}", name(first), name(last)),
            _ => format!("{}-{}", name(first), name(last)),
        });
    }
    parts.join(",")
}

fn spell_span(span: &Range<i64>) -> String {
    if span.end - span.start == MINUTE {
        return spell_time(span.start);
    }
    let end = if span.end > DAY { span.end - DAY } else { span.end };
    format!("{}-{}", spell_time(span.start), spell_time(end))
}

fn spell_time(seconds: i64) -> String {
    let minutes = seconds / MINUTE;
    match seconds % MINUTE {
        0 => format!("{:02}:{:02}", minutes / 60, minutes % 60),
        rest => format!("{:02}:{:02}:{rest:02}", minutes / 60, minutes % 60),
    }
}
