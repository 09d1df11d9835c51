//! One open file: the snapshot that it reads, and where its writes go.

use std::time::Instant;

use super::budget::{Holding, MemoryBudget, Pool};
use crate::device::Device;
use crate::fs::file_kind::{Accepts, Source, StreamKind};
use crate::fs::snapshot::Snapshot;
use crate::fs::tree::node::Address;
use crate::fs::writing::large_writes::LargeWrites;
use crate::fs::writing::sink::Sink;
use crate::fs::writing::stream::Stream;
use crate::fs::writing::{Remaining, values};
use crate::input::lines::Break;
use crate::refusal::{Audience, Refusal};

/// Who opened a file, and how.
#[derive(Clone, Copy, Debug, Default)]
pub struct Opener {
    pub user: u32,
    pub thread: u32,
    pub appends: bool,
}

enum Reading {
    NotBegun,
    Begun {
        snapshot: Snapshot,
        change_count: u64,
        is_at_end: bool,
    },
    /// Its snapshot was dropped to free memory.
    Abandoned(Refusal),
}

/// What `poll` reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Readiness {
    /// A read has something to give, if only the end of the file.
    pub readable: bool,
    /// The file differs from what was read.
    pub changed: bool,
    /// True for every file that takes writes, since none has to wait for room.
    pub writable: bool,
}

pub struct Handle {
    pub address: Address,
    pub opener: Opener,
    reading: Reading,
    /// `None` until the first write to a file that takes a stream.
    stream: Option<Stream>,
    large_writes: LargeWrites,
    /// Whether a write has ever moved the file offset. A refused one does not.
    has_left_offset_zero: bool,
    /// For a file that wakes `poll`.
    change_count_at_open: u64,
}

impl Handle {
    pub fn new(device: &Device, address: Address, opener: Opener) -> Self {
        Self {
            change_count_at_open: address.change_count(device).unwrap_or(0),
            address,
            opener,
            reading: Reading::NotBegun,
            stream: None,
            large_writes: LargeWrites::default(),
            has_left_offset_zero: false,
        }
    }

    /// One that was opened under an earlier daemon. Whatever it has read is out of date.
    pub fn inherited(device: &Device, address: Address, opener: Opener) -> Self {
        // No file ever has this count, so `poll` reports a change.
        Self { change_count_at_open: u64::MAX, ..Self::new(device, address, opener) }
    }

    /// As in sysfs, a read from the start takes a snapshot, and later reads go on in it.
    pub fn read(
        &mut self,
        device: &Device,
        offset: u64,
        size: usize,
        now: Instant,
    ) -> Result<Vec<u8>, Refusal> {
        let Address { file, target, .. } = &self.address;
        device.display.existing_slot(target.slot)?;
        if offset == 0 || matches!(self.reading, Reading::NotBegun) {
            self.reading = Reading::Begun {
                snapshot: file.read(Source { device, target, now }),
                change_count: self.address.change_count(device).unwrap_or(0),
                is_at_end: false,
            };
        }
        match &mut self.reading {
            Reading::Begun { snapshot, is_at_end, .. } => {
                let bytes = snapshot.read(offset, size);
                *is_at_end = bytes.is_empty();
                Ok(bytes)
            }
            Reading::Abandoned(refusal) => Err(refusal.clone()),
            Reading::NotBegun => Ok(Vec::new()),
        }
    }

    /// A polled file stays readable until a read has met its end: busybox's `read` polls before
    /// every byte, and would wait for ever.
    pub fn readiness(&self, device: &Device) -> Readiness {
        let writable = self.address.file.is_writable();
        let Some(present_count) = self.address.change_count(device) else {
            return Readiness { readable: true, changed: false, writable };
        };
        let (seen_count, is_at_end) = match self.reading {
            Reading::Begun { change_count, is_at_end, .. } => (change_count, is_at_end),
            Reading::NotBegun | Reading::Abandoned(_) => (self.change_count_at_open, false),
        };
        let changed = present_count != seen_count;
        Readiness { readable: changed || !is_at_end, changed, writable }
    }

    pub fn write(
        &mut self,
        device: &mut Device,
        offset: u64,
        chunk: &[u8],
        now: Instant,
    ) -> Result<Remaining, Refusal> {
        self.large_writes.begin(chunk)?;
        let outcome = self.pass_on(device, offset, chunk, now);
        match &outcome {
            Ok(Remaining::Nothing) => self.large_writes.end(Ok(())),
            // These end in `conclude`.
            Ok(Remaining::Update(_) | Remaining::Decoding(_)) => {}
            Err(refusal) => self.large_writes.end(Err(refusal)),
        }
        self.has_left_offset_zero |= outcome.is_ok();
        outcome
    }

