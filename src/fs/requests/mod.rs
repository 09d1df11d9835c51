//! The requests on all open files, and their deadlines.

mod budget;
mod directories;
pub mod handle;
pub mod pollers;

use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, Instant, SystemTime};

use self::budget::MemoryBudget;
use self::handle::{Handle, Opener, Readiness};
use self::pollers::{Pollers, Waker};
use super::Tree;
use super::file_kind::Source;
use super::tree::node::{Address, Node};
use super::tree::times::Times;
use super::writing::decoder::Upload;
use super::writing::sink::Sink;
use super::writing::stream::Stream;
use crate::device::Device;
use crate::display::Content;
use crate::image::Image;
use crate::input::lines::Break;
use crate::refusal::{Audience, Refusal};
use crate::ticker::earliest;

/// An unfinished line shows after this long without a write.
const PAUSE: Duration = Duration::from_millis(20);

/// The most open files of one user.
const MAX_OPEN: usize = 16_384;

struct Open {
    handle: Handle,
    /// When its unfinished line shows.
    pause_ends: Option<Instant>,
}

/// Who waits for the decoder or the bus. The handle may have been released by the time they finish.
pub struct WaitingWriter {
    pub address: Address,
    pub handle: u64,
}

/// What a reply waits for.
pub enum Later {
    Decoder {
        upload: Upload,
        handle: u64,
    },
    /// The number of an update.
    Bus(u64, WaitingWriter),
}

/// The filesystem, with no FUSE in it. Errors are errno values; their sentences go to the journal.
pub struct Files {
    pub tree: Tree,
    pub times: Times,
    open: BTreeMap<u64, Open>,
    open_by_user: BTreeMap<u32, usize>,
    last_id: u64,
    budget: MemoryBudget,
    /// What the reply to the last request has to wait for.
    pub later: Option<Later>,
    pauses: BTreeSet<(Instant, u64)>,
    pub pollers: Pollers,
}

impl Files {
    pub fn new(tree: Tree, started: SystemTime, first_handle: u64) -> Self {
        Self {
            tree,
            times: Times::new(started),
            open: BTreeMap::new(),
            open_by_user: BTreeMap::new(),
            last_id: first_handle,
            budget: MemoryBudget::default(),
            later: None,
            pauses: BTreeSet::new(),
            pollers: Pollers::default(),
        }
    }

    /// The length of what a read would give. `sendfile` reads no further, so busybox's `cat`
    /// and Python's `shutil` need the truth.
    pub fn size(&self, device: &Device, node: &Node, now: Instant) -> u64 {
        let Some(address) = node.address() else { return 0 };
        address.file.length(Source { device, target: &address.target, now }) as u64
    }

    pub fn open(
        &mut self,
        device: &mut Device,
        node: &Node,
        opener: Opener,
        writes: bool,
        now: Instant,
    ) -> Result<u64, i32> {
        let address = node.address().ok_or(libc::EISDIR)?;
        let count = self.open_by_user.get(&opener.user).copied().unwrap_or(0);
        // The mode bits do not stop root.
        if writes && !address.file.is_writable() {
            return Err(self.refuse(
                device,
                node,
                &Refusal::new(libc::EACCES, "this file can only be read"),
                now,
            ));
        } else if count >= MAX_OPEN {
            let cause =
                format!("user {} has {MAX_OPEN} files open here, which is the limit", opener.user);
            return Err(self.refuse(device, node, &Refusal::new(libc::EMFILE, cause), now));
        }
        self.last_id += 1;
        self.insert(self.last_id, Handle::new(device, address, opener));
        Ok(self.last_id)
    }

    fn insert(&mut self, id: u64, handle: Handle) {
        *self.open_by_user.entry(handle.opener.user).or_default() += 1;
        self.open.insert(id, Open { handle, pause_ends: None });
    }

    /// Makes sure of the handle `id`, which an earlier daemon may have given out for `inode`.
    pub fn inherit(
        &mut self,
        device: &mut Device,
        id: u64,
        inode: u64,
        opener: Opener,
        now: Instant,
    ) -> Result<(), i32> {
        if self.open.contains_key(&id) {
            return Ok(());
        }
        let Some(address) = self.tree.node(inode).and_then(|node| node.address()) else {
            let gone = Refusal::new(
                libc::ENODEV,
                "it was opened before a restart, and its page, zone, panel or chip is gone",
            );
            device.journal.record("an open file", &gone, now);
            self.pollers.wake(device);
            return Err(gone.errno);
        };
        let mut handle = Handle::new(device, address, opener);
        handle.mark_inherited();
        self.insert(id, handle);
        Ok(())
    }

