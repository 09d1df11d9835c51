//! One open file: the snapshot that it reads, and the line or picture that it has begun.

use std::time::Instant;

use super::Device;
use super::line_sink::LineSink;
use super::table::Store;
use super::tree::Address;
use crate::bitmap::Bitmap;
use crate::chip::LOWEST_SAFE_SCAN_LIMIT;
use crate::display::{Content, Register};
use crate::input::lines::Break;
use crate::input::picture::PictureReader;
use crate::input::value;
use crate::panel::MAX_CHIPS;
use crate::refusal::Refusal;

/// Who opened a file, and how.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Opener {
    pub user: u32,
    pub thread: u32,
    pub appends: bool,
}

enum Reading {
    NotBegun,
    Snapshot { text: String, version: u64, ended: bool },
    Abandoned(Refusal),
}

enum Writing {
    /// No stream has begun, or each write stands alone.
    Idle,
    Lines(Box<LineSink>),
    Pictures(Box<PictureReader>),
}

/// What `poll` reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Readiness {
    /// A read has something to give, if only the end of the file.
    pub readable: bool,
    /// The file differs from what was read.
    pub changed: bool,
    /// A write never has to wait.
    pub writable: bool,
}

pub(super) struct Handle {
    pub address: Address,
    pub opener: Opener,
    reading: Reading,
    writing: Writing,
    /// Whether a write has moved the file offset.
    advanced: bool,
    /// The version of a polled file when it was opened.
    opened_at: u64,
}

impl Handle {
    pub fn new(device: &Device, address: Address, opener: Opener) -> Self {
        let opened_at = address.file.version.map_or(0, |version| version(device));
        Self {
            address,
            opener,
            reading: Reading::NotBegun,
            writing: Writing::Idle,
            advanced: false,
            opened_at,
        }
    }

    /// As in sysfs, a read from the start takes a snapshot, and later reads go on in it.
    pub fn read(&mut self, device: &Device, offset: u64, size: usize) -> Result<Vec<u8>, Refusal> {
        let Address { file, target, .. } = &self.address;
        if offset == 0 || matches!(self.reading, Reading::NotBegun) {
            let version = file.version.map_or(0, |version| version(device));
            self.reading =
                Reading::Snapshot { text: file.read(device, target), version, ended: false };
        }
        match &mut self.reading {
            Reading::Snapshot { text, ended, .. } => {
                let rest = usize::try_from(offset)
                    .ok()
                    .and_then(|offset| text.as_bytes().get(offset..))
                    .unwrap_or_default();
                *ended = rest.is_empty();
                Ok(rest[..size.min(rest.len())].to_vec())
            }
            Reading::Abandoned(refusal) => Err(refusal.clone()),
            Reading::NotBegun => Ok(Vec::new()),
        }
    }

    /// A polled file stays readable until a read has met its end: busybox's `read` polls before
    /// every byte, and would wait for ever.
    pub fn readiness(&self, device: &Device) -> Readiness {
        let writable = self.address.file.is_writable();
        let Some(version) = self.address.file.version else {
            return Readiness { readable: true, changed: false, writable };
        };
        let (seen, ended) = match self.reading {
            Reading::Snapshot { version, ended, .. } => (version, ended),
            _ => (self.opened_at, false),
        };
        let changed = version(device) != seen;
        Readiness { readable: changed || !ended, changed, writable }
    }

    /// `path` names the file for a warning.
    pub fn write(
        &mut self,
        device: &mut Device,
        offset: u64,
        chunk: &[u8],
        path: impl Fn() -> String,
        now: Instant,
    ) -> Result<(), Refusal> {
        // An appender's offset is the file's size, which another writer's O_TRUNC can make 0.
        if offset == 0 && self.advanced && !self.opener.appends {
            (self.writing, self.advanced) = (Writing::Idle, false);
        }
        let area = self.address.target.area;
        if matches!(self.writing, Writing::Idle) {
            let canvas = device.display.area(area).canvas();
            self.writing = match self.address.file.store {
                Store::Lines(file) => Writing::Lines(Box::new(LineSink::new(file, area))),
                Store::Pictures => Writing::Pictures(Box::new(PictureReader::new((
                    canvas.width(),
                    canvas.height(),
                )))),
                _ => Writing::Idle,
            };
        }
        match &mut self.writing {
            Writing::Idle => write_values(device, &self.address, chunk, path, now),
            Writing::Lines(sink) => sink.write(device, chunk, now),
            Writing::Pictures(reader) => show_pictures(device, area, reader.feed(chunk)?, now),
        }?;
        self.advanced = true;
        Ok(())
    }

