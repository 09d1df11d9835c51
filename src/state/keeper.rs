//! The state file on disk: read once, kept up to date, and never the reason for not starting.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{fs, io, thread};

use parking_lot::{Mutex, MutexGuard};
use serde::Deserialize;

use super::capture::{CapturedState, capture};
use super::catalogue::Catalogue;
use super::disk::aside::set_aside;
use super::disk::writer::StateWriter;
use super::format::format_1::Format1;
use super::format::unusable::Unusable;
use super::format::{FORMAT, SavedState};
use super::restore::restore;
use super::timing::schedule::Schedule;
use crate::clock::WallClock;
use crate::device::Shared;
use crate::display::{Display, Layout};

/// The least time between two looks at the display. With the save itself, the file is at most 100 ms
/// behind any write but a frame.
const REST: Duration = Duration::from_millis(50);

/// How soon a save that has failed is tried again.
const RETRY: Duration = Duration::from_millis(500);

/// The file is rewritten whole at every change, so until the end only the front of a huge queue is kept.
const MAX_QUEUE_BYTES: usize = 256 * 1024;

/// One state file.
pub struct StateKeeper {
    path: PathBuf,
    configured_intensity: u8,
    /// The attachments of the last snapshot.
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
        catalogue.retire(&writer.referenced);
        Self {
            path,
            configured_intensity,
            catalogue: catalogue.into(),
            writer: writer.into(),
            is_failing: AtomicBool::new(false),
        }
    }

    /// The saved display, as far as it fits `layout`. A file that is of no use is set aside.
    pub fn load(&self, layout: &Layout, wall: &WallClock) -> Option<Display> {
        let cause = match fs::read(&self.path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                self.writer.lock().referenced.clear();
                return None;
            }
            Err(error) => error.to_string(),
            Ok(bytes) => match self.restore(&bytes, layout, wall) {
                Ok(display) => return Some(display),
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

    fn restore(
        &self,
        bytes: &[u8],
        layout: &Layout,
        wall: &WallClock,
    ) -> Result<Display, Unusable> {
        let saved = parse(bytes)?;
        let mut writer = self.writer.lock();
        let mut catalogue = self.catalogue.lock();
        writer.referenced = saved.attachments();
        // The number of a lost attachment must not come to mean other content.
        catalogue.retire(&writer.referenced);
        let mut load = |number| {
            let content = writer.attachments.load(number)?;
            catalogue.enter(number, content.clone());
            Some(content)
        };
        restore(&saved, layout, self.configured_intensity, wall, &mut load)
    }

    /// Saves the display of `shared`, at once and as `changes` call for it. Only the snapshot is
    /// made under its lock, so a slow disk holds up no writer. `status_changed` hears when saving
    /// begins to fail, or works again.
    pub fn follow(&self, changes: Receiver<()>, shared: &Shared, status_changed: impl Fn()) {
        let mut schedule = Schedule::new(Instant::now());
        let mut last = Ok(());
        loop {
            let outcome = self.look(shared, &mut schedule, last.is_err());
            if outcome != last {
                shared.lock().note_saving(outcome.clone());
                status_changed();
            }
            last = outcome;
            if last.is_err() {
                // No change brings the next try forward, or a stream would hammer the failing disk.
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

    /// Saves the display if it is time to, and in any case if this `is_retry`.
    fn look(&self, shared: &Shared, schedule: &mut Schedule, is_retry: bool) -> Result<(), String> {
        let snapshot = self.snapshot(&shared.lock().display, MAX_QUEUE_BYTES);
        let mut writer = self.writer.lock();
        let on_disk = if is_retry { None } else { writer.intact(&snapshot) };
        if schedule.should_save(&snapshot.saved, on_disk, Instant::now()) {
            self.save(&mut writer, &snapshot)?;
        }
        Ok(())
    }

    /// Saves for the last time. An older snapshot that is still on its way will not overwrite it.
    pub fn finish(&self, display: &Display) {
        let writer = MutexGuard::leak(self.writer.lock());
        let _ = self.save(writer, &self.snapshot(display, usize::MAX));
    }

    fn snapshot(&self, display: &Display, queue_bytes: usize) -> CapturedState {
        let mut catalogue = self.catalogue.lock();
        let snapshot = capture(display, self.configured_intensity, queue_bytes, &catalogue);
        *catalogue = snapshot.catalogue.clone();
        snapshot
    }

    fn save(&self, writer: &mut StateWriter, snapshot: &CapturedState) -> Result<(), String> {
        let outcome = writer.save(snapshot);
        let was_failing = self.is_failing.swap(outcome.is_err(), Ordering::Relaxed);
        let Err(error) = outcome else { return Ok(()) };
        if !was_failing {
            log::warn!("cannot save the state in {}: {error}", self.path.display());
        }
        Err(error.to_string())
    }
}

fn parse(bytes: &[u8]) -> Result<SavedState, Unusable> {
    #[derive(Deserialize)]
    struct FormatNumber {
        format: u32,
    }
    match toml::from_slice::<FormatNumber>(bytes)?.format {
        1 => toml::from_slice::<Format1>(bytes)?.migrate(),
        FORMAT => Ok(toml::from_slice(bytes)?),
        other => Err(Unusable::Format(other)),
    }
}
