//! Loads the state file at the start, and keeps it up to date. A fault of the file is logged, and
//! never keeps the daemon from starting.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{fs, io, thread};

use parking_lot::{Mutex, MutexGuard};

use super::capture::{CapturedState, capture};
use super::catalogue::Catalogue;
use super::disk::aside::{copy_aside, set_aside};
use super::disk::writer::StateWriter;
use super::format::SavedState;
use super::format::unusable::Unusable;
use super::restore::{Restored, restore};
use super::timing::schedule::Schedule;
use crate::clock::WallClock;
use crate::device::Shared;
use crate::display::{Display, Layout};

/// The least time between two checks for changes. It is short enough for a write to be on the disk
/// within 100 ms. Streams may wait longer: see [`super::timing`].
const REST: Duration = Duration::from_millis(50);

/// How soon a save that has failed is tried again.
const RETRY: Duration = Duration::from_millis(500);

/// How much of a queue is saved while the daemon runs. The file is rewritten at every change, so it
/// has to stay small. The last save keeps the whole queue.
const MAX_QUEUE_BYTES: usize = 256 * 1024;

/// Looks after one state file.
pub struct StateKeeper {
    path: PathBuf,
    configured_intensity: u8,
    /// The attachments of the last capture.
    catalogue: Mutex<Catalogue>,
    writer: Mutex<StateWriter>,
    /// Whether the last save failed. Only the first of a run of failures is logged.
    is_failing: AtomicBool,
}

impl StateKeeper {
    /// `path` must be absolute. It need not exist, and may not be a symbolic link.
    pub fn new(path: PathBuf, configured_intensity: u8) -> Self {
        let writer = StateWriter::new(path.clone());
        let mut catalogue = Catalogue::default();
        catalogue.reserve(&writer.referenced);
        Self {
            path,
            configured_intensity,
            catalogue: catalogue.into(),
            writer: writer.into(),
            is_failing: AtomicBool::new(false),
        }
    }

    /// The saved display, as far as it fits `layout`. A file that is of no use is set aside, and one
    /// that is of use only in part is copied.
    pub fn load(&self, layout: &Layout, wall: &WallClock) -> Option<Display> {
        let cause = match fs::read(&self.path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                self.writer.lock().referenced.clear();
                return None;
            }
            Err(error) => error.to_string(),
            Ok(bytes) => match self.restore(&bytes, layout, wall) {
                Ok(Restored { display, losses }) => {
                    if let Some(losses) = losses.in_words() {
                        log::warn!("{losses}; {}", self.keep_a_copy());
                    }
                    return Some(display);
                }
                Err(unusable) => unusable.to_string(),
            },
        };
        let fate = match set_aside(&self.path) {
            Ok(aside) => format!("it is set aside as {}", aside.display()),
            Err(error) => format!("it cannot be set aside either: {error}"),
        };
        log::warn!("starting without the state file {}: {cause}; {fate}", self.path.display());
        None
    }

    /// Keeps the state before the first save replaces it, and says how to get it back.
    fn keep_a_copy(&self) -> String {
        let aside = match copy_aside(&self.path) {
            Ok(aside) => aside,
            Err(error) => return format!("the state as it was cannot be kept: {error}"),
        };
        let (path, aside) = (self.path.display(), aside.display());
        format!(
            "the state as it was is kept as {aside}; to get it back, stop the daemon, put that and \
             any {aside}.d in the place of {path} and {path}.d, and start with the earlier options"
        )
    }

    fn restore(
        &self,
        bytes: &[u8],
        layout: &Layout,
        wall: &WallClock,
    ) -> Result<Restored, Unusable> {
        let saved = SavedState::parse(bytes)?;
        let mut writer = self.writer.lock();
        let mut catalogue = self.catalogue.lock();
        writer.referenced = saved.attachments();
        // The number of a lost attachment must not come to mean other content.
        catalogue.reserve(&writer.referenced);
        let mut unreadable = BTreeSet::new();
        let mut load = |number| {
            let Some(content) = writer.attachments.load(number) else {
                unreadable.insert(writer.attachments.path(number));
                return None;
            };
            catalogue.enter(number, content.clone());
            Some(content)
        };
        let mut restored = restore(&saved, layout, self.configured_intensity, wall, &mut load)?;
        for path in unreadable {
            let loss = format!("the content in {}, which is missing or damaged", path.display());
            // A file that is gone is no reason for a copy, which would push out an earlier one.
            if path.exists() {
                restored.losses.note_other(loss);
            } else {
                log::warn!("starting without {loss}");
            }
        }
        Ok(restored)
    }

    /// Saves the display of `shared` now, and again as `changes` report that it has changed. The
    /// display is locked only while it is captured, so a slow disk holds up no writer.
    /// `status_changed` is called when saving begins to fail, and when it works again.
    pub fn follow(&self, changes: Receiver<()>, shared: &Shared, status_changed: impl Fn()) {
        let mut schedule = Schedule::new(Instant::now());
        let mut last_outcome = Ok(());
        loop {
            let outcome = self.save_if_due(shared, &mut schedule, last_outcome.is_err());
            if outcome != last_outcome {
                shared.lock().note_saving(outcome.clone());
                status_changed();
            }
            last_outcome = outcome;
            if last_outcome.is_err() {
                // Changes do not shorten this wait, so that a stream cannot hammer a failing disk.
                thread::sleep(RETRY);
                continue;
            }
            thread::sleep(REST);
            let patience = match schedule.due() {
                Some(due) => due.saturating_duration_since(Instant::now()),
                None => Duration::MAX,
            };
            if changes.recv_timeout(patience) == Err(RecvTimeoutError::Disconnected) {
                return;
            }
        }
    }

    /// Saves the display if `schedule` says so. With `is_retry`, it always saves.
    fn save_if_due(
        &self,
        shared: &Shared,
        schedule: &mut Schedule,
        is_retry: bool,
    ) -> Result<(), String> {
        let mut device = shared.lock();
        let writes = device.take_writes(Instant::now());
        let state = self.capture(&device.display, MAX_QUEUE_BYTES);
        drop(device);
        let mut writer = self.writer.lock();
        let on_disk = if is_retry { None } else { writer.intact(&state) };
        if schedule.should_save(&state.saved, on_disk, &writes, Instant::now()) {
            self.save(&mut writer, &state)?;
        }
        Ok(())
    }

    /// Saves for the last time, with the whole of each queue.
    pub fn finish(&self, display: &Display) {
        // The lock is never released, so the thread in `follow` cannot save an older state over this one.
        let writer = MutexGuard::leak(self.writer.lock());
        let mut state = self.capture(display, usize::MAX);
        if let Some(last_save) = &mut state.saved.last_save {
            last_save.is_at_stop = true;
        }
        // After a reboot, a countdown shows no more than was left at the last save. So that is now.
        if state.saved.has_running_timer() {
            writer.forget_last_save();
        }
        let _ = self.save(writer, &state);
    }

    fn capture(&self, display: &Display, queue_bytes: usize) -> CapturedState {
        let mut catalogue = self.catalogue.lock();
        let state =
            capture(display, self.configured_intensity, queue_bytes, &catalogue, Instant::now());
        *catalogue = state.catalogue.clone();
        state
    }

    fn save(&self, writer: &mut StateWriter, state: &CapturedState) -> Result<(), String> {
        let outcome = writer.save(state);
        let was_failing = self.is_failing.swap(outcome.is_err(), Ordering::Relaxed);
        let Err(error) = outcome else { return Ok(()) };
        if !was_failing {
            log::warn!("cannot save the state in {}: {error}", self.path.display());
        }
        Err(error.to_string())
    }
}
