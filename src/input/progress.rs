//! One percentage, for `progress`.

use std::sync::Arc;

use super::levels;
use crate::refusal::Refusal;
use crate::syntax::text::is_blank;
use crate::syntax::value;

/// What was written to `progress`.
#[derive(Clone, Debug, PartialEq)]
pub struct Progress {
    pub line: Arc<str>,
    /// From 0 to 100.
    percent: f64,
}

impl Progress {
    /// `None` for the empty line, which removes the bar.
    pub fn parse(line: &str) -> Result<Option<Self>, Refusal> {
        if is_blank(line) {
            return Ok(None);
        }
        match levels::parse(line).as_deref() {
            Ok(&[percent]) => Ok(Some(Self { line: line.trim().into(), percent })),
            _ => Err(value::refuse(line, "one percentage, such as 42, 42.5 or 42%")),
        }
    }

    /// Refuses the beginning of a line if no ending could make it valid.
    pub fn check_unfinished(line: &str) -> Result<(), Refusal> {
        value::check_beginning(line, &levels::EXAMPLES, Self::parse)
    }

    /// How many of `columns` are lit. Anything above 0 lights one, and only 100 lights all.
    pub fn lit_columns(&self, columns: usize) -> usize {
        if self.percent <= 0.0 {
            0
        } else if self.percent >= 100.0 {
            columns
        } else {
            value::share(self.percent, columns).min(columns - 1).max(1)
        }
    }
}
