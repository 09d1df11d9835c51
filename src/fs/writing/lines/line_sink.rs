//! Gathers the lines that come through one open file, and hands them to that file's kind.

use std::time::{Duration, Instant};

use super::line_file::{LineFile, OpenFile};
use crate::device::Device;
use crate::display::SlotId;
use crate::fs::writing::Remaining;
use crate::fs::writing::sink::Sink;
use crate::input::lines::{Batch, Break, LineReader};
use crate::refusal::Refusal;
use crate::syntax::text::is_blank;

/// The rest of a refused line is refused too. But a writer that has seen the error may never send
/// that rest, so what comes this much later is taken for a new line.
const REST_COMES_WITHIN: Duration = Duration::from_secs(1);

pub struct LineSink {
    file: &'static dyn LineFile,
    open: OpenFile,
    reader: LineReader,
    has_had_whole_line: bool,
    /// Since when every write has been refused.
    refused_since: Option<Instant>,
}

impl LineSink {
    pub fn new(file: &'static dyn LineFile, slot: SlotId) -> Self {
        Self {
            file,
            open: OpenFile { slot, provisional: None },
            reader: LineReader::new(file.dialect()),
            has_had_whole_line: false,
            refused_since: None,
        }
    }

    /// Cuts `chunk` into lines, and checks them.
    fn accept(&mut self, device: &Device, chunk: &[u8]) -> Result<Batch, Refusal> {
        let reader_before = self.reader.clone();
        let batch = match self.reader.feed(chunk) {
            Ok(batch) => batch,
            Err(refusal) => {
                self.open.provisional = None;
                return Err(refusal);
            }
        };
        if let Err(refusal) = self.file.check(device, &self.open, &batch, &self.reader) {
            if refusal.errno == libc::ENOSPC {
                // Nothing is wrong with the line, and its writer may try the same bytes again.
                self.reader = reader_before;
            } else {
                self.reader.refuse(chunk, &refusal);
            }
            return Err(refusal);
        }
        Ok(batch)
    }

    /// Whether `batch` has nothing to act on.
    fn is_nothing(&self, batch: &Batch) -> bool {
        if batch.form_feed {
            return false;
        }
        if batch.lines.is_empty() {
            return true;
        }
        // In `printf '\r%s'`, the line end only makes way for what follows. It must not clear.
        let has_only_blanks = batch.lines.iter().all(|line| is_blank(line));
        // `Break::Close` asks for all of the unfinished line, even half a character.
        has_only_blanks && self.reader.unfinished(Break::Close).is_some_and(|next| !is_blank(&next))
    }
}

impl Sink for LineSink {
    fn write(
        &mut self,
        device: &mut Device,
        chunk: &[u8],
        now: Instant,
    ) -> Result<Remaining, Refusal> {
        if self.refused_since.is_some_and(|since| now >= since + REST_COMES_WITHIN) {
            self.refused_since = None;
            self.reader.end_refusal();
        }
        let batch = match self.accept(device, chunk) {
            Ok(batch) => batch,
            Err(refusal) => {
                self.refused_since.get_or_insert(now);
                return Err(refusal);
            }
        };
        self.refused_since = None;
        if self.is_nothing(&batch) {
            return Ok(Remaining::Nothing);
        }
        self.has_had_whole_line = true;
        let outcome = self.file.put(device, &mut self.open, batch, now);
        // These lines were whole, so nothing will be added to the last.
        self.open.provisional = None;
        Ok(outcome?.into())
    }

    fn is_midway(&self) -> bool {
        self.reader.is_mid_line()
    }

    fn shows_on_pause(&self) -> bool {
        self.is_midway()
    }

    fn take_break(
        &mut self,
        device: &mut Device,
        reason: Break,
        now: Instant,
    ) -> Result<Remaining, Refusal> {
        let Some(line) = self.reader.unfinished(reason) else { return Ok(Remaining::Nothing) };
        // Spaces or a colour reset after the last line end are not meant to clear that line.
        let is_stray = is_blank(&line) && self.has_had_whole_line;
        let is_shown = self.open.provisional.as_ref().is_some_and(|shown| *shown.text == line);
        let is_taken = self.file.takes_unfinished(&device.display, self.open.slot, &line, reason);
        if is_stray || is_shown || !is_taken {
            return Ok(Remaining::Nothing);
        }
        // Other writers may have taken the room that there was when the line began.
        self.file.check(device, &self.open, &Batch::default(), &self.reader)?;
        let batch = Batch { form_feed: false, lines: vec![line] };
        Ok(self.file.put(device, &mut self.open, batch, now)?.into())
    }

    /// There is nothing to do, since the `take_break` of the close has shown the unfinished line.
    fn finish(&mut self, _: &mut Device, _: Instant) -> Result<Remaining, Refusal> {
        Ok(Remaining::Nothing)
    }

    /// A last line with no line end is valid, so nothing is ever cut off.
    fn cut_off(&self) -> Option<Refusal> {
        None
    }

    fn held(&self) -> usize {
        let shown = self.open.provisional.as_ref().map_or(0, |shown| shown.text.len());
        self.reader.held() + shown
    }

    fn abandon(&mut self, refusal: Refusal) {
        self.reader.abandon(refusal);
        self.open.provisional = None;
    }
}
