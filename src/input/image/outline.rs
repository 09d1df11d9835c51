//! Finds the end of a file as it arrives, from its outline alone. Nothing is unpacked.

use super::limits::{check, too_large};
use crate::input::picture::{Format, Header, Raster};
use crate::refusal::Refusal;

/// Each scan of a progressive JPEG is a pass over all its pixels. Encoders write 64 at most.
const MAX_SCANS: usize = 100;

/// The formats that `image` takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Still or animated.
    Png,
    /// Still or animated.
    Gif,
    /// Baseline or progressive.
    Jpeg,
    /// PBM, PGM or PPM.
    Pnm,
}

impl Kind {
    /// Each with its name.
    pub const NAMES: [(&str, Self); 4] =
        [("png", Self::Png), ("gif", Self::Gif), ("jpeg", Self::Jpeg), ("pnm", Self::Pnm)];
}

/// What comes next in the file.
#[derive(Debug)]
enum Part {
    PngChunk,
    GifScreen,
    GifBlock,
    GifData,
    JpegMarker,
    PnmHeader(Header),
    PnmRaster(Raster),
    /// Nothing: it ends at the position.
    End,
}

/// How far a file has been followed.
#[derive(Debug)]
pub(super) struct Outline {
    pub kind: Kind,
    part: Part,
    /// Where that part begins, which may be beyond what has come.
    position: usize,
    /// The size of a GIF's or a PNG's canvas.
    size: (usize, usize),
    /// Frames, or a JPEG's scans.
    count: usize,
}

fn big_endian(bytes: &[u8]) -> usize {
    bytes.iter().fold(0, |number, &byte| number << 8 | usize::from(byte))
}

fn little_endian(bytes: &[u8]) -> usize {
    usize::from(u16::from_le_bytes([bytes[0], bytes[1]]))
}

/// The length of the colour table that a GIF's `flags` announce.
fn palette_length(flags: u8) -> usize {
    if flags & 0x80 == 0 { 0 } else { 6 << (flags & 7) }
}

impl Outline {
    fn at(kind: Kind, part: Part, position: usize) -> Self {
        Self { kind, part, position, size: (0, 0), count: 0 }
    }

