//! The daemon's files. Every call here may block.
//!
//! Nothing outside the mount can be reached. A path is made only of checked names, it is opened
//! relative to the mount's root, and the daemon's filesystem has no links.

use std::fs::{self, File};
use std::io::Read;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::path::Path;
use std::time::Instant;

use axum::http::StatusCode;
use parking_lot::Mutex;
use percent_encoding::percent_decode_str;
use rustix::fs::{AtFlags, Dir, FileType, Mode, OFlags, StatxFlags};
use rustix::io::Errno;

use crate::body::Value;
use crate::failure::Failure;

/// FUSE gives the root of a filesystem this inode number.
const ROOT_INODE: u64 = 1;

/// The daemon's file `error` has only the last refusal. This lock is held from a call that may be
/// refused until that file has been read, so that no client gets another's sentence.
static ERROR_FILE: Mutex<()> = Mutex::new(());

/// A path below the mount point.
#[derive(Clone, Default)]
pub struct FilePath {
    names: Vec<String>,
}

impl FilePath {
    /// Reads the part of a URL's path that follows `/files`.
    pub fn from_url(encoded: &str) -> Result<Self, Failure> {
        let mut path = Self::default();
        for segment in encoded.split('/').filter(|segment| !segment.is_empty()) {
            let name = percent_decode_str(segment).decode_utf8_lossy();
            path = path.child(&name).ok_or_else(|| {
                Failure::new(StatusCode::NOT_FOUND, format!("no file is called {name:?}"))
            })?;
        }
        Ok(path)
    }

    /// The entry `name` of this directory. `None` for a name that could lead anywhere else.
    pub fn child(&self, name: &str) -> Option<Self> {
        if matches!(name, "" | "." | "..") || name.contains(['/', '\0']) {
            return None;
        }
        let mut names = self.names.clone();
        names.push(name.to_owned());
        Some(Self { names })
    }

    /// Its last name; empty for the root.
    pub fn name(&self) -> &str {
        self.names.last().map_or("", String::as_str)
    }

    pub fn parent(&self) -> Self {
        let count = self.names.len().saturating_sub(1);
        Self { names: self.names[..count].to_vec() }
    }

    /// Whether it is in a directory called `pages`.
    pub fn may_be_a_page(&self) -> bool {
        self.parent().name() == "pages"
    }

