//! The state file on disk: read once, replaced atomically, and never the reason for not starting.

use std::fs::{self, File};
use std::io::{self, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::sync::mpsc::Receiver;
use std::thread;
use std::time::{Duration, Instant};

use parking_lot::{Mutex, MutexGuard};

use super::format::{Saved, Start};
use crate::config::Config;
use crate::device::Shared;
use crate::display::Display;

/// The least time between two writes. With the write itself, the file is at most 100 ms behind.
const REST: Duration = Duration::from_millis(50);

#[derive(Default)]
struct Disk {
    written: String,
    failing: bool,
}

/// One state file.
pub struct Store {
    path: PathBuf,
    start: Start,
    disk: Mutex<Disk>,
}

impl Store {
    /// `path` need not exist, and may not be a symbolic link.
    pub fn new(path: PathBuf, config: &Config) -> Self {
        Self { path, start: Start::of(config), disk: Mutex::default() }
    }

    /// The saved display, if there is one that fits. A file that does not is set aside.
    pub fn load(&self, config: &Config, now: Instant) -> Option<Display> {
        let cause = match fs::read(&self.path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return None,
            Err(error) => error.to_string(),
            Ok(bytes) => match Saved::parse(&bytes)
                .and_then(|saved| saved.restore(&config.layout, &self.start, now))
            {
                Ok(display) => return Some(display),
                Err(unusable) => unusable.to_string(),
            },
        };
        let aside = (1..)
            .map(|number| self.sibling(&format!(".old{number}")))
            .find(|path| !path.exists())?;
        let fate = match fs::rename(&self.path, &aside) {
            Ok(()) => format!("it is set aside as {}", aside.display()),
            Err(error) => format!("it cannot be set aside either: {error}"),
        };
        log::warn!("starting without the state file {}: {cause}; {fate}", self.path.display());
        None
    }

    /// Saves the display of `shared`, at once and after each of `changes`. Only the copy is made
    /// under its lock, so a slow disk holds up no writer.
    pub fn follow(&self, changes: Receiver<()>, shared: &Shared) {
        for () in [()].into_iter().chain(changes) {
            let saved = Saved::capture(&shared.lock().display, &self.start);
            self.save(&mut self.disk.lock(), &saved);
            thread::sleep(REST);
        }
    }

    /// Saves for the last time. An older copy that is still on its way will not overwrite it.
    pub fn finish(&self, display: &Display) {
        self.save(MutexGuard::leak(self.disk.lock()), &Saved::capture(display, &self.start));
    }

    fn save(&self, disk: &mut Disk, saved: &Saved) {
        let outcome = toml::to_string(saved).map_err(io::Error::other).and_then(|text| {
            if text != disk.written {
                self.replace(&text)?;
                disk.written = text;
            }
            Ok(())
        });
        if let (Err(error), false) = (&outcome, disk.failing) {
            log::warn!("cannot save the state in {}: {error}", self.path.display());
        }
        disk.failing = outcome.is_err();
    }

    fn replace(&self, text: &str) -> io::Result<()> {
        fs::create_dir_all(self.path.parent().unwrap_or(Path::new("/")))?;
        let draft = self.sibling(".new");
        let _ = fs::remove_file(&draft);
        // Exclusive, so that a link planted under this name leads nowhere.
        let mut file = File::options().write(true).create_new(true).mode(0o600).open(&draft)?;
        file.write_all(text.as_bytes())?;
        // Otherwise a power cut could leave the new name on an empty file.
        file.sync_data()?;
        fs::rename(&draft, &self.path)
    }

    fn sibling(&self, suffix: &str) -> PathBuf {
        let mut path = self.path.clone().into_os_string();
        path.push(suffix);
        path.into()
    }
}
