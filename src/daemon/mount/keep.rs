//! Keeps the mount from one daemon to the next.
//!
//! A mount lives for as long as any process holds its `/dev/fuse` descriptor, and requests wait
//! meanwhile. systemd's file descriptor store holds it, and passes it to the next daemon.

use std::fs::File;
use std::io::{self, Write};
use std::os::fd::AsFd;
use std::os::unix::net::UnixDatagram;
use std::path::Path;

use fuser::{INodeNo, Session};
use max7219fs::unsafe_calls;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::MemfdFlags;
use sd_notify::NotifyState;

use super::{Mount, access};
use super::{stale, table};
use crate::config::Config;
use crate::fs::{Adapter, PollList};
use crate::symlinks::resolve;

/// The name in the store of the [`PollList`], which lists the files that clients wait on in `poll`.
/// Earlier versions use this name too.
const POLL_LIST_NAME: &str = "sleepers";

/// How the name of a mount's connection begins in the store. The mount's device number follows,
/// with `_` for its colon, which a name may not have.
const MOUNT_PREFIX: &str = "mount_";

/// What the last daemon has left in the store.
#[derive(Default)]
struct Inherited {
    /// The connection of the mount that is on our mount point.
    connection: Option<File>,
    poll_list: Option<File>,
}

/// Takes over the mount that the last daemon left, or makes one and leaves it with systemd.
pub fn mount(
    make_adapter: impl FnOnce(PollList) -> Adapter,
    config: &Config,
) -> io::Result<(Mount, Session<Adapter>)> {
    let path = resolve(&config.mountpoint)?;
    let inherited = inherit(&path)?;
    let list = match inherited.poll_list {
        Some(list) => list,
        None => new_poll_list()?,
    };
    if let Some(connection) = &inherited.connection {
        for handle in PollList::listed(&list)? {
            wake(connection, handle);
        }
        let session = adopt(make_adapter(PollList::new(list)?), connection, config.allow_other)?;
        return Ok((Mount::at(path), session));
    }

    let adapter = make_adapter(PollList::new(list)?);
    let (mount, session) = Mount::new(adapter, &path, config)?;
    let connection = session.as_fd().try_clone_to_owned()?;
    unsafe_calls::serve_on_a_clone(session.as_fd(), connection.as_fd())?;
    let device = mount.device.as_deref().unwrap_or_default();
    store(&format!("{MOUNT_PREFIX}{}", device.replace(':', "_")), &connection)?;
    Ok((mount, session))
}

/// Takes what is of use from the store, and gives up any mount that is not on `mount_point`.
fn inherit(mount_point: &Path) -> io::Result<Inherited> {
    let mut inherited = Inherited::default();
    for (descriptor, name) in unsafe_calls::inherited_descriptors() {
        if name == POLL_LIST_NAME {
            inherited.poll_list = Some(File::from(descriptor));
            continue;
        }
        let Some(device) = name.strip_prefix(MOUNT_PREFIX) else { continue };
        let device = device.replace('_', ":");
        if !is_connected(&descriptor) {
            // Nothing is unmounted, since its device number may be another display's by now.
            remove_from_store(&name);
        } else if is_mounted_on(mount_point, &device) {
            store_afresh(&name, &descriptor)?;
            inherited.connection = Some(File::from(descriptor));
        } else {
            let_go(&name, &device);
        }
    }
    Ok(inherited)
}

/// Puts a descriptor into the store. systemd is told not to poll it, since every request would wake
/// systemd. So systemd cannot see a mount end, and may pass on a connection that is dead.
fn store(name: &str, descriptor: impl AsFd) -> io::Result<()> {
    sd_notify::notify_with_fds(
        &[NotifyState::FdStore, NotifyState::FdName(name), NotifyState::Custom("FDPOLL=0")],
        &[descriptor.as_fd()],
    )
}

/// Stores a descriptor again, to stop systemd polling one that version 0.2.0 stored. It has to be
/// removed first, because systemd ignores a descriptor that it has already.
fn store_afresh(name: &str, descriptor: impl AsFd) -> io::Result<()> {
    remove_from_store(name);
    store(name, descriptor)
}

