//! FUSE requests to calls on [`Files`]. No reply is held back without a bound: fuser cannot
//! interrupt a request, and a client that waits for one survives even SIGKILL.

use std::ffi::OsStr;
use std::io;
use std::path::Path;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant, SystemTime};

use fuser::{
    BsdFileFlags, Errno, FileAttr, FileHandle, FileType, Filesystem, FopenFlags, Generation,
    INodeNo, KernelConfig, LockOwner, OpenAccMode, OpenFlags, Owner, PollEvents, PollFlags,
    PollNotifier, RenameFlags, ReplyAttr, ReplyData, ReplyDirectory, ReplyEmpty, ReplyEntry,
    ReplyOpen, ReplyPoll, ReplyStatfs, ReplyWrite, Request, TimeOrNow, WriteFlags,
};
use parking_lot::Mutex;
use rustix::process::{getegid, geteuid};

use super::lifetimes;
use crate::device::Device;
use crate::fs::requests::Files;
use crate::fs::requests::handle::Opener;
use crate::fs::requests::pollers::Waker;
use crate::fs::requests::writes::Answer;
use crate::fs::tree::Listed;
use crate::fs::tree::node::Node;
use crate::fs::writing::large_writes::{MAX_PIECE, may_be_cut, whole_values};
use crate::fs::{PollList, Server};
use crate::refusal::Refusal;

/// The filesystem as fuser wants it.
pub struct Adapter {
    server: Arc<OnceLock<Arc<Server>>>,
    user: u32,
    group: u32,
    /// There is one only if the mount may outlive the daemon.
    poll_list: Option<Mutex<PollList>>,
}

impl Adapter {
    /// `server` must be set before the session runs. It comes later than the adapter so that the
    /// chips are left alone if mounting fails.
    pub fn new(server: Arc<OnceLock<Arc<Server>>>, poll_list: Option<PollList>) -> Self {
        Self {
            server,
            user: geteuid().as_raw(),
            group: getegid().as_raw(),
            poll_list: poll_list.map(Mutex::new),
        }
    }

    fn serve<T>(
        &self,
        request: impl FnOnce(&mut Files, &mut Device, Instant) -> Result<T, i32>,
    ) -> Result<T, Errno> {
        let server = self.server.get().ok_or(Errno::EAGAIN)?;
        server.serve(request).map_err(Errno::from_i32)
    }

    /// Serves a request whose `reply` may have to wait.
    fn serve_write(
        &self,
        request: impl FnOnce(&mut Files, &mut Device, Instant) -> Result<Answer, i32>,
        reply: impl FnOnce(Result<(), Errno>) + Send + 'static,
    ) {
        match self.server.get() {
            Some(server) => {
                server.serve_write(request, |outcome| reply(outcome.map_err(Errno::from_i32)));
            }
            None => reply(Err(Errno::EAGAIN)),
        }
    }

    fn describe(&self, files: &Files, device: &Device, node: Node, now: Instant) -> Described {
        let size = files.size(device, &node, now);
        let modified = files.times.modified(&node);
        let attributes = FileAttr {
            ino: INodeNo(node.serial()),
            size,
            blocks: size.div_ceil(512),
            atime: modified,
            mtime: modified,
            ctime: modified,
            crtime: modified,
            kind: kind(&node),
            perm: node.mode(),
            nlink: files.tree.links(&node),
            uid: self.user,
            gid: node.directory.group.unwrap_or(self.group),
            rdev: 0,
            blksize: 4096,
            flags: 0,
        };
        Described { node, attributes }
    }

    /// Whether `inode` is a file whose writes each stand alone.
    fn takes_values(&self, inode: INodeNo) -> bool {
        let found = self.serve(|files, _, _| node(files, inode));
        found.is_ok_and(|node| !node.is_stream())
    }

    /// Serves a request about the entry `name` of a directory.
    fn serve_entry<T>(
        &self,
        parent: INodeNo,
        name: &OsStr,
        request: impl FnOnce(&mut Files, &mut Device, &Node, &str, Instant) -> Result<T, i32>,
    ) -> Result<T, Errno> {
        self.serve(|files, device, now| {
            let parent = node(files, parent)?;
            request(files, device, &parent, &name.to_string_lossy(), now)
        })
    }

