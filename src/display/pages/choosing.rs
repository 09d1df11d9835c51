//! Ends and begins turns, in all areas of a display.

use std::time::Instant;

use super::turn::{End, Turn};
use crate::display::Display;
use crate::display::playing::context::Context;
use crate::display::slot::PageId;
use crate::refusal::{Quoted, Refusal};
use crate::syntax::value;

/// What a write to `page` asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TurnRequest {
    /// The turn of a page, or with `None` of the area's own content.
    Of(Option<PageId>),
    /// The turn that would follow.
    Next,
}

impl Display {
    /// Reads a value of the file `page`.
    pub fn turn_request(&self, area: usize, text: &str) -> Result<TurnRequest, Refusal> {
        if let Some(page) = self.areas[area].pages.named(text) {
            if page.slot.is_empty() {
                let cause = format!("the page {} is empty; write its content first", Quoted(text));
                return Err(Refusal::invalid(cause));
            }
            Ok(TurnRequest::Of(Some(page.id)))
        } else if text == "." {
            Ok(TurnRequest::Of(None))
        } else if text.eq_ignore_ascii_case("next") {
            Ok(TurnRequest::Next)
        } else {
            let accepted =
                "the name of a directory in pages, next, or . for the area's own content";
            Err(value::refuse(text, accepted))
        }
    }

    /// Starts a turn in the area with this `index`.
    pub fn begin_turn(&mut self, index: usize, request: TurnRequest, now: Instant) {
        let is_own_lit = self.is_own_lit(index);
        let area = &mut self.areas[index];
        let id = match request {
            TurnRequest::Of(id) => id,
            TurnRequest::Next => area.pages.following(is_own_lit),
        };
        let at = Context { screen: &area.screen, clocks: &self.clocks, now };
        let page = id.and_then(|id| area.pages.get(id));
        let turn = match page {
            Some(page) => Turn::of_page(page, at),
            None => Turn::of_own(&area.own, is_own_lit, at),
        };
        area.pages.turn = Some(turn);
    }

    /// Whether an area has anything to show besides its pages. For a panel, its zones count.
    fn is_own_lit(&self, index: usize) -> bool {
        if self.areas[index].is_lit(&self.chain) {
            return true;
        }
        self.layout.zones_of(index).any(|zone| {
            let zone = &self.areas[zone];
            zone.is_lit(&self.chain) || zone.pages.have_content() || zone.queue.pending() > 0
        })
    }

    /// Brings the turns of all areas up to date.
    pub fn choose_turns(&mut self, now: Instant) {
        // Panels come before zones, which have to know whether their panel covers them.
        for index in 0..self.areas.len() {
            let was_held = self.areas[index].pages.is_held();
            self.choose_turn(index, now);
            self.pause_if_covered(index, now);
            self.areas[index].update_front(now);
            self.has_changed_by_itself |= self.areas[index].pages.is_held() != was_held;
        }
        // The length of a panel's own turn depends on what its zones have chosen.
        for index in 0..self.areas.len() {
            let was_held = self.areas[index].pages.is_held();
            self.plan_end_of_turn(index, now);
            self.has_changed_by_itself |= self.areas[index].pages.is_held() != was_held;
        }
    }

    /// Ends a turn that is over or has nothing to show, and begins the next.
    fn choose_turn(&mut self, index: usize, now: Instant) {
        if !self.areas[index].pages.have_content() {
            self.areas[index].pages.turn = None;
            return;
        }
        let is_own_lit = self.is_own_lit(index);
        let pages = &mut self.areas[index].pages;
        let following = pages.following(is_own_lit);
        let page_has_content = pages.showing().is_some_and(|page| !page.slot.is_empty());
        let turn = pages.turn.get_or_insert_with(Turn::in_place);
        let has_content = match turn.page {
            Some(_) => page_has_content,
            None => is_own_lit || turn.may_be_dark,
        };
        if has_content && !turn.is_over(now) {
            return;
        }
        if has_content && following == turn.page {
            // Nothing else has content any more, so it goes on undisturbed.
            turn.end = End::Open;
        } else {
            self.begin_turn(index, TurnRequest::Of(following), now);
        }
    }

    /// Pauses a turn while something hides it: a queued line of its area or, in a zone, a page or
    /// a queued line of the panel. Otherwise the turn resumes.
    fn pause_if_covered(&mut self, index: usize, now: Instant) {
        let panel = self.areas[index].panel;
        let is_under_panel = panel != index && self.areas[panel].is_covered();
        let area = &mut self.areas[index];
        let Some(turn) = &mut area.pages.turn else { return };
        if is_under_panel || area.queue.pending() > 0 {
            turn.pause(now);
        } else {
            turn.resume(Context { screen: &area.screen, clocks: &self.clocks, now });
        }
    }

    /// Gives a turn its end as soon as other content waits, and again when it has new content.
    fn plan_end_of_turn(&mut self, index: usize, now: Instant) {
        let Some(turn) = &self.areas[index].pages.turn else { return };
        let needs_planning = turn.end == End::Open || turn.has_new_content;
        if !needs_planning {
            return;
        }
        let page = turn.page;
        // The moment by which all of the content will have been seen.
        let mut seen = self.areas[index].content_end();
        // A panel's own turn starts its zones from their beginnings, and waits for their ends.
        if page.is_none() {
            let is_beginning = turn.is_beginning();
            let arrives = now + self.areas[index].own.settings().transition_time();
            for zone in self.layout.zones_of(index) {
                if is_beginning {
                    self.areas[zone].rewind(arrives, &mut self.chain, &self.clocks, now);
                }
                seen = seen.max(self.areas[zone].front_end());
            }
        }
        let seen = seen.unwrap_or(now);

        let is_own_lit = self.is_own_lit(index);
        let area = &mut self.areas[index];
        let is_another_waiting = area.pages.following(is_own_lit) != page;
        let settings = area.slot(page).unwrap_or(&area.own).settings().clone();
        let Some(turn) = &mut area.pages.turn else { return };
        if turn.end == End::Open && is_another_waiting {
            turn.plan_end(&settings, seen, now);
        } else if turn.has_new_content {
            turn.shorten(&settings, seen, now);
        }
    }
}
