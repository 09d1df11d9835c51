//! The file in which each line joins the queue.

use std::sync::Arc;
use std::time::Instant;

use super::line_file::{Destination, LineFile, Provisional};
use crate::device::Device;
use crate::display::{Content, Queue, Ticket};
use crate::input::lines::{Batch, Break, LineReader};
use crate::refusal::Refusal;
use crate::syntax::text::is_blank;

pub struct QueueFile;

impl LineFile for QueueFile {
    fn reader(&self) -> LineReader {
        LineReader::heeding_form_feed()
    }

    fn check(
        &self,
        device: &Device,
        writer: &Destination,
        batch: &Batch,
        reader: &LineReader,
    ) -> Result<(), Refusal> {
        let count = batch.lines.iter().filter(|line| !is_blank(line)).count()
            + usize::from(reader.is_mid_line());
        if count > 0 {
            device.display.check(writer.slot.area, &Content::blank())?;
        }
        let queue = &device.display.area(writer.slot.area).queue;
        let ticket = writer.provisional.as_ref().and_then(|shown| shown.ticket);
        let has_a_place = !batch.form_feed && ticket.is_some_and(|ticket| queue.holds(ticket));
        queue.check_room(count.saturating_sub(has_a_place.into()), batch.form_feed)?;
        let added = batch.lines.iter().map(String::len).sum::<usize>() + reader.unfinished_bytes();
        let replaced =
            writer.provisional.as_ref().filter(|_| has_a_place).map_or(0, |shown| shown.text.len());
        device.display.check_room(added, if batch.form_feed { queue.bytes() } else { replaced })
    }

    fn shows_unfinished(&self, line: &str, _: Break) -> bool {
        !is_blank(line)
    }

    fn put(
        &self,
        device: &mut Device,
        writer: &mut Destination,
        batch: Batch,
        now: Instant,
    ) -> Result<(), Refusal> {
        let mut earlier = writer.provisional.take().filter(|_| !batch.form_feed);
        if batch.form_feed {
            device.display.edit_queue(writer.slot.area, now, Queue::clear);
        }
        for line in batch.lines.into_iter().filter(|line| !is_blank(line)) {
            let text: Arc<str> = line.into();
            let enqueue = |queue: &mut Queue| enqueue(queue, &text, earlier.take());
            let ticket = Some(device.display.edit_queue(writer.slot.area, now, enqueue));
            writer.provisional = Some(Provisional { text, ticket });
        }
        // If the bus is down, the queue waits for it.
        let _ = device.commit_unawaited(now);
        Ok(())
    }
}

/// A line that completes an `earlier` one takes its place.
fn enqueue(queue: &mut Queue, text: &Arc<str>, earlier: Option<Provisional>) -> Ticket {
    match earlier {
        Some(Provisional { text: old, ticket: Some(ticket) })
            if old == *text || queue.amend(ticket, text) =>
        {
            ticket
        }
        _ => queue.push(text.clone()),
    }
}