    pub fn read(
        &mut self,
        device: &mut Device,
        id: u64,
        offset: u64,
        size: usize,
        now: Instant,
    ) -> Result<Vec<u8>, i32> {
        self.request(device, id, now, |handle, device| {
            device.display.existing_slot(handle.address.target.slot)?;
            handle.read(device, offset, size, now)
        })
    }

    pub fn write(
        &mut self,
        device: &mut Device,
        id: u64,
        offset: u64,
        chunk: &[u8],
        now: Instant,
    ) -> Result<(), i32> {
        let outcome = self.request(device, id, now, |handle, device| {
            handle.large_writes.begin(chunk)?;
            let outcome = handle.write(device, offset, chunk, now);
            if let Err(refusal) = &outcome {
                handle.large_writes.end(Err(refusal));
            }
            outcome
        });
        let Some(Open { handle, .. }) = self.open.get_mut(&id) else { return outcome };
        if outcome.is_ok() && self.later.is_none() {
            handle.large_writes.end(Ok(()));
        }
        let is_kept = matches!(outcome, Ok(()) | Err(libc::EIO));
        let awaits_decoder = matches!(self.later, Some(Later::Decoder { .. }));
        if is_kept && !awaits_decoder {
            self.times.note(&handle.address.node, device.time_of_day(now));
        }
        let mid_line = handle.stream.as_ref().is_some_and(|stream| stream.sink.shows_on_pause());
        self.set_pause(id, mid_line.then(|| now + PAUSE));
        outcome
    }

    /// One of the descriptors of a handle is being closed. `by_opener` tells, from the thread that
    /// opened it, whether the closing process is the same.
    ///
    /// A cut-off picture must make `cp` fail, yet not a child of the shell that writes only its
    /// own part. Even the opener may go on, as a shell does after `echo P1 >&3`, so the sentence
    /// waits until the release. A refusal that the kernel may have hidden in a short write fails
    /// the opener's close too.
    pub fn flush(
        &mut self,
        device: &mut Device,
        id: u64,
        by_opener: impl FnOnce(u32) -> bool,
        now: Instant,
    ) -> Result<(), i32> {
        // An earlier daemon's handle has nothing unfinished here.
        if !self.open.contains_key(&id) {
            return Ok(());
        }
        self.set_pause(id, None);
        self.request(device, id, now, |handle, device| {
            let opener = handle.opener.thread;
            let unheard = handle.large_writes.unheard().cloned();
            let Some(sink) = handle.live_sink(device)? else { return Ok(()) };
            sink.settle(device, Break::Close, now)?;
            if let Some(refusal) = unheard {
                return if by_opener(opener) { Err(refusal) } else { Ok(()) };
            }
            if sink.cut_off().is_none() || !by_opener(opener) {
                return Ok(());
            }
            sink.finish(device, now)?;
            sink.cut_off().map_or(Ok(()), |refusal| Err(refusal.told_to(Audience::CallerOnly)))
        })
    }

    pub fn release(&mut self, device: &mut Device, id: u64, now: Instant) {
        self.unattended(device, id, now, |sink, device| {
            sink.finish(device, now)?;
            sink.cut_off().map_or(Ok(()), Err)
        });
        self.budget.forget(id);
        self.pollers.remove(id);
        if let Some(Open { handle, .. }) = self.open.remove(&id) {
            self.open_by_user.entry(handle.opener.user).and_modify(|count| *count -= 1);
        }
    }

    /// Shows what the decoder has made of a writer's upload.
    pub fn show_image(
        &mut self,
        device: &mut Device,
        writer: WaitingWriter,
        image: Result<Image, Refusal>,
        now: Instant,
    ) -> Result<(), i32> {
        let slot = writer.address.target.slot;
        let outcome = image.and_then(|image| {
            device.display.existing_slot(slot)?;
            device.display.check_room_in(slot, image.bytes())?;
            device.display.show(slot, Content::Image(image.into()), now);
            self.times.note(&writer.address.node, device.time_of_day(now));
            device.commit(now)
        });
        self.pollers.wake(device);
        match device.take_awaited() {
            Some(number) if outcome.is_ok() => {
                self.later = Some(Later::Bus(number, writer));
                Ok(())
            }
            _ => self.conclude(device, &writer, outcome, now),
        }
    }

