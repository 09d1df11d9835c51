//! Puts a snapshot on the disk, in an order that leaves a whole state there at every moment.
//!
//! The attachments go first, then the file that refers to them, and only then are the old
//! attachments removed. So the disk holds at most two states: the last good one and the next.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::{fs, io};

use super::atomic::{self, FileStamp};
use super::attachments::{self, Attachments};
use super::free_space::FreeSpace;
use crate::state::capture::CapturedState;
use crate::state::format::SavedState;

/// The state file as this daemon last wrote it.
struct Written {
    saved: SavedState,
    stamp: FileStamp,
}

/// The state file and its attachments.
pub struct StateWriter {
    path: PathBuf,
    pub attachments: Attachments,
    /// The attachments that the file on the disk refers to.
    pub referenced: BTreeSet<u64>,
    written: Option<Written>,
    /// A reckoning that promised enough room for a save that then failed. It is not trusted twice.
    misleading: Option<FreeSpace>,
}

impl StateWriter {
    /// Until the file has been read, any attachment that is there may belong to it.
    pub fn new(path: PathBuf) -> Self {
        let attachments = Attachments::of(&path);
        let referenced = attachments.numbers();
        Self { path, attachments, referenced, written: None, misleading: None }
    }

    /// What the disk holds, if that was written here and all that `snapshot` shares with it is
    /// still there. This looks at the disk, since anyone may have deleted a file.
    pub fn intact(&self, snapshot: &CapturedState) -> Option<&SavedState> {
        let written = self.written.as_ref()?;
        let missing = self.attachments.missing(&snapshot.catalogue);
        let has_loss = missing.iter().any(|entry| self.referenced.contains(&entry.number));
        (written.stamp.matches(&self.path) && !has_loss).then_some(&written.saved)
    }

    /// Makes the disk hold `snapshot`, and writes nothing if it does already.
    pub fn save(&mut self, snapshot: &CapturedState) -> io::Result<()> {
        // What failed saves have left behind goes first, since it may be what fills the disk.
        self.attachments.keep_only(&(&self.referenced | &snapshot.catalogue.numbers()));
        if self.intact(snapshot) == Some(&snapshot.saved) {
            return Ok(());
        }
        let text = toml::to_string(&snapshot.saved).map_err(io::Error::other)?;
        match self.write(snapshot, &text) {
            Err(error) if error.kind() == io::ErrorKind::StorageFull => {
                match self.room_without_outdated(snapshot, &text) {
                    Some(room) => self.write_over_outdated(snapshot, &text, room),
                    None => Err(error),
                }
            }
            outcome => outcome,
        }
    }

    fn write(&mut self, snapshot: &CapturedState, text: &str) -> io::Result<()> {
        for entry in self.attachments.missing(&snapshot.catalogue) {
            let encoded = attachments::encode(&entry.content)?;
            self.attachments.write(entry.number, encoded.as_bytes())?;
        }
        self.attachments.sync()?;
        let stamp = atomic::replace(&self.path, text.as_bytes())?;
        self.referenced = snapshot.catalogue.numbers();
        self.written = None;
        atomic::sync_directory(atomic::parent(&self.path))?;
        self.written = Some(Written { saved: snapshot.saved.clone(), stamp });
        self.misleading = None;
        self.attachments.keep_only(&self.referenced);
        Ok(())
    }

    /// The attachments of the last good state whose content has since been replaced or removed.
    fn outdated(&self, snapshot: &CapturedState) -> BTreeSet<u64> {
        &self.referenced - &snapshot.catalogue.numbers()
    }

    /// The room that there would be without the outdated attachments, if that is enough.
    fn room_without_outdated(&self, snapshot: &CapturedState, text: &str) -> Option<FreeSpace> {
        let outdated = self.outdated(snapshot);
        if outdated.is_empty() {
            return None;
        }
        let removed = Vec::from_iter(outdated.iter().map(|&number| self.attachments.path(number)));
        let mut lengths = vec![text.len()];
        for entry in self.attachments.missing(&snapshot.catalogue) {
            lengths.push(attachments::encode(&entry.content).ok()?.len());
        }
        let room = FreeSpace::reckon(&self.path, &lengths, &removed)?;
        (room.is_enough() && self.misleading != Some(room)).then_some(room)
    }

    /// Saves on a disk that has room for one state but not for two. This is the one exception to
    /// the order: the outdated attachments go first. They are put back if the save still fails.
    fn write_over_outdated(
        &mut self,
        snapshot: &CapturedState,
        text: &str,
        room: FreeSpace,
    ) -> io::Result<()> {
        let mut copies = BTreeMap::new();
        for number in self.outdated(snapshot) {
            if let Ok(bytes) = fs::read(self.attachments.path(number)) {
                copies.insert(number, bytes);
            }
        }
        self.attachments.keep_only(&snapshot.catalogue.numbers());
        let outcome = self.write(snapshot, text);
        if outcome.is_err() {
            self.misleading = Some(room);
            self.put_back(&copies);
        }
        outcome
    }

    /// The error that is told is that of the save, so any here is passed over.
    fn put_back(&mut self, copies: &BTreeMap<u64, Vec<u8>>) {
        self.attachments.keep_only(&self.referenced);
        for (number, bytes) in copies {
            if self.referenced.contains(number) {
                let _ = self.attachments.write(*number, bytes);
            }
        }
        let _ = self.attachments.sync();
    }
}
