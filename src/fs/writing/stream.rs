//! The writing side of an open content file: the line or picture that it has begun.

use std::time::Instant;

use super::image_sink::ImageSink;
use super::lines::LineSink;
use super::picture_sink::PictureSink;
use super::sink::Sink;
use crate::device::Device;
use crate::display::SlotId;
use crate::fs::file_kind::Accepts;
use crate::input::image::ImageFile;
use crate::input::lines::hash;
use crate::refusal::{Audience, Refusal};

pub struct Stream {
    pub sink: Box<dyn Sink>,
    /// The hash of a chunk that was taken in although its write got EIO, or may yet get it.
    taken: Option<u64>,
    /// The file that the last write has completed, until it goes to the decoder.
    image: Option<ImageFile>,
}

impl Stream {
    /// `None` for a file whose writes each stand alone.
    pub fn new(device: &Device, accepts: Accepts, slot: SlotId) -> Option<Self> {
        let sink: Box<dyn Sink> = match accepts {
            Accepts::Lines(file) => Box::new(LineSink::new(file, slot)),
            Accepts::Pictures => Box::new(PictureSink::new(device, slot)),
            Accepts::Images => Box::new(ImageSink::new(slot)),
            _ => return None,
        };
        Some(Self { sink, taken: None, image: None })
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
        self.image = self.sink.take_image();
        let may_fail = match &outcome {
            Ok(()) => device.is_awaiting() || self.image.is_some(),
            Err(refusal) => refusal.keeps_content(),
        };
        if may_fail && (continues || self.sink.is_midway()) {
            self.taken = Some(hash(chunk));
        }
        outcome
    }

    /// A file that the last request has completed, and that has yet to be decoded.
    pub fn take_image(&mut self) -> Option<ImageFile> {
        self.image.take().or_else(|| self.sink.take_image())
    }

    /// Takes the outcome of a request whose reply has waited for the decoder or the bus.
    pub fn conclude(&mut self, outcome: Result<(), &Refusal>) {
        match outcome {
            Ok(()) => self.taken = None,
            Err(refusal) if refusal.keeps_content() => {}
            // The sink has accepted the chunk, and would take a repeat of it for what comes next.
            Err(refusal) => {
                self.taken = None;
                self.sink.abandon(refusal.clone().told_to(Audience::CallerOnly));
            }
        }
    }
}
