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
use crate::paths::resolve;

/// A dead mount answers at once; one that takes this long has a daemon, if a stopped one.
const PROBE_TIME: Duration = Duration::from_secs(2);

/// How a mount takes a question.
#[derive(PartialEq, Eq)]
enum Health {
    Served,
    /// It gives ENOTCONN to everything.
    Dead,
    Silent,
    /// It is for its owner alone, so the kernel does not pass the question on.
    Private,
}

/// A mount, held so that a later one on its path cannot be mistaken for it.
struct Held(OwnedFd, ListedMount);

impl Held {
    /// Opening it in this way sends no request.
    fn on(path: &Path) -> io::Result<Option<Self>> {
        let Some(entry) = table::ours_on(path) else { return Ok(None) };
        Ok(Some(Self(
            rustix::fs::open(path, OFlags::PATH | OFlags::CLOEXEC, Mode::empty())?,
            entry,
        )))
    }

    fn health(&self, patience: Duration) -> io::Result<Health> {
        let ((sender, answer), root, (user, group)) =
            (mpsc::channel(), self.0.try_clone()?, self.1.owner);
        let probe = thread::Builder::new().spawn(move || {
            // Root asks as the owner. This changes the ids of this thread alone.
            if geteuid().is_root() && user != 0 {
                let (user, group) = (Uid::from_raw(user), Gid::from_raw(group));
                let _ = set_thread_res_gid(group, group, group)
                    .and_then(|()| set_thread_res_uid(user, user, user));
            }
            // Unlike `stat`, `statfs` is never answered from the kernel's cache.
            sender.send(match rustix::fs::fstatfs(&root) {
                Err(Errno::NOTCONN | Errno::CONNABORTED) => Health::Dead,
                Ok(figures) if figures.f_namelen == 0 => Health::Private,
                _ => Health::Served,
            })
        })?;
        let Ok(health) = answer.recv_timeout(patience) else { return Ok(Health::Silent) };
        let _ = probe.join();
        Ok(health)
    }

    /// What someone is told who cannot remove it.
    fn foreign(&self, state: &str) -> io::Error {
        let (path, user) = (self.1.path.display(), self.1.owner.0);
        let name =
            User::from_uid(user.into()).ok().flatten().map_or(user.to_string(), |user| user.name);
        io::Error::other(format!(
            "the user {name} has a max7219fs on {path} that {state}; remove a dead one with `sudo max7219fs --clear-stale {path}`"
        ))
    }
}

/// Removes what a killed daemon has left at `path`.
pub fn clear(path: &Path) -> io::Result<()> {
    let path = resolve(path)?;
    while let Some(mount) = Held::on(&path)? {
        let is_foreign = mount.1.owner.0 != geteuid().as_raw();
        match mount.health(PROBE_TIME)? {
            Health::Served | Health::Silent => break,
            Health::Private => return Err(mount.foreign("may be running or dead")),
            Health::Dead => detach(&path)
                .map_err(|error| if is_foreign { mount.foreign("is dead") } else { error })?,
        }
        log::info!("cleared a stale mount on {}", path.display());
    }
    Ok(())
}

/// Removes the mount on `path` unless a daemon answers within `patience`. Whoever waits for it then
/// gets an error. Only root can do that.
pub fn clear_unanswered(path: &Path, patience: Duration) -> io::Result<()> {
    let Some(mount) = Held::on(&resolve(path)?)? else { return Ok(()) };
    let is_served = || -> io::Result<bool> {
        Ok(match mount.health(patience)? {
            // One daemon may have been killed in mid-answer, and the next may yet come.
            Health::Dead => mount.health(patience)? == Health::Served,
            health => health != Health::Silent,
        })
    };
    if !patience.is_zero() && is_served()? {
        return Ok(());
    }
    let link = format!("/proc/self/fd/{}", mount.0.as_raw_fd());
    match rustix::mount::unmount(link, UnmountFlags::FORCE | UnmountFlags::DETACH) {
        // Someone else has been quicker.
        Err(Errno::INVAL | Errno::NOENT) => {}
        outcome => outcome
            .map(|()| log::info!("removed the mount on {}, which nobody serves", path.display()))?,
    }
    Ok(())
}

/// Unmounts lazily, so that a client with an open file is no obstacle.
pub fn detach(path: &Path) -> io::Result<()> {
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
