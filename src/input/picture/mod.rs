//! Netpbm pictures (P1 to P6), in any chunking and any number in a row.
//!
//! Where readers differ, this one follows Netpbm's own.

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
use crate::bitmap::Bitmap;
use crate::refusal::{Audience, Refusal};
use crate::syntax::encoding::Transcoder;

/// The widest picture.
pub const MAX_WIDTH: usize = 65_536;

#[derive(Debug)]
enum State {
    Magic(Magic),
    Header(Header),
    Raster(Raster),
    /// The rest of a refused picture meets the same refusal.
    Refused(Refusal),
}

/// Turns a stream into bitmaps in which a set pixel is black.
#[derive(Debug)]
pub struct PictureReader {
    /// The size of the area; a picture may not be taller.
    area: (usize, usize),
    transcoder: Transcoder,
    state: State,
}

impl PictureReader {
    /// A reader for an area of this width and height.
    pub fn new(area: (usize, usize)) -> Self {
        Self { area, transcoder: Transcoder::default(), state: State::Magic(Magic::first()) }
    }

    /// The pictures that `chunk` completes. If it is refused, none of them count.
    pub fn feed(&mut self, chunk: &[u8]) -> Result<Vec<Bitmap>, Refusal> {
        // A refused write does not move the file offset, so only the bytes tell a new picture
        // from more of the old one.
        if matches!(self.state, State::Refused(_)) && starts_picture(chunk) {
            *self = Self::new(self.area);
        }
        let bytes = self.transcoder.feed(chunk);
        self.parse(&bytes).inspect_err(|refusal| self.refuse(refusal))
    }

    /// Lets the rest of the picture that was fed last meet `refusal` too.
    pub fn refuse(&mut self, refusal: &Refusal) {
        self.state = State::Refused(refusal.clone().told_to(Audience::CallerOnly));
    }

    fn parse(&mut self, mut bytes: &[u8]) -> Result<Vec<Bitmap>, Refusal> {
        let mut pictures = Vec::new();
        while !bytes.is_empty() {
            let next = match &mut self.state {
                State::Magic(magic) => {
                    magic.feed(&mut bytes)?.map(|format| State::Header(Header::new(format)))
                }
                State::Header(header) => header.feed(&mut bytes, self.area)?.map(State::Raster),
                State::Raster(raster) => raster.feed(&mut bytes)?.map(|picture| {
                    pictures.push(picture);
                    State::Magic(Magic::following())
                }),
                State::Refused(refusal) => return Err(refusal.clone()),
            };
            if let Some(next) = next {
                self.state = next;
            }
        }
        Ok(pictures)
    }

    /// The picture that is whole if nothing more comes: a plain one whose last number has no
    /// white space after it.
    pub fn finish(&mut self) -> Option<Bitmap> {
        match &self.state {
            State::Raster(raster) if raster.lacks_only_a_delimiter() => {
                self.parse(b"\n").ok()?.pop()
            }
            _ => None,
        }
    }

    /// Whether a picture has begun and not ended.
    pub fn is_mid_picture(&self) -> bool {
        match &self.state {
            State::Magic(magic) => !magic.is_idle() || !self.transcoder.undecided().is_empty(),
            State::Header(_) | State::Raster(_) => true,
            State::Refused(_) => false,
        }
    }

    /// What is wrong if the stream ends here.
    pub fn cut_off(&self) -> Option<Refusal> {
        let place = match &self.state {
            State::Magic(_) if !self.is_mid_picture() => {
                return None;
            }
            State::Refused(refusal) => {
                return (refusal.audience != Audience::CallerOnly).then(|| refusal.clone());
            }
            State::Magic(_) | State::Header(_) => "its header".to_owned(),
            State::Raster(raster) => raster.progress(),
        };
        Some(Refusal::invalid(format!(
            "the picture is cut off in {place}; write all of it before closing the file"
        )))
    }

    /// Gives up the unfinished picture; the rest of it will meet `refusal`.
    pub fn abandon(&mut self, refusal: Refusal) {
        if matches!(self.state, State::Raster(_)) {
            self.state = State::Refused(refusal);
        }
    }

    /// The memory that the unfinished picture takes.
    pub fn held(&self) -> usize {
        match &self.state {
            State::Raster(raster) => raster.held(),
            _ => 0,
        }
    }
}

/// Takes the first of `bytes`.
fn next(bytes: &mut &[u8]) -> Option<u8> {
    let (&first, rest) = bytes.split_first()?;
    *bytes = rest;
    Some(first)
}

#[cfg(test)]
mod tests;
