//! A panel or a zone. It holds its own content, its pages and its queue, and passes writes and
//! time on to them. `front` chooses which of the three is seen, and paints it.

mod front;

use std::time::Instant;

use self::front::{Counted, Front};
use super::content::Content;
use super::pages::list::Pages;
use super::pages::turn::Turn;
use super::playing::blink_and_invert::BlinkAndInvert;
use super::playing::changeover::{Cause, Changeover};
use super::playing::context::{Clocks, Context};
use super::playing::player::Player;
use super::queue::Queue;
use super::screen::Screen;
use super::settings::Settings;
use super::slot::{PageId, Slot};
use super::style::Decorations;
use crate::chip::Registers;
use crate::clock::WallClock;
use crate::ticker::earliest;

/// A rectangle of the display with files of its own.
pub struct Area {
    /// The number of the panel that it is, or is part of.
    pub panel: usize,
    /// Its LEDs.
    pub screen: Screen,
    /// Its own content and settings.
    pub own: Slot,
    /// What takes turns with its own content.
    pub pages: Pages,
    /// The lines that come in front of both.
    pub queue: Queue,
    /// Plays its own content into the registers, whatever is in front.
    own_player: Option<Player>,
    /// Applies to its own content and to queued lines. A page's turn has one of its own.
    blink_and_invert: BlinkAndInvert,
    front: Front,
    changeover: Changeover,
    /// What the file `page` says.
    page: Counted<Option<PageId>>,
    /// What the file `pending` says.
    pending: Counted<usize>,
}

impl Area {
    pub fn new(panel: usize, screen: Screen, own: Slot, now: Instant) -> Self {
        Self {
            panel,
            screen,
            blink_and_invert: BlinkAndInvert::new(own.settings(), now),
            own,
            pages: Pages::default(),
            queue: Queue::default(),
            own_player: None,
            front: Front::OWN,
            changeover: Changeover::default(),
            page: Counted::default(),
            pending: Counted::default(),
        }
    }

    /// The slot of `page`, or with `None` its own. A page that is gone has none.
    pub fn slot(&self, page: Option<PageId>) -> Option<&Slot> {
        match page {
            Some(id) => self.pages.slot(id),
            None => Some(&self.own),
        }
    }

    pub fn slot_mut(&mut self, page: Option<PageId>) -> Option<&mut Slot> {
        match page {
            Some(id) => self.pages.slot_mut(id),
            None => Some(&mut self.own),
        }
    }

    /// The memory that its content takes.
    pub fn bytes(&self) -> usize {
        let pages: usize = self.pages.all().iter().map(|page| page.slot.bytes()).sum();
        self.own.bytes() + pages + self.queue.bytes()
    }

    /// Whether its own content is drawn in this digit register.
    pub fn draws_in(&self, chip: usize, digit: usize) -> bool {
        let Some(content) = self.own.content() else { return false };
        content.surface(&self.screen).covers(chip, digit)
    }

    /// Whether its own content lights any LED. If it has no content, this goes by the
    /// registers, which a register file or an overlapping area may have written.
    pub fn is_lit(&self, chain: &[Registers]) -> bool {
        if let Some(player) = &self.own_player {
            return !player.is_dark(&self.screen);
        }
        let lit = self.screen.grid.capture(|chip, digit| chain[chip].segments(digit));
        !lit.is_blank()
    }

    /// Drops its own content and leaves the LEDs as they are, for another writer to draw over.
    pub fn drop_own_content(&mut self) {
        self.own.clear();
        self.own_player = None;
        if let Some(turn) = self.pages.turn_of(None) {
            // What is now drawn in the registers is the turn's content, and may shorten it.
            turn.has_new_content = true;
            turn.player = None;
        }
        if !self.is_covered() {
            self.changeover.stop(Cause::Write);
        }
    }

    /// Replaces the content of `page`, or its own.
    pub fn show(
        &mut self,
        page: Option<PageId>,
        content: Content,
        chain: &mut [Registers],
        clocks: &Clocks,
        now: Instant,
    ) {
        let Some(slot) = self.slot_mut(page) else { return };
        let is_last_recent = slot.is_content_recent(now);
        let wall = clocks.wall.in_zone(&slot.settings().timezone);
        let content = content.started(&wall, now);
        slot.write(content.clone(), &wall, now);
        let settings = slot.settings().clone();
        let counts_turns = slot.counts_turns();

        let at = Context { screen: &self.screen, clocks, now };
        let mut continues = false;
        if page.is_none() {
            match &mut self.own_player {
                Some(player) => continues = player.replace(content.clone(), is_last_recent, at),
                None => self.own_player = self.own.play(at),
            }
            if let Some(player) = &self.own_player {
                player.paint(&self.screen, chain);
            }
        }
        if let Some(turn) = self.pages.turn_of(page) {
            turn.has_new_content = true;
            // This player is the one in view, so its answer counts.
            if let Some(player) = &mut turn.player {
                continues = player.replace(content.clone(), is_last_recent, at);
            }
            turn.is_whole = false;
            // A second alert is to be seen whole. A stream of frames would never let the turn end.
            turn.must_restart |= counts_turns && !continues && !content.is_frame();
        }

        if self.front == Front::Slot(page) {
            if content.is_frame() {
                self.changeover.stop(Cause::Write);
            } else if !continues {
                self.changeover.begin(&settings, Cause::Write, now);
            }
        }
    }

