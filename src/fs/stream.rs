//! The writing side of an open content file: the line or picture that it has begun.

use std::time::Instant;

use super::file::Store;
use super::image_sink::ImageSink;
use super::lines::LineSink;
use super::picture_sink::PictureSink;
use super::sink::Sink;
use crate::device::Device;
use crate::display::SlotId;
use crate::input::lines::hash;
use crate::refusal::Refusal;

pub(super) struct Stream {
    pub sink: Box<dyn Sink>,
    /// The hash of a chunk that was taken in although its write got EIO, or may yet get it.
    taken: Option<u64>,
}

impl Stream {
    /// `None` for a file whose writes each stand alone.
    pub fn new(device: &Device, store: Store, slot: SlotId) -> Option<Self> {
        let sink: Box<dyn Sink> = match store {
            Store::Lines(file) => Box::new(LineSink::new(file, slot)),
            Store::Pictures => Box::new(PictureSink::new(device, slot)),
            Store::Images => Box::new(ImageSink::new(slot)),
            _ => return None,
        };
        Some(Self { sink, taken: None })
    }

    pub fn write(
        &mut self,
        device: &mut Device,
        chunk: &[u8],
        now: Instant,
    ) -> Result<(), Refusal> {
        // Python writes a failed chunk again, and a piece of a line or picture must not count twice.
        if let Some(taken) = self.taken.take().filter(|&taken| taken == hash(chunk)) {
            let outcome = device.commit(now);
            self.taken = (outcome.is_err() || device.is_awaiting()).then_some(taken);
            return outcome;
        }
        let continues = self.sink.is_midway();
        let outcome = self.sink.write(device, chunk, now);
        let may_fail =
            outcome.as_ref().map_or_else(Refusal::keeps_content, |()| device.is_awaiting());
        if may_fail && (continues || self.sink.is_midway()) {
            self.taken = Some(hash(chunk));
        }
        outcome
    }

    /// The last write, whose reply had to wait for the bus, has succeeded.
    pub fn confirm(&mut self) {
        self.taken = None;
    }
}