fn remove_from_store(name: &str) {
    let _ = sd_notify::notify(&[NotifyState::FdStoreRemove, NotifyState::FdName(name)]);
}

fn new_poll_list() -> io::Result<File> {
    let list = rustix::fs::memfd_create(POLL_LIST_NAME, MemfdFlags::CLOEXEC)?;
    store(POLL_LIST_NAME, &list)?;
    Ok(list.into())
}

/// Fails if the mount is gone already. The service removes one that has had no daemon for too long,
/// and a slow start may come too late. systemd starts again only after a failure.
pub fn check_still_mounted(session: &Session<Adapter>) -> io::Result<()> {
    if is_connected(session) {
        return Ok(());
    }
    Err(io::Error::other("the mount was removed while the daemon was starting"))
}

/// False once the mount has been aborted or unmounted. The poll asks for no event and does not wait,
/// so all that it can report is an error on the connection.
fn is_connected(connection: impl AsFd) -> bool {
    let mut events = [PollFd::new(&connection, PollFlags::empty())];
    poll(&mut events, Some(&Timespec::default())) == Ok(0)
}

fn is_mounted_on(path: &Path, device: &str) -> bool {
    table::ours_on(path).is_some_and(|entry| entry.device == device)
}

/// Gives up a mount that the last daemon had on another mount point.
fn let_go(name: &str, device: &str) {
    remove_from_store(name);
    if let Some(entry) = table::first_of(device) {
        let _ = stale::detach(&entry.path);
    }
}

/// A request like the one with which the kernel opens a connection.
fn init_request() -> Vec<u8> {
    const REQUEST_BYTES: u32 = 104;
    const HEADER_BYTES: usize = 40;
    const OPCODE_INIT: u32 = 26;
    const REQUEST_NUMBER: u32 = 2;
    const PROTOCOL_VERSION: [u32; 2] = [7, 31];

    // All other fields are zero, so no option is offered.
    let mut request = Vec::new();
    for word in [REQUEST_BYTES, OPCODE_INIT, REQUEST_NUMBER] {
        request.extend(word.to_ne_bytes());
    }
    request.resize(HEADER_BYTES, 0);
    for word in PROTOCOL_VERSION {
        request.extend(word.to_ne_bytes());
    }
    request.resize(REQUEST_BYTES as usize, 0);
    request
}

/// Serves a connection that an earlier daemon opened.
///
/// fuser waits for an INIT request, which the kernel sends only once. So fuser starts on a socket
/// that holds such a request, and the socket is then replaced by the connection.
fn adopt(adapter: Adapter, kept: &File, allow_other: bool) -> io::Result<Session<Adapter>> {
    let (ours, fusers) = UnixDatagram::pair()?;
    ours.send(&init_request())?;
    let session =
        Session::from_fd(adapter, fusers.into(), access(allow_other), fuser::Config::default())?;
    unsafe_calls::serve_on_a_clone(session.as_fd(), kept.as_fd())?;
    // Make the kernel forget the root's cached attributes, which the configuration may have changed.
    // The negative offset says that there is no data to drop.
    session.notifier().inval_inode(INodeNo::ROOT, -1, 0)?;
    Ok(session)
}

/// Makes the kernel poll a file again. One that has been closed meanwhile is no fault.
fn wake(mut connection: &File, handle: u64) {
    const MESSAGE_BYTES: u32 = 24;
    const NOTIFY_POLL: u32 = 1;
    // The request number 0 marks a message that is not a reply.
    const NO_REQUEST: u64 = 0;

    let mut message = Vec::new();
    message.extend(MESSAGE_BYTES.to_ne_bytes());
    message.extend(NOTIFY_POLL.to_ne_bytes());
    message.extend(NO_REQUEST.to_ne_bytes());
    message.extend(handle.to_ne_bytes());
    let _ = connection.write(&message);
}
