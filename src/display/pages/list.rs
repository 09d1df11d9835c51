//! The pages of one area, and the order of their turns.

use std::sync::Arc;
use std::time::Instant;

use super::turn::{End, Turn};
use crate::display::playing::player::Player;
use crate::display::settings::choices::Priority;
use crate::display::slot::{PageId, Slot};
use crate::ticker::earliest;

/// Content that shares an area with other content, by taking turns.
pub struct Page {
    /// What its open files know it by.
    pub id: PageId,
    /// The name of its directory.
    pub name: Arc<str>,
    /// Its content and settings.
    pub slot: Slot,
}

/// A turn that was cut short by content of a higher priority.
#[derive(Clone, Copy)]
pub struct Interrupted {
    /// `None` for the area's own content.
    pub page: Option<PageId>,
    /// See [`Turn::may_be_dark`].
    pub may_be_dark: bool,
}

/// The pages of one area.
#[derive(Default)]
pub struct Pages {
    /// Sorted by name.
    list: Vec<Page>,
    /// The turn that is under way. There is none while the area's own content is alone, unless
    /// `repeat` counts its turns.
    pub turn: Option<Turn>,
    /// The turns that are to start again, in the order in which they were interrupted.
    pub interrupted: Vec<Interrupted>,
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

    pub fn get(&self, id: PageId) -> Option<&Page> {
        self.list.iter().find(|page| page.id == id)
    }

    pub fn slot(&self, id: PageId) -> Option<&Slot> {
        Some(&self.get(id)?.slot)
    }

    pub fn slot_mut(&mut self, id: PageId) -> Option<&mut Slot> {
        let page = self.list.iter_mut().find(|page| page.id == id)?;
        Some(&mut page.slot)
    }

    /// The slot of each page, with the page's id.
    pub fn slots_mut(&mut self) -> impl Iterator<Item = (PageId, &mut Slot)> {
        self.list.iter_mut().map(|page| (page.id, &mut page.slot))
    }

    pub fn add(&mut self, page: Page) {
        let place = self.list.partition_point(|other| other.name < page.name);
        self.list.insert(place, page);
    }

    pub fn remove(&mut self, id: PageId) {
        self.list.retain(|page| page.id != id);
    }

    /// The page that is having its turn; `None` for the area's own content.
    pub fn showing(&self) -> Option<&Page> {
        let id = self.turn.as_ref()?.page?;
        self.get(id)
    }

    /// The turn that is under way, if it is that of `page`. `None` is the area's own content.
    pub fn turn_of(&mut self, page: Option<PageId>) -> Option<&mut Turn> {
        self.turn.as_mut().filter(|turn| turn.page == page)
    }

    /// The player of the turn that is under way.
    pub fn player(&self) -> Option<&Player> {
        self.turn.as_ref()?.player.as_ref()
    }

    /// Whether the turn that is under way ends only with a write.
    pub fn is_held(&self) -> bool {
        let Some(turn) = &self.turn else { return false };
        match turn.end {
            End::Held => true,
            // A page that is alone has no end planned yet, but is held as soon as it gets a rival.
            End::Open => self.showing().is_some_and(|page| page.slot.settings().duration_ms == 0),
            End::At { .. } => false,
        }
    }

    /// Whether the turn of the area's own content is held, and was asked for although it was dark.
    pub fn is_held_dark(&self) -> bool {
        let Some(turn) = &self.turn else { return false };
        self.is_held() && turn.page.is_none() && turn.may_be_dark
    }

    pub fn have_content(&self) -> bool {
        self.list.iter().any(|page| !page.slot.is_empty())
    }

    /// The highest priority among the pages with content, and the area's `own` content. That has
    /// none while it is dark.
    pub fn top_priority(&self, own: Option<Priority>) -> Option<Priority> {
        let of_pages = self.list.iter().filter_map(|page| page.slot.priority_if_filled()).max();
        of_pages.max(own)
    }

    /// Whose turn follows the present one: a page's, or with `None` that of the area's `own`
    /// content. It is the present one again if nothing else of the top priority has content.
    pub fn following(&self, own: Option<Priority>) -> Option<PageId> {
        let top = self.top_priority(own)?;
        let rivals = || self.list.iter().filter(|page| page.slot.priority_if_filled() == Some(top));
        let present_name = self.turn.as_ref().map_or("", |turn| &turn.name);
        if let Some(later) = rivals().find(|page| *page.name > *present_name) {
            return Some(later.id);
        }
        // A round begins with the own content, if that takes part.
        if own == Some(top) {
            return None;
        }
        rivals().next().map(|first| first.id)
    }

    /// Empties the pages that have timed out, and says whether there were any.
    pub fn clear_expired(&mut self, now: Instant) -> bool {
        let mut has_cleared = false;
        for page in &mut self.list {
            if page.slot.has_expired(now) {
                page.slot.clear();
                has_cleared = true;
            }
        }
        has_cleared
    }

    /// When a page times out, a timer reaches zero, or the turn has work.
    pub fn due(&self) -> Option<Instant> {
        let of_pages = earliest(self.list.iter().map(|page| page.slot.due()));
        earliest([of_pages, self.turn.as_ref().and_then(Turn::due)])
    }
}
