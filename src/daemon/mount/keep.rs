//! Keeps the mount from one daemon to the next.
//!
//! A mount lives for as long as any process holds its `/dev/fuse` descriptor, and requests wait
//! meanwhile. systemd's file descriptor store holds it, and passes it to the next daemon.

use std::fs::File;
use std::io::{self, Write};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::net::UnixDatagram;
use std::path::Path;

use fuser::{INodeNo, Session};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::MemfdFlags;
use sd_notify::NotifyState;

use super::{Mount, access};
use super::{stale, table};
use crate::config::Config;
use crate::daemon::unsafe_calls;
use crate::fs::{Adapter, PollList};
use crate::paths::resolve;

/// The store's names: that of the list of those in `poll`, and the beginning of the mount's. The
/// rest of that is the mount's device number, with `_` for the colon that a name may not have.
const SLEEPERS: &str = "sleepers";
const MOUNT: &str = "mount_";

/// Takes over the mount that the last daemon left, or makes one and leaves it with systemd.
pub fn mount(
    adapter: impl FnOnce(PollList) -> Adapter,
    config: &Config,
) -> io::Result<(Mount, Session<Adapter>)> {
    let (path, mut kept, mut list) = (resolve(&config.mountpoint)?, None, None);
    for (descriptor, name) in unsafe_calls::inherited_descriptors() {
        match name.strip_prefix(MOUNT).map(|device| device.replace('_', ":")) {
            // The device number of a mount that has ended may be another display's by now.
            Some(_) if !is_connected(&descriptor) => remove_from_store(&name),
            Some(device) if is_mounted_on(&path, &device) => {
                store_afresh(&name, &descriptor)?;
                kept = Some(File::from(descriptor));
            }
            Some(device) => let_go(&name, &device),
            None if name == SLEEPERS => list = Some(File::from(descriptor)),
            None => {}
        }
    }
    let list = list.map_or_else(new_list, Ok)?;
    if let Some(connection) = &kept {
        PollList::listed(&list)?.into_iter().for_each(|handle| wake(connection, handle));
    }
    let adapter = adapter(PollList::new(list)?);
    if let Some(connection) = &kept {
        return Ok((Mount::at(path), adopt(adapter, connection, config.allow_other)?));
    }
    let (mount, session) = Mount::new(adapter, &path, config.allow_other)?;
    let kept = session.as_fd().try_clone_to_owned()?;
    unsafe_calls::serve_on_a_clone(session.as_fd(), kept.as_fd())?;
    store(
        &format!("{MOUNT}{}", mount.device.as_deref().unwrap_or_default().replace(':', "_")),
        &kept,
    )?;
    Ok((mount, session))
}

/// systemd is told not to poll the descriptor, since every request would wake it. It then cannot
/// see a mount end, and may pass on a connection that is dead.
fn store(name: &str, descriptor: impl AsFd) -> io::Result<()> {
    sd_notify::notify_with_fds(
        &[NotifyState::FdStore, NotifyState::FdName(name), NotifyState::Custom("FDPOLL=0")],
        &[descriptor.as_fd()],
    )
}

/// Version 0.2.0 let systemd poll the mount, and systemd ignores a descriptor that it has already.
fn store_afresh(name: &str, descriptor: impl AsFd) -> io::Result<()> {
    remove_from_store(name);
    store(name, descriptor)
}

fn remove_from_store(name: &str) {
    let _ = sd_notify::notify(&[NotifyState::FdStoreRemove, NotifyState::FdName(name)]);
}

fn new_list() -> io::Result<File> {
    let list = rustix::fs::memfd_create(SLEEPERS, MemfdFlags::CLOEXEC)?;
    store(SLEEPERS, &list)?;
    Ok(list.into())
}

/// False once the mount has been aborted or unmounted.
fn is_connected(connection: &OwnedFd) -> bool {
    let mut events = [PollFd::new(connection, PollFlags::empty())];
    poll(&mut events, Some(&Timespec::default())) == Ok(0)
}

fn is_mounted_on(path: &Path, device: &str) -> bool {
    table::ours_on(path).is_some_and(|entry| entry.device == device)
}

/// Gives up a mount that is on what was the mount point before.
fn let_go(name: &str, device: &str) {
    remove_from_store(name);
    if let Some(entry) = table::first_of(device) {
        let _ = stale::detach(&entry.path);
    }
}

/// fuser waits for the INIT request that the kernel sends only once, so it gets a copy of one
/// through a socket, which the connection then replaces.
fn adopt(adapter: Adapter, kept: &File, allow_other: bool) -> io::Result<Session<Adapter>> {
    const INIT: u32 = 26;
    // The header: length, opcode, and a request number. Then protocol 7.31, with no options.
    let words: [u32; 26] = std::array::from_fn(|index| match index {
        0 => 4 * 26,
        1 => INIT,
        2 => 2,
        10 => 7,
        11 => 31,
        _ => 0,
    });
    let (ours, fusers) = UnixDatagram::pair()?;
    ours.send(words.map(u32::to_ne_bytes).as_flattened())?;
    let session =
        Session::from_fd(adapter, fusers.into(), access(allow_other), fuser::Config::default())?;
    unsafe_calls::serve_on_a_clone(session.as_fd(), kept.as_fd())?;
    // The kernel keeps the root's attributes for long, and the configuration may have changed them.
    // The negative offset says that there is no data to drop.
    session.notifier().inval_inode(INodeNo::ROOT, -1, 0)?;
    Ok(session)
}

/// Makes the kernel poll a file again. One that has been closed meanwhile is no fault.
fn wake(mut connection: &File, handle: u64) {
    const NOTIFY_POLL: u32 = 1;
    let header = [24, NOTIFY_POLL, 0, 0].map(u32::to_ne_bytes);
    let _ = connection.write(&[header.as_flattened(), &handle.to_ne_bytes()].concat());
}
