//! The pages of one area.

use std::sync::Arc;

use crate::display::slot::{PageId, Slot};

/// The most pages of a display.
pub const MAX_PAGES: usize = 256;

/// Content that shares an area with other content, by taking turns.
pub struct Page {
    /// What its open files know it by.
    pub id: PageId,
    /// The name of its directory.
    pub name: Arc<str>,
    /// Its content and settings.
    pub slot: Slot,
}

/// The pages of one area.
#[derive(Default)]
pub struct Pages {
    /// Sorted by name.
    list: Vec<Page>,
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
}
