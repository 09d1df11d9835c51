//! Writing and closing, whose replies may have to wait for the decoder or for a slow bus.

use std::time::Instant;

use super::Files;
use crate::device::{Delivery, Device};
use crate::display::{Content, Icon};
use crate::fs::file_kind::{Accepts, ValueKind};
use crate::fs::tree::node::Address;
use crate::fs::writing::Remaining;
use crate::fs::writing::decoder::Upload;
use crate::image::{Image, Room};
use crate::input::lines::Break;
use crate::refusal::Refusal;

/// When the writer gets its reply.
pub enum Answer {
    Now,
    /// When the image has been decoded. The request goes on in [`Files::show_image`].
    AfterDecoding(Upload, WaitingWriter),
    /// When the bus has sent the update with this number. It goes on in [`Files::bus_outcome`].
    AfterUpdate(u64, WaitingWriter),
}

/// Who waits for the decoder or the bus. The handle may have been released by the time they finish.
pub struct WaitingWriter {
    address: Address,
    handle: u64,
}

impl Files {
    pub fn write(
        &mut self,
        device: &mut Device,
        id: u64,
        offset: u64,
        chunk: &[u8],
        now: Instant,
    ) -> Result<Answer, i32> {
        let outcome = self.with_handle(device, id, now, |handle, device| {
            handle.write(device, offset, chunk, now)
        });
        let handle = self.handles.get(&id).ok_or(libc::EBADF)?;

        let has_changed_the_file = match &outcome {
            Ok(Remaining::Nothing | Remaining::Update(_)) => true,
            Ok(Remaining::Decoding(_)) => false,
            // After EIO the content is kept, and only the bus has failed.
            Err(errno) => *errno == libc::EIO,
        };
        if has_changed_the_file {
            self.times.note(&handle.address.node, device.time_of_day(now));
        }
        if handle.shows_on_pause() {
            self.pauses.begin(id, now);
        } else {
            self.pauses.cancel(id);
        }
        if matches!(handle.address.file.accepts, Accepts::Values(ValueKind::Reset)) {
            self.match_pages(device);
        }
        Ok(self.answer(device, id, outcome?))
    }

    /// One of the descriptors of a handle is being closed. `is_opener` is given the thread that
    /// opened the file, and tells whether that belongs to the closing process.
    pub fn flush(
        &mut self,
        device: &mut Device,
        id: u64,
        is_opener: impl FnOnce(u32) -> bool,
        now: Instant,
    ) -> Result<Answer, i32> {
        // An earlier daemon's handle has nothing unfinished here.
        if !self.handles.contains_key(&id) {
            return Ok(Answer::Now);
        }
        self.pauses.cancel(id);
        let remaining = self
            .with_handle(device, id, now, |handle, device| handle.flush(device, is_opener, now))?;
        Ok(self.answer(device, id, remaining))
    }

    /// The last descriptor of a handle has been closed. Nobody is there to take an errno, but the
    /// journal gets the sentence of a refusal.
    pub fn release(&mut self, device: &mut Device, id: u64, now: Instant) -> Answer {
        let outcome =
            self.with_handle(device, id, now, |handle, device| handle.finish(device, now));
        let answer = self.answer(device, id, outcome.unwrap_or(Remaining::Nothing));
        self.remove_handle(id);
        self.wake_pollers(device, now);
        answer
    }

    /// Shows the unfinished line of a writer that has paused. No request waits for the outcome.
    pub fn show_after_pause(&mut self, device: &mut Device, id: u64, now: Instant) {
        let _ =
            self.with_handle(device, id, now, |handle, device| match handle.live_sink(device)? {
                Some(sink) => sink.take_break(device, Break::Pause, now),
                None => Ok(Remaining::Nothing),
            });
    }

    fn answer(&self, device: &Device, id: u64, remaining: Remaining) -> Answer {
        let Some(handle) = self.handles.get(&id) else { return Answer::Now };
        let writer = || WaitingWriter { address: handle.address.clone(), handle: id };
        match remaining {
            Remaining::Nothing => Answer::Now,
            Remaining::Update(number) => Answer::AfterUpdate(number, writer()),
            Remaining::Decoding(file) => {
                let Address { file: kind, target, .. } = &handle.address;
                let area = device.display.area(target.slot.area).screen.grid.size();
                let room = if kind.takes_icons() { Room::icon(area) } else { Room::whole(area) };
                Answer::AfterDecoding(Upload { file, room }, writer())
            }
        }
    }

    /// Shows what the decoder has made of a writer's upload.
    pub fn show_image(
        &mut self,
        device: &mut Device,
        writer: WaitingWriter,
        decoded: Result<Image, Refusal>,
        now: Instant,
    ) -> Result<Answer, i32> {
        let slot = writer.address.target.slot;
        let outcome = match decoded {
            Err(refusal) => Err(refusal),
            Ok(image) if writer.address.file.takes_icons() => {
                device.set_icon(slot, Some(Icon::Image(image.into())), now)
            }
            Ok(image) => device.show(slot, Content::Image(image.into()), now),
        };
        let has_changed_the_file = match &outcome {
            Ok(_) => true,
            Err(refusal) => refusal.keeps_content(),
        };
        if has_changed_the_file {
            self.times.note(&writer.address.node, device.time_of_day(now));
        }
        self.wake_pollers(device, now);
        let outcome = match outcome {
            Ok(Delivery::Pending(number)) => return Ok(Answer::AfterUpdate(number, writer)),
            Ok(Delivery::Done) => Ok(()),
            Err(refusal) => Err(refusal),
        };
        self.conclude(device, &writer, outcome, now)?;
        Ok(Answer::Now)
    }

    /// The outcome for a writer whose update the bus has finished with.
    pub fn bus_outcome(
        &mut self,
        device: &mut Device,
        writer: &WaitingWriter,
        now: Instant,
    ) -> Result<(), i32> {
        let outcome = device.link.outcome();
        self.conclude(device, writer, outcome, now)
    }

    /// Tells the handle of a writer that has had to wait how its write has ended.
    fn conclude(
        &mut self,
        device: &mut Device,
        writer: &WaitingWriter,
        outcome: Result<(), Refusal>,
        now: Instant,
    ) -> Result<(), i32> {
        if let Some(handle) = self.handles.get_mut(&writer.handle) {
            handle.conclude(outcome.as_ref().copied());
        }
        outcome.map_err(|refusal| self.refuse(device, &writer.address.node, &refusal, now))
    }
}
