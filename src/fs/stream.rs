//! The writing side of an open content file: the line or picture that it has begun.

use std::time::Instant;

use super::file::Store;
use super::lines::LineSink;
use crate::bitmap::Bitmap;
use crate::device::Device;
use crate::display::{Content, SlotId};
use crate::input::lines::{Break, hash};
use crate::input::picture::PictureReader;
use crate::panel::MAX_CHIPS;
use crate::refusal::Refusal;

enum Sink {
    Lines(LineSink),
    Pictures(PictureReader),
}

pub(super) struct Stream {
    slot: SlotId,
    sink: Sink,
    /// The hash of a chunk that was taken in although its write got EIO.
    taken: Option<u64>,
}

impl Stream {
    /// `None` for a file whose writes each stand alone.
    pub fn new(device: &Device, store: Store, slot: SlotId) -> Option<Box<Self>> {
        let canvas = device.display.area(slot.area).stage.canvas();
        let sink = match store {
            Store::Lines(file) => Sink::Lines(LineSink::new(file, slot)),
            Store::Pictures => {
                Sink::Pictures(PictureReader::new((canvas.width(), canvas.height())))
            }
            _ => return None,
        };
        Some(Box::new(Self { slot, sink, taken: None }))
    }

    pub fn write(
        &mut self,
        device: &mut Device,
        chunk: &[u8],
        now: Instant,
    ) -> Result<(), Refusal> {
        // Python writes a failed chunk again, and a piece of a line or picture must not count twice.
        if let Some(taken) = self.taken.take().filter(|&taken| taken == hash(chunk)) {
            return device.commit(now).inspect_err(|_| self.taken = Some(taken));
        }
        let continues = self.is_midway();
        let outcome = match &mut self.sink {
            Sink::Lines(sink) => sink.write(device, chunk, now),
            Sink::Pictures(reader) => {
                let pictures = reader.feed(chunk)?;
                check_room(device, self.slot, &pictures)
                    .inspect_err(|refusal| reader.refuse(refusal))?;
                show_pictures(device, self.slot, pictures, now)
            }
        };
        if outcome.as_ref().is_err_and(Refusal::keeps_content) && (continues || self.is_midway()) {
            self.taken = Some(hash(chunk));
        }
        outcome
    }

    /// Whether a line or a picture has begun and not ended.
    pub fn is_midway(&self) -> bool {
        match &self.sink {
            Sink::Lines(sink) => sink.is_mid_line(),
            Sink::Pictures(reader) => reader.is_mid_picture(),
        }
    }

    /// Whether a pause in writing would show something.
    pub fn is_mid_line(&self) -> bool {
        matches!(&self.sink, Sink::Lines(sink) if sink.is_mid_line())
    }

    /// Shows an unfinished line. The stream may go on afterwards, because a shell's child closes
    /// its copy of the file in the middle of it.
    pub fn settle(
        &mut self,
        device: &mut Device,
        reason: Break,
        now: Instant,
    ) -> Result<(), Refusal> {
        match &mut self.sink {
            Sink::Lines(sink) => sink.settle(device, reason, now),
            Sink::Pictures(_) => Ok(()),
        }
    }

    /// Shows the picture that is whole if nothing more is written.
    pub fn finish(&mut self, device: &mut Device, now: Instant) -> Result<(), Refusal> {
        match &mut self.sink {
            Sink::Lines(_) => Ok(()),
            Sink::Pictures(reader) => {
                let pictures = Vec::from_iter(reader.finish());
                check_room(device, self.slot, &pictures)?;
                show_pictures(device, self.slot, pictures, now)
            }
        }
    }

    /// What is wrong if nothing more is written.
    pub fn cut_off(&self) -> Option<Refusal> {
        match &self.sink {
            Sink::Lines(_) => None,
            Sink::Pictures(reader) => reader.cut_off(),
        }
    }

    pub fn held(&self) -> usize {
        match &self.sink {
            Sink::Lines(sink) => sink.held(),
            Sink::Pictures(reader) => reader.held(),
        }
    }

    pub fn abandon(&mut self, refusal: Refusal) {
        match &mut self.sink {
            Sink::Lines(sink) => sink.abandon(refusal),
            Sink::Pictures(reader) => reader.abandon(refusal),
        }
    }
}

fn check_room(device: &Device, slot: SlotId, pictures: &[Bitmap]) -> Result<(), Refusal> {
    device.display.check_room_in(slot, pictures.last().map_or(0, |picture| picture.bytes().len()))
}

/// Shows each picture in turn. So that one write cannot hold the bus for long, it gets as much
/// as one frame of the longest chain would take, and earlier pictures beyond that are skipped.
fn show_pictures(
    device: &mut Device,
    slot: SlotId,
    pictures: Vec<Bitmap>,
    now: Instant,
) -> Result<(), Refusal> {
    let skipped = pictures.len().saturating_sub(MAX_CHIPS / device.display.chain().len());
    let mut outcome = Ok(());
    for picture in pictures.into_iter().skip(skipped) {
        device.display.show(slot, Content::Picture(picture.into()), now);
        outcome = outcome.and_then(|()| device.commit(now));
    }
    outcome
}
