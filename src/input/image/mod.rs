//! Gathers the files that are written to `image`, in any chunking. Decoding them is slow, and is
//! left to whoever takes them.
//!
//! - `outline` follows the blocks of each format, to find where a file ends.
//! - `bmp` reads the header of a BMP, for `outline` and for the decoder.
//! - `webp` reads the sizes in a WebP, for the same two.
//! - `limits` refuses files that are too large.

mod bmp;
pub mod limits;
mod outline;
pub mod webp;

use std::ops::Range;

pub use bmp::BmpHeader;
pub use outline::{Kind, ends_stray_bytes};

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
enum ImageState {
    /// No file has begun yet.
    #[default]
    Start,
    /// A file has ended, and another may follow.
    Between,
    /// A file has begun.
    Within(Outline),
    /// What trails a picture is ignored.
    Trailing,
    /// A picture was refused. Further writes fail in the same way, until one begins a new picture.
    Refused(Refusal),
}

/// Where a whole file lies in the bytes that have come.
struct FileSpan {
    kind: Kind,
    range: Range<usize>,
}

/// Turns a stream into files.
#[derive(Debug, Default)]
pub struct ImageReader {
    transcoder: Transcoder,
    state: ImageState,
    bytes: Vec<u8>,
}

impl ImageReader {
    /// The last file that `chunk` completes.
    pub fn feed(&mut self, chunk: &[u8]) -> Result<Option<ImageFile>, Refusal> {
        if matches!(self.state, ImageState::Refused(_)) && starts_picture(chunk) {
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

    /// Goes through the bytes that have come, and takes out the last file that is whole.
    fn parse(&mut self) -> Result<Option<ImageFile>, Refusal> {
        // Everything before `start` has been dealt with.
        let mut start = 0;
        let mut last_file = None;
        loop {
            let rest = &self.bytes[start..];
            match &mut self.state {
                ImageState::Refused(refusal) => return Err(refusal.clone()),
                ImageState::Trailing => {
                    start = self.bytes.len();
                    break;
                }
                ImageState::Within(outline) => {
                    let length = outline.length(rest)?;
                    limits::check_length(length.unwrap_or(rest.len()))?;
                    let Some(length) = length else { break };
                    let kind = outline.kind;
                    last_file = Some(FileSpan { kind, range: start..start + length });
                    start += length;
                    self.state = if outline.may_have_appendix() {
                        ImageState::Trailing
                    } else {
                        ImageState::Between
                    };
                }
                ImageState::Start | ImageState::Between => {
                    let file = without_leading_blanks(rest);
                    start = self.bytes.len() - file.len();
                    let follows_file = matches!(self.state, ImageState::Between);
                    self.state = match recognise(file) {
                        Ok(Some(outline)) => ImageState::Within(outline),
                        Ok(None) => break,
                        Err(_) if follows_file => ImageState::Trailing,
                        Err(refusal) => return Err(refusal),
                    };
                }
            }
        }
        let Some(span) = last_file else {
            self.bytes.drain(..start);
            return Ok(None);
        };
        Ok(Some(self.take_file(span, start)))
    }

    /// Takes out the file at `span`, and keeps only the bytes from `keep_from` on. The file gets
    /// the buffer itself, so that a large one is never in memory twice.
    fn take_file(&mut self, span: FileSpan, keep_from: usize) -> ImageFile {
        let kept = self.bytes.split_off(keep_from);
        let mut bytes = std::mem::replace(&mut self.bytes, kept);
        bytes.truncate(span.range.end);
        bytes.drain(..span.range.start);
        ImageFile { kind: span.kind, bytes }
    }

    /// Ends the stream. If the unfinished file lacks only a last byte that some programs leave out,
    /// this adds that byte and gives the file.
    pub fn finish(&mut self) -> Option<ImageFile> {
        let ImageState::Within(outline) = &self.state else { return None };
        let last_byte = outline.missing_last_byte(self.bytes.len())?;
        self.bytes.reserve_exact(1);
        self.bytes.push(last_byte);
        self.parse().ok()?
    }

    /// Stops ignoring what trails a picture. This is for when a writer has closed the file, since
    /// the next bytes are then a new picture.
    pub fn end_trailing(&mut self) {
        if matches!(self.state, ImageState::Trailing) {
            *self = Self::default();
        }
    }

    /// Whether a file has begun and not ended.
    pub fn is_mid_picture(&self) -> bool {
        match self.state {
            ImageState::Start => !self.bytes.is_empty() || !self.transcoder.undecided().is_empty(),
            ImageState::Within(_) => true,
            ImageState::Between | ImageState::Trailing | ImageState::Refused(_) => false,
        }
    }

    /// What is wrong if the stream ends here.
    pub fn cut_off(&self) -> Option<Refusal> {
        if let ImageState::Refused(refusal) = &self.state {
            let writer_was_told = refusal.audience == Audience::CallerOnly;
            return if writer_was_told { None } else { Some(refusal.clone()) };
        }
        if !self.is_mid_picture() {
            return None;
        }
        Some(Refusal::invalid(format!(
            "the picture is cut off after {} bytes; write all of it before closing the file",
            self.bytes.len()
        )))
    }

    /// Gives up the unfinished file. Writes of the rest of it will fail with `refusal`.
    pub fn abandon(&mut self, refusal: Refusal) {
        self.state = ImageState::Refused(refusal);
        self.bytes = Vec::new();
    }

    /// The memory that the unfinished file takes.
    pub fn held(&self) -> usize {
        self.bytes.len()
    }
}

/// `bytes` without the white space and the byte-order mark at their start.
fn without_leading_blanks(bytes: &[u8]) -> &[u8] {
    let bytes = bytes.trim_ascii_start();
    bytes.strip_prefix(UTF8_MARK).unwrap_or(bytes).trim_ascii_start()
}

/// The outline of the file that begins with `bytes`; `None` while they are too few to tell.
fn recognise(bytes: &[u8]) -> Result<Option<Outline>, Refusal> {
    if let Some(format) = bytes.get(..2).and_then(Format::of) {
        return Ok(Some(Outline::pnm(format)));
    }
    match signature::guess(bytes) {
        Guess::Known(name) => match Outline::named(name) {
            Some(outline) => Ok(Some(outline)),
            None => Err(Refusal::invalid(signature::advice(name))),
        },
        Guess::TooShort => Ok(None),
        Guess::Unknown if UTF8_MARK.starts_with(bytes) => Ok(None),
        Guess::Unknown => Err(Refusal::invalid(format!(
            "this starts with \"{}\" and is no picture; write the contents of a PNG, GIF, JPEG, WebP, BMP or PNM file, as cp does",
            bytes[..bytes.len().min(12)].escape_ascii()
        ))),
    }
}

/// The number whose highest byte comes first in `bytes`.
pub fn big_endian(bytes: &[u8]) -> usize {
    let mut number = 0;
    for &byte in bytes {
        number = (number << 8) | usize::from(byte);
    }
    number
}

/// The number whose lowest byte comes first in `bytes`.
pub fn little_endian(bytes: &[u8]) -> usize {
    let mut number = 0;
    for &byte in bytes.iter().rev() {
        number = (number << 8) | usize::from(byte);
    }
    number
}
