//! Schedules as people type them.

use std::ops::Range;

use super::rule::{DAY, DAY_NAMES, Days, EVERY_DAY, MINUTE, Rule, WHOLE_DAY};
use crate::clock::time_of_day::parse_time;
use crate::refusal::{Quoted, Refusal};
use crate::syntax::text::{ROW_BREAK, is_blank};
use crate::syntax::value;

const MAX_SPANS: usize = 64;

const FORMS: &str = "always, times such as 09:00-17:00 or 6:30am, days such as Sat,Sun, or both as in \
                     Mon-Fri 06:30-07:00; Sat 08:00. To snooze, write skip 9m";

/// What people write, and what it is read as. The spaces around a dash go after that.
const RESPELLINGS: [(&str, &str); 12] = [
    ("–", "-"),
    ("—", "-"),
    ("−", "-"),
    (" to ", "-"),
    (" and ", " "),
    ("every day", "daily"),
    ("a.m.", "am"),
    ("p.m.", "pm"),
    (" am", "am"),
    (" pm", "pm"),
    (" -", "-"),
    ("- ", "-"),
];

/// A line end is as good as a semicolon.
pub fn rules(text: &str) -> Result<Vec<Rule>, Refusal> {
    let mut rules = Vec::new();
    let mut parts: Vec<&str> = text.split([';', '\n', ROW_BREAK]).map(str::trim).collect();
    parts.retain(|part| !is_blank(part));
    parts.dedup();
    for part in parts {
        let part = if part.eq_ignore_ascii_case("always") { "daily" } else { part };
        rules.extend(rules_of_part(part)?);
        if rules.iter().map(|rule| rule.times.len()).sum::<usize>() > MAX_SPANS {
            return Err(Refusal::invalid(format!("the limit is {MAX_SPANS} spans")));
        }
    }
    Ok(rules)
}

/// Days come before their times. Further days may follow without a semicolon if that is clear, as
/// in `Mon 9am, Tue 10am`. It is not in `9am Mon`, which might be meant for Monday alone.
fn rules_of_part(part: &str) -> Result<Vec<Rule>, Refusal> {
    let mut rules: Vec<Rule> = Vec::new();
    let mut days = None;
    let mut times = Vec::new();
    for word in words(part) {
        let Some(more_days) = parse_days(&word) else {
            times.push(parse_span(&word)?);
            continue;
        };
        if !times.is_empty() {
            let days = days.take().ok_or_else(|| unclear(part))?;
            rules.push(Rule { days, times: std::mem::take(&mut times) });
        }
        let earlier: Days = days.unwrap_or_default();
        days = Some(std::array::from_fn(|day| earlier[day] || more_days[day]));
    }
    if times.is_empty() {
        if days.is_none() || !rules.is_empty() {
            return Err(unclear(part));
        }
        times.push(WHOLE_DAY);
    }
    rules.push(Rule { days: days.unwrap_or(EVERY_DAY), times });
    Ok(rules)
}

fn unclear(part: &str) -> Refusal {
    Refusal::invalid(format!(
        "{} is not clear; put days before their times, and a semicolon before other days, as in \
         Mon-Fri 06:30-07:00; Sun",
        Quoted(part)
    ))
}

/// Each is some days or a span, in lower case.
fn words(part: &str) -> Vec<String> {
    let spaced: Vec<&str> = part.split_whitespace().collect();
    let mut text = spaced.join(" ").to_lowercase();
    for (written, plain) in RESPELLINGS {
        text = text.replace(written, plain);
    }
    text.split([' ', ',', '&']).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

fn parse_days(word: &str) -> Option<Days> {
    let word = word.strip_suffix(':').unwrap_or(word);
    let (first, last) = match word {
        "daily" | "everyday" => ("mon", "sun"),
        "weekday" | "weekdays" => ("mon", "fri"),
        "weekend" | "weekends" => ("sat", "sun"),
        _ => word.split_once('-').unwrap_or((word, word)),
    };
    let first = parse_day(first)?;
    let after_first = |day: usize| (day + 7 - first) % 7;
    let last = parse_day(last)?;
    Some(std::array::from_fn(|day| after_first(day) <= after_first(last)))
}

/// Any beginning of a name will do, from two letters on. So will `Mondays`, `Weds` and `Thu.`.
fn parse_day(word: &str) -> Option<usize> {
    let word = word.strip_suffix('.').unwrap_or(word);
    let stem = word.strip_suffix('s').unwrap_or(word);
    let begins_with_it =
        |name: &&str| name.get(..stem.len()).is_some_and(|start| start.eq_ignore_ascii_case(stem));
    DAY_NAMES.iter().position(begins_with_it).filter(|_| stem.len() >= 2)
}

fn parse_span(word: &str) -> Result<Range<i64>, Refusal> {
    let refusal = || value::refuse(word, FORMS);
    let Some((start, end)) = word.split_once('-') else {
        let start = parse_seconds(word).ok_or_else(refusal)?;
        return Ok(start..start + MINUTE);
    };
    let may_share_am_or_pm = end.ends_with('m') && !start.ends_with('m') && !start.starts_with('0');
    let start = parse_seconds(start).ok_or_else(refusal)?;
    let end = parse_seconds(end).ok_or_else(refusal)?;
    // `1:00-5:00pm` may begin at night or in the afternoon, but `9:00-5:00pm` is clear.
    if may_share_am_or_pm && start < DAY / 2 && (end - start).rem_euclid(DAY) > DAY / 2 {
        let cause = format!("{} is not clear; give both times am or pm", Quoted(word));
        return Err(Refusal::invalid(cause));
    }
    if start == end || start == end + DAY {
        let cause =
            format!("the two times of {} must differ; a whole day is 00:00-24:00", Quoted(word));
        return Err(Refusal::invalid(cause));
    }
    Ok(if end < start { start..end + DAY } else { start..end })
}

/// From midnight.
fn parse_seconds(text: &str) -> Option<i64> {
    if text == "24:00" {
        return Some(DAY);
    }
    let time = parse_time(text)?;
    Some(
        (i64::from(time.hour()) * 60 + i64::from(time.minute())) * MINUTE
            + i64::from(time.second()),
    )
}
