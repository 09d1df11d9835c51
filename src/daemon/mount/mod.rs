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
use self::table::NAME;
use crate::config::Config;
use crate::fs::Adapter;
use crate::symlinks::resolve;

/// A mount of ours.
pub struct Mount {
    pub path: PathBuf,
    /// Its device number in the mount table.
    pub device: Option<String>,
    /// The directory beneath, locked against a daemon that starts at the same moment.
    _locked_directory: Option<File>,
}

/// Which users the kernel lets into the mount.
fn access(allow_other: bool) -> SessionACL {
    if allow_other { SessionACL::All } else { SessionACL::Owner }
}

impl Mount {
    /// Creates the directory if it is missing, and mounts on it. No thread is left running.
    pub fn new(
        adapter: Adapter,
        path: &Path,
        config: &Config,
    ) -> io::Result<(Self, Session<Adapter>)> {
        let failed = |error: io::Error| {
            let cause = error.to_string();
            let message =
                format!("cannot mount on {}: {}{}", path.display(), cause.trim(), advice(&error));
            io::Error::new(error.kind(), message)
        };
        let (path, directory) = claim(path).map_err(failed)?;
        let mut options = fuser::Config::default();
        options.acl = access(config.allow_other);
        // The kernel's permission check also fetches a file's size at each open, which
        // `sendfile` relies on.
        options.mount_options = vec![MountOption::DefaultPermissions, MountOption::NoExec];
        match &config.mount_source {
            // fuser's own `Subtype` has no effect for root. The kernel takes this since Linux 5.4.
            Some(source) => options.mount_options.extend([
                MountOption::FSName(source.clone()),
                MountOption::CUSTOM(format!("subtype={NAME}")),
            ]),
            None => options.mount_options.push(MountOption::FSName(NAME.to_owned())),
        }
        let session = Session::new(adapter, &path, &options).map_err(failed)?;
        Ok((Self { _locked_directory: Some(directory), ..Self::at(path) }, session))
    }

    /// The mount that is on `path` already.
    pub fn at(path: PathBuf) -> Self {
        let device = table::ours_on(&path).map(|listed| listed.device);
        Self { path, device, _locked_directory: None }
    }

    /// Does nothing if someone else has unmounted it: the path may be another daemon's by now.
    pub fn unmount(&self) -> io::Result<()> {
        let present = Self::at(self.path.clone());
        if present.device != self.device {
            return Ok(());
        }
        detach(&self.path)
    }
}

/// Makes `path` a directory that no other daemon uses. Returns its real path, and the open
/// directory, which holds the lock.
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
    if let Err(error) = fs::create_dir_all(&path) {
        let is_a_file = error.kind() == io::ErrorKind::AlreadyExists;
        return Err(if is_a_file { io::ErrorKind::NotADirectory.into() } else { error });
    }
    let directory = File::open(&path)?;
    let path = path.canonicalize()?;
    let locking = rustix::fs::flock(&directory, FlockOperation::NonBlockingLockExclusive);
    // Another daemon may have mounted since the first look.
    if locking == Err(Errno::WOULDBLOCK) || table::ours_on(&path).is_some() {
        return Err(busy());
    }
    Ok((path, directory))
}

/// What to append to the message of a mount that has failed with `error`.
fn advice(error: &io::Error) -> &'static str {
    let cause = error.to_string();
    if !Path::new("/dev/fuse").exists() {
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
    }
}
