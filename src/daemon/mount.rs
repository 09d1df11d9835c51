//! Claims the mount point, mounts on it, and leaves it as it was found.

use std::fs::{self, File};
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use fuser::{MountOption, Session, SessionACL};
use rustix::fs::FlockOperation;
use rustix::io::Errno;
use rustix::mount::UnmountFlags;

use crate::fs::Adapter;
use crate::paths::resolve;

/// What the mount table gives as the source of our mounts.
const SOURCE: &str = "max7219fs";

/// A dead mount answers at once; one that takes this long has a daemon, if a stopped one.
const PROBE_TIME: Duration = Duration::from_secs(2);

/// A mount of ours.
pub(super) struct Mount {
    path: PathBuf,
    /// Its device number in the mount table.
    id: Option<String>,
    /// The directory beneath, locked against a daemon that starts at the same moment.
    _claim: File,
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
        options.acl = if allow_other { SessionACL::All } else { SessionACL::Owner };
        // The kernel's permission check also fetches a file's size at each open, which
        // `sendfile` relies on.
        options.mount_options = vec![
            MountOption::FSName(SOURCE.to_owned()),
            MountOption::DefaultPermissions,
            MountOption::NoExec,
        ];
        let session = Session::new(adapter, &path, &options).map_err(failed)?;
        Ok((Self { id: our_mount(&path), path, _claim: claim }, session))
    }

    /// Does nothing if someone else has unmounted it: the path may be another daemon's by now.
    pub fn unmount(&self) -> io::Result<()> {
        if our_mount(&self.path) == self.id { detach(&self.path) } else { Ok(()) }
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
    clear_stale(&path)?;
    if our_mount(&path).is_some() {
        return Err(busy());
    }
    fs::create_dir_all(&path).map_err(|error| match error.kind() {
        io::ErrorKind::AlreadyExists => io::ErrorKind::NotADirectory.into(),
        _ => error,
    })?;
    let (directory, path) = (File::open(&path)?, path.canonicalize()?);
    let taken = rustix::fs::flock(&directory, FlockOperation::NonBlockingLockExclusive)
        == Err(Errno::WOULDBLOCK);
    if taken || our_mount(&path).is_some() { Err(busy()) } else { Ok((path, directory)) }
}

/// Removes what a killed daemon has left at `path`: a mount that gives ENOTCONN to everything.
pub(super) fn clear_stale(path: &Path) -> io::Result<()> {
    let path = resolve(path)?;
    while our_mount(&path).is_some() && is_dead(&path)? {
        detach(&path)?;
        log::info!("cleared a stale mount on {}", path.display());
    }
    Ok(())
}

fn is_dead(path: &Path) -> io::Result<bool> {
    let (sender, answer) = mpsc::channel();
    let path = path.to_owned();
    // Unlike `stat`, `statfs` is never answered from the kernel's cache.
    let probe =
        thread::Builder::new().spawn(move || sender.send(rustix::fs::statfs(&path).err()))?;
    let Ok(error) = answer.recv_timeout(PROBE_TIME) else { return Ok(false) };
    let _ = probe.join();
    Ok(matches!(error, Some(Errno::NOTCONN | Errno::CONNABORTED)))
}

/// The device number of the topmost mount on `path`, if it is a max7219fs.
fn our_mount(path: &Path) -> Option<String> {
    let mut escaped = Vec::new();
    for &byte in path.as_os_str().as_bytes() {
        if b" \t\n\\".contains(&byte) {
            escaped.extend(format!("\\{byte:03o}").bytes())
        } else {
            escaped.push(byte)
        }
    }
    let table = fs::read("/proc/self/mountinfo").ok()?;
    let lines = table.rsplit(|&byte| byte == b'\n');
    let fields = lines
        .map(|line| line.split(|&byte| byte == b' ').collect::<Vec<_>>())
        .find(|fields| fields.get(4) == Some(&&escaped[..]))?;
    let source = fields.iter().skip_while(|&&field| field != b"-").nth(2)?;
    // The kernel reuses a mount's id at once, but not the device of a filesystem still in use.
    (*source == SOURCE.as_bytes()).then(|| String::from_utf8_lossy(fields[2]).into_owned())
}

/// Unmounts lazily, so that a client with an open file is no obstacle.
fn detach(path: &Path) -> io::Result<()> {
    match rustix::mount::unmount(path, UnmountFlags::DETACH | UnmountFlags::NOFOLLOW) {
        Err(Errno::PERM) => {
            let run = |helper| Command::new(helper).args(["-u", "-z", "--"]).arg(path).output();
            let output = run("fusermount3").or_else(|_| run("fusermount"))?;
            let complaint = String::from_utf8_lossy(&output.stderr);
            if output.status.success() {
                Ok(())
            } else {
                Err(io::Error::other(complaint.trim().to_owned()))
            }
        }
        outcome => Ok(outcome?),
    }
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
