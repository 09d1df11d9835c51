//! WebP, still or animated, turned as its orientation tag says.
//!
//! The crate only unpacks the pixels, and gets each frame as a file of its own. When it puts frames
//! together itself, it clears too much before one that fills the canvas.

use std::io::Cursor;

use image_webp::WebPDecoder;

use super::exif::Orientation;
use super::{Visit, damaged};
use crate::bitmap::Size;
use crate::image::canvas::{Canvas, Disposal, Region};
use crate::image::colour::over;
use crate::input::image::webp::{CHUNK_HEADER_LENGTH, FILE_HEADER_LENGTH, size_in_chunk};
use crate::input::image::{limits, little_endian};
use crate::refusal::Refusal;

/// In a frame's flags.
const IS_CLEARED_AFTERWARDS: u8 = 0x01;
const REPLACES_WHAT_IS_BELOW: u8 = 0x02;

/// In the flags of a canvas.
const HAS_OPACITY: u8 = 0x10;

#[derive(Clone, Copy)]
struct Chunk<'a> {
    name: &'a [u8],
    data: &'a [u8],
}

/// Goes through chunks that follow each other, up to the first that is cut off.
#[derive(Clone, Copy)]
struct Chunks<'a> {
    rest: &'a [u8],
}

impl<'a> Iterator for Chunks<'a> {
    type Item = Chunk<'a>;

    fn next(&mut self) -> Option<Chunk<'a>> {
        let (header, rest) = self.rest.split_at_checked(CHUNK_HEADER_LENGTH)?;
        let (name, length) = header.split_at(4);
        let (data, rest) = rest.split_at_checked(little_endian(length))?;
        // Data is padded to an even length.
        self.rest = rest.get(data.len() % 2..).unwrap_or_default();
        Some(Chunk { name, data })
    }
}

impl<'a> Chunks<'a> {
    fn of_file(file: &'a [u8]) -> Self {
        Self { rest: file.get(FILE_HEADER_LENGTH..).unwrap_or_default() }
    }

    fn named(mut self, name: &[u8]) -> Option<Chunk<'a>> {
        self.find(|chunk| chunk.name == name)
    }

    fn orientation(self) -> Orientation {
        Orientation::of(self.named(b"EXIF").map(|chunk| chunk.data))
    }
}

pub fn is_animated(file: &[u8]) -> bool {
    Chunks::of_file(file).named(b"ANMF").is_some()
}

/// The picture in a `file` that is not animated.
pub fn decode_still(file: &[u8]) -> Result<Canvas, Refusal> {
    let chunks = Chunks::of_file(file);
    let stored = unpack(chunks)?;
    Ok(chunks.orientation().turned(&stored).unwrap_or(stored))
}

/// Hands each frame of an animated `file` to `visit`.
pub fn decode_animation(file: &[u8], visit: Visit) -> Result<(), Refusal> {
    let chunks = Chunks::of_file(file);
    let orientation = chunks.orientation();
    let size = checked_size(chunks.named(b"VP8X"))?;
    // Browsers ignore the background colour that the file suggests.
    let mut canvas = Canvas::new(size.width, size.height);
    for frame in chunks.filter(|chunk| chunk.name == b"ANMF") {
        // Three bytes each of half its left, half its top, width, height and delay, and then flags.
        let Some((header, rest)) = frame.data.split_first_chunk::<16>() else {
            return Err(damaged("a frame's header is cut off"));
        };
        let left = 2 * little_endian(&header[0..3]);
        let top = 2 * little_endian(&header[3..6]);
        let delay_ms = little_endian(&header[12..15]) as u32;
        let flags = header[15];
        let is_cleared = flags & IS_CLEARED_AFTERWARDS != 0;
        let disposal = if is_cleared { Disposal::Clear } else { Disposal::Keep };

        let pixels = unpack(Chunks { rest })?;
        if left + pixels.width > size.width || top + pixels.height > size.height {
            return Err(damaged("a frame lies outside the picture"));
        }
        let region = Region { left, top, width: pixels.width, height: pixels.height };
        canvas.with_frame(region, disposal, |canvas| {
            draw(pixels, region, flags & REPLACES_WHAT_IS_BELOW != 0, canvas);
            visit(orientation.turned(canvas).as_ref().unwrap_or(canvas), delay_ms)
        })?;
    }
    Ok(())
}

