//! Gathers the lines that come through one open file, and hands them to that file's kind.

use std::time::{Duration, Instant};

use super::line_file::{Destination, LineFile};
use crate::device::Device;
use crate::display::SlotId;
use crate::fs::writing::sink::Sink;
use crate::input::lines::{Batch, Break, LineReader};
use crate::refusal::Refusal;
use crate::syntax::text::is_blank;

/// A writer that has seen the error may never end its refused line. What comes this much later
/// is a new one.
const REMAINS_COME_WITHIN: Duration = Duration::from_secs(1);

/// The writing side of one open line file.
pub struct LineSink {
    file: &'static dyn LineFile,
    writer: Destination,
    reader: LineReader,
    /// Whether a whole line has come.
    had_line: bool,
    /// Since when every write has been refused.
    refused_since: Option<Instant>,
}

impl LineSink {
    pub fn new(file: &'static dyn LineFile, slot: SlotId) -> Self {
        let writer = Destination { slot, provisional: None };
        Self { file, writer, reader: file.reader(), had_line: false, refused_since: None }
    }

    fn accept(&mut self, device: &Device, chunk: &[u8]) -> Result<Batch, Refusal> {
        let before = self.reader.clone();
        let batch = self.reader.feed(chunk).inspect_err(|_| self.writer.provisional = None)?;
        let Err(refusal) = self.file.check(device, &self.writer, &batch, &self.reader) else {
            return Ok(batch);
        };
        if refusal.errno == libc::ENOSPC {
            // A lack of room is no fault of the line's, and its writer may try the same bytes again.
            self.reader = before;
        } else {
            self.reader.refuse(chunk, &refusal);
        }
        Err(refusal)
    }
}

impl Sink for LineSink {
    fn write(&mut self, device: &mut Device, chunk: &[u8], now: Instant) -> Result<(), Refusal> {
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
        if !batch.form_feed && (batch.lines.is_empty() || makes_way()) {
            return Ok(());
        }
        self.had_line = true;
        let outcome = self.file.put(device, &mut self.writer, batch, now);
        self.writer.provisional = None;
        outcome
    }

    /// Shows the unfinished line, unless it has been shown as it is.
    fn settle(&mut self, device: &mut Device, reason: Break, now: Instant) -> Result<(), Refusal> {
        let Some(line) = self.reader.unfinished(reason) else { return Ok(()) };
        // Spaces or a colour reset after the last line end are not meant to clear that line.
        let is_stray = is_blank(&line) && self.had_line;
        let is_shown = self.writer.provisional.as_ref().is_some_and(|shown| *shown.text == line);
        if is_stray || is_shown || !self.file.shows_unfinished(&line, reason) {
            return Ok(());
        }
        // Other writers may have taken the room that there was when the line began.
        self.file.check(device, &self.writer, &Batch::default(), &self.reader)?;
        self.file.put(device, &mut self.writer, Batch { form_feed: false, lines: vec![line] }, now)
    }

    fn shows_on_pause(&self) -> bool {
        self.is_midway()
    }

    fn is_midway(&self) -> bool {
        self.reader.is_mid_line()
    }

    fn abandon(&mut self, refusal: Refusal) {
        self.reader.abandon(refusal);
        self.writer.provisional = None;
    }

    fn held(&self) -> usize {
        self.reader.held() + self.writer.provisional.as_ref().map_or(0, |shown| shown.text.len())
    }
}
