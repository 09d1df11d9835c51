//! All open files: the requests on them, their deadlines, and the limit on their memory.

use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, Instant};

use super::handle::{Handle, Opener, Readiness};
use super::tree::Node;
use super::{Device, Tree};
use crate::input::lines::Break;
use crate::refusal::{Audience, Refusal};
use crate::ticker::earliest;

/// An unfinished line shows after this long without a write.
const PAUSE: Duration = Duration::from_millis(20);

/// The most that open files may hold together, in snapshots and unfinished lines and pictures.
const MAX_HELD: usize = 16 << 20;

/// The most open files of one user.
const MAX_OPEN: usize = 16_384;

/// Tells the kernel to poll a file again.
pub(super) type Waker = Box<dyn FnOnce() + Send>;

struct Open {
    handle: Handle,
    /// Its key in [`Files::holders`], and the bytes counted for it.
    holding: Option<(u64, usize)>,
    /// When its unfinished line shows.
    pause_ends: Option<Instant>,
}

/// The filesystem, with no FUSE in it. Errors are errno values; their sentences go to the journal.
pub struct Files {
    pub(super) tree: Tree,
    /// What the files act on.
    pub device: Device,
    open: BTreeMap<u64, Open>,
    open_by_user: BTreeMap<u32, usize>,
    /// Numbers both handles and their uses.
    counter: u64,
    /// Handles that hold memory, by when they were last used.
    holders: BTreeMap<u64, u64>,
    held: usize,
    pauses: BTreeSet<(Instant, u64)>,
    /// For each polled file, its version when the waiting began, and who waits.
    wakers: BTreeMap<u64, (Node, u64, BTreeMap<u64, Waker>)>,
}

impl Files {
    pub(super) fn new(tree: Tree, device: Device) -> Self {
        Self {
            tree,
            device,
            open: BTreeMap::new(),
            open_by_user: BTreeMap::new(),
            counter: 0,
            holders: BTreeMap::new(),
            held: 0,
            pauses: BTreeSet::new(),
            wakers: BTreeMap::new(),
        }
    }

    /// The length of what a read would give. `sendfile` reads no further, so busybox's `cat`
    /// and Python's `shutil` need the truth.
    pub(super) fn size(&self, node: Node) -> u64 {
        self.tree
            .address(node)
            .map_or(0, |address| address.file.length(&self.device, &address.target) as u64)
    }

    pub(super) fn open(
        &mut self,
        node: Node,
        opener: Opener,
        writes: bool,
        now: Instant,
    ) -> Result<u64, i32> {
        let address = self.tree.address(node).ok_or(libc::EISDIR)?;
        let count = self.open_by_user.get(&opener.user).copied().unwrap_or(0);
        // The mode bits do not stop root.
        if writes && !address.file.is_writable() {
            return Err(self.refuse(
                node,
                &Refusal::new(libc::EACCES, "this file can only be read"),
                now,
            ));
        } else if count == MAX_OPEN {
            let cause =
                format!("user {} has {MAX_OPEN} files open here, which is the limit", opener.user);
            return Err(self.refuse(node, &Refusal::new(libc::EMFILE, cause), now));
        }
        self.open_by_user.insert(opener.user, count + 1);
        self.counter += 1;
        let handle = Handle::new(&self.device, address, opener);
        self.open.insert(self.counter, Open { handle, holding: None, pause_ends: None });
        Ok(self.counter)
    }

    pub(super) fn read(
        &mut self,
        id: u64,
        offset: u64,
        size: usize,
        now: Instant,
    ) -> Result<Vec<u8>, i32> {
        self.request(id, now, |handle, device, _| handle.read(device, offset, size))
    }

    pub(super) fn write(
        &mut self,
        id: u64,
        offset: u64,
        chunk: &[u8],
        now: Instant,
    ) -> Result<(), i32> {
        let outcome = self.request(id, now, |handle, device, tree| {
            let node = handle.address.node;
            handle.write(device, offset, chunk, || tree.path(node), now)
        });
        let mid_line = self.open.get(&id).is_some_and(|open| open.handle.is_mid_line());
        self.set_pause(id, mid_line.then(|| now + PAUSE));
        outcome
    }

    /// One of the descriptors of a handle is being closed. `by_opener` tells, from the thread that
    /// opened it, whether the closing process is the same.
    ///
    /// A cut-off picture must make `cp` fail, yet not a child of the shell that writes only its
    /// own part. Even the opener may go on, as a shell does after `echo P1 >&3`, so the sentence
    /// waits until the release.
    pub(super) fn flush(
        &mut self,
        id: u64,
        by_opener: impl FnOnce(u32) -> bool,
        now: Instant,
    ) -> Result<(), i32> {
        self.set_pause(id, None);
        self.request(id, now, |handle, device, _| {
            handle.settle(device, Break::Close, now)?;
            let cut_off = handle.cut_off().filter(|_| by_opener(handle.opener.thread));
            cut_off.map_or(Ok(()), |refusal| Err(refusal.told_to(Audience::CallerOnly)))
        })
    }

