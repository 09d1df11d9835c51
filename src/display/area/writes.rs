//! Passes what is written to a slot on to its players, its turn and the transition.

use std::time::Instant;

use super::{Area, Front};
use crate::display::content::Content;
use crate::display::playing::changeover::{Cause, Changeover};
use crate::display::settings::Settings;
use crate::display::slot::PageId;
use crate::display::stage::Stage;
use crate::display::style::Decorations;

impl Area {
    /// Replaces the content of `page`, or its own.
    pub fn show(
        &mut self,
        page: Option<PageId>,
        content: Content,
        stage: &mut Stage,
        now: Instant,
    ) {
        let Some(slot) = self.slot_mut(page) else { return };
        let is_last_recent = slot.is_content_recent(now);
        let wall = stage.clocks.wall.in_zone(&slot.settings().timezone);
        let content = content.started(&wall, now);
        slot.write(content.clone(), &wall, now);
        slot.count_afresh(|| stage.clocks.root(now));
        let counts_turns = slot.counts_turns();

        // The turn's player is asked last. It is the one in view, so its answer counts.
        let mut continues = false;
        self.change_players(page, stage, now, |player, at| {
            continues = player.replace(content.clone(), is_last_recent, at);
        });
        if page.is_none() && self.own_player.is_none() {
            self.own_player = self.own.play(stage.clocks.at(&self.screen, now));
            if let Some(player) = &self.own_player {
                player.paint(&self.screen, &mut stage.chain);
            }
        }

        // A stream of frames would never let a turn or a transition end.
        let is_new_message = !continues && !content.is_frame();
        if let Some(turn) = self.rota.turn_of(page) {
            turn.note_new_content();
            // A second alert is to be seen whole.
            if is_new_message && counts_turns {
                turn.begin_again();
            }
        }
        let is_in_front = self.front == Front { line: None, page };
        if is_in_front && is_new_message {
            self.begin_transition(Cause::Write, stage, now);
        } else if is_in_front && content.is_frame() {
            self.changeover.stop(Cause::Write);
        }
    }

    /// Replaces the settings of `page`, or its own. They act at once on what is showing.
    pub fn configure(
        &mut self,
        page: Option<PageId>,
        settings: Settings,
        stage: &mut Stage,
        now: Instant,
    ) {
        self.change_players(page, stage, now, |player, at| player.restyle(&settings, at));
        if page.is_none() {
            self.own_blink.restyle(&settings, now);
            self.queue.restyle(&settings, stage.clocks.at(&self.screen, now));
        } else if page == self.rota.page() {
            self.page_blink.restyle(&settings, now);
        }
        let has_no_transition = settings.transition_time().is_zero();
        if let Some(slot) = self.slot_mut(page) {
            slot.configure(settings);
            slot.follow_schedule(&stage.clocks.root(now));
        }
        if has_no_transition && self.front.page == page {
            self.changeover = Changeover::default();
        }
    }

    /// Replaces the decorations of `page`, or its own. That counts as a write for its timeout.
    pub fn decorate(
        &mut self,
        page: Option<PageId>,
        decorations: Decorations,
        stage: &mut Stage,
        now: Instant,
    ) {
        self.change_players(page, stage, now, |player, at| player.redecorate(&decorations, at));
        if let Some(slot) = self.slot_mut(page) {
            slot.decorate(decorations);
            slot.restart_timeout(now);
        }
    }

    /// Lets the turns of `page`, or its own, count from now. One that is under way begins again.
    pub fn forget_turns(&mut self, page: Option<PageId>, stage: &Stage, now: Instant) {
        let Some(slot) = self.slot_mut(page) else { return };
        slot.count_afresh(|| stage.clocks.root(now));
        let counts_turns = slot.counts_turns();
        if let Some(turn) = self.rota.turn_of(page).filter(|_| counts_turns) {
            turn.begin_again();
        }
    }
}
