//! The sink of `image`. It only gathers a file, which then waits for the decoder.

use std::time::Instant;

use super::Remaining;
use super::sink::Sink;
use crate::device::Device;
use crate::display::{SlotId, check_image};
use crate::input::image::ImageReader;
use crate::input::lines::Break;
use crate::refusal::Refusal;

pub struct ImageSink {
    slot: SlotId,
    reader: ImageReader,
}

impl ImageSink {
    pub fn new(slot: SlotId) -> Self {
        Self { slot, reader: ImageReader::default() }
    }
}

impl Sink for ImageSink {
    fn write(
        &mut self,
        device: &mut Device,
        chunk: &[u8],
        _: Instant,
    ) -> Result<Remaining, Refusal> {
        check_image(device.display.area(self.slot.area).screen.medium)?;
        Ok(self.reader.feed(chunk)?.into())
    }

    fn is_midway(&self) -> bool {
        self.reader.is_mid_picture()
    }

    fn shows_on_pause(&self) -> bool {
        false
    }

    fn take_break(&mut self, _: &mut Device, _: Break, _: Instant) -> Result<Remaining, Refusal> {
        self.reader.end_trailing();
        Ok(Remaining::Nothing)
    }

    fn finish(&mut self, _: &mut Device, _: Instant) -> Result<Remaining, Refusal> {
        Ok(self.reader.finish().into())
    }

    fn cut_off(&self) -> Option<Refusal> {
        self.reader.cut_off()
    }

    fn held(&self) -> usize {
        self.reader.held()
    }

    fn abandon(&mut self, refusal: Refusal) {
        self.reader.abandon(refusal);
    }
}
