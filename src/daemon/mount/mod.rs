//! Claims the mount point, mounts on it, and leaves it as it was found.
//!
//! - `keep` passes the mount from one daemon to the next, for `--keep-mount`.
//! - `stale` removes a mount whose daemon is dead, for `--clear-stale` and at each start.
//! - `table` finds our mounts in the kernel's list.

pub mod keep;
pub mod stale;
mod table;

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use fuser::{MountOption, Session, SessionACL};
use rustix::fs::FlockOperation;
use rustix::io::Errno;

use self::stale::detach;
use self::table::SOURCE;
use crate::fs::Adapter;
use crate::paths::resolve;

/// A mount of ours.
pub struct Mount {
    pub path: PathBuf,
    /// Its device number in the mount table.
    pub device: Option<String>,
    /// The directory beneath, locked against a daemon that starts at the same moment.
    _claim: Option<File>,
}

pub fn access(allow_other: bool) -> SessionACL {
    if allow_other { SessionACL::All } else { SessionACL::Owner }
}

impl Mount {
    /// Creates the directory if it is missing, and mounts on it. No thread is left running.
    pub fn new(
        adapter: Adapter,
        path: &Path,
        allow_other: bool,
    ) -> io::Result<(Self, Session<Adapter>)> {
        let failed = |error: io::Error| {
            io::Error::new(
                error.kind(),
                format!("cannot mount on {}: {}", path.display(), advice(&error)),
            )
        };
        let (path, claim) = claim(path).map_err(failed)?;
        let mut options = fuser::Config::default();
        options.acl = access(allow_other);
        // The kernel's permission check also fetches a file's size at each open, which
        // `sendfile` relies on.
        options.mount_options = vec![
            MountOption::FSName(SOURCE.to_owned()),
            MountOption::DefaultPermissions,
            MountOption::NoExec,
        ];
        let session = Session::new(adapter, &path, &options).map_err(failed)?;
        Ok((Self { _claim: Some(claim), ..Self::at(path) }, session))
    }

    /// The one that is on `path` already.
    pub fn at(path: PathBuf) -> Self {
        Self { device: table::ours_on(&path).map(|entry| entry.device), path, _claim: None }
    }

    /// Does nothing if someone else has unmounted it: the path may be another daemon's by now.
    pub fn unmount(&self) -> io::Result<()> {
        if Self::at(self.path.clone()).device == self.device { detach(&self.path) } else { Ok(()) }
    }
}

fn claim(path: &Path) -> io::Result<(PathBuf, File)> {
    let busy = || {
        io::Error::new(
            io::ErrorKind::ResourceBusy,
            "another max7219fs is serving it; stop that one, or choose another mount point",
        )
    };
    let path = resolve(path)?;
    stale::clear(&path)?;
    if table::ours_on(&path).is_some() {
        return Err(busy());
    }
    fs::create_dir_all(&path).map_err(|error| match error.kind() {
        io::ErrorKind::AlreadyExists => io::ErrorKind::NotADirectory.into(),
        _ => error,
    })?;
    let (directory, path) = (File::open(&path)?, path.canonicalize()?);
    let taken = rustix::fs::flock(&directory, FlockOperation::NonBlockingLockExclusive)
        == Err(Errno::WOULDBLOCK);
    if taken || table::ours_on(&path).is_some() { Err(busy()) } else { Ok((path, directory)) }
}

fn advice(error: &io::Error) -> String {
    let cause = error.to_string();
    let advice = if !Path::new("/dev/fuse").exists() {
        "; /dev/fuse is missing: run `sudo modprobe fuse`, or start the container with --device /dev/fuse --cap-add SYS_ADMIN"
    } else if cause.contains("mount helper") {
        "; install the package fuse3, or run as root"
    } else if cause.contains("user_allow_other") {
        "; add that line, or run as root"
    } else if error.kind() == io::ErrorKind::PermissionDenied
        && File::options().write(true).open("/dev/fuse").is_err()
    {
        "; this user may not open /dev/fuse: give it its usual mode with `sudo chmod 666 /dev/fuse`, or run as root"
    } else if error.kind() == io::ErrorKind::PermissionDenied {
        "; name a mount point that you own, such as ~/led, or run as root"
    } else {
        ""
    };
    format!("{}{advice}", cause.trim())
}
