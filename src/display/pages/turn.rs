//! One turn. It has one [`Holder`] for good. Its state has three parts, [`Sight`], [`Length`] and
//! [`Credit`], and only the methods in this file change them.
//!
//! ```text
//! Sight    Awaited --set_covered--> InView <--set_covered--> Covered
//!
//! Length   Open --plan--> Held or Timed
//!          Timed --measure_again, note_new_content--> Rewritten --plan--> Timed
//!          Timed or Rewritten --finish_if_due--> Over --stay--> Open
//!
//! Credit   Whole --note_new_content--> Partial
//! ```
//!
//! `new` and `begin_again` give Awaited, Open and Whole. `in_place` gives InView, Open and Partial.
//! A turn has no last state: it ends when the rota replaces it.

use std::time::Instant;

use crate::display::settings::Settings;
use crate::display::slot::PageId;
use crate::ticker::milliseconds;

/// Who has a turn.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Holder {
    Own,
    /// Own content that was given the turn while dark. Unlike `Own`, it keeps the turn while dark.
    DarkOwn,
    Page(PageId),
}

impl Holder {
    /// `None` for the area's own content.
    pub fn page(self) -> Option<PageId> {
        match self {
            Self::Own | Self::DarkOwn => None,
            Self::Page(id) => Some(id),
        }
    }
}

/// Whether it can be seen. A queued line covers it, and so does whatever covers its zone.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sight {
    /// It has been given, and will begin as soon as nothing covers it.
    Awaited,
    InView,
    /// It has begun, and its time stands still.
    Covered {
        since: Instant,
    },
}

/// When it ends.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Length {
    /// It has no end. The rota has one planned as soon as other content waits, or `repeat` counts.
    Open,
    /// Only a write ends it.
    Held,
    Timed(End),
    /// It has got new content since its end was planned, and may now end sooner.
    Rewritten(End),
    /// Its time is up, and the rota is about to decide what follows.
    Over,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct End {
    planned: Instant,
    /// How far new content may bring that forward.
    soonest: Instant,
}

/// Whether it counts for `repeat`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Credit {
    /// It shows its content, as that was last written, from the beginning.
    Whole,
    Partial,
}

/// How a turn has come into view.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arrival {
    /// For the first time. This happens once.
    Began,
    Resumed {
        covered_since: Instant,
    },
}

pub struct Turn {
    holder: Holder,
    /// Turns go by name, so this finds the next one even if the page is removed.
    name: String,
    sight: Sight,
    length: Length,
    credit: Credit,
}

impl Turn {
    /// A turn that will show its content from the beginning.
    pub fn new(holder: Holder, name: &str) -> Self {
        let name = name.to_owned();
        Self { holder, name, sight: Sight::Awaited, length: Length::Open, credit: Credit::Whole }
    }

    /// A turn for own content that is showing already, and is not to be disturbed.
    pub fn in_place(name: &str) -> Self {
        Self { sight: Sight::InView, credit: Credit::Partial, ..Self::new(Holder::Own, name) }
    }

    pub fn begin_again(&mut self) {
        *self = Self::new(self.holder, &self.name);
    }

    /// Stops its time while it is covered. Says so if it has just come into view.
    pub fn set_covered(&mut self, is_covered: bool, now: Instant) -> Option<Arrival> {
        if is_covered {
            if self.sight == Sight::InView {
                self.sight = Sight::Covered { since: now };
            }
            return None;
        }
        match std::mem::replace(&mut self.sight, Sight::InView) {
            Sight::Awaited => Some(Arrival::Began),
            Sight::InView => None,
            Sight::Covered { since } => {
                if let Length::Timed(end) | Length::Rewritten(end) = &mut self.length {
                    end.planned += now - since;
                    end.soonest += now - since;
                }
                Some(Arrival::Resumed { covered_since: since })
            }
        }
    }

    /// Takes note that its content has been written.
    pub fn note_new_content(&mut self) {
        if self.has_begun() {
            self.credit = Credit::Partial;
        }
        self.measure_again();
    }

    /// Takes note that what it shows may now take less time.
    pub fn measure_again(&mut self) {
        if let Length::Timed(end) = self.length {
            self.length = Length::Rewritten(end);
        }
    }

    /// Gives it an end, or brings that forward. Only a turn that is in view can know when all of
    /// its content will have been shown.
    pub fn plan(&mut self, settings: &Settings, all_shown_at: Instant, now: Instant) {
        let duration = milliseconds(settings.duration_ms);
        match self.length {
            Length::Open if duration.is_zero() => self.length = Length::Held,
            Length::Open if self.is_in_view() => {
                let soonest = now + duration;
                self.length = Length::Timed(End { planned: all_shown_at.max(soonest), soonest });
            }
            // The new content gets a moment to be read. The end never gets later, so a busy writer
            // gains nothing.
            Length::Rewritten(End { planned, soonest }) if self.is_in_view() => {
                let needed = all_shown_at.max(soonest).max(now + settings.hold().min(duration));
                self.length = Length::Timed(End { planned: needed.min(planned), soonest });
            }
            Length::Open
            | Length::Held
            | Length::Timed(_)
            | Length::Rewritten(_)
            | Length::Over => {}
        }
    }

    /// True if its time has just run out. This happens once.
    pub fn finish_if_due(&mut self, now: Instant) -> bool {
        let is_due = self.due().is_some_and(|end| end <= now);
        if is_due {
            self.length = Length::Over;
        }
        is_due
    }

    /// Goes on with no end once it is over, since nothing else wants a turn.
    pub fn stay(&mut self) {
        self.length = Length::Open;
    }

    pub fn holder(&self) -> Holder {
        self.holder
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn has_begun(&self) -> bool {
        self.sight != Sight::Awaited
    }

    pub fn is_in_view(&self) -> bool {
        self.sight == Sight::InView
    }

    pub fn is_whole(&self) -> bool {
        self.credit == Credit::Whole
    }

    pub fn is_open(&self) -> bool {
        self.length == Length::Open
    }

    pub fn is_over(&self) -> bool {
        self.length == Length::Over
    }

    /// Whether only a write ends it. `settings` are those of its holder.
    pub fn is_held(&self, settings: &Settings) -> bool {
        // A page that is alone has no end yet, but is held as soon as it gets a rival.
        let is_lone_page = self.is_open() && self.holder.page().is_some();
        self.length == Length::Held || (is_lone_page && settings.duration_ms == 0)
    }

    /// When its time runs out.
    pub fn due(&self) -> Option<Instant> {
        match self.length {
            Length::Timed(end) | Length::Rewritten(end) if self.is_in_view() => Some(end.planned),
            Length::Open
            | Length::Held
            | Length::Timed(_)
            | Length::Rewritten(_)
            | Length::Over => None,
        }
    }
}
