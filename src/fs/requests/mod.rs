//! Carries out the requests on files, with no FUSE in sight.
//!
//! This file has opening, reading and polling. `writes` has writing and closing, and `directories`
//! the making and removing of pages, with the help of `copiers`. Each open file is a `handle`.
//! `pauses` knows when an unfinished line shows, `pollers` who waits for a change, and `budget` how
//! much memory is held.

mod budget;
mod copiers;
mod directories;
pub mod handle;
mod pauses;
pub mod pollers;
pub mod writes;

use std::collections::BTreeMap;
use std::time::{Instant, SystemTime};

use self::budget::MemoryBudget;
use self::copiers::Copiers;
use self::handle::{Handle, Opener, Readiness};
use self::pauses::Pauses;
use self::pollers::{Pollers, Waker};
use super::file_kind::Source;
use super::table::OVERVIEW;
use super::tree::Tree;
use super::tree::node::Node;
use super::tree::times::Times;
use crate::device::Device;
use crate::refusal::Refusal;
use crate::ticker::earliest;

/// The most open files of one user.
const MAX_OPEN: usize = 16_384;

/// All files, and those that are open. An error is an errno. Its sentence goes to the journal.
pub struct Files {
    pub tree: Tree,
    pub times: Times,
    pollers: Pollers,
    pub copiers: Copiers,
    /// By their ids.
    handles: BTreeMap<u64, Handle>,
    /// How many of them each user has.
    open_by_user: BTreeMap<u32, usize>,
    /// How many of them are of `overview`.
    open_overviews: usize,
    last_id: u64,
    budget: MemoryBudget,
    pauses: Pauses,
}

impl Files {
    /// Handles get the ids after `last_id`.
    pub fn new(tree: Tree, started: SystemTime, last_id: u64) -> Self {
        Self {
            tree,
            times: Times::new(started),
            pollers: Pollers::default(),
            copiers: Copiers::default(),
            handles: BTreeMap::new(),
            open_by_user: BTreeMap::new(),
            open_overviews: 0,
            last_id,
            budget: MemoryBudget::default(),
            pauses: Pauses::default(),
        }
    }

    /// The length of what a read would give. `sendfile` reads no further, so busybox's `cat`
    /// and Python's `shutil` need the truth.
    pub fn size(&self, device: &Device, node: &Node, now: Instant) -> u64 {
        let Some(address) = node.address() else { return 0 };
        address.file.length(Source { device, target: &address.target, now }) as u64
    }

    /// Gives the id of a new handle.
    pub fn open(
        &mut self,
        device: &mut Device,
        node: &Node,
        opener: Opener,
        writes: bool,
        now: Instant,
    ) -> Result<u64, i32> {
        let address = node.address().ok_or(libc::EISDIR)?;
        // The mode bits do not stop root.
        if writes && !address.file.is_writable() {
            let refusal = Refusal::new(libc::EACCES, "this file can only be read");
            return Err(self.refuse(device, node, &refusal, now));
        }
        let user = opener.user;
        if self.open_by_user.get(&user).is_some_and(|&count| count >= MAX_OPEN) {
            let cause = format!("user {user} has {MAX_OPEN} files open here, which is the limit");
            return Err(self.refuse(device, node, &Refusal::new(libc::EMFILE, cause), now));
        }
        self.last_id += 1;
        self.add_handle(self.last_id, Handle::new(device, address, opener));
        self.wake_pollers(device, now);
        Ok(self.last_id)
    }

    /// Makes the handle `id` for `inode`, if it is one that an earlier daemon gave out.
    pub fn inherit(
        &mut self,
        device: &mut Device,
        id: u64,
        inode: u64,
        opener: Opener,
        now: Instant,
    ) -> Result<(), i32> {
        if self.handles.contains_key(&id) {
            return Ok(());
        }
        let Some(address) = self.tree.node(inode).and_then(|node| node.address()) else {
            let cause = "it was opened before a restart, and its page, zone, panel or chip is gone";
            device.journal.record("an open file", &Refusal::new(libc::ENODEV, cause), now);
            self.wake_pollers(device, now);
            return Err(libc::ENODEV);
        };
        self.add_handle(id, Handle::inherited(device, address, opener));
        self.wake_pollers(device, now);
        Ok(())
    }

    fn add_handle(&mut self, id: u64, handle: Handle) {
        *self.open_by_user.entry(handle.opener.user).or_default() += 1;
        self.open_overviews += usize::from(handle.address.file.name == OVERVIEW);
        self.handles.insert(id, handle);
    }

    fn remove_handle(&mut self, id: u64) {
        self.budget.forget(id);
        self.pollers.remove(id);
        self.pauses.cancel(id);
        let Some(handle) = self.handles.remove(&id) else { return };
        self.open_overviews -= usize::from(handle.address.file.name == OVERVIEW);
        if let Some(count) = self.open_by_user.get_mut(&handle.opener.user) {
            *count -= 1;
        }
    }

    pub fn read(
        &mut self,
        device: &mut Device,
        id: u64,
        offset: u64,
        size: usize,
        now: Instant,
    ) -> Result<Vec<u8>, i32> {
        self.with_handle(device, id, now, |handle, device| handle.read(device, offset, size, now))
    }

    /// `waker` is called once, when the file next changes.
    pub fn poll(
        &mut self,
        device: &mut Device,
        id: u64,
        waker: Option<Waker>,
    ) -> Result<Readiness, i32> {
        let handle = self.handles.get(&id).ok_or(libc::EBADF)?;
        if let Some(waker) = waker {
            self.pollers.add(device, &handle.address, id, waker);
        }
        Ok(handle.readiness(device))
    }

    /// Does what is due by `now`.
    pub fn tick(&mut self, device: &mut Device, now: Instant) {
        while let Some(id) = self.pauses.take_due(now) {
            self.show_after_pause(device, id, now);
        }
        device.tick(now);
        self.wake_pollers(device, now);
    }

    /// Has to follow whatever may have changed a file.
    pub fn wake_pollers(&mut self, device: &mut Device, now: Instant) {
        device.watch_overview(self.open_overviews > 0, now);
        self.pollers.wake(device);
    }

    /// When [`Self::tick`] next has work.
    pub fn due(&self, device: &Device) -> Option<Instant> {
        earliest([self.pauses.due(), device.due()])
    }

    /// Runs `act` on a handle, and does the bookkeeping that any request needs.
    fn with_handle<T>(
        &mut self,
        device: &mut Device,
        id: u64,
        now: Instant,
        act: impl FnOnce(&mut Handle, &mut Device) -> Result<T, Refusal>,
    ) -> Result<T, i32> {
        let handle = self.handles.get_mut(&id).ok_or(libc::EBADF)?;
        let outcome = act(handle, device);
        if let Err(refusal) = &outcome {
            device.journal.record(&handle.address.node.path(), refusal, now);
        }
        handle.report_memory(id, &mut self.budget);
        while let Some(eviction) = self.budget.evict() {
            if let Some(evicted) = self.handles.get_mut(&eviction.handle) {
                evicted.abandon(eviction.pool, eviction.refusal);
            }
        }
        self.wake_pollers(device, now);
        outcome.map_err(|refusal| refusal.errno)
    }

    /// Records `refusal`, and gives its errno.
    pub fn refuse(
        &mut self,
        device: &mut Device,
        node: &Node,
        refusal: &Refusal,
        now: Instant,
    ) -> i32 {
        device.journal.record(&node.path(), refusal, now);
        self.wake_pollers(device, now);
        refusal.errno
    }
}
