//! The pages of one area, and whose turn it is.

use std::sync::Arc;
use std::time::Instant;

use super::turn::{End, Turn};
use crate::display::playing::context::Context;
use crate::display::slot::{PageId, Slot};
use crate::ticker::earliest;

/// Content that shares an area in time.
pub struct Page {
    /// What its open files know it by.
    pub id: PageId,
    /// The name of its directory.
    pub name: Arc<str>,
    /// Its content and settings.
    pub slot: Slot,
}

/// The area's own content, as a rival of its pages.
#[derive(Clone, Copy)]
pub struct Own<'a> {
    pub slot: &'a Slot,
    pub is_lit: bool,
}

/// The pages of one area.
#[derive(Default)]
pub struct Pages {
    /// By name.
    list: Vec<Page>,
    /// `None` while every page is empty.
    pub turn: Option<Turn>,
}

impl Pages {
    /// In the order of their turns.
    pub fn all(&self) -> &[Page] {
        &self.list
    }

    /// The page called `name`.
    pub fn named(&self, name: &str) -> Option<&Page> {
        self.list.iter().find(|page| *page.name == *name)
    }

    /// The page that is having its turn; `None` for the area's own content.
    pub fn showing(&self) -> Option<&Page> {
        self.get(self.turn.as_ref()?.id()?)
    }

    /// Whether the turn that is under way ends only with a write.
    pub fn is_held(&self) -> bool {
        let stays = || self.showing().is_some_and(|page| page.slot.settings().duration_ms == 0);
        self.turn
            .as_ref()
            .is_some_and(|turn| turn.end == End::Held || turn.end == End::Open && stays())
    }

    /// Whether the turn of the area's own content is held, and was asked for although it was dark.
    pub fn is_held_dark(&self) -> bool {
        let is_dark_own = |turn: &Turn| turn.page.is_none() && turn.may_be_dark;
        self.is_held() && self.turn.as_ref().is_some_and(is_dark_own)
    }

    pub fn get(&self, id: PageId) -> Option<&Page> {
        self.list.iter().find(|page| page.id == id)
    }

    pub fn slot_mut(&mut self, id: PageId) -> Option<&mut Slot> {
        self.list.iter_mut().find(|page| page.id == id).map(|page| &mut page.slot)
    }

    pub fn add(&mut self, page: Page) {
        self.list.insert(self.list.partition_point(|other| other.name < page.name), page);
    }

    pub fn remove(&mut self, id: PageId) {
        self.list.retain(|page| page.id != id);
    }

    fn filled(&self) -> impl Iterator<Item = &Page> {
        self.list.iter().filter(|page| page.slot.non_empty_content().is_some())
    }

    pub fn have_content(&self) -> bool {
        self.filled().next().is_some()
    }

    /// Whose turn follows the present one: a page's, or with `None` the area's own. It is the
    /// present one again if nothing else has content.
    pub fn following(&self, own: Own) -> Option<PageId> {
        let present = self.turn.as_ref().and_then(|turn| turn.page.as_ref());
        let later = self.filled().find(|page| present.is_none_or(|(_, name)| page.name > *name));
        later.or_else(|| self.filled().next().filter(|_| !own.is_lit)).map(|page| page.id)
    }

    /// Starts the turn of `page`, or of the area's own content.
    pub fn begin(&mut self, page: Option<PageId>, own: Own, at: Context) {
        let mut turn = match page.and_then(|id| self.get(id)) {
            Some(page) => Turn::begin(Some((page.id, page.name.clone())), &page.slot, at),
            None => Turn::begin(None, own.slot, at),
        };
        turn.may_be_dark = !own.is_lit;
        self.turn = Some(turn);
    }

    /// Ends a turn that is over or has nothing to show, and begins the next. Time stands still for
    /// a turn that is `covered`.
    pub fn settle(&mut self, own: Own, covered: bool, at: Context) {
        if !self.have_content() {
            self.turn = None;
            return;
        }
        let present = self.turn.get_or_insert_with(Turn::in_place);
        let (page, is_over, may_be_dark) =
            (present.id(), present.is_over(at.now), present.may_be_dark);
        let has_content = match page {
            Some(id) => self.get(id).is_some_and(|page| page.slot.non_empty_content().is_some()),
            None => own.is_lit || may_be_dark,
        };
        if !has_content || is_over && self.following(own) != page {
            self.begin(self.following(own), own, at);
        } else if is_over {
            self.turn.iter_mut().for_each(|turn| turn.end = End::Open);
        }
        self.turn.iter_mut().for_each(|turn| turn.set_paused(covered, at));
    }

    /// Plans the end of the present turn as soon as something waits for it, and again when it has
    /// new content. All that it shows will have been `seen` by that time.
    pub fn time_turn(&mut self, own: Own, seen: Instant, now: Instant) {
        let following = self.following(own);
        let Some(turn) = &mut self.turn else { return };
        let page = self.list.iter().find(|page| Some(page.id) == turn.id());
        let settings = page.map_or(own.slot, |page| &page.slot).settings();
        if turn.end == End::Open && following != turn.id() {
            turn.start_timing(settings, seen, now);
        } else if turn.has_new_content {
            turn.shorten(settings, seen, now);
        }
    }

    /// Takes note that `page`, or the area's own content, shows something new.
    pub fn note_new_content(&mut self, page: Option<PageId>) {
        if let Some(turn) = self.turn.as_mut().filter(|turn| turn.id() == page) {
            turn.has_new_content = true;
        }
    }

    /// Whether a turn of the area's own content is coming into view, and has no end yet.
    pub fn is_own_turn_beginning(&self) -> bool {
        let Some(turn) = &self.turn else { return false };
        turn.page.is_none() && turn.end == End::Open && !turn.is_in_place && !turn.is_paused()
    }

    /// Empties the pages that have timed out, and says whether there were any.
    pub fn expire(&mut self, now: Instant) -> bool {
        let expired = self.list.iter_mut().filter(|page| page.slot.has_expired(now));
        expired.map(|page| page.slot.clear()).count() > 0
    }

    pub fn due(&self) -> Option<Instant> {
        let timeouts = self.list.iter().map(|page| page.slot.expires());
        earliest(timeouts.chain([self.turn.as_ref().and_then(Turn::due)]))
    }
}
