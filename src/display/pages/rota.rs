//! Whose turn it is in one area.
//!
//! Only the highest claims take part. Among those a timer that has ended comes first, then the turn
//! that was interrupted last, and then the next by name.

use std::sync::Arc;
use std::time::Instant;

use super::claims::{Claim, Claims, Entrant, OWN_NAME};
use super::request::TurnRequest;
use super::turn::{Arrival, Holder, Turn};
use crate::display::slot::PageId;

#[derive(Default)]
pub struct Rota {
    /// There is none while own content is alone.
    turn: Option<Turn>,
    /// The turns that are to start again, the latest last.
    interrupted: Vec<Holder>,
    /// The timers that have ended and have not been in view since, the latest last.
    unseen_timers: Vec<Option<PageId>>,
}

/// What a rota remembers through a restart, by the names that `page` has. Other turns come round by
/// themselves.
#[derive(Default)]
pub struct TurnMemory {
    /// The turn that lasts until a write. Own content that is lit gets the first turn anyway, so it
    /// is named only if it may be dark.
    pub held: Option<Arc<str>>,
    pub interrupted: Vec<Arc<str>>,
    pub unseen_timers: Vec<Arc<str>>,
}

impl Rota {
    pub fn turn(&self) -> Option<&Turn> {
        self.turn.as_ref()
    }

    /// The turn that is under way, if it is that of `page`.
    pub fn turn_of(&mut self, page: Option<PageId>) -> Option<&mut Turn> {
        self.turn.as_mut().filter(|turn| turn.holder().page() == page)
    }

    /// The page that has the turn; `None` for the area's own content.
    pub fn page(&self) -> Option<PageId> {
        self.turn.as_ref()?.holder().page()
    }

    /// How many wait for a turn out of their order.
    pub fn waiting(&self) -> usize {
        self.interrupted.len() + self.unseen_timers.len()
    }

    pub fn note_ended_timer(&mut self, page: Option<PageId>) {
        self.unseen_timers.retain(|&other| other != page);
        self.unseen_timers.push(page);
    }

    /// Carries out a write to `page`. That dismisses a timer which has the turn, seen or not.
    pub fn grant(&mut self, request: TurnRequest, claims: &Claims) {
        let dismissed = self.page();
        self.unseen_timers.retain(|&page| page != dismissed);
        match request {
            TurnRequest::Of(page) => self.give_turn(claims.of(page).unwrap_or(claims.own())),
            TurnRequest::Next => self.move_on(claims),
        }
    }

    /// Replaces a turn that is over, is outranked or has nothing to show.
    pub fn choose(&mut self, claims: &Claims) {
        if !claims.need_turns() {
            self.turn = None;
            self.interrupted.clear();
            // Own content is in view, but a page's timer may still be waiting to show.
            let has_ended = |page| claims.of(page).is_some_and(|timer| timer.slot.has_ended());
            self.unseen_timers.retain(|&page| page.is_some() && has_ended(page));
            return;
        }
        if self.turn.is_none() {
            self.start(claims);
        }
        let top = claims.top();
        let mut has_ended = true;
        if let Some(turn) = &mut self.turn {
            // Own content that was dark may have been written before its turn begins.
            if turn.holder() == Holder::DarkOwn && !turn.has_begun() {
                *turn = Turn::new(holder_for(claims.own()), OWN_NAME);
            }
            let claim = claim_of(turn.holder(), claims);
            if claim != Claim::Empty && claim < top {
                self.interrupted.push(turn.holder());
            }
            if turn.is_over() && !needs_an_end(turn, claims) {
                turn.stay();
            }
            has_ended = claim == Claim::Empty || claim < top || turn.is_over();
        }
        if let Some(timer) = self.pick_unseen_timer(claims) {
            self.give_turn(timer);
        } else if has_ended {
            self.move_on(claims);
        }
    }

    /// Own content has been showing so far, and so has the first turn.
    fn start(&mut self, claims: &Claims) {
        if claims.own().claim == claims.top() {
            self.interrupted.retain(|holder| holder.page().is_some());
        } else if !self.interrupted.is_empty() {
            // The daemon has just restarted. Own content was not showing, so it is not interrupted.
            return;
        }
        let is_counted = claims.own.counts_turns();
        let turn =
            if is_counted { Turn::new(Holder::Own, OWN_NAME) } else { Turn::in_place(OWN_NAME) };
        self.turn = Some(turn);
    }

