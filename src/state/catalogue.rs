//! Which large content has which attachment. No number is given out twice.

use std::collections::{BTreeMap, BTreeSet};

use super::format::content::SavedContent;
use crate::display::Content;

/// Content up to this size stands in the state file itself.
const MAX_INLINE_BYTES: usize = 1024;

/// Content, and the number of its attachment.
#[derive(Clone)]
pub(super) struct Attached {
    pub number: u64,
    pub content: Content,
}

/// The attachments of one state.
#[derive(Clone, Default)]
pub(super) struct Catalogue {
    /// The key is [`Content::identity`]. Each entry keeps its content alive, so no other content
    /// can get the same identity. Entries with equal content share a number.
    entries: BTreeMap<usize, Attached>,
    /// The highest number that has been given out.
    last: u64,
}

impl Catalogue {
    /// An empty catalogue that goes on counting from this one.
    pub fn successor(&self) -> Self {
        Self { entries: BTreeMap::new(), last: self.last }
    }

    /// Makes sure that none of `numbers` is given out later.
    pub fn reserve(&mut self, numbers: &BTreeSet<u64>) {
        if let Some(&highest) = numbers.last() {
            self.last = self.last.max(highest);
        }
    }

    /// Takes note of content that has an attachment already.
    pub fn enter(&mut self, number: u64, content: Content) {
        self.entries.insert(content.identity(), Attached { number, content });
    }

    /// How the state file refers to `content`: in full if it is small, or else by the number of an
    /// attachment. Content that is in the `earlier` catalogue keeps its number, even if it has been
    /// written again since.
    pub fn refer(&mut self, content: &Content, earlier: &Self) -> SavedContent {
        if content.bytes() <= MAX_INLINE_BYTES {
            return content.into();
        }
        let number = match earlier.number_of(content).or_else(|| self.number_of(content)) {
            Some(number) => number,
            None => {
                self.last += 1;
                self.last
            }
        };
        self.enter(number, content.clone());
        SavedContent::Attachment(number)
    }

    /// The number of `content`, or of content that is equal to it.
    fn number_of(&self, content: &Content) -> Option<u64> {
        // Most content is known by its identity, which spares comparing all its bytes.
        if let Some(entry) = self.entries.get(&content.identity()) {
            return Some(entry.number);
        }
        let equal = self.entries.values().find(|entry| entry.content == *content)?;
        Some(equal.number)
    }

    /// One entry for each attachment.
    pub fn entries(&self) -> impl Iterator<Item = &Attached> {
        let mut seen = BTreeSet::new();
        self.entries.values().filter(move |entry| seen.insert(entry.number))
    }

    pub fn numbers(&self) -> BTreeSet<u64> {
        self.entries().map(|entry| entry.number).collect()
    }
}
