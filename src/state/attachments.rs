//! Large content has files of its own beside the state file, so that a small change does not write
//! it again. Each is written once, under a number that is not used again.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::content::SavedContent;
use super::disk;
use crate::display::Content;

/// Content up to this size stands in the state file itself.
const MAX_INLINE_BYTES: usize = 1024;

/// The directory of attachments.
pub(super) struct Attachments {
    directory: PathBuf,
    /// The numbers of its files.
    stored: BTreeSet<u64>,
}

/// Which content has which number.
#[derive(Clone, Default)]
pub(super) struct Catalogue {
    /// By the content's identity, which stays its own for as long as it is held here.
    entries: BTreeMap<usize, (u64, Content)>,
    last: u64,
}

impl Catalogue {
    /// An empty catalogue that goes on counting from this one.
    pub fn successor(&self) -> Self {
        Self { entries: BTreeMap::new(), last: self.last }
    }

    /// How the state file refers to `content`. It keeps the number that it has in `earlier`.
    pub fn refer(&mut self, content: &Content, earlier: &Self) -> SavedContent {
        if content.bytes() <= MAX_INLINE_BYTES {
            return content.into();
        }
        let (number, _) = self.entries.entry(content.identity()).or_insert_with(|| {
            earlier.entries.get(&content.identity()).cloned().unwrap_or_else(|| {
                self.last += 1;
                (self.last, content.clone())
            })
        });
        SavedContent::Attachment(*number)
    }
}

impl Attachments {
    /// Where the attachments of the state file `path` are.
    pub fn directory_of(path: &Path) -> PathBuf {
        disk::sibling(path, ".d")
    }

    /// Those of the state file `path`, and a catalogue that will not give their numbers out.
    pub fn open(path: &Path) -> (Self, Catalogue) {
        let directory = Self::directory_of(path);
        let entries = fs::read_dir(&directory).into_iter().flatten().flatten();
        let stored = BTreeSet::from_iter(
            entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok()),
        );
        let catalogue =
            Catalogue { entries: BTreeMap::new(), last: stored.last().copied().unwrap_or(0) };
        (Self { directory, stored }, catalogue)
    }

    fn path(&self, number: u64) -> PathBuf {
        self.directory.join(number.to_string())
    }

    /// Reads one, and enters it in `catalogue`. Its loss is no reason to give up all the rest.
    pub fn load(&self, number: u64, catalogue: &mut Catalogue) -> Option<Content> {
        let bytes = fs::read(self.path(number)).unwrap_or_default();
        let Some(content) =
            toml::from_slice::<SavedContent>(&bytes).ok().and_then(|saved| saved.decode())
        else {
            log::warn!(
                "starting without the content in {}, which is missing or damaged",
                self.path(number).display()
            );
            return None;
        };
        catalogue.entries.insert(content.identity(), (number, content.clone()));
        Some(content)
    }

    /// Writes those of `catalogue` that are new.
    pub fn store(&mut self, catalogue: &Catalogue) -> io::Result<()> {
        for (number, content) in catalogue.entries.values() {
            if !self.stored.contains(number) {
                let text =
                    toml::to_string(&SavedContent::from(content)).map_err(io::Error::other)?;
                disk::replace(&self.path(*number), &text)?;
                self.stored.insert(*number);
            }
        }
        Ok(())
    }

    /// Removes those that `catalogue` does not have.
    pub fn prune(&mut self, catalogue: &Catalogue) {
        let wanted = BTreeSet::from_iter(catalogue.entries.values().map(|(number, _)| *number));
        let unwanted = &self.stored - &wanted;
        unwanted.iter().for_each(|&number| drop(fs::remove_file(self.path(number))));
        self.stored = &self.stored & &wanted;
        if !unwanted.is_empty() && self.stored.is_empty() {
            let _ = fs::remove_dir(&self.directory);
        }
    }
}
