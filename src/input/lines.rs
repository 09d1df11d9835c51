//! A stream of bytes cut into lines, as a terminal would.

use std::borrow::Cow;
use std::hash::{DefaultHasher, Hash, Hasher};

use crate::refusal::{Audience, Refusal};
use crate::syntax::encoding::{Transcoder, decode_line, end_of_string, without_cut_off_end};
use crate::syntax::text::{ROW_BREAK, clean};

/// The longest line, in bytes.
pub const MAX_LINE: usize = 16 * 1024;

const FORM_FEED: u8 = 0x0C;

/// What one chunk completed.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Batch {
    /// Whether a form feed dropped everything before `lines`.
    pub form_feed: bool,
    /// The lines, decoded and cleaned.
    pub lines: Vec<String>,
}

/// Why an unfinished line is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Break {
    /// The writer has paused, perhaps in the middle of a UTF-8 character.
    Pause,
    /// The writer has closed the file.
    Close,
}

/// A line that was given up. What is left of it must not be taken for a new line.
#[derive(Clone, Debug)]
struct Abandoned {
    refusal: Refusal,
    /// Whether its end is still to come. After an error, bash goes on to write the rest of a line.
    is_unfinished: bool,
    /// The hash of the chunk that was refused. Python writes that chunk again when it closes.
    chunk_hash: Option<u64>,
}

/// The ways in which files differ in how their bytes become lines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    #[default]
    Text,
    /// A form feed drops all that came before it.
    Queue,
    /// A NUL ends the line, and the rest of its chunk is left out. C programs write whole buffers.
    Numbers,
    /// As `Numbers`, and the lines that begin in one chunk come as one, with a [`ROW_BREAK`] between them.
    Schedule,
}

/// Collects lines ended by LF, CRLF or CR.
#[derive(Clone, Debug, Default)]
pub struct LineReader {
    dialect: Dialect,
    transcoder: Transcoder,
    /// The line that has begun and not ended.
    pending: Vec<u8>,
    /// In a schedule, the rows that go before the pending one.
    rows: Vec<u8>,
    /// Whether the last byte was a CR, so that an LF now ends no further line.
    after_cr: bool,
    /// Whether the last chunk ended with a line end.
    at_line_end: bool,
    abandoned: Option<Abandoned>,
}

