//! The sink of `matrix.pbm`.

use std::time::{Duration, Instant};

use super::Remaining;
use super::sink::Sink;
use crate::bitmap::Bitmap;
use crate::chip::MAX_CHIPS;
use crate::device::Device;
use crate::display::{Content, SlotId};
use crate::input::lines::Break;
use crate::input::picture::PictureReader;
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
        Self { slot, reader: PictureReader::new(canvas.size()) }
    }

    /// Shows each picture in turn. If there are too many for one write, the earliest are skipped.
    fn show(
        &mut self,
        device: &mut Device,
        pictures: Vec<Bitmap>,
        now: Instant,
    ) -> Result<Remaining, Refusal> {
        let skipped = pictures.len().saturating_sub(most_frames(device));
        let shown = pictures.into_iter().skip(skipped);
        let frames = shown.map(|picture| Content::Picture(picture.into())).collect();
        match device.show_all(self.slot, frames, now) {
            Ok(delivery) => Ok(delivery.into()),
            Err(refusal) => {
                if !refusal.keeps_content() {
                    self.reader.refuse(&refusal);
                }
                Err(refusal)
            }
        }
    }
}

/// How many frames one write may show.
fn most_frames(device: &Device) -> usize {
    // A frame time of zero gives infinity, which the cast turns into the largest number.
    let limit_by_time = MOST_BUS_TIME.div_duration_f32(device.link.frame_time()) as usize;
    // However fast the bus is, all frames together may be no more work than one frame of the
    // longest possible chain.
    let limit_by_work = MAX_CHIPS / device.display.chain().len();
    limit_by_time.clamp(1, limit_by_work)
}

impl Sink for PictureSink {
    fn write(
        &mut self,
        device: &mut Device,
        chunk: &[u8],
        now: Instant,
    ) -> Result<Remaining, Refusal> {
        let pictures = self.reader.feed(chunk)?;
        self.show(device, pictures, now)
    }

    fn is_midway(&self) -> bool {
        self.reader.is_mid_picture()
    }

    fn shows_on_pause(&self) -> bool {
        false
    }

    fn take_break(&mut self, _: &mut Device, _: Break, _: Instant) -> Result<Remaining, Refusal> {
        Ok(Remaining::Nothing)
    }

    fn finish(&mut self, device: &mut Device, now: Instant) -> Result<Remaining, Refusal> {
        match self.reader.finish() {
            Some(picture) => self.show(device, vec![picture], now),
            None => Ok(Remaining::Nothing),
        }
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