    /// Refuses a change to the tree, and says why in `error`.
    fn refuse(&self, inode: INodeNo, errno: i32, cause: &str) -> Errno {
        let refusal = Refusal::new(errno, cause);
        let refused = self.serve(|files, device, now| {
            let node = node(files, inode)?;
            Ok(files.refuse(device, &node, &refusal, now))
        });
        match refused {
            Ok(errno) => Errno::from_i32(errno),
            Err(errno) => errno,
        }
    }
}

/// A node with its attributes.
struct Described {
    node: Node,
    attributes: FileAttr,
}

fn answer_entry(reply: ReplyEntry, found: Result<Described, Errno>) {
    match found {
        Ok(Described { node, attributes }) => {
            // fuser takes the kernel's number for the node from the attributes. No program sees
            // it there, because these attributes expire at once and `stat` has to ask again.
            let attributes = FileAttr { ino: INodeNo(node.inode()), ..attributes };
            let name_lasts = lifetimes::of_name(&node);
            reply.entry_with_ttls(&Duration::ZERO, &name_lasts, &attributes, Generation(0));
        }
        Err(errno) => reply.error(errno),
    }
}

fn answer(reply: ReplyEmpty, outcome: Result<(), Errno>) {
    match outcome {
        Ok(()) => reply.ok(),
        Err(errno) => reply.error(errno),
    }
}

fn node(files: &Files, inode: INodeNo) -> Result<Node, i32> {
    files.tree.node(inode.0).ok_or(libc::ENOENT)
}

fn opener(request: &Request, flags: OpenFlags) -> Opener {
    Opener {
        user: request.uid().unwrap_or(u32::MAX),
        thread: request.pid(),
        appends: flags.0 & libc::O_APPEND != 0,
    }
}

/// The files stay seekable, although they are streams: Pillow and ImageMagick seek.
fn open_flags(node: &Node, writes: bool) -> FopenFlags {
    if writes && node.is_stream() {
        FopenFlags::FOPEN_DIRECT_IO
    } else {
        // A close has nothing to show or to report here, and a shell makes two for each `>`.
        FopenFlags::FOPEN_DIRECT_IO | FopenFlags::FOPEN_NOFLUSH
    }
}

fn kind(node: &Node) -> FileType {
    if node.file.is_some() { FileType::RegularFile } else { FileType::Directory }
}

/// Whether two threads belong to one process. FUSE names only the thread of a request, and Node and
/// Go close a file on whichever thread is free.
fn same_process(thread: u32, other: u32) -> bool {
    // 0 is a thread outside our PID namespace, of which nothing is known.
    thread != 0 && (thread == other || Path::new(&format!("/proc/{thread}/task/{other}")).exists())
}

/// Whether `thread` is `cp`, which gives up if a directory that it has just made has files.
///
/// Only its name tells. Other programs make a page and then expect its files, and a lookup does not
/// say whether it is for reading a file or for making one.
fn is_cp(thread: u32) -> bool {
    let Ok(name) = std::fs::read_to_string(format!("/proc/{thread}/comm")) else { return false };
    // The second is its name where another cp is the default.
    matches!(name.trim_end(), "cp" | "gnucp")
}

impl Filesystem for Adapter {
    fn init(&mut self, _: &Request, config: &mut KernelConfig) -> io::Result<()> {
        // FUSE_ATOMIC_O_TRUNC is left off on purpose, although it would save a request. With it,
        // any writer's `>` makes the kernel believe that the file is empty. Busybox's `cat` then
        // reads nothing from a file that it has open.
        let _ = config.set_max_write(MAX_PIECE);
        Ok(())
    }

    fn lookup(&self, request: &Request, parent: INodeNo, name: &OsStr, reply: ReplyEntry) {
        let found = self.serve_entry(parent, name, |files, device, parent, name, now| {
            let node = files.tree.lookup(parent, name).ok_or(libc::ENOENT)?;
            if files.copiers.hides(request.pid(), &node, now) {
                return Err(libc::ENOENT);
            }
            Ok(self.describe(files, device, node, now))
        });
        answer_entry(reply, found);
    }

    fn getattr(&self, _: &Request, inode: INodeNo, _: Option<FileHandle>, reply: ReplyAttr) {
        let found = self.serve(|files, device, now| {
            let node = node(files, inode)?;
            Ok(self.describe(files, device, node, now))
        });
        match found {
            Ok(Described { node, attributes }) => {
                reply.attr(&lifetimes::of_attributes(&node), &attributes);
            }
            Err(errno) => reply.error(errno),
        }
    }