    pub(super) fn release(&mut self, id: u64, now: Instant) {
        self.set_pause(id, None);
        self.account(id, 0);
        let Some(Open { handle, .. }) = self.open.remove(&id) else { return };
        let node = handle.address.node;
        if let Some((_, _, wakers)) = self.wakers.get_mut(&node.inode()) {
            wakers.remove(&id);
        }
        self.open_by_user.entry(handle.opener.user).and_modify(|count| *count -= 1);
        if let Some(refusal) = handle.cut_off() {
            self.refuse(node, &refusal, now);
        }
    }

    /// `waker` is called once, when the file next changes.
    pub(super) fn poll(&mut self, id: u64, waker: Option<Waker>) -> Result<Readiness, i32> {
        let handle = &self.open.get(&id).ok_or(libc::EBADF)?.handle;
        let node = handle.address.node;
        if let Some((version, waker)) = handle.address.file.version.zip(waker) {
            let waiting = self
                .wakers
                .entry(node.inode())
                .or_insert_with(|| (node, version(&self.device), BTreeMap::new()));
            waiting.2.insert(id, waker);
        }
        Ok(handle.readiness(&self.device))
    }

    /// Does what is due by `now`.
    pub(super) fn tick(&mut self, now: Instant) {
        while let Some(&(_, id)) = self.pauses.first().filter(|(ends, _)| *ends <= now) {
            self.set_pause(id, None);
            // Nobody is there to take an errno, but the journal has the sentence.
            let _ =
                self.request(id, now, |handle, device, _| handle.settle(device, Break::Pause, now));
        }
        self.device.tick(now);
        self.wake_pollers();
    }

    /// When [`Self::tick`] next has work.
    pub(super) fn due(&self) -> Option<Instant> {
        earliest([self.pauses.first().map(|(ends, _)| *ends), self.device.due()])
    }

    /// Runs `act` on a handle, and does the bookkeeping that any request needs.
    fn request<T>(
        &mut self,
        id: u64,
        now: Instant,
        act: impl FnOnce(&mut Handle, &mut Device, &Tree) -> Result<T, Refusal>,
    ) -> Result<T, i32> {
        let handle = &mut self.open.get_mut(&id).ok_or(libc::EBADF)?.handle;
        let outcome = act(handle, &mut self.device, &self.tree);
        let (node, held) = (handle.address.node, handle.held());
        self.account(id, held);
        self.evict_all_but(id);
        self.wake_pollers();
        outcome.map_err(|refusal| self.refuse(node, &refusal, now))
    }

    fn refuse(&mut self, node: Node, refusal: &Refusal, now: Instant) -> i32 {
        self.device.journal.record(&self.tree.path(node), refusal, now);
        self.wake_pollers();
        refusal.errno
    }

    fn set_pause(&mut self, id: u64, ends: Option<Instant>) {
        let Some(open) = self.open.get_mut(&id) else { return };
        if let Some(old) = std::mem::replace(&mut open.pause_ends, ends) {
            self.pauses.remove(&(old, id));
        }
        self.pauses.extend(ends.map(|ends| (ends, id)));
    }

    /// Notes that a handle now holds `bytes`, and has just been used.
    fn account(&mut self, id: u64, bytes: usize) {
        let Some(open) = self.open.get_mut(&id) else { return };
        if let Some((used, old)) = open.holding.take() {
            self.holders.remove(&used);
            self.held -= old;
        }
        if bytes > 0 {
            self.counter += 1;
            open.holding = Some((self.counter, bytes));
            self.holders.insert(self.counter, id);
            self.held += bytes;
        }
    }

    /// Over the limit, those who have been idle longest lose what they hold. Refusing the newest
    /// instead would let one careless program lock all others out.
    fn evict_all_but(&mut self, current: u64) {
        while self.held > MAX_HELD {
            let Some(id) = self.holders.values().copied().find(|&id| id != current) else { return };
            let cause = "open files held more than 16 MiB of unfinished reads and writes, and this was \
                         idle longest; start the line, picture or read again";
            if let Some(open) = self.open.get_mut(&id) {
                open.handle.abandon(&Refusal::new(libc::ENOBUFS, cause));
            }
            self.account(id, 0);
        }
    }

    fn wake_pollers(&mut self) {
        self.wakers.retain(|_, (node, seen, wakers)| {
            let version = node.file().and_then(|file| file.version);
            let unchanged = version.is_some_and(|version| version(&self.device) == *seen);
            if !unchanged {
                std::mem::take(wakers).into_values().for_each(|wake| wake());
            }
            unchanged
        });
    }
}
