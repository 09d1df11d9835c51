//! What takes the bytes of a stream.

use std::time::Instant;

use super::Remaining;
use crate::device::Device;
use crate::input::lines::Break;
use crate::refusal::Refusal;

/// Gathers lines, pictures or image files from the writes to one open file, and shows them.
pub trait Sink: Send {
    fn write(
        &mut self,
        device: &mut Device,
        chunk: &[u8],
        now: Instant,
    ) -> Result<Remaining, Refusal>;

    /// Whether a line or a picture has begun and not ended.
    fn is_midway(&self) -> bool;

    /// Whether a pause in writing would show something.
    fn shows_on_pause(&self) -> bool;

    /// The writer has paused, or closed one descriptor. An unfinished line shows now. The stream may
    /// still go on, because a shell's child closes its copy of the file in the middle of it.
    fn take_break(
        &mut self,
        device: &mut Device,
        reason: Break,
        now: Instant,
    ) -> Result<Remaining, Refusal>;

    /// Nothing more will be written. Shows a picture whose end could not be known before that.
    fn finish(&mut self, device: &mut Device, now: Instant) -> Result<Remaining, Refusal>;

    /// What would be wrong if nothing more were written.
    fn cut_off(&self) -> Option<Refusal>;

    /// The memory that it holds between requests.
    fn held(&self) -> usize;

    /// Frees that memory. The write that would have needed it gets `refusal`.
    fn abandon(&mut self, refusal: Refusal);
}