impl LineReader {
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, ..Self::default() }
    }

    /// Takes the next chunk. If it is refused, none of its lines count.
    pub fn feed(&mut self, chunk: &[u8]) -> Result<Batch, Refusal> {
        if let Some(abandoned) = &self.abandoned {
            let is_written_again = abandoned.chunk_hash == Some(hash(chunk));
            if is_written_again {
                return Err(abandoned.refusal.clone());
            }
        }
        let mut bytes = self.transcoder.feed(chunk);
        if matches!(self.dialect, Dialect::Numbers | Dialect::Schedule) {
            self.end_at_nul(&mut bytes);
        }
        self.at_line_end = bytes.last().is_some_and(is_line_end);
        let rest = self.skip_abandoned(chunk, &bytes)?;
        let outcome = self.split(rest);
        if let Err(refusal) = &outcome {
            self.refuse(chunk, refusal);
        }
        outcome
    }

    /// Cuts `bytes` off at their first NUL, and ends the line there.
    fn end_at_nul(&self, bytes: &mut Cow<[u8]>) {
        let Some(nul) = end_of_string(bytes) else { return };
        if nul == 0 && self.pending.is_empty() {
            // There is no value to end. A flood of zeros has to be refused as a line that is too long.
            return;
        }
        let bytes = bytes.to_mut();
        bytes.truncate(nul);
        if !bytes.last().is_some_and(is_line_end) {
            bytes.push(b'\n');
        }
    }

    /// Gives up the current line because the write of `chunk`, the last one fed, has failed with
    /// `refusal`. The writer has seen that error, so it is not logged again for the rest of the
    /// line.
    pub fn refuse(&mut self, chunk: &[u8], refusal: &Refusal) {
        self.pending = Vec::new();
        self.rows = Vec::new();
        let refusal = refusal.clone().told_to(Audience::CallerOnly);
        self.abandoned = Some(Abandoned {
            refusal,
            is_unfinished: !self.at_line_end,
            chunk_hash: Some(hash(chunk)),
        });
    }

    /// Takes what comes next for a new line, whatever was refused before.
    pub fn end_refusal(&mut self) {
        self.abandoned = None;
    }

    /// Skips what is left of an abandoned line, and gives what follows it. `chunk` is the write as
    /// it came, and `bytes` is the same write after transcoding.
    ///
    /// It fails with that line's refusal if nothing comes after the line, or if the writer has not
    /// been told of the refusal yet.
    fn skip_abandoned<'a>(&mut self, chunk: &[u8], bytes: &'a [u8]) -> Result<&'a [u8], Refusal> {
        let Some(mut abandoned) = self.abandoned.take() else { return Ok(bytes) };
        if !abandoned.is_unfinished {
            return Ok(bytes);
        }
        let refusal = abandoned.refusal.clone();
        let following = after_first_line(bytes);
        if following.is_empty() {
            self.after_cr = bytes.ends_with(b"\r");
            if !self.at_line_end {
                // The line goes on. This error tells the writer, so later ones are only repeats.
                abandoned.refusal.audience = Audience::CallerOnly;
                self.abandoned = Some(abandoned);
            }
            return Err(refusal);
        }
        let writer_was_told = refusal.audience == Audience::CallerOnly;
        if !writer_was_told {
            self.refuse(chunk, &refusal);
            return Err(refusal);
        }
        Ok(following)
    }

    fn split(&mut self, mut bytes: &[u8]) -> Result<Batch, Refusal> {
        let mut batch = Batch::default();
        if self.dialect == Dialect::Queue {
            if let Some(index) = bytes.iter().rposition(|&byte| byte == FORM_FEED) {
                bytes = &bytes[index + 1..];
                self.pending = Vec::new();
                self.after_cr = false;
                batch.form_feed = true;
            }
        }
        let mut began_in_this_chunk = self.pending.is_empty();
        let line_ends_at_end = bytes.iter().rev().take_while(|byte| is_line_end(byte)).count();
        let mut bytes_left = bytes.len();
        for piece in bytes.split_inclusive(is_line_end) {
            bytes_left -= piece.len();
            let is_rest_of_crlf = self.after_cr && piece == b"\n";
            self.after_cr = piece.ends_with(b"\r");
            if is_rest_of_crlf {
                continue;
            }
            let ended = piece.last().is_some_and(is_line_end);
            let body = if ended { &piece[..piece.len() - 1] } else { piece };
            if self.pending.len() + body.len() > MAX_LINE {
                let cause = format!("the line is too long; the limit is {MAX_LINE} bytes");
                return Err(Refusal::new(libc::EFBIG, cause));
            }
            self.pending.extend_from_slice(body);
            if !ended {
                break;
            }
            self.rows.extend(std::mem::take(&mut self.pending));
            let has_line_after_it = bytes_left > line_ends_at_end;
            // A line that an earlier write began does not go on with those that this one begins.
            if self.dialect == Dialect::Schedule && began_in_this_chunk && has_line_after_it {
                self.rows.push(ROW_BREAK as u8);
            } else {
                batch.lines.push(clean(&decode_line(&std::mem::take(&mut self.rows))));
            }
            began_in_this_chunk = true;
        }
        Ok(batch)
    }

    /// Whether a line has begun and not ended.
    pub fn is_mid_line(&self) -> bool {
        !self.pending.is_empty() || !self.transcoder.undecided().is_empty()
    }

    /// The length of the line so far.
    pub fn unfinished_bytes(&self) -> usize {
        self.pending.len()
    }

    /// The line so far. It may still be continued.
    pub fn unfinished(&self, reason: Break) -> Option<String> {
        let bytes = [&self.rows, &self.pending, self.transcoder.undecided()].concat();
        let whole_characters = without_cut_off_end(&bytes);
        let is_utf8 = std::str::from_utf8(whole_characters).is_ok();
        let line = match reason {
            Break::Pause if is_utf8 => whole_characters,
            Break::Pause | Break::Close => &bytes,
        };
        if line.is_empty() {
            return None;
        }
        Some(clean(&decode_line(line)))
    }

    /// Gives up the unfinished line between two writes, as when its memory is needed. Unlike in
    /// [`Self::refuse`], no write has failed yet. Writes of the rest will fail with `refusal`.
    pub fn abandon(&mut self, refusal: Refusal) {
        self.rows = Vec::new();
        let line = std::mem::take(&mut self.pending);
        if !line.is_empty() {
            self.abandoned = Some(Abandoned { refusal, is_unfinished: true, chunk_hash: None });
        }
    }

    /// The memory that the unfinished line takes.
    pub fn held(&self) -> usize {
        self.rows.capacity() + self.pending.capacity()
    }
}