    /// Truncating and touching succeed and change nothing.
    fn setattr(
        &self,
        request: &Request,
        inode: INodeNo,
        mode: Option<u32>,
        user: Option<u32>,
        group: Option<u32>,
        _size: Option<u64>,
        _atime: Option<TimeOrNow>,
        _mtime: Option<TimeOrNow>,
        _ctime: Option<SystemTime>,
        handle: Option<FileHandle>,
        _crtime: Option<SystemTime>,
        _chgtime: Option<SystemTime>,
        _bkuptime: Option<SystemTime>,
        _flags: Option<BsdFileFlags>,
        _kill_suid_gid: bool,
        reply: ReplyAttr,
    ) {
        if mode.is_some() || user.is_some() || group.is_some() {
            let outcome = self.serve(|files, device, now| {
                files.set_mode_or_owner(device, request.pid(), &node(files, inode)?, now)
            });
            if let Err(errno) = outcome {
                return reply.error(errno);
            }
        }
        self.getattr(request, inode, handle, reply);
    }

    fn readdir(
        &self,
        _: &Request,
        inode: INodeNo,
        _: FileHandle,
        offset: u64,
        mut reply: ReplyDirectory,
    ) {
        let listed = self.serve(|files, _, _| {
            let directory = node(files, inode)?;
            for Listed { position, name, node } in files.tree.list(&directory) {
                if position <= offset {
                    continue;
                }
                let is_full = reply.add(INodeNo(node.serial()), position, kind(&node), name);
                if is_full {
                    break;
                }
            }
            Ok(())
        });
        match listed {
            Ok(()) => reply.ok(),
            Err(errno) => reply.error(errno),
        }
    }

    fn open(
        &self,
        request: &Request,
        inode: INodeNo,
        flags: OpenFlags,
        _kill_suid_gid: bool,
        reply: ReplyOpen,
    ) {
        let opener = opener(request, flags);
        let writes = flags.acc_mode() != OpenAccMode::O_RDONLY;
        let opened = self.serve(|files, device, now| {
            let node = node(files, inode)?;
            let id = files.open(device, &node, opener, writes, now)?;
            Ok((FileHandle(id), open_flags(&node, writes)))
        });
        match opened {
            Ok((handle, flags)) => reply.opened(handle, flags),
            Err(errno) => reply.error(errno),
        }
    }

    fn read(
        &self,
        request: &Request,
        inode: INodeNo,
        handle: FileHandle,
        offset: u64,
        size: u32,
        flags: OpenFlags,
        _: Option<LockOwner>,
        reply: ReplyData,
    ) {
        let read = self.serve(|files, device, now| {
            files.inherit(device, handle.0, inode.0, opener(request, flags), now)?;
            files.read(device, handle.0, offset, size as usize, now)
        });
        match read {
            Ok(bytes) => reply.data(&bytes),
            Err(errno) => reply.error(errno),
        }
    }

    fn write(
        &self,
        request: &Request,
        inode: INodeNo,
        handle: FileHandle,
        offset: u64,
        chunk: &[u8],
        _: WriteFlags,
        flags: OpenFlags,
        _: Option<LockOwner>,
        reply: ReplyWrite,
    ) {
        let may_end_in_a_value = may_be_cut(chunk) && self.takes_values(inode);
        let chunk = if may_end_in_a_value { whole_values(chunk) } else { chunk };
        let length = chunk.len() as u32;
        self.serve_write(
            |files, device, now| {
                files.inherit(device, handle.0, inode.0, opener(request, flags), now)?;
                files.write(device, handle.0, offset, chunk, now)
            },
            move |outcome| match outcome {
                Ok(()) => reply.written(length),
                Err(errno) => reply.error(errno),
            },
        );
    }

    fn flush(
        &self,
        request: &Request,
        _: INodeNo,
        handle: FileHandle,
        _: LockOwner,
        reply: ReplyEmpty,
    ) {
        let is_opener = |opener| same_process(request.pid(), opener);
        self.serve_write(
            |files, device, now| files.flush(device, handle.0, is_opener, now),
            |outcome| answer(reply, outcome),
        );
    }

