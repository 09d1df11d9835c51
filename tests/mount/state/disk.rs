//! Real filesystems for a state file to be on. All of this needs root.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use crate::support::*;

/// A mount, until it is dropped.
pub struct Disk {
    pub path: PathBuf,
}

impl Disk {
    /// Runs `mount` with these `options`. `None` if that fails.
    pub fn try_mount(options: &str, source: &Path, path: &Path) -> Option<Self> {
        let mut command = Command::new("mount");
        command.args(options.split(' ')).arg(source).arg(path);
        output(&mut command).status.success().then(|| Self { path: path.to_owned() })
    }

    /// A filesystem at `disk` in `scratch`. The link `state` leads to a file on it.
    pub fn for_state(scratch: &TempDir, options: &str, source: &Path) -> Self {
        let path = scratch.path().join("disk");
        fs::create_dir(&path).unwrap();
        std::os::unix::fs::symlink("disk/state", scratch.path().join("state")).unwrap();
        Self::try_mount(options, source, &path).expect("cannot mount the disk")
    }

    /// The same with a tmpfs of this `size`.
    pub fn small(scratch: &TempDir, size: &str) -> Self {
        Self::for_state(scratch, &format!("-t tmpfs -o size={size}"), Path::new("small"))
    }

    /// Takes all the room that is left, as another program might.
    pub fn fill(&self) {
        let mut file =
            File::options().append(true).create(true).open(self.path.join("full")).unwrap();
        let error = io::copy(&mut io::repeat(0), &mut file).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::StorageFull);
    }

    /// The names in the directory of attachments, in order.
    pub fn attachments(&self) -> Vec<String> {
        let mut names = Vec::new();
        if let Ok(entries) = fs::read_dir(self.path.join("state.d")) {
            for entry in entries.flatten() {
                names.push(entry.file_name().into_string().unwrap());
            }
        }
        names.sort();
        names
    }
}

impl Drop for Disk {
    fn drop(&mut self) {
        output(Command::new("umount").arg("-l").arg(&self.path));
    }
}