    /// Whether a pause in writing would show something.
    pub fn is_mid_line(&self) -> bool {
        matches!(&self.writing, Writing::Lines(sink) if sink.is_mid_line())
    }

    /// Shows what is unfinished and can be shown. The stream may go on afterwards, because a
    /// shell's child closes its copy of the file in the middle of it.
    pub fn settle(
        &mut self,
        device: &mut Device,
        reason: Break,
        now: Instant,
    ) -> Result<(), Refusal> {
        match &mut self.writing {
            Writing::Lines(sink) => sink.settle(device, reason, now),
            Writing::Pictures(reader) if reason == Break::Close => show_pictures(
                device,
                self.address.target.area,
                Vec::from_iter(reader.finish()?),
                now,
            ),
            _ => Ok(()),
        }
    }

    /// What is wrong if nothing more is written.
    pub fn cut_off(&self) -> Option<Refusal> {
        match &self.writing {
            Writing::Pictures(reader) => reader.cut_off(),
            _ => None,
        }
    }

    /// The memory that it holds between requests.
    pub fn held(&self) -> usize {
        let snapshot =
            if let Reading::Snapshot { text, .. } = &self.reading { text.capacity() } else { 0 };
        snapshot
            + match &self.writing {
                Writing::Idle => 0,
                Writing::Lines(sink) => sink.held(),
                Writing::Pictures(reader) => reader.held(),
            }
    }

    /// Frees that memory. Whatever would have needed it meets `refusal`.
    pub fn abandon(&mut self, refusal: &Refusal) {
        if matches!(self.reading, Reading::Snapshot { .. }) {
            self.reading = Reading::Abandoned(refusal.clone());
        }
        match &mut self.writing {
            Writing::Idle => {}
            Writing::Lines(sink) => sink.abandon(refusal.clone()),
            Writing::Pictures(reader) => reader.abandon(refusal.clone()),
        }
    }
}

/// Every value of the write must be valid, and the last one counts.
fn write_values(
    device: &mut Device,
    address: &Address,
    chunk: &[u8],
    path: impl Fn() -> String,
    now: Instant,
) -> Result<(), Refusal> {
    let (values, target) = (value::split(chunk), &address.target);
    match address.file.store {
        Store::Register(parse) => {
            let first = &device.display.chain()[target.chips.start];
            let Some(register) =
                values.iter().try_fold(None, |_, text| parse(text, first).map(Some))?
            else {
                return Ok(());
            };
            let chips = match register {
                Register::Digit(..) => target.chips.start..target.chips.start + 1,
                _ => target.chips.clone(),
            };
            if let Register::ScanLimit(..LOWEST_SAFE_SCAN_LIMIT) = register {
                let warning = "scanning three digits or fewer draws more current than the digit drivers \
                               can bear, unless the resistor RSET was chosen for it";
                device.journal.warn(&format!("{}: {warning}", path()), now);
            }
            device.display.write_register(chips, register);
        }
        Store::Setting(store) if !values.is_empty() => {
            let area = device.display.area(target.area);
            let mut settings = area.settings().clone();
            values.iter().try_for_each(|text| store(text, area, &mut settings))?;
            device.display.configure(target.area, settings, now);
        }
        _ => return Ok(()),
    }
    device.commit(now)
}

/// Shows each picture in turn. So that one write cannot hold the bus for long, it gets as much
/// as one frame of the longest chain would take, and earlier pictures beyond that are skipped.
fn show_pictures(
    device: &mut Device,
    area: usize,
    pictures: Vec<Bitmap>,
    now: Instant,
) -> Result<(), Refusal> {
    let skipped = pictures.len().saturating_sub(MAX_CHIPS / device.display.chain().len());
    let mut outcome = Ok(());
    for picture in pictures.into_iter().skip(skipped) {
        device.display.show(area, Content::Picture(picture), now);
        outcome = outcome.and_then(|()| device.commit(now));
    }
    outcome
}
