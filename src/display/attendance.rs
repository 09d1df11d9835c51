//! Whether a page rests, by its `when` and by any skip, and until when that holds.

use std::time::{Duration, Instant};

use jiff::{SignedDuration, Timestamp};

use crate::clock::{Span, WallClock, When};

/// How long a page comes back for, if its span has ended during a snooze.
const AFTER_SNOOZE: SignedDuration = SignedDuration::from_mins(1);

/// A reason to rest within a span. It is told by the calendar and never runs out, so that it still
/// holds after a restart, and after a boot with the clock in the past.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Skip {
    /// For the span that this moment lies in, since `skip` was written then.
    Stopped(Timestamp),
    /// The same, since the last turn of `repeat` was over then.
    Spent(Timestamp),
    Snoozed {
        from: Timestamp,
        until: Timestamp,
    },
}

/// Where a page stands, until a moment at which it has to be looked at again.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    TakesPart { until: Timestamp },
    Rests { until: Timestamp },
}

pub struct Attendance {
    skip: Option<Skip>,
    standing: Standing,
    /// When `standing` ends.
    due: Option<Instant>,
}

impl Default for Attendance {
    fn default() -> Self {
        Self { skip: None, standing: Standing::TakesPart { until: Timestamp::MAX }, due: None }
    }
}

impl Attendance {
    /// When it is next due to take part, if it rests.
    pub fn rests_until(&self) -> Option<Timestamp> {
        match self.standing {
            Standing::Rests { until } => Some(until),
            Standing::TakesPart { .. } => None,
        }
    }

    /// When it has to [`Self::look`] again.
    pub fn due(&self) -> Option<Instant> {
        self.due
    }

    pub fn skip(&self) -> Option<Skip> {
        self.skip
    }

    /// Counts from the next look on.
    pub fn set_skip(&mut self, skip: Option<Skip>) {
        self.skip = skip;
    }

    /// Whether a new skip counts. Outside a span and a snooze it does not, so
    /// that a stray press of a button neither cancels the next alarm nor brings back the last.
    pub fn may_skip(&self) -> bool {
        match (self.standing, self.skip) {
            (Standing::TakesPart { .. }, _) => true,
            (Standing::Rests { until }, Some(Skip::Snoozed { until: end, .. })) => until == end,
            (Standing::Rests { .. }, _) => false,
        }
    }

    /// Works out where it stands when the clock is as `wall` has read it. True if that is new.
    pub fn look(&mut self, when: &When, wall: &WallClock) -> bool {
        let standing =
            self.find_standing(wall.timestamp, |moment| when.span_from(moment, &wall.zone));
        let (Standing::TakesPart { until } | Standing::Rests { until }) = standing;
        let wait = Duration::try_from(until.duration_since(wall.timestamp)).unwrap_or_default();
        self.due = if until == Timestamp::MAX { None } else { wall.instant.checked_add(wait) };
        std::mem::replace(&mut self.standing, standing) != standing
    }

    fn find_standing(&self, now: Timestamp, span_from: impl Fn(Timestamp) -> Span) -> Standing {
        let mut span = span_from(now);
        match self.skip {
            Some(Skip::Stopped(moment) | Skip::Spent(moment)) if span.contains(&moment) => {
                span = span_from(span.end);
            }
            // The clock may have been set back to before the snooze.
            Some(Skip::Snoozed { from, until })
                if now < until && (from <= now || span.contains(&from)) =>
            {
                return Standing::Rests { until };
            }
            Some(Skip::Snoozed { from, until }) => {
                let own_span = span_from(from);
                let is_span_over = !(own_span.contains(&from) && own_span.contains(&until));
                let minute = until..until.saturating_add(AFTER_SNOOZE).unwrap_or(until);
                if is_span_over && minute.contains(&now) {
                    return Standing::TakesPart { until: minute.end };
                }
            }
            Some(Skip::Stopped(_) | Skip::Spent(_)) | None => {}
        }
        if span.contains(&now) {
            Standing::TakesPart { until: span.end }
        } else {
            Standing::Rests { until: span.start }
        }
    }
}
