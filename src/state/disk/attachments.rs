//! An attachment is a file beside the state file that holds one large piece of content. A small
//! change to the state then does not write that content again. Each attachment is written once,
//! and its name is a number that is never reused.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::{fs, io, mem};

use super::atomic::{self, DRAFT_SUFFIX, FileStamp, Syncing};
use crate::display::Content;
use crate::state::catalogue::{Attached, Catalogue};
use crate::state::format::content::SavedContent;

/// The directory of attachments.
pub struct Attachments {
    directory: PathBuf,
    /// The files that this daemon has read or written, as they were then.
    known: BTreeMap<u64, FileStamp>,
    /// The files that have been written since the last sync.
    unsynced: BTreeSet<u64>,
}

/// A file in the directory of attachments.
struct AttachmentFile {
    path: PathBuf,
    number: u64,
    /// Whether it is unfinished, because the daemon crashed while writing it.
    is_draft: bool,
}

impl Attachments {
    /// Where the attachments of the state file `path` are.
    pub fn directory_of(path: &Path) -> PathBuf {
        atomic::sibling(path, ".d")
    }

    /// The attachments of the state file `path`.
    pub fn of(path: &Path) -> Self {
        Self {
            directory: Self::directory_of(path),
            known: BTreeMap::new(),
            unsynced: BTreeSet::new(),
        }
    }

    pub fn path(&self, number: u64) -> PathBuf {
        self.directory.join(number.to_string())
    }

    /// The numbers that are on the disk now.
    pub fn numbers(&self) -> BTreeSet<u64> {
        self.list().iter().map(|file| file.number).collect()
    }

    /// The attachments and their drafts. Files with other names are not ours, and are left out.
    fn list(&self) -> Vec<AttachmentFile> {
        let mut files = Vec::new();
        let Ok(entries) = fs::read_dir(&self.directory) else { return files };
        for entry in entries.flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            let is_draft = name.ends_with(DRAFT_SUFFIX);
            let digits = name.strip_suffix(DRAFT_SUFFIX).unwrap_or(&name);
            if let Ok(number) = digits.parse() {
                files.push(AttachmentFile { path: entry.path(), number, is_draft });
            }
        }
        files
    }

    /// Reads an attachment. `None` if it is missing or damaged.
    pub fn load(&mut self, number: u64) -> Option<Content> {
        let path = self.path(number);
        if let Ok(file) = fs::metadata(&path) {
            self.known.insert(number, FileStamp::of(&file));
        }
        let bytes = fs::read(&path).unwrap_or_default();
        toml::from_slice::<SavedContent>(&bytes).ok()?.decode()
    }

    /// The attachments of `catalogue` that have to be written: they are new, or someone has deleted
    /// or changed them.
    pub fn missing<'a>(&self, catalogue: &'a Catalogue) -> Vec<&'a Attached> {
        let is_there = |number: u64| {
            self.known.get(&number).is_some_and(|stamp| stamp.matches(&self.path(number)))
        };
        catalogue.entries().filter(|entry| !is_there(entry.number)).collect()
    }

    /// Writes the file `number`. It is safe from a power cut after [`Self::sync`].
    pub fn write(&mut self, number: u64, bytes: &[u8]) -> io::Result<()> {
        let stamp = atomic::replace(&self.path(number), bytes, Syncing::Later)?;
        self.unsynced.insert(number);
        self.known.insert(number, stamp);
        Ok(())
    }

    /// Makes the files that have been written outlast a power cut.
    pub fn sync(&mut self) -> io::Result<()> {
        let numbers = mem::take(&mut self.unsynced);
        if numbers.is_empty() {
            return Ok(());
        }
        let files: Vec<PathBuf> = numbers.iter().map(|&number| self.path(number)).collect();
        let outcome = atomic::sync_files(&self.directory, &files);
        if outcome.is_err() {
            // A second sync could succeed with nothing written, so the files count as missing.
            self.known.retain(|number, _| !numbers.contains(number));
        }
        outcome
    }

    /// Removes all but `kept`, and the directory if that leaves it empty.
    pub fn keep_only(&mut self, kept: &BTreeSet<u64>) {
        for file in self.list() {
            if file.is_draft || !kept.contains(&file.number) {
                let _ = fs::remove_file(file.path);
            }
        }
        self.known.retain(|number, _| kept.contains(number));
        self.unsynced.retain(|number| kept.contains(number));
        if kept.is_empty() {
            let _ = fs::remove_dir(&self.directory);
        }
    }
}

/// What the attachment of `content` holds.
pub fn encode(content: &Content) -> io::Result<String> {
    toml::to_string(&SavedContent::from(content)).map_err(io::Error::other)
}
