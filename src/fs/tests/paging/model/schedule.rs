//! What the manual says of `when`, for schedules that are the same every day.

/// Each from one second of the day until just before another. There are none for `always`.
pub type Spans = &'static [(u32, u32)];

const DAY: u32 = 86_400;

#[derive(Default)]
pub struct Schedule {
    pub spans: Spans,
    /// Whether it rests for the rest of this span after `skip`.
    is_stopped: bool,
    /// The same after the last turn of `repeat`.
    pub is_spent: bool,
    /// The seconds that are left of a snooze, and of the minute after one.
    snooze: u32,
    encore: u32,
    has_snooze_left_its_span: bool,
}

impl Schedule {
    pub fn new(spans: Spans) -> Self {
        Self { spans, ..Self::default() }
    }

    fn is_in_span(&self, second: u32) -> bool {
        self.spans.is_empty()
            || self.spans.iter().any(|&(start, end)| (start..end).contains(&second))
    }

    /// The second at which it is next due, if it rests.
    pub fn next(&self, second: u32) -> Option<u32> {
        if self.snooze > 0 {
            return Some(second + self.snooze);
        }
        if self.encore > 0 || (self.is_in_span(second) && !self.is_stopped && !self.is_spent) {
            return None;
        }
        let later = self.spans.iter().map(|&(start, _)| start).find(|&start| start > second);
        Some(later.unwrap_or(self.spans[0].0 + DAY))
    }

    /// `skip`, with a length or without.
    pub fn skip(&mut self, length: Option<u32>, second: u32) {
        if self.next(second).is_none() || self.snooze > 0 {
            let is_in_span = self.is_in_span(second);
            *self = Self {
                is_stopped: length.is_none() && is_in_span,
                snooze: length.unwrap_or(0),
                has_snooze_left_its_span: !is_in_span,
                ..Self::new(self.spans)
            };
        }
    }

    pub fn spend(&mut self, second: u32) {
        *self = Self { is_spent: self.is_in_span(second), ..Self::new(self.spans) };
    }

    /// Goes on to this `second`. True if the count for `repeat` starts again.
    pub fn tick(&mut self, second: u32) -> bool {
        let before = (self.next(second - 1), self.encore > 0);
        if !self.is_in_span(second) {
            (self.is_stopped, self.is_spent, self.has_snooze_left_its_span) = (false, false, true);
        }
        self.encore = self.encore.saturating_sub(1);
        if self.snooze == 1 && self.has_snooze_left_its_span {
            self.encore = 60;
        }
        self.snooze = self.snooze.saturating_sub(1);
        before != (self.next(second), self.encore > 0)
    }
}
