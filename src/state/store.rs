//! The state file on disk: read once, kept up to date, and never the reason for not starting.

use std::path::PathBuf;
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::Duration;
use std::{fs, io, thread};

use parking_lot::{Mutex, MutexGuard};
use serde::Deserialize;

use super::aside::set_aside;
use super::attachments::{Attachments, Catalogue};
use super::capture::capture;
use super::disk;
use super::format::{FORMAT, Saved};
use super::format_1::Format1;
use super::restore::restore;
use super::unusable::Unusable;
use crate::clock::WallClock;
use crate::device::Shared;
use crate::display::{Display, Layout};

/// The least time between two writes. With the write itself, the file is at most 100 ms behind.
const REST: Duration = Duration::from_millis(50);

/// How soon a save that has failed is tried again.
const RETRY: Duration = Duration::from_millis(500);

/// The file is rewritten whole at every change, so until the end only the front of a huge queue is kept.
const MAX_QUEUE_BYTES: usize = 256 * 1024;

struct Disk {
    written: String,
    attachments: Attachments,
    failing: bool,
}

/// One state file.
pub struct Store {
    path: PathBuf,
    configured_intensity: u8,
    /// The attachments of the last copy that was made.
    catalogue: Mutex<Catalogue>,
    disk: Mutex<Disk>,
}

impl Store {
    /// `path` need not exist, and may not be a symbolic link.
    pub fn new(path: PathBuf, configured_intensity: u8) -> Self {
        let (attachments, catalogue) = Attachments::open(&path);
        let disk = Disk { written: String::new(), attachments, failing: false };
        Self { path, configured_intensity, catalogue: catalogue.into(), disk: disk.into() }
    }

    /// The saved display, as far as it fits `layout`. A file that is of no use is set aside.
    pub fn load(&self, layout: &Layout, wall: &WallClock) -> Option<Display> {
        let (disk, mut catalogue) = (self.disk.lock(), self.catalogue.lock());
        let mut load = |number| disk.attachments.load(number, &mut catalogue);
        let cause = match fs::read(&self.path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return None,
            Err(error) => error.to_string(),
            Ok(bytes) => match parse(&bytes).and_then(|saved| {
                restore(&saved, layout, self.configured_intensity, wall, &mut load)
            }) {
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

    /// Saves the display of `shared`, at once and after each of `changes`. Only the copy is made
    /// under its lock, so a slow disk holds up no writer. `status_changed` hears when saving begins
    /// to fail, or works again.
    pub fn follow(&self, changes: Receiver<()>, shared: &Shared, status_changed: impl Fn()) {
        let mut last = Ok(());
        loop {
            let copy = self.copy(&shared.lock().display, MAX_QUEUE_BYTES);
            let outcome = self.save(&mut self.disk.lock(), &copy);
            drop(copy);
            if outcome != last {
                shared.lock().note_saving(outcome.clone());
                status_changed();
            }
            last = outcome;
            thread::sleep(REST);
            if changes.recv_timeout(if last.is_ok() { Duration::MAX } else { RETRY })
                == Err(RecvTimeoutError::Disconnected)
            {
                return;
            }
        }
    }

    /// Saves for the last time. An older copy that is still on its way will not overwrite it.
    pub fn finish(&self, display: &Display) {
        let _ = self.save(MutexGuard::leak(self.disk.lock()), &self.copy(display, usize::MAX));
    }

    fn copy(&self, display: &Display, queue_bytes: usize) -> (Saved, Catalogue) {
        let mut catalogue = self.catalogue.lock();
        let (saved, attached) =
            capture(display, self.configured_intensity, queue_bytes, &catalogue);
        *catalogue = attached.clone();
        (saved, attached)
    }

    fn save(&self, disk: &mut Disk, (saved, attached): &(Saved, Catalogue)) -> Result<(), String> {
        let outcome = toml::to_string(saved).map_err(io::Error::other).and_then(|text| {
            if text != disk.written {
                disk.attachments.store(attached)?;
                disk::replace(&self.path, &text)?;
                disk.attachments.prune(attached);
                disk.written = text;
            }
            Ok(())
        });
        if let (Err(error), false) = (&outcome, disk.failing) {
            log::warn!("cannot save the state in {}: {error}", self.path.display());
        }
        disk.failing = outcome.is_err();
        outcome.map_err(|error| error.to_string())
    }
}

fn parse(bytes: &[u8]) -> Result<Saved, Unusable> {
    #[derive(Deserialize)]
    struct Version {
        format: u32,
    }
    match toml::from_slice::<Version>(bytes)?.format {
        1 => toml::from_slice::<Format1>(bytes)?.migrate(),
        FORMAT => Ok(toml::from_slice(bytes)?),
        other => Err(Unusable::Format(other)),
    }
}
