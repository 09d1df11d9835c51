//! The writes to one open content file. It keeps a write that is tried again from counting twice.
//!
//! A write that gets EIO has been taken all the same, and only the bus has failed. Python then
//! writes the same chunk again. Taking a whole line twice is acceptable. A part of a line or of a
//! picture would be joined to itself, so the repeat of such a chunk is left out.

use std::time::Instant;

use super::Remaining;
use super::clearing::Clearable;
use super::icon_sink::IconSink;
use super::image_sink::ImageSink;
use super::lines::LineSink;
use super::number_sink::NumberSink;
use super::picture_sink::PictureSink;
use super::sink::Sink;
use crate::device::{Delivery, Device};
use crate::display::{Content, SlotId};
use crate::fs::file_kind::StreamKind;
use crate::input::lines::hash;
use crate::refusal::{Audience, Refusal};

pub struct Stream {
    pub sink: Box<dyn Sink>,
    /// The hash of the last chunk, if the sink has it and its write got EIO or may yet get it.
    taken_chunk_hash: Option<u64>,
}

impl Stream {
    pub fn new(device: &Device, kind: StreamKind, slot: SlotId) -> Self {
        let sink: Box<dyn Sink> = match kind {
            StreamKind::Lines(file) => Box::new(LineSink::new(file, slot)),
            StreamKind::Numbers => Box::new(NumberSink::new(slot)),
            StreamKind::Pictures => {
                let is_picture = |content: &Content| matches!(content, Content::Picture(_));
                Box::new(Clearable::new(PictureSink::new(device, slot), slot, is_picture))
            }
            StreamKind::Images => {
                let is_image = |content: &Content| matches!(content, Content::Image(_));
                Box::new(Clearable::new(ImageSink::new(slot), slot, is_image))
            }
            StreamKind::Icons => Box::new(IconSink::new(slot)),
        };
        Self { sink, taken_chunk_hash: None }
    }

    pub fn write(
        &mut self,
        device: &mut Device,
        chunk: &[u8],
        now: Instant,
    ) -> Result<Remaining, Refusal> {
        let is_second_try = self.taken_chunk_hash.is_some_and(|taken| taken == hash(chunk));
        if is_second_try {
            // Only the bus is tried again.
            let delivery = device.commit(now)?;
            if matches!(delivery, Delivery::Done) {
                self.taken_chunk_hash = None;
            }
            return Ok(delivery.into());
        }

        let began_midway = self.sink.is_midway();
        let outcome = self.sink.write(device, chunk, now);
        let is_part = began_midway || self.sink.is_midway();
        let may_be_tried_again = match &outcome {
            Ok(Remaining::Nothing) => false,
            Ok(Remaining::Update(_) | Remaining::Decoding(_)) => true,
            Err(refusal) => refusal.keeps_content(),
        };
        self.taken_chunk_hash =
            if is_part && may_be_tried_again { Some(hash(chunk)) } else { None };
        outcome
    }

    /// Takes the outcome of a request whose reply has waited for the decoder or the bus.
    pub fn conclude(&mut self, outcome: Result<(), &Refusal>) {
        match outcome {
            Ok(()) => self.taken_chunk_hash = None,
            Err(refusal) if refusal.keeps_content() => {}
            // The write was refused after the sink had taken its chunk. The sink would mistake a
            // repeat of that chunk for the next part of the stream, so it drops what it has.
            Err(refusal) => {
                self.taken_chunk_hash = None;
                self.sink.abandon(refusal.clone().told_to(Audience::CallerOnly));
            }
        }
    }
}
