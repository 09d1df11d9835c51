//! Ends and begins turns, in all areas of a display.

use std::time::Instant;

use super::list::Interrupted;
use super::turn::{End, Turn};
use crate::display::Display;
use crate::display::area::Area;
use crate::display::playing::context::Context;
use crate::display::settings::choices::Priority;
use crate::display::slot::{PageId, Slot};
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

/// What is to become of the turn that is under way.
enum Verdict {
    GoesOn,
    /// It is over, but nothing else wants a turn. So it goes on, with no end.
    Stays,
    BeginsAgain,
    /// It gives way to a higher priority, and will start again later.
    IsInterrupted,
    Ends,
}

impl Display {
    /// Reads a value of the file `page`.
    pub fn turn_request(&self, area: usize, text: &str) -> Result<TurnRequest, Refusal> {
        let page = if let Some(page) = self.areas[area].pages.named(text) {
            if page.slot.is_empty() {
                let cause = format!("the page {} is empty; write its content first", Quoted(text));
                return Err(Refusal::invalid(cause));
            }
            Some(page.id)
        } else if text == "." {
            None
        } else if text.eq_ignore_ascii_case("next") {
            return Ok(TurnRequest::Next);
        } else {
            let accepted =
                "the name of a directory in pages, next, or . for the area's own content";
            return Err(value::refuse(text, accepted));
        };
        self.check_not_outranked(area, page)?;
        Ok(TurnRequest::Of(page))
    }

    /// Carries out a write to `page`.
    pub fn grant_turn(&mut self, index: usize, request: TurnRequest, now: Instant) {
        // A write is the only way in which a held turn can come to its end.
        if self.areas[index].pages.is_held() {
            self.count_turn(index);
        }
        match request {
            TurnRequest::Of(_) => self.begin_turn(index, request, now),
            TurnRequest::Next => self.move_on(index, now),
        }
    }

    /// Starts what comes after a turn: the turn that it interrupted, or else the following one.
    fn move_on(&mut self, index: usize, now: Instant) {
        let own = self.own_priority(index);
        let request = match self.take_interrupted(index, own) {
            Some(interrupted) => TurnRequest::Of(interrupted.page),
            None => TurnRequest::Next,
        };
        self.begin_turn(index, request, now);
    }

    /// Starts a turn in the area with this `index`.
    pub fn begin_turn(&mut self, index: usize, request: TurnRequest, now: Instant) {
        let own = self.own_priority(index);
        let area = &mut self.areas[index];
        let id = match request {
            TurnRequest::Of(id) => id,
            TurnRequest::Next => area.pages.following(own),
        };
        let at = Context { screen: &area.screen, clocks: &self.clocks, now };
        let turn = match id.and_then(|id| area.pages.get(id)) {
            Some(page) => Turn::of_page(page, at),
            None => Turn::of_own(&area.own, own.is_some(), at),
        };
        area.pages.interrupted.retain(|waiting| waiting.page != turn.page);
        area.pages.turn = Some(turn);
    }

    /// Counts the turn that is ending, if it was whole. After its last turn, content is cleared.
    fn count_turn(&mut self, index: usize) {
        let area = &mut self.areas[index];
        let Some(Turn { page, is_whole: true, .. }) = area.pages.turn else { return };
        if area.slot_mut(page).is_some_and(Slot::count_turn) {
            area.clear(page, &mut self.chain);
            self.has_changed_by_itself = true;
        }
    }

    /// Brings the turns of all areas up to date.
    pub fn choose_turns(&mut self, now: Instant) {
        // Panels come before zones, which have to know whether their panel covers them.
        for index in 0..self.areas.len() {
            let was_held = self.areas[index].pages.is_held();
            self.choose_turn(index, now);
            self.hold_queue_if_urgent(index, now);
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

    /// Ends a turn that is over, outranked or has nothing to show, and begins the next.
    fn choose_turn(&mut self, index: usize, now: Instant) {
        if self.areas[index].pages.turn.as_ref().is_some_and(|turn| turn.is_over(now)) {
            self.count_turn(index);
        }
        let area = &mut self.areas[index];
        if !area.pages.have_content() && !area.own.counts_turns() {
            area.pages.turn = None;
            area.pages.interrupted.clear();
            return;
        }
        if area.pages.turn.is_none() {
            let mut turn = Turn::in_place();
            turn.must_restart = area.own.counts_turns();
            area.pages.turn = Some(turn);
        }

        let own = self.own_priority(index);
        let verdict = judge(&self.areas[index], own, now);
        let Some(turn) = &mut self.areas[index].pages.turn else { return };
        let page = turn.page;
        match verdict {
            Verdict::GoesOn => {}
            Verdict::Stays => turn.end = End::Open,
            Verdict::BeginsAgain => self.begin_turn(index, TurnRequest::Of(page), now),
            Verdict::IsInterrupted => self.interrupt_turn(index, now),
            Verdict::Ends => self.move_on(index, now),
        }
    }

    /// Cuts short the turn in an area. It will start again when it is no longer outranked.
    pub fn interrupt_turn(&mut self, index: usize, now: Instant) {
        let pages = &mut self.areas[index].pages;
        let Some(Turn { page, may_be_dark, .. }) = pages.turn else { return };
        pages.interrupted.push(Interrupted { page, may_be_dark });
        self.move_on(index, now);
    }

    /// Whether an area is a zone that a page or a queued line of its panel hides.
    pub fn is_under_panel(&self, index: usize) -> bool {
        let panel = self.areas[index].panel;
        panel != index && self.areas[panel].is_covered()
    }

    /// Pauses a turn while something hides it: a queued line of its area or, in a zone, a page or
    /// a queued line of the panel. Otherwise the turn resumes.
    fn pause_if_covered(&mut self, index: usize, now: Instant) {
        let is_under_panel = self.is_under_panel(index);
        let area = &mut self.areas[index];
        let Some(turn) = &mut area.pages.turn else { return };
        if is_under_panel || area.queue.showing().is_some() {
            turn.pause(now);
        } else {
            turn.resume(Context { screen: &area.screen, clocks: &self.clocks, now });
        }
    }

    /// Gives a turn its end as soon as other content waits, or `repeat` counts it. New content
    /// may then shorten it.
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

        let own = self.own_priority(index);
        let area = &mut self.areas[index];
        let Some(slot) = area.slot(page) else { return };
        let needs_an_end = area.pages.following(own) != page || slot.counts_turns();
        let settings = slot.settings().clone();
        let Some(turn) = &mut area.pages.turn else { return };
        if turn.end == End::Open && needs_an_end {
            turn.plan_end(&settings, seen, now);
        } else if turn.has_new_content {
            turn.shorten(&settings, seen, now);
        }
    }
}

/// Decides about the turn in `area`. `own` is the priority of its own content, unless that is dark.
fn judge(area: &Area, own: Option<Priority>, now: Instant) -> Verdict {
    let Some(turn) = &area.pages.turn else { return Verdict::Ends };
    let Some(slot) = area.slot(turn.page) else { return Verdict::Ends };
    let has_content = match turn.page {
        Some(_) => !slot.is_empty(),
        None => own.is_some() || turn.may_be_dark,
    };
    if !has_content {
        Verdict::Ends
    } else if Some(slot.settings().priority) < area.pages.top_priority(own) {
        Verdict::IsInterrupted
    } else if turn.must_restart {
        Verdict::BeginsAgain
    } else if !turn.is_over(now) {
        Verdict::GoesOn
    } else if area.pages.following(own) == turn.page && !slot.counts_turns() {
        Verdict::Stays
    } else {
        Verdict::Ends
    }
}
