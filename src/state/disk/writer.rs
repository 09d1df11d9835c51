//! Puts a state on the disk, in an order that leaves a whole state there at every moment.
//!
//! The attachments go first, then the file that refers to them, and only then are the old
//! attachments removed. So the disk holds at most two states: the last good one and the next.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::{fs, io};

use super::atomic::{self, FileStamp, Syncing};
use super::attachments::{self, Attachments};
use super::free_space::FreeSpace;
use crate::state::capture::CapturedState;
use crate::state::format::SavedState;

/// The state file as this daemon last wrote it.
struct WrittenFile {
    saved: SavedState,
    stamp: FileStamp,
}

/// The state file and its attachments.
pub struct StateWriter {
    path: PathBuf,
    pub attachments: Attachments,
    /// The attachments that the file on the disk refers to.
    pub referenced: BTreeSet<u64>,
    written: Option<WrittenFile>,
    /// An estimate of the free space that proved wrong, since the save failed. It is not tried again.
    wrong_estimate: Option<FreeSpace>,
}

impl StateWriter {
    /// Until the file has been read, any attachment that is there may belong to it.
    pub fn new(path: PathBuf) -> Self {
        let attachments = Attachments::of(&path);
        let referenced = attachments.numbers();
        Self { path, attachments, referenced, written: None, wrong_estimate: None }
    }

    /// The state that the disk holds. `None` if this daemon has not written one, or if someone has
    /// since deleted or changed the state file or an attachment that `state` still needs.
    pub fn intact(&self, state: &CapturedState) -> Option<&SavedState> {
        let written = self.written.as_ref()?;
        let missing = self.attachments.missing(&state.catalogue);
        let has_loss = missing.iter().any(|entry| self.referenced.contains(&entry.number));
        if has_loss || !written.stamp.matches(&self.path) {
            return None;
        }
        Some(&written.saved)
    }

    /// Makes the next save write the file, even if the state is the same.
    pub fn forget_last_save(&mut self) {
        self.written = None;
    }

    /// Makes the disk hold `state`, and writes nothing if it does already.
    pub fn save(&mut self, state: &CapturedState) -> io::Result<()> {
        // What failed saves have left behind goes first, since it may be what fills the disk.
        let mut needed = state.catalogue.numbers();
        needed.extend(&self.referenced);
        self.attachments.keep_only(&needed);
        if self.intact(state) == Some(&state.saved) {
            return Ok(());
        }
        let text = toml::to_string(&state.saved).map_err(io::Error::other)?;
        match self.write(state, &text) {
            Err(error) if error.kind() == io::ErrorKind::StorageFull => {
                match self.space_without_outdated(state, &text) {
                    Some(space) => self.write_over_outdated(state, &text, space),
                    None => Err(error),
                }
            }
            outcome => outcome,
        }
    }

    fn write(&mut self, state: &CapturedState, text: &str) -> io::Result<()> {
        for entry in self.attachments.missing(&state.catalogue) {
            let encoded = attachments::encode(&entry.content)?;
            self.attachments.write(entry.number, encoded.as_bytes())?;
        }
        self.attachments.sync()?;
        let stamp = atomic::replace(&self.path, text.as_bytes(), Syncing::AtOnce)?;
        self.referenced = state.catalogue.numbers();
        // If the sync fails, the file does not count as written, and the next save writes it again.
        self.written = None;
        atomic::sync_directory(atomic::parent(&self.path))?;
        self.written = Some(WrittenFile { saved: state.saved.clone(), stamp });
        self.wrong_estimate = None;
        self.attachments.keep_only(&self.referenced);
        Ok(())
    }

    /// The attachments of the last good state whose content has since been replaced or removed.
    fn outdated(&self, state: &CapturedState) -> BTreeSet<u64> {
        self.referenced.difference(&state.catalogue.numbers()).copied().collect()
    }

    /// The room that there would be without the outdated attachments, if that is enough.
    fn space_without_outdated(&self, state: &CapturedState, text: &str) -> Option<FreeSpace> {
        let outdated = self.outdated(state);
        if outdated.is_empty() {
            return None;
        }
        let removed: Vec<PathBuf> =
            outdated.iter().map(|&number| self.attachments.path(number)).collect();
        let mut lengths = vec![text.len()];
        for entry in self.attachments.missing(&state.catalogue) {
            lengths.push(attachments::encode(&entry.content).ok()?.len());
        }
        let space = FreeSpace::estimate(&self.path, &lengths, &removed)?;
        let has_failed_before = self.wrong_estimate == Some(space);
        if space.is_enough() && !has_failed_before { Some(space) } else { None }
    }

    /// Saves on a disk that has room for one state but not for two. This is the one exception to
    /// the order: the outdated attachments go first. They are put back if the save still fails.
    fn write_over_outdated(
        &mut self,
        state: &CapturedState,
        text: &str,
        space: FreeSpace,
    ) -> io::Result<()> {
        let mut copies = BTreeMap::new();
        for number in self.outdated(state) {
            if let Ok(bytes) = fs::read(self.attachments.path(number)) {
                copies.insert(number, bytes);
            }
        }
        self.attachments.keep_only(&state.catalogue.numbers());
        let outcome = self.write(state, text);
        if outcome.is_err() {
            self.wrong_estimate = Some(space);
            self.put_back(&copies);
        }
        outcome
    }

    /// Writes the `copies` of outdated attachments back after a failed save. Errors are ignored,
    /// since the caller reports that of the save.
    fn put_back(&mut self, copies: &BTreeMap<u64, Vec<u8>>) {
        self.attachments.keep_only(&self.referenced);
        for (number, bytes) in copies {
            // If only the last sync failed, the new state file is in place and needs no copy.
            if self.referenced.contains(number) {
                let _ = self.attachments.write(*number, bytes);
            }
        }
        let _ = self.attachments.sync();
    }
}
