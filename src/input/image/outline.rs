//! Finds the end of a file as it arrives, from its outline alone. Nothing is unpacked.

use super::{BmpHeader, big_endian, limits, little_endian, webp};
use crate::bitmap::Size;
use crate::input::picture::{Format, Header, Raster};
use crate::refusal::Refusal;

/// Each scan of a progressive JPEG is a pass over all its pixels. Encoders write 64 at most.
const MAX_SCANS: usize = 100;

/// The marker that begins a scan of a JPEG.
const START_OF_SCAN: u8 = 0xDA;

/// How the block begins that stands before each frame of an animated GIF.
const GIF_CONTROL_START: &[u8] = b"!\xF9\x04";

/// The formats that `image` takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Still or animated.
    Png,
    /// Still or animated.
    Gif,
    /// Baseline or progressive.
    Jpeg,
    /// Lossy or lossless, still or animated.
    WebP,
    /// From Windows or OS/2.
    Bmp,
    /// PBM, PGM or PPM.
    Pnm,
}

impl Kind {
    /// Each with its name.
    pub const NAMES: [(&str, Self); 6] = [
        ("png", Self::Png),
        ("gif", Self::Gif),
        ("jpeg", Self::Jpeg),
        ("webp", Self::WebP),
        ("bmp", Self::Bmp),
        ("pnm", Self::Pnm),
    ];
}

/// What comes next in the file.
#[derive(Debug)]
enum Part {
    PngChunk,
    GifScreen,
    GifBlock,
    GifData,
    /// Bytes after a frame that belong to no block.
    GifStrayBytes,
    JpegMarker,
    WebPHeader,
    /// A chunk of a file that ends at `end`.
    WebPChunk {
        end: usize,
    },
    BmpHeader,
    PnmHeader(Header),
    PnmRaster(Raster),
    /// Nothing: the file ends at the position.
    End,
}

/// How far a file has been followed.
#[derive(Debug)]
pub(super) struct Outline {
    pub kind: Kind,
    part: Part,
    /// Where that part begins, which may be beyond what has come.
    position: usize,
    /// The size of an animation's canvas.
    width: usize,
    height: usize,
    /// A GIF's or a WebP's frames so far.
    frames: usize,
    /// A JPEG's scans so far.
    scans: usize,
}

impl Outline {
    fn at(kind: Kind, part: Part, position: usize) -> Self {
        Self { kind, part, position, width: 0, height: 0, frames: 0, scans: 0 }
    }

