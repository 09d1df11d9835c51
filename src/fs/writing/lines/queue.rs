//! The file in which each line joins the queue.

use std::sync::Arc;
use std::time::Instant;

use super::line_file::{LineFile, OpenFile, Provisional};
use crate::device::{Delivery, Device, Part};
use crate::display::{Content, Display, Queue, SlotId, Ticket};
use crate::input::lines::{Batch, Break, Dialect, LineReader};
use crate::refusal::Refusal;
use crate::syntax::text::is_blank;

pub struct QueueFile;

impl LineFile for QueueFile {
    fn dialect(&self) -> Dialect {
        Dialect::Queue
    }

    fn check(
        &self,
        device: &Device,
        open: &OpenFile,
        batch: &Batch,
        reader: &LineReader,
    ) -> Result<(), Refusal> {
        let whole_lines = batch.lines.iter().filter(|line| !is_blank(line)).count();
        let mut added_lines = whole_lines + usize::from(reader.is_mid_line());
        if added_lines > 0 {
            // This asks whether the area can show text at all.
            device.display.check(open.slot.area, &Content::blank())?;
        }
        let whole_bytes: usize = batch.lines.iter().map(String::len).sum();
        let added_bytes = whole_bytes + reader.unfinished_bytes();

        let queue = &device.display.area(open.slot.area).queue;
        let mut freed_bytes = 0;
        if batch.form_feed {
            freed_bytes = queue.bytes();
        } else if let Some(Provisional { text, ticket: Some(ticket) }) = &open.provisional {
            // The beginning of the first line is queued already. The line replaces that, and so
            // needs no new place.
            if queue.holds(*ticket) {
                added_lines = added_lines.saturating_sub(1);
                freed_bytes = text.len();
            }
        }
        queue.check_room(added_lines, batch.form_feed)?;
        device.display.check_room(added_bytes, freed_bytes)
    }

    fn takes_unfinished(&self, _: &Display, _: SlotId, line: &str, _: Break) -> bool {
        !is_blank(line)
    }

    fn put(
        &self,
        device: &mut Device,
        open: &mut OpenFile,
        batch: Batch,
        now: Instant,
    ) -> Result<Delivery, Refusal> {
        let area = open.slot.area;
        let mut beginning = open.provisional.take();
        if batch.form_feed {
            device.display.queue_mut(area).clear();
            beginning = None;
        }
        for line in batch.lines.into_iter().filter(|line| !is_blank(line)) {
            let text: Arc<str> = line.into();
            let beginning = beginning.take();
            let ticket = add(device.display.queue_mut(area), &text, beginning);
            open.provisional = Some(Provisional { text, ticket: Some(ticket) });
        }
        device.note_write(Part::Queue(area), now);
        // The lines are safe in the queue, which waits for a bus that is slow or down. So the
        // writer does not wait for the bus, and gets no error from it.
        let _ = device.commit(now);
        Ok(Delivery::Done)
    }
}

/// Adds a line. If its `beginning` has been queued already, it takes that one's place.
fn add(queue: &mut Queue, text: &Arc<str>, beginning: Option<Provisional>) -> Ticket {
    if let Some(Provisional { text: queued, ticket: Some(ticket) }) = beginning {
        if queued == *text {
            return ticket;
        }
        let is_amended = queue.amend(ticket, text);
        if is_amended {
            return ticket;
        }
    }
    queue.push(text.clone())
}
