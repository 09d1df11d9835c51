//! Saves as the keeper does, but only counts what would reach the disk. It is for tests.

use std::sync::mpsc::Receiver;
use std::time::Instant;

use super::capture::capture;
use super::catalogue::Catalogue;
use super::disk::attachments::encode;
use super::format::SavedState;
use super::timing::schedule::Schedule;
use crate::device::Device;

pub struct DryRun {
    changes: Receiver<()>,
    schedule: Schedule,
    catalogue: Catalogue,
    on_disk: Option<SavedState>,
    /// Whether the disk had all that the last look found.
    pub is_up_to_date: bool,
    /// When each save was made.
    pub saves: Vec<Instant>,
    /// The length of all files that were written.
    pub bytes: usize,
}

impl DryRun {
    /// Begins with the save of a start, which is not counted.
    pub fn new(device: &mut Device, now: Instant) -> Self {
        let state = capture(&device.display, 0, usize::MAX, &Catalogue::default(), now);
        Self {
            changes: device.watch(),
            schedule: Schedule::new(now),
            catalogue: state.catalogue,
            on_disk: Some(state.saved),
            is_up_to_date: true,
            saves: Vec::new(),
            bytes: 0,
        }
    }

    /// Looks at `device` if the keeper would have woken by `now`, and says whether it then saved.
    pub fn follow(&mut self, device: &mut Device, now: Instant) -> bool {
        let is_due = self.schedule.due().is_some_and(|due| due <= now);
        if self.changes.try_recv().is_err() && !is_due {
            return false;
        }
        let writes = device.take_writes(now);
        let state = capture(&device.display, 0, usize::MAX, &self.catalogue, now);
        self.catalogue = state.catalogue;
        let saves = self.schedule.should_save(&state.saved, self.on_disk.as_ref(), &writes, now);
        if saves {
            self.save(state.saved, now);
        }
        self.is_up_to_date = self.schedule.due().is_none();
        saves
    }

    fn save(&mut self, saved: SavedState, now: Instant) {
        let written = self.on_disk.as_ref().map(SavedState::attachments).unwrap_or_default();
        for entry in self.catalogue.entries() {
            if !written.contains(&entry.number) {
                self.bytes += encode(&entry.content).unwrap().len();
            }
        }
        self.bytes += toml::to_string(&saved).unwrap().len();
        self.saves.push(now);
        self.on_disk = Some(saved);
    }
}
