//! The first bytes of a picture, which name its format.

use super::numbers::Gaps;
use super::take_byte;
use crate::input::signature::{self, Guess, SIGNATURES};
use crate::refusal::Refusal;
use crate::syntax::encoding::UTF8_MARK;

/// Some DOS and Windows tools end a text file with this.
const CONTROL_Z: u8 = 0x1A;

const JPEG_START: &[u8] = b"\xFF\xD8\xFF";

/// One of P1 to P6.
#[derive(Clone, Copy, Debug)]
pub struct Format {
    /// Bytes instead of decimal text.
    pub raw: bool,
    /// Black and white with no maximum value.
    pub bitonal: bool,
    /// Samples in a pixel.
    pub channels: usize,
}

impl Format {
    /// The format that the two bytes of `magic` name, if they name one.
    pub fn of(magic: &[u8]) -> Option<Self> {
        let &[b'P', number @ b'1'..=b'6'] = magic else { return None };
        Some(Self {
            raw: number >= b'4',
            bitonal: matches!(number, b'1' | b'4'),
            channels: if matches!(number, b'3' | b'6') { 3 } else { 1 },
        })
    }
}

/// Whether `chunk` looks like the beginning of a picture in any format that has a name here.
pub fn starts_picture(chunk: &[u8]) -> bool {
    let chunk = chunk.strip_prefix(UTF8_MARK).unwrap_or(chunk).trim_ascii_start();
    if starts_netpbm(chunk) || chunk.starts_with(JPEG_START) {
        return true;
    }
    // Shorter signatures turn up among pixels too often to be believed.
    let mut long_signatures = SIGNATURES.iter().filter(|(signature, _)| signature.len() > 3);
    long_signatures.any(|(signature, _)| signature::begins(chunk, signature))
}

/// Whether `chunk` begins with P1 to P6 as a word of its own.
fn starts_netpbm(chunk: &[u8]) -> bool {
    let Some((magic, rest)) = chunk.split_at_checked(2) else { return false };
    let word_ends = match rest.first() {
        Some(&byte) => Gaps::default().skips(byte),
        None => true,
    };
    Format::of(magic).is_some() && word_ends
}

/// Waits for a magic number, past white space, comments and byte-order marks.
#[derive(Debug)]
pub(super) struct Magic {
    follows_picture: bool,
    gaps: Gaps,
    seen: Vec<u8>,
}

impl Magic {
    /// For the first picture of a stream.
    pub fn first() -> Self {
        Self { follows_picture: false, gaps: Gaps::default(), seen: Vec::new() }
    }

    /// For a picture that follows another.
    pub fn following() -> Self {
        Self { follows_picture: true, ..Self::first() }
    }

    /// Whether no byte of a magic number has come yet.
    pub fn is_idle(&self) -> bool {
        self.seen.is_empty()
    }

    /// Takes from the front of `bytes`, and gives the format once that is known.
    pub fn feed(&mut self, bytes: &mut &[u8]) -> Result<Option<Format>, Refusal> {
        while let Some(byte) = take_byte(bytes) {
            if self.is_idle() && (self.gaps.skips(byte) || byte == CONTROL_Z) {
                continue;
            }
            self.seen.push(byte);
            if let Some(format) = Format::of(&self.seen) {
                return Ok(Some(format));
            }
            if self.seen == UTF8_MARK {
                self.seen.clear();
            } else if let Some(refusal) = self.refusal() {
                return Err(refusal);
            }
        }
        Ok(None)
    }

    /// `None` while the bytes so far may still become something known.
    fn refusal(&self) -> Option<Refusal> {
        let seen = &self.seen[..];
        // After a picture, a stray byte is far likelier than the start of a JPEG.
        let stray = self.follows_picture && seen[0] != b'P';
        let guess = if stray { Guess::Unknown } else { signature::guess(seen) };
        let cause = match guess {
            Guess::Known(name @ ("PNG" | "GIF" | "JPEG" | "WebP" | "BMP")) => format!(
                "this is a {name} picture, and only PBM, PGM and PPM are accepted here; \
                 write it to image instead, or convert it to one of those"
            ),
            Guess::Known(name) => signature::advice(name),
            Guess::TooShort => return None,
            Guess::Unknown if UTF8_MARK.starts_with(seen) => return None,
            Guess::Unknown if self.follows_picture => format!(
                "\"{}\" follows the picture's last pixel; check the width and height in its header",
                seen.escape_ascii()
            ),
            Guess::Unknown => format!(
                "this starts with \"{}\" and is no picture; use PBM, PGM or PPM, which start with P1 to P6",
                seen.escape_ascii()
            ),
        };
        Some(Refusal::invalid(cause))
    }
}
