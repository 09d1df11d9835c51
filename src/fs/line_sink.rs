//! What a stream of lines does to `text`, `queue` and `bar`.

use std::sync::Arc;
use std::time::Instant;

use super::Device;
use super::table::LineFile;
use crate::display::{Content, Ticket};
use crate::input::levels;
use crate::input::lines::{Batch, Break, LineReader};
use crate::input::text::is_blank;
use crate::refusal::Refusal;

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
}

impl LineSink {
    pub fn new(file: LineFile, area: usize) -> Self {
        let reader = if file == LineFile::Queue {
            LineReader::heeding_form_feed()
        } else {
            LineReader::default()
        };
        Self { file, area, reader, provisional: None, had_line: false }
    }

    pub fn write(
        &mut self,
        device: &mut Device,
        chunk: &[u8],
        now: Instant,
    ) -> Result<(), Refusal> {
        // A full queue is no fault of the line's, and its writer may try the same bytes again.
        let before = (self.file == LineFile::Queue).then(|| self.reader.clone());
        let batch = self.reader.feed(chunk).inspect_err(|_| self.provisional = None)?;
        if let Err(refusal) = self.check(device, &batch) {
            match before {
                Some(before) => self.reader = before,
                None => self.reader.forget_line(),
            }
            return Err(refusal);
        }
        if batch.form_feed {
            self.provisional = None;
            device.display.edit_queue(self.area, now, |queue| queue.clear());
        } else if batch.lines.is_empty() {
            return Ok(());
        }
        self.had_line = true;
        let outcome = self.put(device, batch.lines, now);
        self.provisional = None;
        outcome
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
            let queued = usize::from(self.provisional.is_some() && !batch.form_feed);
            area.queue().check_room(count.saturating_sub(queued), batch.form_feed)?;
        }
        Ok(())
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
        if self.file == LineFile::Queue && self.provisional.is_none() {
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
            // The lines are safe in the queue even if the bus is down, and the link logs that.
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