    /// `None` if `name` is no format that `image` takes.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "PNG" => Some(Self::at(Kind::Png, Part::PngChunk, 8)),
            "GIF" => Some(Self::at(Kind::Gif, Part::GifScreen, 6)),
            "JPEG" => Some(Self::at(Kind::Jpeg, Part::JpegMarker, 2)),
            _ => None,
        }
    }

    pub fn pnm(format: Format) -> Self {
        Self::at(Kind::Pnm, Part::PnmHeader(Header::new(format)), 2)
    }

    /// Whether white space would complete it.
    pub fn lacks_only_a_delimiter(&self) -> bool {
        matches!(&self.part, Part::PnmRaster(raster) if raster.lacks_only_a_delimiter())
    }

    /// The length of the file, once `file` holds all of it.
    pub fn length(&mut self, file: &[u8]) -> Result<Option<usize>, Refusal> {
        while let Some(rest) = file.get(self.position..) {
            let step = match self.part {
                Part::End => return Ok(Some(self.position)),
                Part::PngChunk => self.png_chunk(rest)?,
                Part::GifScreen | Part::GifBlock | Part::GifData => self.gif_part(rest)?,
                Part::JpegMarker => self.jpeg_marker(rest)?,
                Part::PnmHeader(_) | Part::PnmRaster(_) => self.pnm_part(rest)?,
            };
            let Some(step) = step else { break };
            self.position = self.position.saturating_add(step);
        }
        Ok(None)
    }

    // Each of the following gives the length of the part that `rest` begins with, or `None` if
    // more has to come first.

    fn png_chunk(&mut self, rest: &[u8]) -> Result<Option<usize>, Refusal> {
        let Some(head) = rest.get(..12) else { return Ok(None) };
        match &head[4..8] {
            b"IHDR" => {
                let Some(height) = rest.get(12..16) else { return Ok(None) };
                self.size = (big_endian(&head[8..]), big_endian(height));
                check(self.size.0, self.size.1, 1)?;
            }
            b"acTL" => check(self.size.0, self.size.1, big_endian(&head[8..]))?,
            b"IEND" => self.part = Part::End,
            name if !name.iter().all(u8::is_ascii_alphabetic) => return Err(self.damaged()),
            _ => {}
        }
        Ok(Some(big_endian(&head[..4]).saturating_add(12)))
    }

    fn gif_part(&mut self, rest: &[u8]) -> Result<Option<usize>, Refusal> {
        let (next, length) = match (&self.part, rest) {
            (Part::GifScreen, [_, _, _, _, flags, ..]) => {
                self.size = (little_endian(rest), little_endian(&rest[2..]));
                check(self.size.0.max(1), self.size.1.max(1), 1)?;
                (Part::GifBlock, 7 + palette_length(*flags))
            }
            (Part::GifData, [0, ..]) => (Part::GifBlock, 1),
            (Part::GifData, [length, ..]) => (Part::GifData, 1 + usize::from(*length)),
            (Part::GifBlock, [b';', ..]) => (Part::End, 1),
            (Part::GifBlock, [b'!', ..]) => (Part::GifData, 2),
            (Part::GifBlock, [b',', _, _, _, _, _, _, _, _, flags, ..]) => {
                // A frame may be larger than the canvas.
                self.size = (
                    self.size.0.max(little_endian(&rest[5..])),
                    self.size.1.max(little_endian(&rest[7..])),
                );
                self.count += 1;
                check(self.size.0, self.size.1, self.count)?;
                (Part::GifData, 11 + palette_length(*flags))
            }
            (Part::GifBlock, [first, ..]) if *first != b',' => return Err(self.damaged()),
            _ => return Ok(None),
        };
        self.part = next;
        Ok(Some(length))
    }

    /// Segments are skipped by their lengths, since one may hold a thumbnail with an end of its own.
    fn jpeg_marker(&mut self, rest: &[u8]) -> Result<Option<usize>, Refusal> {
        Ok(match *rest {
            [] | [0xFF] => None,
            [0xFF, 0xD9, ..] => {
                self.part = Part::End;
                Some(2)
            }
            // Within a scan's data: an escaped byte, a restart, or padding.
            [0xFF, 0x00 | 0x01 | 0xD0..=0xD8 | 0xFF, ..] => Some(1),
            [0xFF, 0xC0..=0xC3 | 0xC5..=0xC7 | 0xC9..=0xCB | 0xCD..=0xCF, ..] => {
                let Some(frame) = rest.get(..9) else { return Ok(None) };
                check(big_endian(&frame[7..]), big_endian(&frame[5..7]), 1)?;
                Some(2 + big_endian(&frame[2..4]))
            }
            [0xFF, marker, high, low, ..] => {
                self.count += usize::from(marker == 0xDA);
                if self.count > MAX_SCANS {
                    return Err(too_large(format!(
                        "the JPEG has more than {MAX_SCANS} scans, which is the limit"
                    )));
                }
                Some(2 + big_endian(&[high, low]))
            }
            [0xFF, ..] => None,
            _ => Some(rest.iter().position(|&byte| byte == 0xFF).unwrap_or(rest.len())),
        })
    }

    fn pnm_part(&mut self, mut rest: &[u8]) -> Result<Option<usize>, Refusal> {
        let length = rest.len();
        if let Part::PnmHeader(header) = &mut self.part {
            if let Some(raster) = header.feed(&mut rest, (usize::MAX, usize::MAX))? {
                check(raster.size().0, raster.size().1, 1)?;
                self.part = Part::PnmRaster(raster);
            }
        }
        if let Part::PnmRaster(raster) = &mut self.part {
            if raster.feed_colours(&mut rest, drop)? {
                self.part = Part::End;
            }
        }
        Ok((length > 0).then_some(length - rest.len()))
    }

    fn damaged(&self) -> Refusal {
        Refusal::invalid(format!("the picture is damaged at byte {}", self.position))
    }
}