    fn pass_on(
        &mut self,
        device: &mut Device,
        offset: u64,
        chunk: &[u8],
        now: Instant,
    ) -> Result<Remaining, Refusal> {
        let slot = self.address.target.slot;
        device.display.existing_slot(slot)?;
        let kind = match self.address.file.accepts {
            Accepts::Nothing => return Ok(Remaining::Nothing),
            Accepts::Values(kind) => return values::write(device, kind, &self.address, chunk, now),
            Accepts::Stream(kind) => kind,
        };

        // A writer that seeks back to the start begins a new stream. An appender never means that:
        // its offset is the file's size, which another writer's O_TRUNC can make 0.
        let starts_afresh = offset == 0 && self.has_left_offset_zero && !self.opener.appends;
        if !starts_afresh {
            let stream = self.stream.get_or_insert_with(|| Stream::new(device, kind, slot));
            return stream.write(device, chunk, now);
        }
        let mut fresh = Stream::new(device, kind, slot);
        let outcome = fresh.write(device, chunk, now);
        let is_taken = match &outcome {
            Ok(_) => true,
            Err(refusal) => refusal.keeps_content(),
        };
        // A write that was not taken changes nothing, so the old stream then stays.
        if is_taken {
            self.stream = Some(fresh);
        }
        outcome
    }

    /// Takes the outcome of a request whose reply has waited for the decoder or the bus.
    pub fn conclude(&mut self, outcome: Result<(), &Refusal>) {
        self.large_writes.end(outcome);
        if let Some(stream) = &mut self.stream {
            stream.conclude(outcome);
        }
    }

    /// Whether a pause in writing would show something.
    pub fn shows_on_pause(&self) -> bool {
        self.stream.as_ref().is_some_and(|stream| stream.sink.shows_on_pause())
    }

    /// One of its descriptors is being closed.
    ///
    /// Only the process that opened the file is told of an error. A cut-off picture must make `cp`
    /// fail, but not a shell's child that writes only its own part of one.
    pub fn flush(
        &mut self,
        device: &mut Device,
        is_opener: impl FnOnce(u32) -> bool,
        now: Instant,
    ) -> Result<Remaining, Refusal> {
        let thread = self.opener.thread;
        let unheard = self.large_writes.unheard().cloned();
        let Some(sink) = self.live_sink(device)? else { return Ok(Remaining::Nothing) };
        let remaining = sink.take_break(device, Break::Close, now)?;
        let has_something_to_report = unheard.is_some() || sink.cut_off().is_some();
        if !has_something_to_report || !is_opener(thread) {
            return Ok(remaining);
        }
        if let Some(refusal) = unheard {
            return Err(refusal);
        }
        let remaining = sink.finish(device, now)?;
        // That may have completed a picture which lacked only its last byte, so ask again.
        match sink.cut_off() {
            // Even the opener may go on, as a shell does after `echo P1 >&3`. So the sentence goes
            // to `error` only when the last descriptor is closed.
            Some(refusal) => Err(refusal.told_to(Audience::CallerOnly)),
            None => Ok(remaining),
        }
    }

    /// Its last descriptor has been closed.
    pub fn finish(&mut self, device: &mut Device, now: Instant) -> Result<Remaining, Refusal> {
        let Some(sink) = self.live_sink(device)? else { return Ok(Remaining::Nothing) };
        let remaining = sink.finish(device, now)?;
        match sink.cut_off() {
            Some(refusal) => Err(refusal),
            None => Ok(remaining),
        }
    }

    /// The sink of its stream, if it has one. If its page is gone, the stream is dropped, and what
    /// was unfinished in it is refused.
    pub fn live_sink(&mut self, device: &Device) -> Result<Option<&mut dyn Sink>, Refusal> {
        if let Err(page_is_gone) = device.display.existing_slot(self.address.target.slot) {
            let dropped = self.stream.take();
            if dropped.is_some_and(|stream| stream.sink.is_midway()) {
                return Err(page_is_gone);
            }
        }
        match &mut self.stream {
            Some(stream) => Ok(Some(stream.sink.as_mut())),
            None => Ok(None),
        }
    }

    /// Tells `budget` what it holds between requests, as the handle `id`.
    pub fn report_memory(&self, id: u64, budget: &mut MemoryBudget) {
        let mut read = Holding::default();
        if let Reading::Begun { snapshot, .. } = &self.reading {
            read = Holding { block: snapshot.address() as u64, bytes: snapshot.held() };
        }
        budget.note(Pool::Snapshots, id, read);

        let takes_images = matches!(
            self.address.file.accepts,
            Accepts::Stream(StreamKind::Images | StreamKind::Icons)
        );
        let pool = if takes_images { Pool::Images } else { Pool::Writes };
        let bytes = self.stream.as_ref().map_or(0, |stream| stream.sink.held());
        budget.note(pool, id, Holding { block: id, bytes });
    }

    /// Frees what it holds in `pool`. The request that would have needed that gets `refusal`.
    pub fn abandon(&mut self, pool: Pool, refusal: Refusal) {
        if pool == Pool::Snapshots {
            self.reading = Reading::Abandoned(refusal);
        } else if let Some(stream) = &mut self.stream {
            stream.sink.abandon(refusal);
        }
    }
}
