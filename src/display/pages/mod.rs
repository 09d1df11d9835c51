//! Pages, which take turns with an area's own content.
//!
//! This file makes and removes them. `list` has the pages of one area, and says whose turn is next.
//! `turn` is the turn that is under way, and says how long it lasts. `choosing` ends and begins
//! turns, in all areas of a display, and counts them for `repeat`. `priority` says who is outranked.

mod choosing;
pub mod list;
mod priority;
pub mod turn;

use std::time::Instant;

pub use self::choosing::TurnRequest;
use self::list::Page;
use super::Display;
use super::slot::{PageId, Slot, SlotId};
use crate::refusal::{Quoted, Refusal};
use crate::syntax::name;

/// The most pages of a display.
pub const MAX_PAGES: usize = 256;

impl Display {
    /// Makes an empty page with its configured settings, which by default are those of `area`.
    pub fn add_page(&mut self, area: usize, name: &str, now: Instant) -> Result<SlotId, Refusal> {
        name::check_page(name)?;
        if self.areas[area].pages.named(name).is_some() {
            return Err(Refusal::new(libc::EEXIST, format!("the page {} exists", Quoted(name))));
        }
        let count: usize = self.areas.iter().map(|area| area.pages.all().len()).sum();
        if count >= MAX_PAGES {
            let cause =
                format!("the display has {MAX_PAGES} pages, which is the limit; remove one first");
            return Err(Refusal::new(libc::ENOSPC, cause));
        }
        Ok(self.insert_page(area, name, None, now))
    }

    /// Makes an empty page with no checks. It gets a new id, unless it had one before a restart.
    pub fn insert_page(
        &mut self,
        area: usize,
        name: &str,
        earlier_id: Option<PageId>,
        now: Instant,
    ) -> SlotId {
        let PageId(last) = self.last_page;
        let id = earlier_id.unwrap_or(PageId(last + 1));
        self.reserve_page_ids(id);
        let slot = Slot::new(&self.layout.page_preset(area, name).settings, &self.kept_bytes, now);
        self.areas[area].pages.add(Page { id, name: name.into(), slot });
        SlotId { area, page: Some(id) }
    }

    /// The highest id that a page has had.
    pub fn last_page_id(&self) -> PageId {
        self.last_page
    }

    /// Makes sure that new pages get ids above `last`.
    pub fn reserve_page_ids(&mut self, last: PageId) {
        self.last_page = self.last_page.max(last);
    }

    /// Removes a page, showing or not.
    pub fn remove_page(&mut self, id: SlotId) {
        if let Some(page) = id.page {
            self.areas[id.area].pages.remove(page);
        }
    }
}
