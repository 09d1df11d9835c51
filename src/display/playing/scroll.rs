//! How far content that is too long for its area has moved, and when it next moves.

use std::time::{Duration, Instant};

use super::scroll_beat::Beat;

/// The way that content takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// Round and round.
    Loop,
    /// To its end and back, with a rest at each.
    Bounce,
    /// To its end, where it rests and is done.
    Once,
}

/// A route with its lengths, which are counted in steps.
#[derive(Clone, Copy)]
pub struct Course {
    pub route: Route,
    /// The steps that bring the end into view; at least one.
    pub overhang: usize,
    /// In a loop, the further steps until the beginning comes in again.
    pub gap: usize,
    /// The steps of a whole loop.
    pub lap: usize,
    /// How long it rests at an end.
    pub rest: Duration,
}

pub struct Scroll {
    course: Course,
    beat: Beat,
    /// The steps since it was last at its beginning. In a bounce this keeps rising on the way
    /// back, up to twice the overhang.
    position: usize,
    /// When it takes its next step.
    due: Instant,
    due_chosen_at: Instant,
}

impl Scroll {
    /// At the beginning, which it leaves no sooner than `first_step`.
    pub fn new(course: Course, beat: Beat, first_step: Instant, now: Instant) -> Self {
        Self { course, position: 0, due: beat.next_from(first_step), beat, due_chosen_at: now }
    }

    /// Goes on from where `earlier` was. Unless the pace has changed, the next step is not moved.
    pub fn take_over(&mut self, earlier: &Self) {
        let route = self.course.route;
        // On the same endless route, it keeps its place in the cycle. Otherwise it keeps its offset,
        // but goes no further than the end.
        self.position = if route == earlier.course.route && route != Route::Once {
            earlier.position % self.cycle()
        } else {
            earlier.offset().min(self.course.overhang)
        };
        let is_same_pace =
            earlier.beat.step == self.beat.step && earlier.course.rest == self.course.rest;
        if is_same_pace {
            self.due = earlier.due;
            self.due_chosen_at = earlier.due_chosen_at;
        }
    }

    /// The steps after which it is back at its beginning.
    fn cycle(&self) -> usize {
        match self.course.route {
            Route::Loop => self.course.lap,
            Route::Bounce | Route::Once => 2 * self.course.overhang,
        }
    }

    /// How far the content is from its beginning.
    pub fn offset(&self) -> usize {
        match self.course.route {
            Route::Bounce => self.position.min(self.cycle() - self.position),
            Route::Loop | Route::Once => self.position,
        }
    }

    /// When it takes its next step, or its last rest ends.
    pub fn due(&self) -> Instant {
        self.due
    }

    /// Whether it has no more steps to take.
    pub fn has_arrived(&self) -> bool {
        self.course.route == Route::Once && self.position == self.course.overhang
    }

    /// A rest is never shorter than a step.
    fn rest(&self) -> Duration {
        self.course.rest.max(self.beat.step)
    }

    /// When its end will have been in view for long enough to be read.
    pub fn end_seen(&self) -> Instant {
        let Course { route, overhang, gap, .. } = self.course;
        if route == Route::Loop {
            // A loop does not rest at its end. It goes on until its beginning would come in.
            let steps = (overhang + gap).saturating_sub(self.position);
            return self.due + self.beat.step * steps as u32;
        }
        if self.position >= overhang {
            return self.due;
        }
        let steps_after_the_next = overhang - self.position - 1;
        self.due + self.beat.step * steps_after_the_next as u32 + self.rest()
    }

    /// Takes the steps that are due. True if there were any.
    pub fn advance(&mut self, now: Instant) -> bool {
        if now < self.due || self.has_arrived() {
            return false;
        }
        self.due_chosen_at = now;
        if self.course.route == Route::Once {
            self.take_one_step(now);
        } else {
            while self.due <= now {
                self.catch_up(now);
            }
        }
        true
    }

    /// A queued line can be read only once. So it skips nothing, even when it is late.
    fn take_one_step(&mut self, now: Instant) {
        self.position += 1;
        self.due = if self.has_arrived() {
            now + self.rest()
        } else {
            // The nanosecond excludes a beat that falls exactly on `now`.
            self.beat.next_from(now + Duration::from_nanos(1))
        };
    }

    /// Takes all the steps that are due at once, so that the scroll keeps its speed on a slow bus.
    /// It stops at the next rest.
    fn catch_up(&mut self, now: Instant) {
        let step = self.beat.step;
        let missed = (now - self.due).as_nanos() as u64 / step.as_nanos() as u64;
        let mut steps = u32::try_from(missed + 1).unwrap_or(u32::MAX);
        let mut wait_after = step;
        let overhang = self.course.overhang;
        let steps_to_an_end = (overhang - self.position % overhang) as u32;
        if self.course.route == Route::Bounce && steps >= steps_to_an_end {
            steps = steps_to_an_end;
            wait_after = self.rest();
        }
        let cycle = self.cycle();
        self.position = (self.position + steps as usize % cycle) % cycle;
        let last_step = self.due + step * (steps - 1);
        self.due = self.beat.next_from(last_step + wait_after);
    }

    /// Goes on as if no time had passed since it was `paused`.
    pub fn resume(&mut self, paused: Instant, now: Instant) {
        // If `due` was chosen during the pause, the wait for it counts from then.
        let stopped = paused.max(self.due_chosen_at);
        let wait = self.due.saturating_duration_since(stopped);
        self.due = self.beat.next_from(now + wait);
        self.due_chosen_at = now;
    }
}
