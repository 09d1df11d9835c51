//! Follows a file that wakes `poll`, also into a new mount at the same place.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::OFlags;
use rustix::io::retry_on_intr;

use super::mount::{MOUNT_TABLE, Mount};

pub struct Follower {
    mountpoint: PathBuf,
    name: &'static str,
    /// `None` while the display is away.
    file: Option<File>,
    /// It wakes `poll` when anything is mounted or unmounted.
    mount_table: File,
    openings: u64,
}

impl Follower {
    pub fn new(mountpoint: &Path, name: &'static str) -> io::Result<Self> {
        let mount_table = File::open(MOUNT_TABLE)?;
        Ok(Self { mountpoint: mountpoint.to_owned(), name, file: None, mount_table, openings: 0 })
    }

    /// How often the file has been opened. A new count means that the display has been away, however briefly.
    pub fn openings(&self) -> u64 {
        self.openings
    }

    /// The file's one line, or `None` if the display is away.
    pub fn read(&mut self) -> Option<String> {
        // A request fails if the daemon dies while it serves it. Another daemon may be there by now.
        self.read_once().or_else(|| self.read_once())
    }

    fn read_once(&mut self) -> Option<String> {
        let mut file = match self.file.take() {
            Some(file) => file,
            None => {
                let mount = Mount::open(&self.mountpoint).ok()?;
                let file = mount.open_file(self.name, OFlags::RDONLY).ok()?;
                self.openings += 1;
                File::from(file)
            }
        };
        let mut line = String::new();
        file.rewind().ok()?;
        file.read_to_string(&mut line).ok()?;
        line.truncate(line.trim_end().len());
        self.file = Some(file);
        Some(line)
    }

    /// Sleeps until there may be something new to read, but no longer than `most`. False if there is not.
    pub fn wait(&mut self, most: Option<Duration>) -> bool {
        let timeout = most.and_then(|most| Timespec::try_from(most).ok());
        let mut polled = vec![PollFd::new(&self.mount_table, PollFlags::PRI)];
        let Some(file) = &self.file else {
            // Without a new mount, the display may still be back with other permissions.
            let _ = retry_on_intr(|| poll(&mut polled, timeout.as_ref()));
            return true;
        };
        polled.push(PollFd::new(file, PollFlags::PRI));
        let _ = retry_on_intr(|| poll(&mut polled, timeout.as_ref()));
        let mounts_have_changed = !polled[0].revents().is_empty();
        let file_has_changed = !polled[1].revents().is_empty();

        // A mount that has been detached goes on serving its open files.
        if mounts_have_changed && !Mount::open(&self.mountpoint).is_ok_and(|mount| mount.has(file))
        {
            self.file = None;
            return true;
        }
        file_has_changed
    }
}
