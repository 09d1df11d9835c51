//! Finds the display, and opens and reads its files.
//!
//! Nothing outside the mount can be reached. A path is made only of checked names, it is opened
//! relative to the mount's root, and the daemon's filesystem has no links.

use std::fs::{self, File};
use std::io::Read;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::path::Path;
use std::time::Instant;

use rustix::fs::{AtFlags, Dir, FileType, Mode, OFlags, StatxFlags};
use rustix::io::Errno;

use super::error::Error;
use super::path::FilePath;

/// FUSE gives the root of a filesystem this inode number.
const ROOT_INODE: u64 = 1;

pub(super) const MOUNT_TABLE: &str = "/proc/self/mountinfo";

/// What is at a path.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Found {
    File,
    Directory,
    Nothing,
}

/// The root of a mount that is known to be max7219fs.
pub struct Mount {
    root: OwnedFd,
    deadline: Option<Instant>,
}

impl Mount {
    /// Fails while no display is mounted. The mount point is then an ordinary directory, in which
    /// nothing may be touched.
    pub fn open(mountpoint: &Path) -> Result<Self, Error> {
        let flags = OFlags::PATH | OFlags::DIRECTORY | OFlags::CLOEXEC;
        let root = rustix::fs::open(mountpoint, flags, Mode::empty()).map_err(Error::at_root)?;
        let status = rustix::fs::fstat(&root).map_err(Error::at_root)?;
        if status.st_ino != ROOT_INODE || !is_a_display(status.st_dev) {
            return Err(Error::away());
        }
        Ok(Self { root, deadline: None })
    }

    /// A client that has been told of a failure may try again, and must not get two of everything.
    pub fn change_nothing_after(&mut self, deadline: Instant) {
        self.deadline = Some(deadline);
    }

    pub(super) fn root(&self) -> BorrowedFd<'_> {
        self.root.as_fd()
    }

    pub(super) fn check_deadline(&self) -> Result<(), Error> {
        match self.deadline {
            Some(deadline) if Instant::now() >= deadline => Err(Error::late()),
            _ => Ok(()),
        }
    }

    pub fn find(&self, path: &FilePath) -> Result<Found, Error> {
        match rustix::fs::statat(&self.root, path.text(), AtFlags::SYMLINK_NOFOLLOW) {
            Ok(status) if FileType::from_raw_mode(status.st_mode).is_dir() => Ok(Found::Directory),
            Ok(_) => Ok(Found::File),
            Err(Errno::NOENT) => Ok(Found::Nothing),
            Err(errno) => Err(Error::of_errno(errno, &path.text())),
        }
    }

    /// Whether `file` was opened in this mount, and not in an earlier one at the same place.
    pub(super) fn has(&self, file: &File) -> bool {
        // The daemon is not asked, since it would have to work out the file's size.
        let device_of = |opened: BorrowedFd| {
            let flags = AtFlags::EMPTY_PATH | AtFlags::STATX_DONT_SYNC;
            let status = rustix::fs::statx(opened, "", flags, StatxFlags::empty()).ok()?;
            Some((status.stx_dev_major, status.stx_dev_minor))
        };
        device_of(self.root.as_fd()) == device_of(file.as_fd())
    }

    /// Opens the file or directory at `path`, which must exist.
    pub(super) fn open_file(&self, path: &str, flags: OFlags) -> Result<OwnedFd, Error> {
        let flags = flags | OFlags::NOFOLLOW | OFlags::CLOEXEC;
        rustix::fs::openat(&self.root, path, flags, Mode::empty())
            .map_err(|errno| Error::of_errno(errno, path))
    }

    pub(super) fn open_for_writing(&self, path: &FilePath) -> Result<OwnedFd, Error> {
        let path = path.text();
        let opened = self.open_file(&path, OFlags::WRONLY);
        if opened.is_err() && self.is_read_only(&path) {
            return Err(Error::new(Errno::ACCESS, format!("{path}: the file is read-only")));
        }
        opened
    }

    fn is_read_only(&self, path: &str) -> bool {
        let Ok(status) = rustix::fs::statat(&self.root, path, AtFlags::SYMLINK_NOFOLLOW) else {
            return false;
        };
        let is_a_file = FileType::from_raw_mode(status.st_mode).is_file();
        is_a_file && !Mode::from_raw_mode(status.st_mode).contains(Mode::WUSR)
    }

    pub fn read(&self, path: &str) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        File::from(self.open_file(path, OFlags::RDONLY)?).read_to_end(&mut bytes).map_err(
            |error| Error::of_errno(Errno::from_io_error(&error).unwrap_or(Errno::NOMEM), path),
        )?;
        Ok(bytes)
    }

    /// The names in a directory, sorted. Those of directories end in a slash.
    pub fn list(&self, directory: &FilePath) -> Result<Vec<String>, Error> {
        let mut names = self.entries(directory)?;
        names.sort();
        Ok(names)
    }

    /// The same, in the daemon's order.
    pub(super) fn entries(&self, directory: &FilePath) -> Result<Vec<String>, Error> {
        let path = directory.text();
        let failed = |errno| Error::of_errno(errno, &path);
        let mut names = Vec::new();
        for entry in Dir::new(self.open_file(&path, OFlags::DIRECTORY)?).map_err(failed)? {
            let entry = entry.map_err(failed)?;
            let name = entry.file_name().to_string_lossy();
            if name != "." && name != ".." {
                names.push(if entry.file_type().is_dir() {
                    format!("{name}/")
                } else {
                    name.into()
                });
            }
        }
        Ok(names)
    }
}

/// Whether the filesystem with this `device` number is a max7219fs.
fn is_a_display(device: u64) -> bool {
    let number = format!("{}:{}", rustix::fs::major(device), rustix::fs::minor(device));
    let mounts = fs::read(MOUNT_TABLE).unwrap_or_default();
    // A line looks like `61 29 0:52 / /run/max7219 rw - fuse max7219fs rw,user_id=0`.
    String::from_utf8_lossy(&mounts).lines().any(|line| {
        let Some((place, filesystem)) = line.split_once(" - ") else { return false };
        let is_the_device = place.split(' ').nth(2) == Some(&number);
        let has_our_source = filesystem.starts_with("fuse") && filesystem.contains(" max7219fs ");
        // A mount from fstab has its own source.
        is_the_device && (has_our_source || filesystem.starts_with("fuse.max7219fs "))
    })
}