fn draw(frame: Canvas, region: Region, replaces: bool, canvas: &mut Canvas) {
    for (y, row) in frame.rows().enumerate() {
        for (pixel, &new) in canvas.row_mut(region, y).iter_mut().zip(row) {
            *pixel = if replaces { new } else { over(new, *pixel) };
        }
    }
}

fn checked_size(chunk: Option<Chunk>) -> Result<Size, Refusal> {
    let size = chunk.and_then(|chunk| size_in_chunk(chunk.name, chunk.data));
    let size = size.ok_or_else(|| damaged("it does not say how large it is"))?;
    limits::check(size.width, size.height, 1)?;
    Ok(size)
}

/// The pixels in the `chunks` of one frame, or of a still picture.
fn unpack(chunks: Chunks) -> Result<Canvas, Refusal> {
    let lossless = chunks.named(b"VP8L");
    let Some(colours) = lossless.or(chunks.named(b"VP8 ")) else {
        return Err(damaged("it has no pixels"));
    };
    let size = checked_size(Some(colours))?;
    // Lossless pixels have their opacity with them.
    let opacity = if lossless.is_some() { None } else { chunks.named(b"ALPH") };
    let has_opacity = lossless.is_some() || opacity.is_some();

    let file = still_file(size, has_opacity, [opacity, Some(colours)]);
    let mut decoder = WebPDecoder::new(Cursor::new(file)).map_err(damaged)?;
    let mut canvas = Canvas::new(size.width, size.height);
    let channels = if has_opacity { 4 } else { 3 };
    let samples = &mut canvas.pixels.as_flattened_mut()[..channels * size.pixels()];
    decoder.read_image(samples).map_err(damaged)?;
    if !has_opacity {
        make_opaque(&mut canvas);
    }
    Ok(canvas)
}

/// Spreads out pixels of three bytes, which lie at the start of `canvas`. It goes from the last to
/// the first, so that none is overwritten before it has moved.
fn make_opaque(canvas: &mut Canvas) {
    for index in (0..canvas.pixels.len()).rev() {
        let samples = &canvas.pixels.as_flattened()[3 * index..];
        canvas.pixels[index] = [samples[0], samples[1], samples[2], 255];
    }
}

/// A WebP file of this `size` that has nothing but these `chunks`.
fn still_file(size: Size, has_opacity: bool, chunks: [Option<Chunk>; 2]) -> Vec<u8> {
    let mut canvas = vec![if has_opacity { HAS_OPACITY } else { 0 }, 0, 0, 0];
    canvas.extend_from_slice(&(size.width - 1).to_le_bytes()[..3]);
    canvas.extend_from_slice(&(size.height - 1).to_le_bytes()[..3]);

    let mut file = b"RIFF....WEBP".to_vec();
    append(&mut file, Chunk { name: b"VP8X", data: &canvas });
    for chunk in chunks.into_iter().flatten() {
        append(&mut file, chunk);
    }
    let length = (file.len() - CHUNK_HEADER_LENGTH) as u32;
    file[4..8].copy_from_slice(&length.to_le_bytes());
    file
}

fn append(file: &mut Vec<u8>, chunk: Chunk) {
    file.reserve_exact(CHUNK_HEADER_LENGTH + chunk.data.len() + 1);
    file.extend_from_slice(chunk.name);
    file.extend_from_slice(&(chunk.data.len() as u32).to_le_bytes());
    file.extend_from_slice(chunk.data);
    if chunk.data.len() % 2 == 1 {
        file.push(0);
    }
}
