//! What a line for `when` asks for.

use jiff::SignedDuration;

use super::When;
use crate::clock::length::parse_length;
use crate::refusal::Refusal;
use crate::syntax::value;

/// Lines whose endings, between them, complete the beginning of any usual line. The odd times are
/// so that an ending does not repeat the time that a span begins with.
const EXAMPLES: [&str; 16] = [
    "always",
    "skip 1 minutes",
    "1 hours",
    "1 seconds",
    "1 days",
    "monday to tuesday 1pm",
    "wednesday and 1pm",
    "thursday 1pm",
    "friday 1pm",
    "saturday 1pm",
    "sunday 1pm",
    "weekdays 1pm",
    "weekends 1pm",
    "every day daily 1 p.m.",
    "1 to 00:01:01",
    "24:00",
];

pub enum WhenRequest {
    Schedule(When),
    /// Rest until the next span.
    Skip,
    /// Rest for this long.
    Snooze(SignedDuration),
}

impl WhenRequest {
    pub fn parse(line: &str) -> Result<Self, Refusal> {
        let lowercase = line.trim().to_ascii_lowercase();
        let Some(length) = lowercase.strip_prefix("skip") else {
            return When::parse(line).map(Self::Schedule);
        };
        if length.is_empty() {
            return Ok(Self::Skip);
        }
        match parse_length(length.trim()) {
            Some(length) => Ok(Self::Snooze(length)),
            None => Err(value::refuse(line.trim(), "skip alone, or with a length as in skip 9m")),
        }
    }

    /// Refuses the beginning of a line if no ending could make it valid.
    pub fn check_unfinished(line: &str) -> Result<(), Refusal> {
        value::check_beginning(line, &EXAMPLES, Self::parse)
    }
}
