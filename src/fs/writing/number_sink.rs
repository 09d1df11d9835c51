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
    fn as_lines(&mut self, mut bytes: &[u8]) -> Result<Vec<u8>, Refusal> {
        if !self.lines.is_midway() {
            bytes = without_carriage_return(bytes);
            if !bytes.iter().any(is_line_end) {
                return self.as_one_value(bytes);
            }
        }
        if std::mem::take(&mut self.may_get_line_end) {
            bytes = without_empty_first_line(bytes);
        }
        Ok(without_empty_tail(bytes).to_vec())
    }

    fn as_one_value(&mut self, bytes: &[u8]) -> Result<Vec<u8>, Refusal> {
        if is_only_spaces(bytes) {
            return Ok(Vec::new());
        }
        self.may_get_line_end = true;
        // Rust's `write!` to a plain file sends 0.25 as `0.` and `25`, and stops at an error.
        if bytes.ends_with(b".") && bytes.iter().all(|byte| b"+-.0123456789".contains(byte)) {
            return Err(Refusal::invalid(
                "this is a part of a number; give each value in one write",
            ));
        }
        Ok([bytes, b"\n"].concat())
    }
}

/// A program that rewrites a line on a terminal begins each value with a CR, and may erase first.
fn without_carriage_return(mut bytes: &[u8]) -> &[u8] {
    while let Some(end) = bytes.iter().position(is_line_end) {
        if bytes[end] != b'\r' || !is_only_spaces(&bytes[..end]) {
            break;
        }
        bytes = &bytes[end + 1..];
    }
    bytes
}

fn without_empty_first_line(bytes: &[u8]) -> &[u8] {
    match bytes.iter().position(|&byte| byte == b'\n') {
        Some(end) if is_only_spaces(&bytes[..end]) => &bytes[end + 1..],
        _ => bytes,
    }
}

/// Spaces after the last line end begin no number, so the next write need not wait.
fn without_empty_tail(bytes: &[u8]) -> &[u8] {
    match bytes.iter().rposition(is_line_end) {
        Some(end) if is_only_spaces(&bytes[end + 1..]) => &bytes[..=end],
        _ => bytes,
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
        let nul = end_of_string(&bytes);
        // A C program may write its whole buffer, with anything after the string.
        let string = &bytes[..nul.unwrap_or(bytes.len())];
        // Were these left out as in `text`, the digits on both sides of them would join.
        if string.iter().any(|byte| b"\x08\x0c".contains(byte))
            || (nul == Some(0) && bytes.len() > 1)
        {
            return Err(Refusal::invalid("it has a backspace, a form feed or a NUL byte"));
        }
        let mut lines = self.as_lines(string)?;
        let is_line_open = lines.last().map_or(self.is_midway(), |last| !is_line_end(last));
        if nul.is_some() && is_line_open {
            lines.push(b'\n');
        }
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