    /// The outcome for a writer whose update the bus has finished with.
    pub fn bus_outcome(
        &mut self,
        device: &mut Device,
        writer: &WaitingWriter,
        now: Instant,
    ) -> Result<(), i32> {
        let outcome = device.link.outcome();
        self.conclude(device, writer, outcome, now)
    }

    /// Gives a writer that has had to wait its outcome, and lets its handle know.
    fn conclude(
        &mut self,
        device: &mut Device,
        writer: &WaitingWriter,
        outcome: Result<(), Refusal>,
        now: Instant,
    ) -> Result<(), i32> {
        if let Some(open) = self.open.get_mut(&writer.handle) {
            open.handle.conclude(outcome.as_ref().copied());
        }
        outcome.map_err(|refusal| self.refuse(device, &writer.address.node, &refusal, now))
    }

    /// `waker` is called once, when the file next changes.
    pub fn poll(
        &mut self,
        device: &mut Device,
        id: u64,
        waker: Option<Waker>,
    ) -> Result<Readiness, i32> {
        let handle = &self.open.get(&id).ok_or(libc::EBADF)?.handle;
        if let Some(waker) = waker {
            self.pollers.add(device, &handle.address, id, waker);
        }
        Ok(handle.readiness(device))
    }

    /// Does what is due by `now`.
    pub fn tick(&mut self, device: &mut Device, now: Instant) {
        while let Some(&(_, id)) = self.pauses.first().filter(|(ends, _)| *ends <= now) {
            self.unattended(device, id, now, |sink, device| sink.settle(device, Break::Pause, now));
        }
        device.tick(now);
        self.pollers.wake(device);
    }

    /// When [`Self::tick`] next has work.
    pub fn due(&self, device: &Device) -> Option<Instant> {
        earliest([self.pauses.first().map(|(ends, _)| *ends), device.due()])
    }

    /// Ends a handle's pause, and runs `act` on its sink. Nobody is there to take an errno, but
    /// the journal gets the sentence.
    fn unattended(
        &mut self,
        device: &mut Device,
        id: u64,
        now: Instant,
        act: impl FnOnce(&mut dyn Sink, &mut Device) -> Result<(), Refusal>,
    ) {
        self.set_pause(id, None);
        let _ = self.request(device, id, now, |handle, device| {
            handle.live_sink(device)?.map_or(Ok(()), |sink| act(sink, device))
        });
    }

    /// Runs `act` on a handle, and does the bookkeeping that any request needs.
    fn request<T>(
        &mut self,
        device: &mut Device,
        id: u64,
        now: Instant,
        act: impl FnOnce(&mut Handle, &mut Device) -> Result<T, Refusal>,
    ) -> Result<T, i32> {
        let handle = &mut self.open.get_mut(&id).ok_or(libc::EBADF)?.handle;
        let outcome = act(handle, device);
        let node = handle.address.node.clone();
        let address = handle.address.clone();
        let awaited = device.take_awaited();
        self.later = match handle.stream.as_mut().and_then(Stream::take_image) {
            Some(file) => {
                Some(Later::Decoder { upload: Upload::new(device, address, file), handle: id })
            }
            None => awaited.map(|number| Later::Bus(number, WaitingWriter { address, handle: id })),
        };
        handle.held(id).into_iter().for_each(|(pool, block)| self.budget.note(pool, id, block));
        while let Some((id, pool, refusal)) = self.budget.evict() {
            self.open.entry(id).and_modify(|open| open.handle.abandon(pool, refusal));
        }
        self.pollers.wake(device);
        outcome.map_err(|refusal| self.refuse(device, &node, &refusal, now))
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
        self.pollers.wake(device);
        refusal.errno
    }

    fn set_pause(&mut self, id: u64, ends: Option<Instant>) {
        let Some(open) = self.open.get_mut(&id) else { return };
        if let Some(old) = std::mem::replace(&mut open.pause_ends, ends) {
            self.pauses.remove(&(old, id));
        }
        self.pauses.extend(ends.map(|ends| (ends, id)));
    }
}
