//! The state file on disk: read once, kept up to date, and never the reason for not starting.

use std::path::PathBuf;
use std::sync::mpsc::Receiver;
use std::time::Duration;
use std::{fs, io, thread};

use parking_lot::{Mutex, MutexGuard};
use serde::Deserialize;

use super::attachments::{Attachments, Catalogue};
use super::capture::capture;
use super::disk;
use super::format::Saved;
use super::format_1::Format1;
use super::restore::restore;
use super::unusable::{FORMAT, Unusable};
use crate::clock::WallClock;
use crate::device::Shared;
use crate::display::{Display, Layout};

/// The least time between two writes. With the write itself, the file is at most 100 ms behind.
const REST: Duration = Duration::from_millis(50);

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

    /// The saved display, if there is one that fits. A file that does not is set aside.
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
        let fate = match self.set_aside() {
            Ok(aside) => format!("it is set aside as {}", aside.display()),
            Err(error) => format!("it cannot be set aside either: {error}"),
        };
        log::warn!("starting without the state file {}: {cause}; {fate}", self.path.display());
        None
    }

    fn set_aside(&self) -> io::Result<PathBuf> {
        let mut names = (1..).map(|number| disk::sibling(&self.path, &format!(".old{number}")));
        let aside = names.find(|path| !path.exists()).unwrap_or_default();
        fs::rename(&self.path, &aside)?;
        let _ =
            fs::rename(Attachments::directory_of(&self.path), Attachments::directory_of(&aside));
        Ok(aside)
    }

    /// Saves the display of `shared`, at once and after each of `changes`. Only the copy is made
    /// under its lock, so a slow disk holds up no writer.
    pub fn follow(&self, changes: Receiver<()>, shared: &Shared) {
        for () in [()].into_iter().chain(changes) {
            let copy = self.copy(&shared.lock().display);
            self.save(&mut self.disk.lock(), &copy);
            thread::sleep(REST);
        }
    }

    /// Saves for the last time. An older copy that is still on its way will not overwrite it.
    pub fn finish(&self, display: &Display) {
        self.save(MutexGuard::leak(self.disk.lock()), &self.copy(display));
    }

    fn copy(&self, display: &Display) -> (Saved, Catalogue) {
        let mut catalogue = self.catalogue.lock();
        let (saved, attached) = capture(display, self.configured_intensity, &catalogue);
        *catalogue = attached.clone();
        (saved, attached)
    }

    fn save(&self, disk: &mut Disk, (saved, attached): &(Saved, Catalogue)) {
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