    /// Picks the timer that ended last, of those that may show. The others move to `interrupted`.
    fn pick_unseen_timer<'a>(&mut self, claims: &Claims<'a>) -> Option<Entrant<'a>> {
        let mut latest: Option<Entrant> = None;
        for page in std::mem::take(&mut self.unseen_timers) {
            let Some(timer) = claims.of(page).filter(|it| it.slot.has_ended()) else { continue };
            self.unseen_timers.push(page);
            let may_show = timer.claim != Claim::Empty && timer.claim == claims.top();
            if !may_show || !timer.slot.has_reached_zero() {
                continue;
            }
            if let Some(earlier) = latest.replace(timer) {
                self.unseen_timers.retain(|&page| page != earlier.page);
                self.interrupted.retain(|holder| holder.page() != earlier.page);
                self.interrupted.push(holder_for(earlier));
            }
        }
        latest
    }

    /// Gives the turn to the one that was interrupted last, or else to the next by name.
    fn move_on(&mut self, claims: &Claims) {
        self.interrupted.retain(|&holder| claim_of(holder, claims) != Claim::Empty);
        let top = claims.top();
        let resumed = self.interrupted.iter().rfind(|&&holder| claim_of(holder, claims) >= top);
        let resumed = resumed.and_then(|holder| claims.of(holder.page()));
        let name = self.turn.as_ref().map_or(OWN_NAME, Turn::name);
        self.give_turn(resumed.unwrap_or_else(|| claims.after(name)));
    }

    fn give_turn(&mut self, entrant: Entrant) {
        self.interrupted.retain(|holder| holder.page() != entrant.page);
        self.turn = Some(Turn::new(holder_for(entrant), entrant.name));
    }

    /// See [`Turn::set_covered`]. A timer has been seen once its turn has begun.
    pub fn set_covered(&mut self, is_covered: bool, now: Instant) -> Option<Arrival> {
        let arrival = self.turn.as_mut()?.set_covered(is_covered, now);
        if arrival == Some(Arrival::Began) {
            let seen = self.page();
            self.unseen_timers.retain(|&page| page != seen);
        }
        arrival
    }

    /// Plans the end of the turn, if it needs one. See [`Turn::plan`].
    pub fn plan(&mut self, claims: &Claims, all_shown_at: Instant, now: Instant) {
        let Some(turn) = &mut self.turn else { return };
        let Some(holder) = claims.of(turn.holder().page()) else { return };
        let may_stay_open = turn.is_open() && !needs_an_end(turn, claims);
        if !may_stay_open {
            turn.plan(holder.slot.settings(), all_shown_at, now);
        }
    }

    pub fn memory(&self, claims: &Claims) -> TurnMemory {
        let mut memory = TurnMemory::default();
        if let (Some(turn), Some(entrant)) = (&self.turn, claims.of(self.page())) {
            if turn.is_held(entrant.slot.settings()) && turn.holder() != Holder::Own {
                memory.held = Some(entrant.name.into());
            }
        }
        for &holder in &self.interrupted {
            let Some(Entrant { name, slot, .. }) = claims.of(holder.page()) else { continue };
            let is_held_or_time_up = slot.settings().duration_ms == 0 || slot.has_reached_zero();
            if is_held_or_time_up && claim_of(holder, claims) != Claim::Empty {
                memory.interrupted.push(name.into());
            }
        }
        for timer in self.unseen_timers.iter().filter_map(|&page| claims.of(page)) {
            memory.unseen_timers.push(timer.name.into());
        }
        memory
    }

    /// The rota that had this `memory`, without the pages that are gone.
    pub fn recalling(memory: &TurnMemory, claims: &Claims) -> Self {
        let mut rota = Self::default();
        if let Some(held) = memory.held.as_ref().and_then(|name| claims.named(name)) {
            let holder = held.page.map_or(Holder::DarkOwn, Holder::Page);
            rota.turn = Some(Turn::new(holder, held.name));
        }
        for entrant in memory.interrupted.iter().filter_map(|name| claims.named(name)) {
            rota.interrupted.push(holder_for(entrant));
        }
        for timer in memory.unseen_timers.iter().filter_map(|name| claims.named(name)) {
            rota.note_ended_timer(timer.page);
        }
        rota
    }
}

fn holder_for(entrant: Entrant) -> Holder {
    match (entrant.page, entrant.claim) {
        (Some(id), _) => Holder::Page(id),
        (None, Claim::Wants(_)) => Holder::Own,
        (None, Claim::Empty) => Holder::DarkOwn,
    }
}

/// The claim of a holder's slot. A dark turn was asked for, and so has a claim in any case.
fn claim_of(holder: Holder, claims: &Claims) -> Claim {
    if holder == Holder::DarkOwn {
        return Claim::Wants(claims.own.settings().priority);
    }
    claims.of(holder.page()).map_or(Claim::Empty, |entrant| entrant.claim)
}

/// Whether another slot waits for `turn` to end, or `repeat` does.
fn needs_an_end(turn: &Turn, claims: &Claims) -> bool {
    let next = claims.after(turn.name());
    next.page != turn.holder().page() || next.slot.counts_turns()
}
