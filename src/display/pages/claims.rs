//! Which slots of an area want a turn. Whatever depends on that asks here.

use std::iter;

use super::list::Pages;
use crate::display::settings::choices::Priority;
use crate::display::slot::{PageId, Slot};

/// What the file `page` calls an area's own content. It sorts before any page's name.
pub const OWN_NAME: &str = ".";

/// What a slot asks for. Only the highest claims of an area get turns.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Claim {
    Empty,
    Wants(Priority),
}

/// A slot as the choice of turns sees it.
#[derive(Clone, Copy)]
pub struct Entrant<'a> {
    /// `None` for the area's own content.
    pub page: Option<PageId>,
    pub name: &'a str,
    pub slot: &'a Slot,
    pub is_empty: bool,
    /// A page that rests has none, just as one that is empty.
    pub claim: Claim,
}

/// The slots of one area, at one moment.
#[derive(Clone, Copy)]
pub struct Claims<'a> {
    pub own: &'a Slot,
    /// Own content shares its LEDs with zones and registers, so its slot alone cannot tell this.
    pub is_own_lit: bool,
    pub pages: &'a Pages,
}

impl<'a> Claims<'a> {
    /// The only test of whether a slot wants a turn.
    fn entrant(&self, page: Option<PageId>, name: &'a str, slot: &'a Slot) -> Entrant<'a> {
        let is_empty = match page {
            Some(_) => slot.is_empty(),
            None => !self.is_own_lit,
        };
        let rests = slot.attendance().rests_until().is_some();
        let claim =
            if is_empty || rests { Claim::Empty } else { Claim::Wants(slot.settings().priority) };
        Entrant { page, name, slot, is_empty, claim }
    }

    pub fn own(&self) -> Entrant<'a> {
        self.entrant(None, OWN_NAME, self.own)
    }

    fn pages(self) -> impl Iterator<Item = Entrant<'a>> {
        self.pages.all().iter().map(move |page| self.entrant(Some(page.id), &page.name, &page.slot))
    }

    /// In the order of their turns.
    pub fn all(self) -> impl Iterator<Item = Entrant<'a>> {
        iter::once(self.own()).chain(self.pages())
    }

    /// `None` for a page that is gone.
    pub fn of(&self, page: Option<PageId>) -> Option<Entrant<'a>> {
        self.all().find(|entrant| entrant.page == page)
    }

    pub fn named(&self, name: &str) -> Option<Entrant<'a>> {
        self.all().find(|entrant| entrant.name == name)
    }

    pub fn top(&self) -> Claim {
        self.all().map(|entrant| entrant.claim).max().unwrap_or(Claim::Empty)
    }

    /// Own content that is alone needs no turns, unless `repeat` has to count them.
    pub fn need_turns(&self) -> bool {
        self.own.counts_turns() || self.pages().any(|page| page.claim != Claim::Empty)
    }

    /// Who follows `name` among the highest claims. That may be `name` again. If no slot wants a
    /// turn, it is the area's own content.
    pub fn after(&self, name: &str) -> Entrant<'a> {
        let top = self.top();
        let rivals = || self.all().filter(|entrant| entrant.claim == top && top != Claim::Empty);
        let later = rivals().find(|rival| rival.name > name);
        later.or_else(|| rivals().next()).unwrap_or(self.own())
    }
}
