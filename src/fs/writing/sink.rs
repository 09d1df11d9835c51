//! What takes the bytes of an open content file.

use std::time::Instant;

use crate::device::Device;
use crate::input::image::ImageFile;
use crate::input::lines::Break;
use crate::refusal::Refusal;

/// Gathers lines or pictures, and shows them.
pub trait Sink: Send {
    fn write(&mut self, device: &mut Device, chunk: &[u8], now: Instant) -> Result<(), Refusal>;

    /// Whether a line or a picture has begun and not ended.
    fn is_midway(&self) -> bool;

    /// Whether a pause in writing would show something.
    fn shows_on_pause(&self) -> bool {
        false
    }

    /// Shows an unfinished line. The stream may go on afterwards, because a shell's child closes
    /// its copy of the file in the middle of it.
    fn settle(&mut self, _: &mut Device, _: Break, _: Instant) -> Result<(), Refusal> {
        Ok(())
    }

    /// Shows the picture that is whole if nothing more is written.
    fn finish(&mut self, _: &mut Device, _: Instant) -> Result<(), Refusal> {
        Ok(())
    }

    /// What is wrong if nothing more is written.
    fn cut_off(&self) -> Option<Refusal> {
        None
    }

    /// A file that the last request has completed, and that has yet to be decoded.
    fn take_image(&mut self) -> Option<ImageFile> {
        None
    }

    /// The memory that it holds between requests.
    fn held(&self) -> usize;

    /// Frees that memory. Whatever would have needed it meets `refusal`.
    fn abandon(&mut self, refusal: Refusal);
}