pub fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// What follows the first line of `bytes`, and any empty lines after that.
fn after_first_line(bytes: &[u8]) -> &[u8] {
    let Some(end) = bytes.iter().position(is_line_end) else { return &[] };
    let line_ends = bytes[end..].iter().take_while(|byte| is_line_end(byte)).count();
    &bytes[end + line_ends..]
}

/// A number by which `chunk` is recognised if it is written again.
pub fn hash(chunk: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    chunk.hash(&mut hasher);
    hasher.finish()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(reader: &mut LineReader, chunk: impl AsRef<[u8]>) -> Result<Vec<String>, i32> {
        reader.feed(chunk.as_ref()).map(|batch| batch.lines).map_err(|refusal| refusal.errno)
    }

    #[test]
    fn crlf_is_one_line_end_even_in_two_chunks() {
        let mut reader = LineReader::default();
        assert_eq!(lines(&mut reader, "a\nb\r\n\nc\r").unwrap(), ["a", "b", "", "c"]);
        assert_eq!(lines(&mut reader, "\nd\n").unwrap(), ["d"]);
    }

    #[test]
    fn a_pause_hides_half_a_character_and_a_close_does_not() {
        let mut reader = LineReader::default();
        reader.feed(b"caf\xc3").unwrap();
        assert_eq!(reader.unfinished(Break::Pause).unwrap(), "caf");
        assert_eq!(reader.unfinished(Break::Close).unwrap(), "cafÃ");
        assert_eq!(lines(&mut reader, b"\xa9\n").unwrap(), ["café"]);
    }

    #[test]
    fn the_limit_is_exact() {
        let line = "x".repeat(16384);
        assert_eq!(lines(&mut LineReader::default(), format!("{line}\n")).unwrap(), [&*line]);
        assert_eq!(lines(&mut LineReader::default(), format!("{line}x\n")), Err(libc::EFBIG));
    }

    #[test]
    fn no_part_of_a_long_line_passes_for_a_line() {
        let mut reader = LineReader::default();
        reader.feed(&[b'x'; MAX_LINE]).unwrap();
        for chunk in ["more", "more", "and more", "end\r\n"] {
            assert_eq!(lines(&mut reader, chunk), Err(libc::EFBIG), "{chunk}");
            assert_eq!(reader.unfinished(Break::Close), None);
        }
        assert_eq!(lines(&mut reader, "next\n").unwrap(), ["next"]);
    }

    #[test]
    fn the_lines_after_one_that_was_given_up_do_not_hide_that() {
        let mut reader = LineReader::default();
        reader.feed(b"half").unwrap();
        reader.abandon(Refusal::new(libc::ENOBUFS, "no room"));
        assert_eq!(lines(&mut reader, " a line\nmore\n"), Err(libc::ENOBUFS));
        assert_eq!(lines(&mut reader, "next\n").unwrap(), ["next"]);
    }

    #[test]
    fn a_form_feed_drops_what_came_before_it() {
        let mut reader = LineReader::new(Dialect::Queue);
        reader.feed(b"half").unwrap();
        let batch = reader.feed(b"\nold\n\x0cnew\n").unwrap();
        assert_eq!(batch, Batch { form_feed: true, lines: vec!["new".into()] });
    }

    #[test]
    fn a_form_feed_parts_a_cr_from_an_lf() {
        let mut reader = LineReader::new(Dialect::Queue);
        reader.feed(b"\r").unwrap();
        assert_eq!(lines(&mut reader, "\x0c\n").unwrap(), [""]);
    }
}