    /// As system calls take it, and as the daemon writes it in `error`.
    pub fn text(&self) -> String {
        if self.names.is_empty() { ".".to_owned() } else { self.names.join("/") }
    }
}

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
    pub fn open(mountpoint: &Path) -> Result<Self, Failure> {
        let flags = OFlags::PATH | OFlags::DIRECTORY | OFlags::CLOEXEC;
        let root = rustix::fs::open(mountpoint, flags, Mode::empty()).map_err(failure_at_root)?;
        let status = rustix::fs::fstat(&root).map_err(failure_at_root)?;
        if status.st_ino != ROOT_INODE || !is_a_display(status.st_dev) {
            return Err(Failure::away());
        }
        Ok(Self { root, deadline: None })
    }

    /// A client that has been told of a failure may try again, and must not get two of everything.
    pub fn change_nothing_after(&mut self, deadline: Instant) {
        self.deadline = Some(deadline);
    }

    fn check_deadline(&self) -> Result<(), Failure> {
        match self.deadline {
            Some(deadline) if Instant::now() >= deadline => Err(Failure::late()),
            _ => Ok(()),
        }
    }

    pub fn find(&self, path: &FilePath) -> Result<Found, Failure> {
        match rustix::fs::statat(&self.root, path.text(), AtFlags::SYMLINK_NOFOLLOW) {
            Ok(status) if FileType::from_raw_mode(status.st_mode).is_dir() => Ok(Found::Directory),
            Ok(_) => Ok(Found::File),
            Err(Errno::NOENT) => Ok(Found::Nothing),
            Err(errno) => Err(Failure::of_errno(errno, &path.text())),
        }
    }

    /// Whether `file` was opened in this mount, and not in an earlier one at the same place.
    pub fn has(&self, file: &File) -> bool {
        // The daemon is not asked, since it would have to work out the file's size.
        let device_of = |opened: BorrowedFd| {
            let flags = AtFlags::EMPTY_PATH | AtFlags::STATX_DONT_SYNC;
            let status = rustix::fs::statx(opened, "", flags, StatxFlags::empty()).ok()?;
            Some((status.stx_dev_major, status.stx_dev_minor))
        };
        device_of(self.root.as_fd()) == device_of(file.as_fd())
    }

    /// Opens the file or directory at `path`, which must exist.
    pub fn open_file(&self, path: &str, flags: OFlags) -> Result<OwnedFd, Failure> {
        let flags = flags | OFlags::NOFOLLOW | OFlags::CLOEXEC;
        rustix::fs::openat(&self.root, path, flags, Mode::empty())
            .map_err(|errno| Failure::of_errno(errno, path))
    }

    pub fn open_for_writing(&self, path: &FilePath) -> Result<OwnedFd, Failure> {
        let path = path.text();
        let opened = self.open_file(&path, OFlags::WRONLY);
        if opened.is_err() && self.is_read_only(&path) {
            return Err(Failure::refused(Errno::ACCESS, format!("{path}: the file is read-only")));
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

    pub fn read(&self, path: &str) -> Result<Vec<u8>, Failure> {
        let mut bytes = Vec::new();
        File::from(self.open_file(path, OFlags::RDONLY)?).read_to_end(&mut bytes).map_err(
            |error| Failure::of_errno(Errno::from_io_error(&error).unwrap_or(Errno::NOMEM), path),
        )?;
        Ok(bytes)
    }

    /// The names in a directory, sorted. Those of directories end in a slash.
    pub fn list(&self, directory: &FilePath) -> Result<Vec<String>, Failure> {
        let path = directory.text();
        let failed = |errno| Failure::of_errno(errno, &path);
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
        names.sort();
        Ok(names)
    }

    /// Opens `path`, writes `value` and closes it, as `cp` would.
    pub fn write(&self, path: &FilePath, value: &Value) -> Result<(), Failure> {
        let file = self.open_for_writing(path)?;
        // The write of a picture waits until it is decoded. Other clients should not wait with it.
        let lock_error_file =
            || if value.is_picture(path.name()) { None } else { Some(ERROR_FILE.lock()) };
        let mut outcome = Ok(());
        for piece in value.pieces() {
            let _error_file = lock_error_file();
            self.check_deadline()?;
            match write_all(&file, &piece?) {
                Ok(()) => {}
                // Only the bus has failed. The daemon has kept this piece, and must get the rest.
                Err(Errno::IO) => outcome = Err(self.refusal(Errno::IO, path)),
                Err(errno) => return Err(self.refusal(errno, path)),
            }
        }
        // A picture that is cut off fails only here.
        let _error_file = lock_error_file();
        if let Err(errno) = nix::unistd::close(file) {
            return Err(self.refusal(Errno::from_raw_os_error(errno as i32), path));
        }
        outcome
    }

    /// Makes the page at `path`. False if someone else has just made it.
    pub fn make_page(&self, path: &FilePath) -> Result<bool, Failure> {
        let _error_file = ERROR_FILE.lock();
        self.check_deadline()?;
        match rustix::fs::mkdirat(&self.root, path.text(), Mode::RWXU) {
            Ok(()) => Ok(true),
            Err(Errno::EXIST) => Ok(false),
            Err(errno) => Err(self.refusal(errno, &path.parent())),
        }
    }

    pub fn remove_page(&self, path: &FilePath) -> Result<(), Failure> {
        if self.find(path)? != Found::Nothing && !path.may_be_a_page() {
            return Err(Failure::new(StatusCode::FORBIDDEN, "only pages can be removed"));
        }
        let _error_file = ERROR_FILE.lock();
        self.check_deadline()?;
        rustix::fs::unlinkat(&self.root, path.text(), AtFlags::REMOVEDIR)
            .map_err(|errno| self.refusal(errno, path))
    }

    /// The failure of a request on `path`, in the daemon's own words if it has any.
    fn refusal(&self, errno: Errno, path: &FilePath) -> Failure {
        let path = path.text();
        let is_from_the_kernel = matches!(errno, Errno::ACCESS | Errno::NOENT | Errno::ROFS);
        let error_file = self.read("error").unwrap_or_default();
        let sentence = String::from_utf8_lossy(&error_file);
        // The refusal of another program, or of a picture, may have come in between.
        if is_from_the_kernel || !sentence.starts_with(&format!("{path}: ")) {
            return Failure::of_errno(errno, &path);
        }
        Failure::refused(errno, sentence.trim_end().to_owned())
    }
}

fn failure_at_root(errno: Errno) -> Failure {
    if errno == Errno::ACCESS {
        let sentence = "max7219fs-web may not use the display; run both as one user, \
                        or start max7219fs with --group";
        return Failure::new(StatusCode::FORBIDDEN, sentence);
    }
    Failure::away()
}

/// Whether the filesystem with this `device` number is a max7219fs.
fn is_a_display(device: u64) -> bool {
    let number = format!("{}:{}", rustix::fs::major(device), rustix::fs::minor(device));
    let mounts = fs::read("/proc/self/mountinfo").unwrap_or_default();
    // A line looks like `61 29 0:52 / /run/max7219 rw - fuse max7219fs rw,user_id=0`.
    String::from_utf8_lossy(&mounts).lines().any(|line| {
        let Some((place, filesystem)) = line.split_once(" - ") else { return false };
        let is_the_device = place.split(' ').nth(2) == Some(&number);
        let has_our_source = filesystem.starts_with("fuse") && filesystem.contains(" max7219fs ");
        // A mount from fstab has its own source.
        is_the_device && (has_our_source || filesystem.starts_with("fuse.max7219fs "))
    })
}

fn write_all(file: &OwnedFd, mut bytes: &[u8]) -> Result<(), Errno> {
    while !bytes.is_empty() {
        let written = rustix::io::retry_on_intr(|| rustix::io::write(file, bytes))?;
        bytes = &bytes[written..];
    }
    Ok(())
}
