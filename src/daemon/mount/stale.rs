//! Removes mounts that no daemon serves any more.

use std::io;
use std::os::fd::{AsRawFd, OwnedFd};
use std::path::Path;
use std::process::Command;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use nix::unistd::User;
use rustix::fs::{Mode, OFlags};
use rustix::io::Errno;
use rustix::mount::UnmountFlags;
use rustix::process::{Gid, Uid, geteuid};
use rustix::thread::{set_thread_res_gid, set_thread_res_uid};

use super::table::{self, ListedMount};
use crate::symlinks::resolve;

/// How long to wait for a mount's answer. A dead mount answers at once. One that takes longer has a
/// daemon, although that may be stopped.
const PROBE_TIME: Duration = Duration::from_secs(2);

/// What a request to a mount shows of it.
#[derive(PartialEq, Eq)]
enum Health {
    /// A daemon has answered.
    Served,
    /// It has no daemon, and gives ENOTCONN to everything.
    Dead,
    /// No answer has come in time.
    Silent,
    /// It is for its owner alone, so the kernel does not pass the request on.
    Private,
}

/// A mount, held open so that a later one on its path cannot be mistaken for it.
struct OpenMount {
    root: OwnedFd,
    listed: ListedMount,
}

impl OpenMount {
    /// The mount on `path`, if that is one of ours.
    fn on(path: &Path) -> io::Result<Option<Self>> {
        let Some(listed) = table::ours_on(path) else { return Ok(None) };
        // With O_PATH, opening sends no request and so cannot hang.
        let root = rustix::fs::open(path, OFlags::PATH | OFlags::CLOEXEC, Mode::empty())?;
        Ok(Some(Self { root, listed }))
    }

    /// Sends a request from another thread, which is left behind if no answer comes.
    fn health(&self, patience: Duration) -> io::Result<Health> {
        let (sender, answer) = mpsc::channel();
        let root = self.root.try_clone()?;
        let ListedMount { user, group, .. } = self.listed;
        let asker = thread::Builder::new().spawn(move || {
            // The kernel keeps even root out of a private mount, so root asks as the owner.
            if geteuid().is_root() && user != 0 {
                let _ = change_thread_ids(Uid::from_raw(user), Gid::from_raw(group));
            }
            let _ = sender.send(ask(&root));
        })?;
        let Ok(health) = answer.recv_timeout(patience) else { return Ok(Health::Silent) };
        let _ = asker.join();
        Ok(health)
    }

    /// The error for a mount in this `state` that is another user's, and so cannot be removed.
    fn belongs_to_another(&self, state: &str) -> io::Error {
        let path = self.listed.path.display();
        let name = match User::from_uid(self.listed.user.into()) {
            Ok(Some(user)) => user.name,
            Ok(None) | Err(_) => self.listed.user.to_string(),
        };
        io::Error::other(format!(
            "the user {name} has a max7219fs on {path} that {state}; remove a dead one with `sudo max7219fs --clear-stale {path}`"
        ))
    }

    /// Whether a daemon may be serving it.
    fn seems_served(&self, patience: Duration) -> io::Result<bool> {
        match self.health(patience)? {
            Health::Served | Health::Private => Ok(true),
            Health::Silent => Ok(false),
            // A request also fails if the daemon is killed while serving it. On a kept mount the
            // next daemon may still come, so ask a second time.
            Health::Dead => Ok(self.health(patience)? == Health::Served),
        }
    }
}

/// Changes the ids of the calling thread alone.
fn change_thread_ids(user: Uid, group: Gid) -> Result<(), Errno> {
    set_thread_res_gid(group, group, group)?;
    set_thread_res_uid(user, user, user)
}

/// Asks with `statfs`, which unlike `stat` is never answered from the kernel's cache.
fn ask(root: &OwnedFd) -> Health {
    match rustix::fs::fstatfs(root) {
        Err(Errno::NOTCONN | Errno::CONNABORTED) => Health::Dead,
        // The kernel gives zeros to a user whom it does not let in.
        Ok(figures) if figures.f_namelen == 0 => Health::Private,
        Ok(_) | Err(_) => Health::Served,
    }
}

/// Removes what a killed daemon has left at `path`.
pub fn clear(path: &Path) -> io::Result<()> {
    let path = resolve(path)?;
    while let Some(mount) = OpenMount::on(&path)? {
        let is_foreign = mount.listed.user != geteuid().as_raw();
        match mount.health(PROBE_TIME)? {
            Health::Served | Health::Silent => break,
            Health::Private => return Err(mount.belongs_to_another("may be running or dead")),
            Health::Dead => match detach(&path) {
                Ok(()) => {}
                Err(_) if is_foreign => return Err(mount.belongs_to_another("is dead")),
                Err(error) => return Err(error),
            },
        }
        log::info!("cleared a stale mount on {}", path.display());
    }
    Ok(())
}

/// Removes the mount on `path` unless a daemon answers within `patience`. Whoever waits for it then
/// gets an error. Only root can do that.
pub fn clear_unanswered(path: &Path, patience: Duration) -> io::Result<()> {
    let Some(mount) = OpenMount::on(&resolve(path)?)? else { return Ok(()) };
    if !patience.is_zero() && mount.seems_served(patience)? {
        return Ok(());
    }
    let link = format!("/proc/self/fd/{}", mount.root.as_raw_fd());
    match rustix::mount::unmount(link, UnmountFlags::FORCE | UnmountFlags::DETACH) {
        // Someone else has been quicker.
        Err(Errno::INVAL | Errno::NOENT) => {}
        Err(errno) => return Err(errno.into()),
        Ok(()) => log::info!("removed the mount on {}, which nobody serves", path.display()),
    }
    Ok(())
}

/// Unmounts lazily, so that a client with an open file is no obstacle.
pub fn detach(path: &Path) -> io::Result<()> {
    match rustix::mount::unmount(path, UnmountFlags::DETACH | UnmountFlags::NOFOLLOW) {
        Ok(()) => Ok(()),
        Err(Errno::PERM) => detach_with_fusermount(path),
        Err(errno) => Err(errno.into()),
    }
}

/// An ordinary user can unmount only through FUSE's setuid program.
fn detach_with_fusermount(path: &Path) -> io::Result<()> {
    let run = |program| Command::new(program).args(["-u", "-z", "--"]).arg(path).output();
    let output = run("fusermount3").or_else(|_| run("fusermount"))?;
    if output.status.success() {
        return Ok(());
    }
    let complaint = String::from_utf8_lossy(&output.stderr);
    Err(io::Error::other(complaint.trim().to_owned()))
}
