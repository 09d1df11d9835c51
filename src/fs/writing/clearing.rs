//! What an empty line does in a content file. It clears content of that file's kind, and no other.
//! Only in `text` does it clear any.

use std::time::Instant;

use super::Remaining;
use super::sink::Sink;
use crate::device::{Delivery, Device};
use crate::display::{Content, SlotId};
use crate::input::lines::Break;
use crate::refusal::Refusal;

/// Whether an empty line in some file clears this content.
pub type Clears = fn(&Content) -> bool;

/// Clears `slot`, if it has content that the file `clears`.
pub fn clear(
    device: &mut Device,
    slot: SlotId,
    clears: Clears,
    now: Instant,
) -> Result<Delivery, Refusal> {
    if !device.display.existing_slot(slot)?.content().is_some_and(clears) {
        return Ok(Delivery::Done);
    }
    device.show(slot, Content::blank(), now)
}

/// What has come through an open file.
#[derive(PartialEq, Eq)]
enum Seen {
    /// At most white space, and no line end that is still to be acted on.
    Nothing,
    EmptyLine,
    Picture,
}

/// A sink of pictures that also takes an empty line.
///
/// White space may stand before and between pictures. So the line counts only if no picture has
/// come before it, and only once its writer pauses or closes the file.
pub struct Clearable<S> {
    pictures: S,
    slot: SlotId,
    clears: Clears,
    seen: Seen,
}

impl<S> Clearable<S> {
    pub fn new(pictures: S, slot: SlotId, clears: Clears) -> Self {
        Self { pictures, slot, clears, seen: Seen::Nothing }
    }
}

impl<S: Sink> Sink for Clearable<S> {
    fn write(
        &mut self,
        device: &mut Device,
        chunk: &[u8],
        now: Instant,
    ) -> Result<Remaining, Refusal> {
        if self.seen == Seen::Picture || !chunk.trim_ascii().is_empty() {
            self.seen = Seen::Picture;
            return self.pictures.write(device, chunk, now);
        }
        if chunk.contains(&b'\n') || chunk.contains(&b'\r') {
            self.seen = Seen::EmptyLine;
        }
        Ok(Remaining::Nothing)
    }

    fn is_midway(&self) -> bool {
        self.pictures.is_midway()
    }

    fn shows_on_pause(&self) -> bool {
        self.seen == Seen::EmptyLine
    }

    fn take_break(
        &mut self,
        device: &mut Device,
        reason: Break,
        now: Instant,
    ) -> Result<Remaining, Refusal> {
        if self.seen != Seen::EmptyLine {
            return self.pictures.take_break(device, reason, now);
        }
        self.seen = Seen::Nothing;
        Ok(clear(device, self.slot, self.clears, now)?.into())
    }

    fn finish(&mut self, device: &mut Device, now: Instant) -> Result<Remaining, Refusal> {
        self.pictures.finish(device, now)
    }

    fn cut_off(&self) -> Option<Refusal> {
        self.pictures.cut_off()
    }

    fn held(&self) -> usize {
        self.pictures.held()
    }

    fn abandon(&mut self, refusal: Refusal) {
        self.pictures.abandon(refusal);
    }
}
