//! What a stream of lines does to `text`, `queue` and `bar`.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::file::LineFile;
use crate::device::Device;
use crate::display::{Content, Ticket};
use crate::input::levels;
use crate::input::lines::{Batch, Break, LineReader};
use crate::input::text::is_blank;
use crate::refusal::Refusal;

/// A writer that has seen the error may never end its refused line. What comes this much later
/// is a new one.
const REMAINS_COME_WITHIN: Duration = Duration::from_secs(1);

/// An unfinished line that has been put on the display.
struct Provisional {
    text: Arc<str>,
    /// Its place, if it was queued.
    ticket: Option<Ticket>,
}

/// The writing side of one open line file.
pub(super) struct LineSink {
    file: LineFile,
    area: usize,
    reader: LineReader,
    provisional: Option<Provisional>,
    /// Whether a whole line has come.
    had_line: bool,
    /// Since when every write has been refused.
    refused_since: Option<Instant>,
}

impl LineSink {
    pub fn new(file: LineFile, area: usize) -> Self {
        let reader = if file == LineFile::Queue {
            LineReader::heeding_form_feed()
        } else {
            LineReader::default()
        };
        Self { file, area, reader, provisional: None, had_line: false, refused_since: None }
    }

    pub fn write(
        &mut self,
        device: &mut Device,
        chunk: &[u8],
        now: Instant,
    ) -> Result<(), Refusal> {
        if self.refused_since.take_if(|since| now >= *since + REMAINS_COME_WITHIN).is_some() {
            self.reader.end_refusal();
        }
        let batch = self.accept(device, chunk).inspect_err(|_| {
            self.refused_since.get_or_insert(now);
        })?;
        self.refused_since = None;
        // The line end in `printf '\r%s'` only makes way for what follows it.
        let makes_way = || {
            batch.lines.iter().all(|line| is_blank(line))
                && self.reader.unfinished(Break::Close).is_some_and(|line| !is_blank(&line))
        };
        if batch.form_feed {
            self.provisional = None;
            device.display.edit_queue(self.area, now, |queue| queue.clear());
        } else if batch.lines.is_empty() || makes_way() {
            return Ok(());
        }
        self.had_line = true;
        let outcome = self.put(device, batch.lines, now);
        self.provisional = None;
        outcome
    }

    fn accept(&mut self, device: &Device, chunk: &[u8]) -> Result<Batch, Refusal> {
        let before = (self.file == LineFile::Queue).then(|| self.reader.clone());
        let batch = self.reader.feed(chunk).inspect_err(|_| self.provisional = None)?;
        self.check(device, &batch).inspect_err(|refusal| match before {
            // A full queue is no fault of the line's, and its writer may try the same bytes again.
            Some(before) => self.reader = before,
            None => self.reader.refuse(chunk, refusal),
        })?;
        Ok(batch)
    }

    /// Finds all that is wrong with a write before any of it counts. That includes its
    /// unfinished line, since shells ignore an error from `close`.
    fn check(&self, device: &Device, batch: &Batch) -> Result<(), Refusal> {
        let area = device.display.area(self.area);
        let mut lines = batch.lines.iter().filter(|line| !is_blank(line));
        if self.file == LineFile::Bar {
            lines.try_for_each(|line| area.check_levels(&levels::parse(line)?))?;
            let unfinished = self.reader.unfinished(Break::Pause).unwrap_or_default();
            return area.check_levels(&levels::parse_unfinished(&unfinished)?);
        }
        let count = lines.count() + usize::from(self.reader.is_mid_line());
        if count > 0 {
            area.check_text()?;
        }
        if self.file == LineFile::Queue {
            let queued = usize::from(self.is_queued(device) && !batch.form_feed);
            area.queue().check_room(count.saturating_sub(queued), batch.form_feed)?;
        }
        Ok(())
    }

    /// Whether the unfinished line has a place in the queue.
    fn is_queued(&self, device: &Device) -> bool {
        let ticket = self.provisional.as_ref().and_then(|shown| shown.ticket);
        ticket.is_some_and(|ticket| device.display.area(self.area).queue().holds(ticket))
    }

    /// Shows the unfinished line, unless it has been shown as it is.
    pub fn settle(
        &mut self,
        device: &mut Device,
        reason: Break,
        now: Instant,
    ) -> Result<(), Refusal> {
        let Some(line) = self.reader.unfinished(reason) else { return Ok(()) };
        // Spaces or a colour reset after the last line end are not meant to clear that line.
        let stray = is_blank(&line) && (self.had_line || self.file != LineFile::Text);
        let incomplete =
            self.file == LineFile::Bar && reason == Break::Pause && levels::parse(&line).is_err();
        if stray || incomplete || self.provisional.as_ref().is_some_and(|shown| *shown.text == line)
        {
            return Ok(());
        }
        if self.file == LineFile::Queue && !self.is_queued(device) {
            device.display.area(self.area).queue().check_room(1, false)?;
        }
        self.put(device, vec![line], now)
    }

    /// Acts on `lines`, the first of which may continue the provisional one. The last one that
    /// it acts on becomes the provisional one.
    fn put(
        &mut self,
        device: &mut Device,
        mut lines: Vec<String>,
        now: Instant,
    ) -> Result<(), Refusal> {
        lines.retain(|line| !is_blank(line));
        if self.file == LineFile::Queue {
            for (index, line) in lines.into_iter().enumerate() {
                let earlier = self.provisional.take().filter(|_| index == 0);
                self.provisional = Some(self.enqueue(device, line.into(), earlier, now));
            }
            // If the bus is down, the queue waits for it.
            let _ = device.commit(now);
            return Ok(());
        }
        let text: Arc<str> = lines.pop().unwrap_or_default().into();
        self.provisional = Some(Provisional { text: text.clone(), ticket: None });
        let content = match self.file {
            LineFile::Bar if text.is_empty() => return Ok(()),
            LineFile::Bar => Content::Bar(levels::parse(&text)?),
            _ => Content::Text(text),
        };
        device.display.show(self.area, content, now);
        device.commit(now)
    }

    fn enqueue(
        &self,
        device: &mut Device,
        text: Arc<str>,
        earlier: Option<Provisional>,
        now: Instant,
    ) -> Provisional {
        let ticket = device.display.edit_queue(self.area, now, |queue| match earlier {
            Some(Provisional { text: old, ticket: Some(ticket) })
                if old == text || queue.amend(ticket, &text) =>
            {
                ticket
            }
            _ => queue.push(text.clone()),
        });
        Provisional { text, ticket: Some(ticket) }
    }

    pub fn is_mid_line(&self) -> bool {
        self.reader.is_mid_line()
    }

    pub fn abandon(&mut self, refusal: Refusal) {
        self.reader.abandon(refusal);
        self.provisional = None;
    }

    pub fn held(&self) -> usize {
        self.reader.held() + self.provisional.as_ref().map_or(0, |shown| shown.text.len())
    }
}
