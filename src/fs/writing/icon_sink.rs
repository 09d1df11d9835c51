//! The sink of `icon`, which takes a line or an image file. The first bytes tell which.

use std::time::Instant;

use super::Remaining;
use super::lines::{ICON_LINE, LineSink};
use super::sink::Sink;
use crate::device::Device;
use crate::display::SlotId;
use crate::input::image::ImageReader;
use crate::input::lines::Break;
use crate::input::signature::{LineOrImage, line_or_image};
use crate::refusal::Refusal;

/// What is being written.
enum Taking {
    /// Too little has come to tell. These are the bytes so far.
    Undecided(Vec<u8>),
    Line,
    Image,
}

pub struct IconSink {
    taking: Taking,
    lines: LineSink,
    images: ImageReader,
}

impl IconSink {
    pub fn new(slot: SlotId) -> Self {
        Self {
            taking: Taking::Undecided(Vec::new()),
            lines: LineSink::new(&ICON_LINE, slot),
            images: ImageReader::default(),
        }
    }

    fn write_line(
        &mut self,
        device: &mut Device,
        bytes: &[u8],
        now: Instant,
    ) -> Result<Remaining, Refusal> {
        let outcome = self.lines.write(device, bytes, now);
        self.taking =
            if self.lines.is_midway() { Taking::Line } else { Taking::Undecided(Vec::new()) };
        outcome
    }

    fn write_image(&mut self, bytes: &[u8]) -> Result<Remaining, Refusal> {
        self.taking = Taking::Image;
        Ok(self.images.feed(bytes)?.into())
    }
}

impl Sink for IconSink {
    fn write(
        &mut self,
        device: &mut Device,
        chunk: &[u8],
        now: Instant,
    ) -> Result<Remaining, Refusal> {
        let bytes = match &self.taking {
            Taking::Line => return self.write_line(device, chunk, now),
            Taking::Image => return self.write_image(chunk),
            Taking::Undecided(earlier) => [earlier, chunk].concat(),
        };
        match line_or_image(&bytes) {
            Some(LineOrImage::Line) => self.write_line(device, &bytes, now),
            Some(LineOrImage::Image) => self.write_image(&bytes),
            None => {
                self.taking = Taking::Undecided(bytes);
                Ok(Remaining::Nothing)
            }
        }
    }

    fn is_midway(&self) -> bool {
        match &self.taking {
            Taking::Undecided(bytes) => !bytes.is_empty(),
            Taking::Line => self.lines.is_midway(),
            Taking::Image => self.images.is_mid_picture(),
        }
    }

    fn shows_on_pause(&self) -> bool {
        self.is_midway() && !matches!(self.taking, Taking::Image)
    }

    fn take_break(
        &mut self,
        device: &mut Device,
        reason: Break,
        now: Instant,
    ) -> Result<Remaining, Refusal> {
        match &mut self.taking {
            Taking::Image if self.images.is_mid_picture() => return Ok(Remaining::Nothing),
            // The program that wrote the image has ended, and the next may write a line.
            Taking::Image => {
                self.images = ImageReader::default();
                self.taking = Taking::Undecided(Vec::new());
            }
            // No image is this short. So it is a line, such as `BM`.
            Taking::Undecided(bytes) if !bytes.is_empty() => {
                let bytes = std::mem::take(bytes);
                // These bytes have no line end, so nothing shows before the break.
                let _ = self.write_line(device, &bytes, now)?;
            }
            Taking::Undecided(_) | Taking::Line => {}
        }
        self.lines.take_break(device, reason, now)
    }

    fn finish(&mut self, _: &mut Device, _: Instant) -> Result<Remaining, Refusal> {
        Ok(self.images.finish().into())
    }

    fn cut_off(&self) -> Option<Refusal> {
        self.images.cut_off()
    }

    fn held(&self) -> usize {
        self.lines.held() + self.images.held()
    }

    fn abandon(&mut self, refusal: Refusal) {
        match self.taking {
            Taking::Image => self.images.abandon(refusal),
            Taking::Undecided(_) | Taking::Line => self.lines.abandon(refusal),
        }
    }
}
