//! One turn of a page, or of an area's own content among its pages, and how long it lasts.

use std::sync::Arc;
use std::time::Instant;

use super::list::Page;
use crate::display::playing::blink_and_invert::BlinkAndInvert;
use crate::display::playing::context::Context;
use crate::display::playing::player::Player;
use crate::display::settings::Settings;
use crate::display::slot::{PageId, Slot};
use crate::ticker::{earliest, milliseconds};

/// When a turn ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// It has no end yet. It gets one as soon as other content waits, or `repeat` counts it.
    Open,
    /// It ends at `planned`. New content may bring that forward, as far as `soonest`.
    At { planned: Instant, soonest: Instant },
    /// Only a write ends it.
    Held,
}

pub struct Turn {
    /// `None` for the area's own content.
    pub page: Option<PageId>,
    /// The page's name. Turns go by name, so this finds the next even if the page is removed. It
    /// is empty for the area's own content, which comes first.
    pub name: Arc<str>,
    /// Plays the content from its beginning. If there is none, the registers show as they are.
    ///
    /// The area's own content gets a second player here. Its first one keeps drawing in the
    /// registers all the time, and may be anywhere in a scroll when the turn begins.
    pub player: Option<Player>,
    /// Used only in a page's turn. Own content blinks and inverts through the one in `Area`.
    pub blink_and_invert: BlinkAndInvert,
    pub end: End,
    /// Whether this is a turn of own content that was dark when it began. Dark content is usually
    /// skipped, but a write to `page` has asked for this turn.
    pub may_be_dark: bool,
    /// Whether it took over content that was showing already, and did not start that again.
    is_in_place: bool,
    /// Whether it has shown its content, as that was last written, from the beginning. Only such a
    /// turn counts for `repeat`.
    pub is_whole: bool,
    /// Whether it has to begin again, so that its content gets a whole turn.
    pub must_restart: bool,
    /// Whether it has got new content since its end was planned.
    pub has_new_content: bool,
    /// Since when something has been in front of it. Its time stands still meanwhile.
    paused_since: Option<Instant>,
}

impl Turn {
    /// The turn of own content that is showing already, and is not disturbed.
    pub fn in_place() -> Self {
        Self {
            page: None,
            name: Arc::default(),
            player: None,
            blink_and_invert: BlinkAndInvert::default(),
            end: End::Open,
            may_be_dark: false,
            is_in_place: true,
            is_whole: false,
            must_restart: false,
            has_new_content: false,
            paused_since: None,
        }
    }

    /// The turn of an area's `own` content, from its beginning.
    pub fn of_own(own: &Slot, is_lit: bool, at: Context) -> Self {
        Self {
            player: own.play(at),
            may_be_dark: !is_lit,
            is_in_place: false,
            is_whole: true,
            ..Self::in_place()
        }
    }

    /// The turn of a page, from its beginning.
    pub fn of_page(page: &Page, at: Context) -> Self {
        Self {
            page: Some(page.id),
            name: page.name.clone(),
            player: page.slot.play(at),
            blink_and_invert: BlinkAndInvert::new(page.slot.settings(), at.now),
            is_in_place: false,
            is_whole: true,
            ..Self::in_place()
        }
    }

    /// Whether it is just coming into view, and has no end yet.
    pub fn is_beginning(&self) -> bool {
        self.end == End::Open && !self.is_in_place && !self.is_paused()
    }

    /// Plans its end: after `duration_ms`, but not before `seen`, the moment by which all of its
    /// content will have been seen. A paused turn cannot know that moment yet, and stays open.
    pub fn plan_end(&mut self, settings: &Settings, seen: Instant, now: Instant) {
        if settings.duration_ms == 0 {
            self.end = End::Held;
        } else if !self.is_paused() {
            let soonest = now + milliseconds(settings.duration_ms);
            self.end = End::At { planned: seen.max(soonest), soonest };
            self.has_new_content = false;
        }
    }

    /// Brings its end forward if its new content will have been `seen` sooner. That content still
    /// gets a moment to be read. The end never gets later, so a busy writer gains nothing.
    pub fn shorten(&mut self, settings: &Settings, seen: Instant, now: Instant) {
        if self.is_paused() {
            return;
        }
        self.has_new_content = false;
        if let End::At { planned, soonest } = &mut self.end {
            let time_to_read = settings.hold().min(milliseconds(settings.duration_ms));
            let needed = seen.max(*soonest).max(now + time_to_read);
            *planned = needed.min(*planned);
        }
    }

    fn is_paused(&self) -> bool {
        self.paused_since.is_some()
    }

    pub fn pause(&mut self, now: Instant) {
        if !self.is_paused() {
            self.paused_since = Some(now);
        }
    }

    /// Goes on where it was paused, if it was.
    pub fn resume(&mut self, at: Context) {
        let Some(since) = self.paused_since.take() else { return };
        if let End::At { planned, soonest } = &mut self.end {
            *planned += at.now - since;
            *soonest += at.now - since;
        }
        if let Some(player) = &mut self.player {
            player.resume(since, at);
        }
        self.blink_and_invert.advance(at.now);
    }

    /// Goes on from where it is, with other settings.
    pub fn restyle(&mut self, settings: &Settings, at: Context) {
        if let Some(player) = &mut self.player {
            player.restyle(settings, at);
        }
        if self.page.is_some() {
            self.blink_and_invert.restyle(settings, at.now);
        }
    }

    /// Makes a clock look at the time again.
    pub fn forget_time(&mut self, now: Instant) {
        if let Some(player) = &mut self.player {
            player.forget_time(now);
        }
    }

    pub fn advance(&mut self, at: Context) {
        if self.is_paused() {
            return;
        }
        if let Some(player) = &mut self.player {
            player.advance(at);
        }
        self.blink_and_invert.advance(at.now);
    }

    fn planned_end(&self) -> Option<Instant> {
        match self.end {
            End::At { planned, .. } => Some(planned),
            End::Open | End::Held => None,
        }
    }

    pub fn is_over(&self, now: Instant) -> bool {
        !self.is_paused() && self.planned_end().is_some_and(|end| end <= now)
    }

    pub fn due(&self) -> Option<Instant> {
        if self.is_paused() {
            return None;
        }
        let next_frame = self.player.as_ref().and_then(Player::due);
        earliest([self.planned_end(), next_frame, self.blink_and_invert.due()])
    }
}
