//! The writing side of `image`. It only gathers a file; [`super::decoder`] does the rest.

use std::time::Instant;

use super::sink::Sink;
use crate::device::Device;
use crate::display::{SlotId, check_image};
use crate::input::image::{ImageFile, ImageReader};
use crate::input::lines::Break;
use crate::refusal::Refusal;

pub struct ImageSink {
    slot: SlotId,
    reader: ImageReader,
    whole: Option<ImageFile>,
}

impl ImageSink {
    pub fn new(slot: SlotId) -> Self {
        Self { slot, reader: ImageReader::default(), whole: None }
    }
}

impl Sink for ImageSink {
    fn write(&mut self, device: &mut Device, chunk: &[u8], _: Instant) -> Result<(), Refusal> {
        check_image(device.display.area(self.slot.area).screen.medium)?;
        self.reader.feed(chunk).map(|whole| self.whole = whole)
    }

    fn is_midway(&self) -> bool {
        self.reader.is_mid_picture()
    }

    fn settle(&mut self, _: &mut Device, _: Break, _: Instant) -> Result<(), Refusal> {
        self.reader.end_trailing();
        Ok(())
    }

    fn finish(&mut self, _: &mut Device, _: Instant) -> Result<(), Refusal> {
        self.whole = self.reader.finish();
        Ok(())
    }

    fn cut_off(&self) -> Option<Refusal> {
        self.reader.cut_off()
    }

    fn take_image(&mut self) -> Option<ImageFile> {
        self.whole.take()
    }

    fn held(&self) -> usize {
        self.reader.held()
    }

    fn abandon(&mut self, refusal: Refusal) {
        self.reader.abandon(refusal);
    }
}
