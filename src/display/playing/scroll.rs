//! How far a strip that is too long for its area has moved.

use std::time::{Duration, Instant};

use super::scroll_beat::Beat;

/// The way that a strip takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    /// Round and round.
    Loop,
    /// To its end and back, with a rest at each.
    Bounce,
    /// To its end, where it rests and is done.
    Once,
}

/// A route, measured for one strip.
#[derive(Clone, Copy)]
pub struct Course {
    pub route: Route,
    /// The steps that bring the strip's end into view; at least one.
    pub overhang: usize,
    /// The steps after those, before its beginning comes in again.
    pub gap: usize,
    /// The steps of a whole loop.
    pub lap: usize,
    pub rest: Duration,
}

pub struct Scroll {
    course: Course,
    beat: Beat,
    /// The steps since its beginning was last in view.
    position: usize,
    due: Instant,
    /// When `due` was chosen.
    planned: Instant,
}

impl Scroll {
    /// At the beginning, which it leaves no sooner than `first_step`.
    pub fn new(course: Course, beat: Beat, first_step: Instant, now: Instant) -> Self {
        Self { course, position: 0, due: beat.next_from(first_step), beat, planned: now }
    }

    /// Takes the place of `earlier`, and its deadline too unless the pace has changed.
    pub fn take_over(&mut self, earlier: &Self) {
        self.position = match (earlier.course.route, self.course.route) {
            (Route::Loop, Route::Loop) | (Route::Bounce, Route::Bounce) => {
                earlier.position % self.cycle()
            }
            _ => earlier.offset().min(self.course.overhang),
        };
        if (earlier.beat.step, earlier.course.rest) == (self.beat.step, self.course.rest) {
            (self.due, self.planned) = (earlier.due, earlier.planned);
        }
    }

    fn cycle(&self) -> usize {
        match self.course.route {
            Route::Loop => self.course.lap,
            Route::Bounce | Route::Once => 2 * self.course.overhang,
        }
    }

    /// How far the strip is from its beginning.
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

    /// When its end will have been in view for long enough to be read.
    pub fn end_seen(&self) -> Instant {
        let Course { route, overhang, gap, rest, .. } = self.course;
        let after = |steps: usize| self.due + self.beat.step * steps as u32;
        match overhang.checked_sub(self.position + 1) {
            _ if route == Route::Loop => after((overhang + gap).saturating_sub(self.position)),
            Some(steps) => after(steps) + rest.max(self.beat.step),
            None => self.due,
        }
    }

    /// Whether it moved.
    pub fn advance(&mut self, now: Instant) -> bool {
        if now < self.due || self.has_arrived() {
            return false;
        }
        self.planned = now;
        if self.course.route == Route::Once {
            self.step_once(now);
        } else {
            while self.due <= now {
                self.catch_up(now);
            }
        }
        true
    }

    /// There is one chance to read it, so when it is late it is better slow than skipping text.
    fn step_once(&mut self, now: Instant) {
        self.position += 1;
        self.due = if self.has_arrived() {
            now + self.course.rest.max(self.beat.step)
        } else {
            self.beat.next_from(now + Duration::from_nanos(1))
        };
    }

    /// Takes all the steps that are due before the next rest, so that a slow bus does not slow it.
    fn catch_up(&mut self, now: Instant) {
        let (step, overhang) = (self.beat.step, self.course.overhang);
        let late = u32::try_from((now - self.due).as_nanos() / step.as_nanos());
        let mut steps = late.unwrap_or(u32::MAX).saturating_add(1);
        let mut wait = step;
        let to_rest = (overhang - self.position % overhang) as u32;
        if self.course.route == Route::Bounce && steps >= to_rest {
            (steps, wait) = (to_rest, self.course.rest.max(step));
        }
        self.position = (self.position + steps as usize % self.cycle()) % self.cycle();
        self.due = self.beat.next_from(self.due + step * (steps - 1) + wait);
    }

    /// Goes on as if no time had passed since it was `paused`.
    pub fn resume(&mut self, paused: Instant, now: Instant) {
        let wait = self.due.saturating_duration_since(paused.max(self.planned));
        (self.due, self.planned) = (self.beat.next_from(now + wait), now);
    }
}