    fn release(
        &self,
        _: &Request,
        _: INodeNo,
        handle: FileHandle,
        _: OpenFlags,
        _: Option<LockOwner>,
        _flush: bool,
        reply: ReplyEmpty,
    ) {
        if let Some(poll_list) = &self.poll_list {
            poll_list.lock().remove(handle.0);
        }
        // The kernel would discard an error.
        self.serve_write(
            |files, device, now| Ok(files.release(device, handle.0, now)),
            |_| reply.ok(),
        );
    }

    fn poll(
        &self,
        request: &Request,
        inode: INodeNo,
        handle: FileHandle,
        notifier: PollNotifier,
        _: PollEvents,
        flags: PollFlags,
        reply: ReplyPoll,
    ) {
        if let Some(poll_list) = &self.poll_list {
            poll_list.lock().add(handle.0, notifier.handle().0);
        }
        let mut waker: Option<Waker> = None;
        if flags.contains(PollFlags::FUSE_POLL_SCHEDULE_NOTIFY) {
            // Waking fails only if the mount is gone.
            waker = Some(Box::new(|| _ = notifier.notify()));
        }
        let polled = self.serve(|files, device, now| {
            files.inherit(device, handle.0, inode.0, opener(request, OpenFlags(0)), now)?;
            files.poll(device, handle.0, waker)
        });
        match polled {
            Ok(readiness) => {
                let mut events = PollEvents::empty();
                events.set(PollEvents::POLLOUT | PollEvents::POLLWRNORM, readiness.writable);
                events.set(PollEvents::POLLIN | PollEvents::POLLRDNORM, readiness.readable);
                events.set(PollEvents::POLLPRI, readiness.changed);
                reply.poll(events);
            }
            Err(errno) => reply.error(errno),
        }
    }

    fn statfs(&self, _: &Request, _: INodeNo, reply: ReplyStatfs) {
        let block_bytes = 512;
        let longest_name = 255;
        // The counts of blocks and files, and the fragment size, are all 0.
        reply.statfs(0, 0, 0, 0, 0, block_bytes, longest_name, 0);
        // A daemon that hands its mount over sends itself this request, to stop this thread here.
        if let Some(server) = self.server.get() {
            server.gate.pass();
        }
    }

    /// New files come here too, since the kernel turns a `create` that is not implemented into
    /// `mknod`. Links are refused by fuser itself.
    fn mknod(
        &self,
        request: &Request,
        parent: INodeNo,
        name: &OsStr,
        mode: u32,
        _umask: u32,
        _rdev: u32,
        _: Owner,
        reply: ReplyEntry,
    ) {
        if mode & libc::S_IFMT != libc::S_IFREG {
            let cause = "no pipe, socket or device can be made here";
            return reply.error(self.refuse(parent, libc::EACCES, cause));
        }
        let made = self.serve_entry(parent, name, |files, device, parent, name, now| {
            let node = files.make_file(device, request.pid(), parent, name, now)?;
            Ok(self.describe(files, device, node, now))
        });
        answer_entry(reply, made);
    }

    fn mkdir(
        &self,
        request: &Request,
        parent: INodeNo,
        name: &OsStr,
        _mode: u32,
        _umask: u32,
        _: Owner,
        reply: ReplyEntry,
    ) {
        let must_seem_empty = is_cp(request.pid());
        let made = self.serve_entry(parent, name, |files, device, parent, name, now| {
            let node = files.make_directory(device, parent, name, now)?;
            if must_seem_empty {
                files.copiers.hide_all_files(request.pid(), &node, now);
            }
            Ok(self.describe(files, device, node, now))
        });
        answer_entry(reply, made);
    }

    fn unlink(&self, request: &Request, parent: INodeNo, name: &OsStr, reply: ReplyEmpty) {
        let outcome = self.serve_entry(parent, name, |files, device, parent, name, now| {
            files.unlink(device, request.pid(), parent, name, now)
        });
        answer(reply, outcome);
    }

    fn rmdir(&self, _: &Request, parent: INodeNo, name: &OsStr, reply: ReplyEmpty) {
        answer(reply, self.serve_entry(parent, name, Files::remove_directory));
    }

    fn rename(
        &self,
        _: &Request,
        parent: INodeNo,
        _: &OsStr,
        _: INodeNo,
        _: &OsStr,
        _: RenameFlags,
        _: Option<Owner>,
        reply: ReplyEmpty,
    ) {
        reply.error(self.refuse(
            parent,
            libc::EPERM,
            "nothing can be renamed; write to the file instead",
        ));
    }
}
