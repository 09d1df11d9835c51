//! One open file: the snapshot that it reads, and where its writes go.

use std::time::Instant;

use super::budget::Pool;
use crate::device::Device;
use crate::fs::file_kind::{Accepts, Source};
use crate::fs::snapshot::Snapshot;
use crate::fs::tree::node::Address;
use crate::fs::writing::large_writes::LargeWrites;
use crate::fs::writing::sink::Sink;
use crate::fs::writing::stream::Stream;
use crate::fs::writing::values;
use crate::refusal::Refusal;

/// Who opened a file, and how.
#[derive(Clone, Copy, Debug, Default)]
pub struct Opener {
    pub user: u32,
    pub thread: u32,
    pub appends: bool,
}

enum Reading {
    NotBegun,
    Snapshot { contents: Snapshot, version: u64, ended: bool },
    Abandoned(Refusal),
}

/// What `poll` reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Readiness {
    /// A read has something to give, if only the end of the file.
    pub readable: bool,
    /// The file differs from what was read.
    pub changed: bool,
    /// A write never has to wait.
    pub writable: bool,
}

pub struct Handle {
    pub address: Address,
    pub opener: Opener,
    reading: Reading,
    /// `None` until the first write to a content file.
    pub stream: Option<Stream>,
    pub large_writes: LargeWrites,
    /// Whether a write has ever moved the file offset. A refused one does not.
    advanced: bool,
    /// The version of a polled file when it was opened.
    opened_at: u64,
}

impl Handle {
    pub fn new(device: &Device, address: Address, opener: Opener) -> Self {
        let opened_at = address.version(device).unwrap_or(0);
        Self {
            address,
            opener,
            reading: Reading::NotBegun,
            stream: None,
            large_writes: LargeWrites::default(),
            advanced: false,
            opened_at,
        }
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
        if offset == 0 || matches!(self.reading, Reading::NotBegun) {
            let version = self.address.version(device).unwrap_or(0);
            self.reading = Reading::Snapshot {
                contents: file.read(Source { device, target, now }),
                version,
                ended: false,
            };
        }
        match &mut self.reading {
            Reading::Snapshot { contents, ended, .. } => {
                let bytes = contents.read(offset, size);
                *ended = bytes.is_empty();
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
        let Some(version) = self.address.version(device) else {
            return Readiness { readable: true, changed: false, writable };
        };
        let (seen, ended) = match self.reading {
            Reading::Snapshot { version, ended, .. } => (version, ended),
            _ => (self.opened_at, false),
        };
        let changed = version != seen;
        Readiness { readable: changed || !ended, changed, writable }
    }

    pub fn write(
        &mut self,
        device: &mut Device,
        offset: u64,
        chunk: &[u8],
        now: Instant,
    ) -> Result<(), Refusal> {
        device.display.existing_slot(self.address.target.slot)?;
        // An appender's offset is the file's size, which another writer's O_TRUNC can make 0.
        let rewound = offset == 0 && self.advanced && !self.opener.appends;
        let outcome = match self.stream.as_mut().filter(|_| !rewound) {
            Some(stream) => stream.write(device, chunk, now),
            None => {
                let Some(mut fresh) =
                    Stream::new(device, self.address.file.accepts, self.address.target.slot)
                else {
                    return values::write(device, &self.address, chunk, now);
                };
                let outcome = fresh.write(device, chunk, now);
                // A refused write does not even start afresh.
                if !rewound || outcome.as_ref().err().is_none_or(Refusal::keeps_content) {
                    self.stream = Some(fresh);
                }
                outcome
            }
        };
        self.advanced |= outcome.is_ok();
        outcome
    }

    /// Takes the outcome of a request whose reply has waited for the decoder or the bus.
    pub fn conclude(&mut self, outcome: Result<(), &Refusal>) {
        self.large_writes.end(outcome);
        if let Some(stream) = &mut self.stream {
            stream.conclude(outcome);
        }
    }

    /// Its sink, unless that leads to a page that is gone. What was unfinished then is refused.
    pub fn live_sink(&mut self, device: &Device) -> Result<Option<&mut dyn Sink>, Refusal> {
        match device.display.existing_slot(self.address.target.slot) {
            Ok(_) => Ok(self.stream.as_mut().map(|stream| &mut *stream.sink as _)),
            Err(refusal) => self
                .stream
                .take()
                .filter(|stream| stream.sink.is_midway())
                .map_or(Ok(None), |_| Err(refusal)),
        }
    }

    /// What it holds between requests, as the handle `id`: in which pool, which block, and its size.
    pub fn held(&self, id: u64) -> [(Pool, (u64, usize)); 2] {
        let (address, read) = match &self.reading {
            Reading::Snapshot { contents, .. } => contents.held(),
            _ => (0, 0),
        };
        let pool = if matches!(self.address.file.accepts, Accepts::Images) {
            Pool::Images
        } else {
            Pool::Writes
        };
        let written = self.stream.as_ref().map_or(0, |stream| stream.sink.held());
        [(Pool::Snapshots, (address as u64, read)), (pool, (id, written))]
    }

    /// Frees what it holds in `pool`. Whatever would have needed that meets `refusal`.
    pub fn abandon(&mut self, pool: Pool, refusal: Refusal) {
        match (pool, &mut self.stream) {
            (Pool::Snapshots, _) => self.reading = Reading::Abandoned(refusal),
            (_, Some(stream)) => stream.sink.abandon(refusal),
            (_, None) => {}
        }
    }

    /// It was opened under an earlier daemon, so whatever it has seen is out of date.
    pub fn mark_inherited(&mut self) {
        self.opened_at = u64::MAX;
    }
}
