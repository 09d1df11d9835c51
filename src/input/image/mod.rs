//! Gathers the files that are written to `image`, in any chunking. Decoding them is slow, and is
//! left to whoever takes them.

mod bmp;
pub mod limits;
mod outline;

pub use bmp::BmpHeader;
pub use outline::Kind;

use self::outline::Outline;
use super::picture::{Format, starts_picture};
use super::signature::{self, Guess};
use crate::memory;
use crate::refusal::{Audience, Refusal};
use crate::syntax::encoding::{Transcoder, UTF8_MARK};

/// The most bytes that are set aside for what has not come yet.
const MAX_GROWTH: usize = 512 * 1024;

/// A whole file.
#[derive(Debug, PartialEq, Eq)]
pub struct ImageFile {
    /// Its format.
    pub kind: Kind,
    /// From its signature to its end.
    pub bytes: Vec<u8>,
}

#[derive(Debug, Default)]
enum State {
    #[default]
    Start,
    /// Another picture may follow the last.
    Between,
    Within(Outline),
    /// What trails a picture is ignored. Phones append whole JPEGs, such as depth maps, to a photo.
    Trailing,
    /// The rest of a refused picture meets the same refusal.
    Refused(Refusal),
}

/// Turns a stream into files.
#[derive(Debug, Default)]
pub struct ImageReader {
    transcoder: Transcoder,
    state: State,
    bytes: Vec<u8>,
}

impl ImageReader {
    /// The last file that `chunk` completes.
    pub fn feed(&mut self, chunk: &[u8]) -> Result<Option<ImageFile>, Refusal> {
        if matches!(self.state, State::Refused(_)) && starts_picture(chunk) {
            *self = Self::default();
        }
        let outcome = self.append(chunk).and_then(|()| self.parse());
        if let Err(refusal) = &outcome {
            self.abandon(refusal.clone().told_to(Audience::CallerOnly));
        }
        outcome
    }

    /// Adds `chunk` to what has come, if there is memory for it.
    fn append(&mut self, chunk: &[u8]) -> Result<(), Refusal> {
        let chunk = self.transcoder.feed(chunk);
        if self.bytes.len() + chunk.len() > self.bytes.capacity() {
            // Left to itself a vector doubles, and the largest file would take twice its size.
            let growth = chunk.len().max(self.bytes.len().min(MAX_GROWTH));
            if !memory::has_room_for(growth) || self.bytes.try_reserve_exact(growth).is_err() {
                return Err(memory::lacking());
            }
        }
        self.bytes.extend_from_slice(&chunk);
        Ok(())
    }

    fn parse(&mut self) -> Result<Option<ImageFile>, Refusal> {
        let (mut start, mut last) = (0, None);
        loop {
            let rest = &self.bytes[start..];
            match &mut self.state {
                State::Refused(refusal) => return Err(refusal.clone()),
                State::Trailing => {
                    start = self.bytes.len();
                    break;
                }
                State::Within(outline) => {
                    let length = outline.length(rest)?;
                    limits::check_length(length.unwrap_or(rest.len()))?;
                    let Some(length) = length else { break };
                    (last, start) = (Some((outline.kind, start..start + length)), start + length);
                    self.state =
                        if outline.kind == Kind::Jpeg { State::Trailing } else { State::Between };
                }
                State::Start | State::Between => {
                    let file = rest.trim_ascii_start();
                    let file = file.strip_prefix(UTF8_MARK).unwrap_or(file).trim_ascii_start();
                    start = self.bytes.len() - file.len();
                    self.state = match recognise(file) {
                        Ok(Some(outline)) => State::Within(outline),
                        Ok(None) => break,
                        Err(_) if matches!(self.state, State::Between) => State::Trailing,
                        Err(refusal) => return Err(refusal),
                    };
                }
            }
        }
        let Some((kind, range)) = last else {
            self.bytes.drain(..start);
            return Ok(None);
        };
        let rest = self.bytes.split_off(start);
        let mut bytes = std::mem::replace(&mut self.bytes, rest);
        bytes.truncate(range.end);
        bytes.drain(..range.start);
        Ok(Some(ImageFile { kind, bytes }))
    }

    /// The file that is whole if nothing more comes, since it lacks only a byte that programs
    /// leave out.
    pub fn finish(&mut self) -> Option<ImageFile> {
        let State::Within(outline) = &self.state else { return None };
        let last_byte = outline.missing_last_byte(self.bytes.len())?;
        self.bytes.reserve_exact(1);
        self.bytes.push(last_byte);
        self.parse().ok()?
    }

    /// A writer has closed its copy of the file, so what comes next trails no picture.
    pub fn end_trailing(&mut self) {
        if matches!(self.state, State::Trailing) {
            *self = Self::default();
        }
    }

    /// Whether a file has begun and not ended.
    pub fn is_mid_picture(&self) -> bool {
        match self.state {
            State::Start => !self.bytes.is_empty() || !self.transcoder.undecided().is_empty(),
            State::Within(_) => true,
            _ => false,
        }
    }

    /// What is wrong if the stream ends here.
    pub fn cut_off(&self) -> Option<Refusal> {
        match &self.state {
            State::Refused(refusal) if refusal.audience != Audience::CallerOnly => Some(refusal.clone()),
            _ => self.is_mid_picture().then(|| Refusal::invalid(format!(
                "the picture is cut off after {} bytes; write all of it before closing the file",
                self.bytes.len()
            ))),
        }
    }

    /// Gives up the unfinished file; the rest of it will meet `refusal`.
    pub fn abandon(&mut self, refusal: Refusal) {
        (self.state, self.bytes) = (State::Refused(refusal), Vec::new());
    }

    /// The memory that the unfinished file takes.
    pub fn held(&self) -> usize {
        self.bytes.len()
    }
}

/// The outline of the file that begins with `bytes`; `None` while they are too few to tell.
fn recognise(bytes: &[u8]) -> Result<Option<Outline>, Refusal> {
    if let Some(format) = bytes.get(..2).and_then(Format::of) {
        return Ok(Some(Outline::pnm(format)));
    }
    match signature::guess(bytes) {
        Guess::Known(name) => {
            Outline::named(name).map(Some).ok_or_else(|| Refusal::invalid(signature::advice(name)))
        }
        Guess::TooShort => Ok(None),
        Guess::Unknown if UTF8_MARK.starts_with(bytes) => Ok(None),
        Guess::Unknown => Err(Refusal::invalid(format!(
            "this starts with \"{}\" and is no picture; write the contents of a PNG, GIF, JPEG, BMP or PNM file, as cp does",
            bytes[..bytes.len().min(12)].escape_ascii()
        ))),
    }
}

/// The number whose highest byte comes first in `bytes`.
pub fn big_endian(bytes: &[u8]) -> usize {
    bytes.iter().fold(0, |number, &byte| (number << 8) | usize::from(byte))
}

/// The number whose lowest byte comes first in `bytes`.
pub fn little_endian(bytes: &[u8]) -> usize {
    bytes.iter().rev().fold(0, |number, &byte| (number << 8) | usize::from(byte))
}
