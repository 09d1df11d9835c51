//! The writing side of `matrix.pbm`.

use std::time::{Duration, Instant};

use super::sink::Sink;
use crate::bitmap::Bitmap;
use crate::device::Device;
use crate::display::{Content, SlotId};
use crate::input::picture::PictureReader;
use crate::panel::MAX_CHIPS;
use crate::refusal::Refusal;

/// The longest that one write may hold the bus, unless a single frame takes longer.
const MOST_BUS_TIME: Duration = Duration::from_millis(150);

pub struct PictureSink {
    slot: SlotId,
    reader: PictureReader,
}

impl PictureSink {
    pub fn new(device: &Device, slot: SlotId) -> Self {
        let canvas = device.display.area(slot.area).screen.canvas();
        Self { slot, reader: PictureReader::new((canvas.width(), canvas.height())) }
    }

    /// Shows each picture in turn. Of more than one write may send, the earliest are skipped.
    fn show(
        &mut self,
        device: &mut Device,
        pictures: Vec<Bitmap>,
        now: Instant,
    ) -> Result<(), Refusal> {
        let bytes = pictures.last().map_or(0, |picture| picture.bytes().len());
        device
            .display
            .check_room_in(self.slot, bytes)
            .inspect_err(|refusal| self.reader.refuse(refusal))?;
        let skipped = pictures.len().saturating_sub(most_frames(device));
        let mut outcome = Ok(());
        for (index, picture) in pictures.into_iter().skip(skipped).enumerate() {
            device.display.show(self.slot, Content::Picture(picture.into()), now);
            outcome = outcome.and_then(|()| {
                if index == 0 { device.commit(now) } else { device.commit_next(now) }
            });
        }
        outcome
    }
}

/// However fast the bus is, a write gets no more than one frame of the longest chain would take.
fn most_frames(device: &Device) -> usize {
    let in_time = MOST_BUS_TIME.div_duration_f32(device.link.frame_time()) as usize;
    in_time.clamp(1, MAX_CHIPS / device.display.chain().len())
}

impl Sink for PictureSink {
    fn write(&mut self, device: &mut Device, chunk: &[u8], now: Instant) -> Result<(), Refusal> {
        let pictures = self.reader.feed(chunk)?;
        self.show(device, pictures, now)
    }

    fn is_midway(&self) -> bool {
        self.reader.is_mid_picture()
    }

    fn finish(&mut self, device: &mut Device, now: Instant) -> Result<(), Refusal> {
        let pictures = Vec::from_iter(self.reader.finish());
        self.show(device, pictures, now)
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
