//! One turn of a page, or of an area's own content among its pages.

use std::sync::Arc;
use std::time::Instant;

use crate::display::playing::blink_and_invert::BlinkAndInvert;
use crate::display::playing::context::Context;
use crate::display::playing::player::Player;
use crate::display::settings::Settings;
use crate::display::slot::{PageId, Slot};
use crate::ticker::{earliest, milliseconds};

/// When a turn ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// Nothing else has content, so it stays. Its time begins when that changes.
    Open,
    /// It ends at `planned`. New content may bring that forward, as far as `soonest`.
    At { planned: Instant, soonest: Instant },
    /// Only a write ends it.
    Held,
}

pub struct Turn {
    /// `None` for the area's own content.
    pub page: Option<(PageId, Arc<str>)>,
    /// The registers go on as if there were no pages, so own content too has a player here, which
    /// starts at the beginning. Without one, the registers show.
    pub player: Option<Player>,
    /// Those of a page. Own content has the area's.
    pub blink_and_invert: BlinkAndInvert,
    pub end: End,
    /// Own content that was asked for although it was dark is not skipped.
    pub may_be_dark: bool,
    /// Whether it took over content that was showing already, and did not start that again.
    pub is_in_place: bool,
    /// Whether it has got new content since its end was planned.
    pub has_new_content: bool,
    /// Since when something has been in front of it.
    paused: Option<Instant>,
}

impl Turn {
    /// The turn of own content that is showing already, and is not disturbed.
    pub fn in_place() -> Self {
        Self {
            page: None,
            player: None,
            blink_and_invert: BlinkAndInvert::default(),
            end: End::Open,
            may_be_dark: false,
            is_in_place: true,
            has_new_content: false,
            paused: None,
        }
    }

    /// At the beginning of the content of `slot`.
    pub fn begin(page: Option<(PageId, Arc<str>)>, slot: &Slot, at: Context) -> Self {
        let blink_and_invert =
            page.as_ref().map(|_| BlinkAndInvert::new(slot.settings(), at.now)).unwrap_or_default();
        Self {
            page,
            player: slot.play(at),
            blink_and_invert,
            is_in_place: false,
            ..Self::in_place()
        }
    }

    pub fn id(&self) -> Option<PageId> {
        self.page.as_ref().map(|(id, _)| *id)
    }

    /// Plans its end, for content that will have been `seen` by then. A turn that is paused cannot
    /// know that yet, and stays open.
    pub fn start_timing(&mut self, settings: &Settings, seen: Instant, now: Instant) {
        if settings.duration_ms == 0 {
            self.end = End::Held;
        } else if self.paused.is_none() {
            let soonest = now + milliseconds(settings.duration_ms);
            self.end = End::At { planned: seen.max(soonest), soonest };
            self.has_new_content = false;
        }
    }

    /// Brings its end forward if its new content will have been `seen` sooner. That content still
    /// gets a moment to be read. The end never moves back, so a busy writer gains nothing.
    pub fn shorten(&mut self, settings: &Settings, seen: Instant, now: Instant) {
        if self.paused.is_some() {
            return;
        }
        self.has_new_content = false;
        if let End::At { planned, soonest } = &mut self.end {
            let moment = settings.hold().min(milliseconds(settings.duration_ms));
            let needed = seen.max(*soonest).max(now + moment);
            *planned = needed.min(*planned);
        }
    }

    pub fn is_paused(&self) -> bool {
        self.paused.is_some()
    }

    pub fn set_paused(&mut self, paused: bool, at: Context) {
        if paused {
            self.paused.get_or_insert(at.now);
        } else if let Some(since) = self.paused.take() {
            if let End::At { planned, soonest } = &mut self.end {
                *planned += at.now - since;
                *soonest += at.now - since;
            }
            self.player.iter_mut().for_each(|player| player.resume(since, at));
            self.blink_and_invert.advance(at.now);
        }
    }

    pub fn restyle(&mut self, settings: &Settings, at: Context) {
        self.player.iter_mut().for_each(|player| player.restyle(settings, at));
        if self.page.is_some() {
            self.blink_and_invert.restyle(settings, at.now);
        }
    }

    pub fn advance(&mut self, at: Context) {
        if self.paused.is_none() {
            self.player.as_mut().map(|player| player.advance(at));
            self.blink_and_invert.advance(at.now);
        }
    }

    fn deadline(&self) -> Option<Instant> {
        match (self.end, self.paused) {
            (End::At { planned, .. }, None) => Some(planned),
            _ => None,
        }
    }

    pub fn is_over(&self, now: Instant) -> bool {
        self.deadline().is_some_and(|end| end <= now)
    }

    pub fn due(&self) -> Option<Instant> {
        let player = self.player.as_ref().and_then(Player::due);
        earliest([self.deadline(), player, self.blink_and_invert.due()])
            .filter(|_| self.paused.is_none())
    }
}
