//! The writes to `number`. Unlike in `text`, a write with no line end is a whole value, and no
//! beginning of a line ever shows. This gives each value its line end, and `lines` does the rest.

use std::time::Instant;

use super::Remaining;
use super::lines::{LineSink, NUMBER};
use super::sink::Sink;
use crate::device::Device;
use crate::display::SlotId;
use crate::input::lines::{Break, is_line_end};
use crate::refusal::Refusal;
use crate::syntax::encoding::{Transcoder, decode_line, end_of_string};
use crate::syntax::text::{clean, is_blank};

/// The size of any C library's buffer is a multiple of this.
const BUFFER_UNIT: usize = 512;

pub struct NumberSink {
    lines: LineSink,
    transcoder: Transcoder,
    /// Whether the last value came with no line end. That may yet follow, as from `python3 -u`.
    may_get_line_end: bool,
    /// Whether the last write was a full buffer, which may end in the middle of a number.
    was_full_buffer: bool,
}

impl NumberSink {
    pub fn new(slot: SlotId) -> Self {
        Self {
            lines: LineSink::new(&NUMBER, slot),
            transcoder: Transcoder::default(),
            may_get_line_end: false,
            was_full_buffer: false,
        }
    }

    /// The `bytes` of one write, as `lines` is to get them.
    fn as_lines(&mut self, mut bytes: &[u8]) -> Vec<u8> {
        if !self.lines.is_midway() {
            // A program that rewrites a line on a terminal begins each value with a CR.
            while let Some(rest) = bytes.strip_prefix(b"\r") {
                bytes = rest;
            }
            if !bytes.iter().any(is_line_end) {
                if is_only_spaces(bytes) {
                    return Vec::new();
                }
                self.may_get_line_end = true;
                return [bytes, b"\n"].concat();
            }
        }
        if std::mem::take(&mut self.may_get_line_end) {
            let first_end = bytes.iter().position(|&byte| byte == b'\n');
            if let Some(end) = first_end.filter(|&end| is_only_spaces(&bytes[..end])) {
                bytes = &bytes[end + 1..];
            }
        }
        // Spaces after the last line end begin no number, so the next write need not wait.
        if let Some(end) = bytes.iter().rposition(is_line_end) {
            if is_only_spaces(&bytes[end + 1..]) {
                bytes = &bytes[..=end];
            }
        }
        bytes.to_vec()
    }
}

/// A byte-order mark and a terminal's colours count as spaces too.
fn is_only_spaces(bytes: &[u8]) -> bool {
    let begins_with_a_digit = bytes.first().is_some_and(u8::is_ascii_digit);
    bytes.is_empty() || (!begins_with_a_digit && is_blank(&clean(&decode_line(bytes))))
}

impl Sink for NumberSink {
    fn write(
        &mut self,
        device: &mut Device,
        chunk: &[u8],
        now: Instant,
    ) -> Result<Remaining, Refusal> {
        self.was_full_buffer = chunk.len() % BUFFER_UNIT == 0;
        let bytes = self.transcoder.feed(chunk);
        let lines = match end_of_string(&bytes) {
            Some(0) if bytes.len() > 1 => {
                return Err(Refusal::invalid("it begins with a NUL byte"));
            }
            // A C program may write its whole buffer, with anything after the string.
            Some(nul) => self.as_lines(&bytes[..nul]),
            None => self.as_lines(&bytes),
        };
        if lines.is_empty() {
            return Ok(Remaining::Nothing);
        }
        self.lines.write(device, &lines, now)
    }

    fn is_midway(&self) -> bool {
        self.lines.is_midway()
    }

    fn shows_on_pause(&self) -> bool {
        false
    }

    fn take_break(&mut self, _: &mut Device, _: Break, _: Instant) -> Result<Remaining, Refusal> {
        Ok(Remaining::Nothing)
    }

    /// The end of the file ends the last line, unless its writer seems to have died in mid-number.
    fn finish(&mut self, device: &mut Device, now: Instant) -> Result<Remaining, Refusal> {
        if !self.is_midway() || self.was_full_buffer {
            return Ok(Remaining::Nothing);
        }
        self.may_get_line_end = true;
        self.lines.write(device, b"\n", now)
    }

    fn cut_off(&self) -> Option<Refusal> {
        let cause = "the last number may be cut off, so it is left out; end it with a newline";
        self.is_midway().then(|| Refusal::invalid(cause))
    }

    fn held(&self) -> usize {
        self.lines.held()
    }

    fn abandon(&mut self, refusal: Refusal) {
        self.lines.abandon(refusal);
    }
}
