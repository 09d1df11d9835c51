//! What `priority` does: who may have a turn, whose turn comes back, and when a queue waits.

use std::time::Instant;

use super::list::Interrupted;
use crate::display::Display;
use crate::display::settings::choices::Priority;
use crate::display::slot::PageId;
use crate::refusal::{Quoted, Refusal};
use crate::syntax::value;

impl Display {
    /// The priority of an area's own content; `None` while it is dark, and so wants no turn. For a
    /// panel, what its zones show counts as its own.
    pub fn own_priority(&self, index: usize) -> Option<Priority> {
        let area = &self.areas[index];
        let is_zone_lit = |zone: usize| {
            let zone = &self.areas[zone];
            zone.is_lit(&self.chain) || zone.pages.have_content() || zone.queue.pending() > 0
        };
        let is_lit = area.is_lit(&self.chain) || self.layout.zones_of(index).any(is_zone_lit);
        is_lit.then_some(area.own.settings().priority)
    }

    /// Refuses a turn to `page`, or with `None` to the area's own content, if that is outranked.
    pub fn check_not_outranked(&self, index: usize, page: Option<PageId>) -> Result<(), Refusal> {
        let area = &self.areas[index];
        let Some(slot) = area.slot(page) else { return Ok(()) };
        let own = self.own_priority(index);
        let Some(top) = area.pages.top_priority(own) else { return Ok(()) };
        if slot.settings().priority >= top {
            return Ok(());
        }
        let describe = |page: Option<PageId>| match page.and_then(|id| area.pages.get(id)) {
            Some(page) => format!("the page {}", Quoted(&page.name)),
            None => "the area's own content".to_owned(),
        };
        let cause = format!(
            "{} is outranked by {}, whose priority is {}; clear that, or change a priority",
            describe(page),
            describe(area.pages.following(own)),
            value::name_of(top, &Priority::NAMES)
        );
        Err(Refusal::new(libc::EBUSY, cause))
    }

    /// The turn that was interrupted last, of those that may show again. It is taken off the list.
    pub fn take_interrupted(&mut self, index: usize, own: Option<Priority>) -> Option<Interrupted> {
        let area = &mut self.areas[index];
        let top = area.pages.top_priority(own);
        let mut list = std::mem::take(&mut area.pages.interrupted);
        // `None` for one that has nothing to show any more.
        let priority_of = |turn: &Interrupted| match turn.page {
            Some(id) => area.pages.slot(id)?.priority_if_filled(),
            None if turn.may_be_dark => Some(area.own.settings().priority),
            None => own,
        };
        list.retain(|turn| priority_of(turn).is_some());
        let place = list.iter().rposition(|turn| priority_of(turn) >= top);
        let resumed = place.map(|place| list.remove(place));
        area.pages.interrupted = list;
        resumed
    }

    /// Whether what has the turn in an area is urgent.
    pub fn shows_urgent(&self, index: usize) -> bool {
        let area = &self.areas[index];
        match area.pages.showing() {
            Some(page) => page.slot.settings().priority == Priority::Urgent,
            None => area.own.settings().priority == Priority::Urgent && area.is_lit(&self.chain),
        }
    }

    /// Makes an area's queue wait while something urgent shows there, or in its panel.
    pub fn hold_queue_if_urgent(&mut self, index: usize, now: Instant) {
        let must_wait = self.shows_urgent(index) || self.shows_urgent(self.areas[index].panel);
        let area = &mut self.areas[index];
        area.queue.set_held_back(must_wait);
        area.start_queue(&self.clocks, now);
    }
}