    /// Starts on a file in the format `name`, at the first part after its signature. The header of a
    /// BMP or a WebP includes the signature. `None` if `image` does not take that format.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "PNG" => Some(Self::at(Kind::Png, Part::PngChunk, 8)),
            "GIF" => Some(Self::at(Kind::Gif, Part::GifScreen, 6)),
            "JPEG" => Some(Self::at(Kind::Jpeg, Part::JpegMarker, 2)),
            "WebP" => Some(Self::at(Kind::WebP, Part::WebPHeader, 0)),
            "BMP" => Some(Self::at(Kind::Bmp, Part::BmpHeader, 0)),
            _ => None,
        }
    }

    pub fn pnm(format: Format) -> Self {
        Self::at(Kind::Pnm, Part::PnmHeader(Header::new(format)), 2)
    }

    /// The byte that would complete a file of which `length` bytes have come, if that byte is one
    /// that programs leave out: a GIF's trailer, or the white space after a PNM's last number.
    pub fn missing_last_byte(&self, length: usize) -> Option<u8> {
        let is_after_a_frame =
            matches!(self.part, Part::GifBlock) && self.frames > 0 && self.position == length;
        if is_after_a_frame || matches!(self.part, Part::GifStrayBytes) {
            return Some(b';');
        }
        let Part::PnmRaster(raster) = &self.part else { return None };
        if raster.lacks_only_a_delimiter() { Some(b'\n') } else { None }
    }

    /// Whether a picture that follows this one may be part of the same file. Phones append whole
    /// JPEGs, such as depth maps, to a photo. ImageMagick 6 appends a still WebP to an animated one.
    pub fn may_have_appendix(&self) -> bool {
        self.kind == Kind::Jpeg || (self.kind == Kind::WebP && self.frames > 0)
    }

    /// The length of the file, once `file` holds all of it.
    pub fn length(&mut self, file: &[u8]) -> Result<Option<usize>, Refusal> {
        while let Some(rest) = file.get(self.position..) {
            let step = match self.part {
                Part::End => return Ok(Some(self.position)),
                Part::PngChunk => self.png_chunk(rest)?,
                Part::GifScreen => self.gif_screen(rest)?,
                Part::GifBlock => self.gif_block(rest)?,
                Part::GifData => self.gif_data(rest),
                Part::GifStrayBytes => self.gif_stray_byte(rest),
                Part::JpegMarker => self.jpeg_marker(rest)?,
                Part::WebPHeader => self.webp_header(rest)?,
                Part::WebPChunk { end } => self.webp_chunk(rest, end - self.position)?,
                Part::BmpHeader => self.bmp(rest)?,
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
        // A chunk is its length, its name, its data and a checksum. Even an empty one has 12 bytes.
        let Some(head) = rest.get(..12) else { return Ok(None) };
        // The data of IHDR begins with the width, and that of acTL with the number of frames.
        let first_number = big_endian(&head[8..]);
        match &head[4..8] {
            b"IHDR" => {
                let Some(height) = rest.get(12..16) else { return Ok(None) };
                self.width = first_number;
                self.height = big_endian(height);
                limits::check(self.width, self.height, 1)?;
            }
            b"acTL" => limits::check(self.width, self.height, first_number)?,
            b"IEND" => self.part = Part::End,
            name if !name.iter().all(u8::is_ascii_alphabetic) => return Err(self.damaged()),
            _ => {}
        }
        Ok(Some(big_endian(&head[..4]).saturating_add(12)))
    }

    fn gif_screen(&mut self, rest: &[u8]) -> Result<Option<usize>, Refusal> {
        // Seven bytes: two each of width and height, then flags, background and aspect ratio.
        let Some(&flags) = rest.get(4) else { return Ok(None) };
        self.width = little_endian(&rest[..2]);
        self.height = little_endian(&rest[2..4]);
        limits::check(self.width.max(1), self.height.max(1), 1)?;
        self.part = Part::GifBlock;
        Ok(Some(7 + colour_table_length(flags)))
    }

    fn gif_block(&mut self, rest: &[u8]) -> Result<Option<usize>, Refusal> {
        match rest.first() {
            None => Ok(None),
            // Some encoders write a stray zero between two blocks.
            Some(0) => Ok(Some(1)),
            Some(b';') => {
                self.part = Part::End;
                Ok(Some(1))
            }
            // An extension, with its label.
            Some(b'!') => {
                self.part = Part::GifData;
                Ok(Some(2))
            }
            // A frame, which may be larger than the canvas.
            Some(b',') => {
                // Eleven bytes besides its table of colours: the comma, two each of left, top,
                // width and height, then the flags and the size of its codes.
                let Some(&flags) = rest.get(9) else { return Ok(None) };
                self.width = self.width.max(little_endian(&rest[5..7]));
                self.height = self.height.max(little_endian(&rest[7..9]));
                self.frames += 1;
                limits::check(self.width, self.height, self.frames)?;
                self.part = Part::GifData;
                Ok(Some(11 + colour_table_length(flags)))
            }
            Some(_) if self.frames == 0 => Err(self.damaged()),
            Some(_) => {
                self.part = Part::GifStrayBytes;
                Ok(Some(1))
            }
        }
    }

    fn gif_stray_byte(&mut self, rest: &[u8]) -> Option<usize> {
        if ends_stray_bytes(rest) {
            self.part = Part::GifBlock;
            return Some(0);
        }
        let may_yet_end_them = GIF_CONTROL_START.starts_with(rest);
        if may_yet_end_them { None } else { Some(1) }
    }

    /// A block's data comes in pieces that each begin with their length. The last one is empty.
    fn gif_data(&mut self, rest: &[u8]) -> Option<usize> {
        let length = usize::from(*rest.first()?);
        if length == 0 {
            self.part = Part::GifBlock;
        }
        Some(1 + length)
    }

    /// Segments are skipped by their lengths, since one may hold a thumbnail with an end of its
    /// own.
    fn jpeg_marker(&mut self, rest: &[u8]) -> Result<Option<usize>, Refusal> {
        Ok(match *rest {
            [] | [0xFF] => None,
            // The end of the picture.
            [0xFF, 0xD9, ..] => {
                self.part = Part::End;
                Some(2)
            }
            // Within a scan's data: an escaped byte, a restart, or padding.
            [0xFF, 0x00 | 0x01 | 0xD0..=0xD8 | 0xFF, ..] => Some(1),
            // The header of a frame.
            [0xFF, 0xC0..=0xC3 | 0xC5..=0xC7 | 0xC9..=0xCB | 0xCD..=0xCF, ..] => {
                let Some(frame) = rest.get(..9) else { return Ok(None) };
                check_jpeg_frame(frame)?;
                Some(2 + big_endian(&frame[2..4]))
            }
            // Any other segment, with its length.
            [0xFF, marker, high, low, ..] => {
                if marker == START_OF_SCAN {
                    self.count_scan()?;
                }
                Some(2 + big_endian(&[high, low]))
            }
            [0xFF, ..] => None,
            // The data of a scan, up to the next marker.
            _ => Some(rest.iter().position(|&byte| byte == 0xFF).unwrap_or(rest.len())),
        })
    }

    fn count_scan(&mut self) -> Result<(), Refusal> {
        self.scans += 1;
        if self.scans > MAX_SCANS {
            let cause = format!("the JPEG has more than {MAX_SCANS} scans, which is the limit");
            return Err(Refusal::new(libc::EFBIG, cause));
        }
        Ok(())
    }

    fn webp_header(&mut self, file: &[u8]) -> Result<Option<usize>, Refusal> {
        let Some(length) = file.get(4..8) else { return Ok(None) };
        let end = little_endian(length).saturating_add(8);
        limits::check_length(end)?;
        // ffmpeg fills in the length of an animation last, which it cannot do in a stream.
        if end < webp::FILE_HEADER_LENGTH {
            return Err(Refusal::invalid(
                "this file has no length before \"WEBP\"; save it elsewhere first, and copy it here",
            ));
        }
        self.part = Part::WebPChunk { end };
        Ok(Some(webp::FILE_HEADER_LENGTH))
    }

    /// The file has `remaining` bytes from this chunk on.
    fn webp_chunk(&mut self, rest: &[u8], remaining: usize) -> Result<Option<usize>, Refusal> {
        if remaining < webp::CHUNK_HEADER_LENGTH {
            self.part = Part::End;
            return Ok(Some(remaining));
        }
        let Some((header, data)) = rest.split_at_checked(webp::CHUNK_HEADER_LENGTH) else {
            return Ok(None);
        };
        let name = &header[..4];
        let length = little_endian(&header[4..]);
        if length > remaining - header.len() {
            return Err(self.damaged());
        }
        let Some(data) = data.get(..length.min(webp::SIZE_WITHIN)) else { return Ok(None) };
        if let Some(size) = webp::size_in_chunk(name, data) {
            self.width = size.width;
            self.height = size.height;
            limits::check(self.width, self.height, 1)?;
        } else if name == b"ANMF" {
            self.frames += 1;
            limits::check(self.width, self.height, self.frames)?;
        }
        // Data is padded to an even length, but some programs leave that out at the end.
        Ok(Some((header.len() + length.next_multiple_of(2)).min(remaining)))
    }

    fn bmp(&mut self, file: &[u8]) -> Result<Option<usize>, Refusal> {
        let Some(header) = BmpHeader::parse(file)? else { return Ok(None) };
        self.part = Part::End;
        Ok(Some(header.pixels.end))
    }

    fn pnm_part(&mut self, mut rest: &[u8]) -> Result<Option<usize>, Refusal> {
        let length = rest.len();
        if length == 0 {
            return Ok(None);
        }
        if let Part::PnmHeader(header) = &mut self.part {
            if let Some(raster) = header.feed(&mut rest, None)? {
                let Size { width, height } = raster.size();
                limits::check(width, height, 1)?;
                self.part = Part::PnmRaster(raster);
            }
        }
        if let Part::PnmRaster(raster) = &mut self.part {
            let is_whole = raster.feed_colours(&mut rest, |_colour| {})?;
            if is_whole {
                self.part = Part::End;
            }
        }
        Ok(Some(length - rest.len()))
    }

    fn damaged(&self) -> Refusal {
        Refusal::invalid(format!("the picture is damaged at byte {}", self.position))
    }
}

/// Whether a GIF goes on at `rest`, after bytes that belong to no block. Any comma would pass for a
/// frame, so only a frame's control block or the trailer is believed.
pub fn ends_stray_bytes(rest: &[u8]) -> bool {
    rest.starts_with(b";") || rest.starts_with(GIF_CONTROL_START)
}

/// The bytes of the table of colours that a GIF's `flags` announce.
fn colour_table_length(flags: u8) -> usize {
    let has_table = flags & 0x80 != 0;
    let colours = 2 << (flags & 7);
    if has_table { 3 * colours } else { 0 }
}

/// Checks the first nine bytes of a JPEG's frame header: its marker, length, bits, height and
/// width.
fn check_jpeg_frame(frame: &[u8]) -> Result<(), Refusal> {
    let marker = frame[1];
    let bits = frame[4];
    let height = big_endian(&frame[5..7]);
    let width = big_endian(&frame[7..9]);
    let rare_kind = match marker {
        0xC3 | 0xC7 | 0xCB | 0xCF => "lossless".to_owned(),
        0xC5 | 0xC6 | 0xCD | 0xCE => "hierarchical".to_owned(),
        0xC9 | 0xCA => "arithmetic-coded".to_owned(),
        _ if bits != 8 => format!("{bits}-bit"),
        _ => return limits::check(width, height, 1),
    };
    Err(Refusal::invalid(format!(
        "{rare_kind} JPEGs are not supported; save it as an ordinary JPEG, or as a PNG"
    )))
}
