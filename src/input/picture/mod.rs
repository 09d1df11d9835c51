//! Netpbm pictures (P1 to P6), in any chunking and any number in a row.
//!
//! A picture is read in three steps: `magic` reads its first two bytes, `header` its size, and
//! `raster` its pixels. The last two get their decimal numbers from `numbers`. `plain` goes the
//! other way, and spells a picture as P1.
//!
//! Where programs read the format differently, this follows Netpbm's own.

mod header;
mod magic;
mod numbers;
mod plain;
mod raster;

pub use self::header::Header;
use self::magic::Magic;
pub use self::magic::{Format, starts_picture};
pub use self::plain::{plain_length, plain_part};
pub use self::raster::Raster;
use crate::bitmap::{Bitmap, Size};
use crate::refusal::{Audience, Refusal};
use crate::syntax::encoding::Transcoder;

/// The widest picture.
pub const MAX_WIDTH: usize = 65_536;

#[derive(Debug)]
enum PictureState {
    Magic(Magic),
    Header(Header),
    Raster(Raster),
    /// A picture was refused. Further writes fail in the same way, until one begins a new picture.
    Refused(Refusal),
}

/// Turns a stream into bitmaps in which a set pixel is black.
#[derive(Debug)]
pub struct PictureReader {
    /// The size of the area; a picture may not be taller.
    area: Size,
    transcoder: Transcoder,
    state: PictureState,
}

impl PictureReader {
    /// A reader for an area of this size.
    pub fn new(area: Size) -> Self {
        Self { area, transcoder: Transcoder::default(), state: PictureState::Magic(Magic::first()) }
    }

    /// The pictures that `chunk` completes. If it is refused, none of them count.
    pub fn feed(&mut self, chunk: &[u8]) -> Result<Vec<Bitmap>, Refusal> {
        // A refused write does not move the file offset, so only the bytes tell a new picture
        // from more of the old one.
        if matches!(self.state, PictureState::Refused(_)) && starts_picture(chunk) {
            *self = Self::new(self.area);
        }
        let bytes = self.transcoder.feed(chunk);
        let outcome = self.parse(&bytes);
        if let Err(refusal) = &outcome {
            self.refuse(refusal);
        }
        outcome
    }

    /// Notes that the last write failed with `refusal`. Writes of the rest of that picture will
    /// too.
    pub fn refuse(&mut self, refusal: &Refusal) {
        self.state = PictureState::Refused(refusal.clone().told_to(Audience::CallerOnly));
    }

    fn parse(&mut self, mut bytes: &[u8]) -> Result<Vec<Bitmap>, Refusal> {
        let mut pictures = Vec::new();
        while !bytes.is_empty() {
            match &mut self.state {
                PictureState::Magic(magic) => {
                    if let Some(format) = magic.feed(&mut bytes)? {
                        self.state = PictureState::Header(Header::new(format));
                    }
                }
                PictureState::Header(header) => {
                    if let Some(raster) = header.feed(&mut bytes, Some(self.area))? {
                        self.state = PictureState::Raster(raster);
                    }
                }
                PictureState::Raster(raster) => {
                    if let Some(picture) = raster.feed(&mut bytes)? {
                        pictures.push(picture);
                        self.state = PictureState::Magic(Magic::following());
                    }
                }
                PictureState::Refused(refusal) => return Err(refusal.clone()),
            }
        }
        Ok(pictures)
    }

    /// The picture that is whole if nothing more comes: a plain one whose last number has no
    /// white space after it.
    pub fn finish(&mut self) -> Option<Bitmap> {
        let PictureState::Raster(raster) = &self.state else { return None };
        if !raster.lacks_only_a_delimiter() {
            return None;
        }
        let mut pictures = self.parse(b"\n").ok()?;
        pictures.pop()
    }

    /// Whether a picture has begun and not ended.
    pub fn is_mid_picture(&self) -> bool {
        match &self.state {
            PictureState::Magic(magic) => {
                !magic.is_idle() || !self.transcoder.undecided().is_empty()
            }
            PictureState::Header(_) | PictureState::Raster(_) => true,
            PictureState::Refused(_) => false,
        }
    }

    /// What is wrong if the stream ends here.
    pub fn cut_off(&self) -> Option<Refusal> {
        let place = match &self.state {
            PictureState::Magic(_) if !self.is_mid_picture() => return None,
            // The writer has been told of this refusal already.
            PictureState::Refused(refusal) if refusal.audience == Audience::CallerOnly => {
                return None;
            }
            PictureState::Refused(refusal) => return Some(refusal.clone()),
            PictureState::Magic(_) | PictureState::Header(_) => "its header".to_owned(),
            PictureState::Raster(raster) => raster.progress(),
        };
        Some(Refusal::invalid(format!(
            "the picture is cut off in {place}; write all of it before closing the file"
        )))
    }

    /// Gives up the unfinished picture. Writes of the rest of it will fail with `refusal`.
    pub fn abandon(&mut self, refusal: Refusal) {
        if matches!(self.state, PictureState::Raster(_)) {
            self.state = PictureState::Refused(refusal);
        }
    }

    /// The memory that the unfinished picture takes.
    pub fn held(&self) -> usize {
        match &self.state {
            PictureState::Raster(raster) => raster.held(),
            PictureState::Magic(_) | PictureState::Header(_) | PictureState::Refused(_) => 0,
        }
    }
}

/// Takes the first of `bytes`.
fn take_byte(bytes: &mut &[u8]) -> Option<u8> {
    let (&first, rest) = bytes.split_first()?;
    *bytes = rest;
    Some(first)
}

#[cfg(test)]
mod tests;
