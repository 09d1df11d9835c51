//! JPEG, turned as its orientation tag says.

use std::io::Read;

use jpeg_decoder::Decoder;

use super::damaged;
use super::exif::Orientation;
use crate::bitmap::Size;
use crate::image::canvas::Canvas;
use crate::image::colour::Colour;
use crate::input::image::limits;
use crate::refusal::Refusal;

/// A photo with more pixels is decoded at a fraction of its size, which is far quicker.
const FULL_SIZE_UP_TO: usize = 2_000_000;

/// The start of a JPEG, with the segment that marks a frame of a video. Webcams leave the standard
/// Huffman tables out of their pictures, and the decoder supplies those only after this segment.
const START_OF_VIDEO_FRAME: &[u8] = b"\xFF\xD8\xFF\xE0\x00\x07AVI1\0";

/// A decoded JPEG.
pub struct Photo {
    pub canvas: Canvas,
    /// The width and height in the file, which may be more than the canvas has.
    pub full_size: Size,
}

/// `longest` is the longer side of the area that the picture is for.
pub fn decode(file: &[u8], longest: usize) -> Result<Photo, Refusal> {
    let after_start = file.get(2..).unwrap_or_default();
    let mut decoder = Decoder::new(START_OF_VIDEO_FRAME.chain(after_start));
    decoder.read_info().map_err(damaged)?;
    let info = decoder.info().ok_or_else(|| damaged("it has no frame"))?;
    let mut width = usize::from(info.width);
    let mut height = usize::from(info.height);
    let full_size = Size { width, height };
    limits::check(width, height, 1)?;
    if width * height > FULL_SIZE_UP_TO {
        let wanted = u16::try_from(2 * longest).unwrap_or(u16::MAX);
        let (scaled_width, scaled_height) = decoder.scale(wanted, wanted).map_err(damaged)?;
        width = scaled_width.into();
        height = scaled_height.into();
    }

    let samples = decoder.decode().map_err(damaged)?;
    let channels = info.pixel_format.pixel_bytes();
    if samples.len() < width * height * channels {
        return Err(damaged("it has too few pixels"));
    }
    let orientation = Orientation::of(decoder.exif_data());
    let canvas = orientation.upright(Size { width, height }, |x, y| {
        let start = (y * width + x) * channels;
        colour(&samples[start..start + channels])
    });
    Ok(Photo { canvas, full_size: orientation.upright_size(full_size) })
}

fn colour(samples: &[u8]) -> Colour {
    match *samples {
        [red, green, blue] => [red, green, blue, 255],
        [cyan, magenta, yellow, black] => {
            let light = |ink: u8| (u16::from(255 - ink) * u16::from(255 - black) / 255) as u8;
            [light(cyan), light(magenta), light(yellow), 255]
        }
        _ => [samples[0], samples[0], samples[0], 255],
    }
}
