//! What is in front in an area, and how it is painted over the registers.

use std::time::Instant;

use super::Area;
use crate::chip::Registers;
use crate::display::playing::changeover::Cause;
use crate::display::queue::Ticket;
use crate::display::slot::PageId;

/// What an area shows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Front {
    /// A page, or with `None` its own content.
    Slot(Option<PageId>),
    QueuedLine(Ticket),
}

impl Front {
    pub const OWN: Self = Self::Slot(None);
}

/// A value, and how often it has changed.
#[derive(Clone, Default)]
pub struct Counted<T> {
    value: T,
    changes: u64,
}

impl<T: PartialEq> Counted<T> {
    fn set(&mut self, value: T) {
        if self.value != value {
            self.value = value;
            self.changes += 1;
        }
    }
}

impl Area {
    /// Goes up whenever another page has its turn.
    pub fn page_changes(&self) -> u64 {
        self.page.changes
    }

    /// Goes up whenever the queue gets longer or shorter.
    pub fn pending_changes(&self) -> u64 {
        self.pending.changes
    }

    /// Goes on with the counts of the `earlier` area that this one replaces.
    pub fn count_on_from(&mut self, earlier: &Self) {
        self.page = earlier.page.clone();
        self.pending = earlier.pending.clone();
        self.queue.count_on_from(&earlier.queue);
        self.own.count_on_from(&earlier.own);
        for (id, slot) in self.pages.slots_mut() {
            if let Some(earlier_slot) = earlier.pages.slot(id) {
                slot.count_on_from(earlier_slot);
            }
        }
    }

    /// Whether a page or a queued line is in front of its own content.
    pub fn is_covered(&self) -> bool {
        self.front != Front::OWN
    }

    /// Takes note of what is now in front, and begins its transition if it is new there.
    pub fn update_front(&mut self, now: Instant) {
        let page = self.pages.showing();
        self.page.set(page.map(|page| page.id));
        self.pending.set(self.queue.pending());
        let (front, settings) = match (self.queue.showing_ticket(), page) {
            (Some(ticket), _) => (Front::QueuedLine(ticket), self.own.settings()),
            (None, Some(page)) => (Front::Slot(Some(page.id)), page.slot.settings()),
            (None, None) => (Front::OWN, self.own.settings()),
        };
        // With transitions switched off, `begin` starts none and only stops one that still runs.
        if front != self.front || settings.transition_time().is_zero() {
            self.changeover.begin(settings, Cause::Turn, now);
        }
        self.front = front;
    }

    /// Paints the turn of its own content, if it has one, over a copy of the chain. In a panel, the
    /// zones are painted over that.
    pub fn paint_own_turn(&self, output: &mut [Registers]) {
        let Some(turn) = &self.pages.turn else { return };
        if turn.page.is_some() {
            return;
        }
        if let Some(player) = &turn.player {
            player.paint(&self.screen, output);
        }
    }

    /// Paints a queued line or a page over `output`, a copy of the chain. Blinking, inversion and a
    /// transition go on top.
    pub fn paint_front(&mut self, output: &mut [Registers]) {
        let grid = &self.screen.grid;
        let turn_of_page = self.pages.turn.as_ref().filter(|turn| turn.page.is_some());
        if let Some(player) = self.queue.player() {
            player.paint(&self.screen, output);
            self.blink_and_invert.apply(grid, output);
        } else if let Some(turn) = turn_of_page {
            if let Some(player) = &turn.player {
                player.paint(&self.screen, output);
            }
            turn.blink_and_invert.apply(grid, output);
        } else {
            self.blink_and_invert.apply(grid, output);
        }

        // A transition starts from the last frame, so that is kept if one may follow. With pages
        // one always may, since each page has its own setting.
        let has_transitions = !self.own.settings().transition_time().is_zero();
        let another_may_follow = has_transitions || !self.pages.all().is_empty();
        self.changeover.apply(grid, output, another_may_follow);
    }
}
