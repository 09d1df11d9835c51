//! Plays what the rota and the queue have chosen: it moves that on in time, and paints it.

use std::time::Instant;

use super::{Area, Front};
use crate::chip::Registers;
use crate::clock::WallClock;
use crate::display::pages::turn::{Arrival, Turn};
use crate::display::playing::blink_and_invert::BlinkAndInvert;
use crate::display::playing::changeover::Cause;
use crate::display::playing::player::Player;
use crate::display::slot::{PageId, Slot};
use crate::display::stage::Stage;
use crate::ticker::earliest;

impl Area {
    /// Brings the queued line that is showing, or else the turn, to the front, with its transition
    /// if it is new there. Says so if the turn has just come into view.
    pub fn update_front(
        &mut self,
        is_under_panel: bool,
        stage: &Stage,
        now: Instant,
    ) -> Option<Arrival> {
        if !self.rota.turn().is_some_and(Turn::has_begun) {
            self.turn_player = None;
            self.page_blink = BlinkAndInvert::default();
        }
        let line = self.queue.showing_ticket();
        let arrival = self.rota.set_covered(is_under_panel || line.is_some(), now);
        let at = stage.clocks.at(&self.screen, now);
        match arrival {
            Some(Arrival::Began) => {
                self.turn_player = self.slot_in_turn().play(at);
                if let Some(page) = self.showing() {
                    self.page_blink = BlinkAndInvert::new(page.slot.settings(), now);
                }
            }
            Some(Arrival::Resumed { covered_since }) => {
                if let Some(player) = &mut self.turn_player {
                    player.resume(covered_since, at);
                }
                self.page_blink.advance(now);
            }
            None => {}
        }

        self.page.set(self.rota.page());
        self.pending.set(self.queue.pending());
        let front = Front { line, page: self.rota.page().filter(|_| line.is_none()) };
        if front != self.front {
            self.front = front;
            self.begin_transition(Cause::Turn, stage, now);
        }
        arrival
    }

    /// Starts its own content again, unless its pages are taking turns. `arrives` is when the
    /// transition that brings it in will be over.
    pub fn rewind(&mut self, arrives: Instant, stage: &mut Stage, now: Instant) {
        if self.rota.turn().is_none() {
            self.change_players(None, stage, now, |player, at| player.rewind(arrives, at));
        }
    }

    /// When all of the content that has its turn will have been seen.
    pub fn content_end(&self) -> Option<Instant> {
        self.turn_player.as_ref().or(self.own_player.as_ref()).map(Player::end)
    }

    /// When all of what is in front will have been seen. That may be a queued line.
    pub fn front_end(&self) -> Option<Instant> {
        self.queue.player().map(Player::end).or_else(|| self.content_end())
    }

    /// Makes its clocks and timers look at the time again, after a step of the system's clock.
    pub fn follow_clock(&mut self, wall: &WallClock) {
        self.own.follow_clock(wall);
        for (_, slot) in self.pages.slots_mut() {
            slot.follow_clock(wall);
        }
        for player in self.own_player.iter_mut().chain(&mut self.turn_player) {
            player.forget_time(wall.instant);
        }
    }

    /// Does what is due. True if a slot had something due, or a queued line is done.
    pub fn advance(&mut self, stage: &mut Stage, now: Instant) -> bool {
        let mut has_changed = false;
        if self.slots().any(|slot| slot.due().is_some_and(|due| due <= now)) {
            let pages: Vec<_> = self.pages.all().iter().map(|page| Some(page.id)).collect();
            for page in [None].into_iter().chain(pages) {
                self.advance_slot(page, stage, now);
            }
            has_changed = true;
        }
        let at = stage.clocks.at(&self.screen, now);
        if let Some(player) = &mut self.own_player {
            if player.advance(at) {
                player.paint(&self.screen, &mut stage.chain);
            }
        }
        if self.rota.turn().is_some_and(Turn::is_in_view) {
            if let Some(player) = &mut self.turn_player {
                player.advance(at);
            }
            self.page_blink.advance(now);
        }
        self.own_blink.advance(now);
        self.changeover.advance(now);
        has_changed |= self.queue.advance(at);
        has_changed
    }

    /// Takes note if the timer of `page`, or its own, has ended. Clears content that has timed out,
    /// and passes an edge of its schedule.
    fn advance_slot(&mut self, page: Option<PageId>, stage: &mut Stage, now: Instant) {
        let Some(slot) = self.slot_mut(page) else { return };
        if slot.attendance().due().is_some_and(|edge| edge <= now) {
            slot.follow_schedule(&stage.clocks.root(now));
        }
        if slot.notice_zero(now) {
            self.rota.note_ended_timer(page);
        }
        if self.slot(page).is_some_and(|slot| slot.has_expired(now)) {
            self.clear(page, &mut stage.chain);
        }
    }

    /// Whether its turn has run out, or its own content lies over zones. A zone's own turn depends
    /// on whether its LEDs are lit, and each step of that content may change that.
    pub fn may_change_turns(&self, now: Instant) -> bool {
        let has_run_out = self.rota.turn().and_then(Turn::due).is_some_and(|end| end <= now);
        has_run_out || (self.own_player.is_some() && !self.zones.is_empty())
    }

    /// When it next has to advance.
    pub fn due(&self) -> Option<Instant> {
        let mut of_turn = None;
        if let Some(turn) = self.rota.turn().filter(|turn| turn.is_in_view()) {
            let next_frame = self.turn_player.as_ref().and_then(Player::due);
            of_turn = earliest([turn.due(), next_frame, self.page_blink.due()]);
        }
        earliest([
            of_turn,
            earliest(self.slots().map(Slot::due)),
            self.own_player.as_ref().and_then(Player::due),
            self.queue.player().and_then(Player::due),
            self.own_blink.due(),
            self.changeover.due(),
        ])
    }

    /// Paints the turn of its own content, if that has a player, over a copy of the chain.
    pub fn paint_own_turn(&self, output: &mut [Registers]) {
        if let (None, Some(player)) = (self.rota.page(), &self.turn_player) {
            player.paint(&self.screen, output);
        }
    }

    /// Paints a queued line or a page over `output`. Blinking, inversion and a transition go on top.
    pub fn paint_front(&self, output: &mut [Registers]) {
        let (player, blink) = match self.front.page {
            Some(_) => (self.turn_player.as_ref(), &self.page_blink),
            None => (self.queue.player(), &self.own_blink),
        };
        if let Some(player) = player {
            player.paint(&self.screen, output);
        }
        blink.apply(&self.screen.grid, output);
        self.changeover.apply(&self.screen.grid, output);
    }
}