    /// Replaces the settings of `page`, or its own. They act at once on what is showing.
    pub fn configure(
        &mut self,
        page: Option<PageId>,
        settings: Settings,
        chain: &mut [Registers],
        clocks: &Clocks,
        now: Instant,
    ) {
        let at = Context { screen: &self.screen, clocks, now };
        if page.is_none() {
            self.blink_and_invert.restyle(&settings, now);
            self.queue.restyle(&settings, at);
            if let Some(player) = &mut self.own_player {
                player.restyle(&settings, at);
                player.paint(&self.screen, chain);
            }
        }
        if let Some(turn) = self.pages.turn_of(page) {
            turn.restyle(&settings, at);
        }
        if let Some(slot) = self.slot_mut(page) {
            slot.configure(settings);
        }
    }

    /// Replaces the decorations of `page`, or its own. They act at once on what is showing.
    pub fn decorate(
        &mut self,
        page: Option<PageId>,
        decorations: Decorations,
        chain: &mut [Registers],
        clocks: &Clocks,
        now: Instant,
    ) {
        let at = Context { screen: &self.screen, clocks, now };
        if let (None, Some(player)) = (page, &mut self.own_player) {
            player.redecorate(&decorations, at);
            player.paint(&self.screen, chain);
        }
        if let Some(Turn { player: Some(player), .. }) = self.pages.turn_of(page) {
            player.redecorate(&decorations, at);
        }
        if let Some(slot) = self.slot_mut(page) {
            slot.decorate(decorations);
        }
    }

    /// Shows the first line of the queue, if none is showing.
    pub fn start_queue(&mut self, clocks: &Clocks, now: Instant) {
        let at = Context { screen: &self.screen, clocks, now };
        self.queue.start_next(self.own.settings(), at);
    }

    /// When all of the content that has its turn will have been seen.
    pub fn content_end(&self) -> Option<Instant> {
        let player = self.pages.player().or(self.own_player.as_ref())?;
        Some(player.end())
    }

    /// When all of what is in front will have been seen. That may be a queued line.
    pub fn front_end(&self) -> Option<Instant> {
        match self.queue.player() {
            Some(player) => Some(player.end()),
            None => self.content_end(),
        }
    }

    /// Starts its own content again. `arrives` is when the transition that brings it in will be
    /// over. This does nothing in an area whose pages are taking turns.
    pub fn rewind(
        &mut self,
        arrives: Instant,
        chain: &mut [Registers],
        clocks: &Clocks,
        now: Instant,
    ) {
        if self.pages.turn.is_some() {
            return;
        }
        if let Some(player) = &mut self.own_player {
            player.rewind(arrives, Context { screen: &self.screen, clocks, now });
            player.paint(&self.screen, chain);
        }
    }

    /// Makes its clocks and timers look at the time again, after a step of the system's clock.
    pub fn follow_clock(&mut self, wall: &WallClock) {
        self.own.follow_clock(wall);
        for (_, slot) in self.pages.slots_mut() {
            slot.follow_clock(wall);
        }
        if let Some(player) = &mut self.own_player {
            player.forget_time(wall.instant);
        }
        if let Some(turn) = &mut self.pages.turn {
            turn.forget_time(wall.instant);
        }
    }

    /// Whether any of its slots has a timer.
    pub fn has_timer(&self) -> bool {
        let in_a_page = self.pages.all().iter().any(|page| page.slot.timer().is_some());
        in_a_page || self.own.timer().is_some()
    }

    /// The slots whose timers have reached zero since the last call. `None` is its own.
    pub fn take_finished_timers(&mut self, now: Instant) -> Vec<Option<PageId>> {
        let mut finished = Vec::new();
        if self.own.notice_zero(now) {
            finished.push(None);
        }
        for (id, slot) in self.pages.slots_mut() {
            if slot.notice_zero(now) {
                finished.push(Some(id));
            }
        }
        finished
    }

    /// Does what is due. True if content has gone: it timed out, or a queued line has been shown.
    pub fn advance(&mut self, chain: &mut [Registers], clocks: &Clocks, now: Instant) -> bool {
        let has_own_expired = self.own.has_expired(now);
        if has_own_expired {
            self.clear(None, chain);
        }
        let at = Context { screen: &self.screen, clocks, now };
        if let Some(player) = &mut self.own_player {
            if player.advance(at) {
                player.paint(&self.screen, chain);
            }
        }
        self.blink_and_invert.advance(now);
        self.changeover.advance(now);
        if let Some(turn) = &mut self.pages.turn {
            turn.advance(at);
        }
        let has_page_expired = self.pages.clear_expired(now);
        let is_line_done = self.queue.advance(self.own.settings(), at);
        has_own_expired || has_page_expired || is_line_done
    }

    /// Clears the content of `page`, or its own.
    pub fn clear(&mut self, page: Option<PageId>, chain: &mut [Registers]) {
        if let Some(id) = page {
            if let Some(slot) = self.pages.slot_mut(id) {
                slot.clear();
            }
        } else if let Some(content) = self.own.content() {
            content.surface(&self.screen).clear(chain);
            self.drop_own_content();
        }
    }

    /// Lets the timeout of `page`, or its own, count from `now`.
    pub fn restart_timeout(&mut self, page: Option<PageId>, now: Instant) {
        if let Some(slot) = self.slot_mut(page) {
            slot.restart_timeout(now);
        }
    }

    /// Lets the turns of `page`, or its own, count from now. One that is under way begins again.
    pub fn forget_turns(&mut self, page: Option<PageId>) {
        let Some(slot) = self.slot_mut(page) else { return };
        slot.forget_turns();
        let counts_turns = slot.counts_turns();
        if let Some(turn) = self.pages.turn_of(page) {
            turn.must_restart |= counts_turns;
        }
    }

    /// When [`Self::advance`] next has work.
    pub fn due(&self) -> Option<Instant> {
        earliest([
            self.own_player.as_ref().and_then(Player::due),
            self.queue.player().and_then(Player::due),
            self.own.due(),
            self.pages.due(),
            self.blink_and_invert.due(),
            self.changeover.due(),
        ])
    }
}
