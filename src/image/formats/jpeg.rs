//! JPEG, turned as its orientation tag says.

use std::io::Read;

use jpeg_decoder::{Decoder, PixelFormat};

use super::damaged;
use crate::image::canvas::{Canvas, Colour};
use crate::input::image::limits;
use crate::refusal::Refusal;

/// A photo with more pixels is decoded at a fraction of its size, which is far quicker.
const FULL_SIZE_UP_TO: usize = 2_000_000;

const ORIENTATION_TAG: usize = 0x0112;

/// The picture, and the size that the file gives it. `longest` is the longer side of the area.
pub fn decode(source: impl Read, longest: usize) -> Result<(Canvas, (usize, usize)), Refusal> {
    let mut decoder = Decoder::new(source);
    decoder.read_info().map_err(damaged)?;
    let info = decoder.info().ok_or_else(|| damaged("it has no frame"))?;
    let full = (usize::from(info.width), usize::from(info.height));
    limits::check(full.0, full.1, 1)?;
    let wanted = u16::try_from(2 * longest).unwrap_or(u16::MAX);
    let (width, height) = match full.0 * full.1 {
        ..=FULL_SIZE_UP_TO => full,
        _ => decoder
            .scale(wanted, wanted)
            .map(|(width, height)| (width.into(), height.into()))
            .map_err(damaged)?,
    };
    let (samples, length) = (decoder.decode().map_err(damaged)?, info.pixel_format.pixel_bytes());
    if info.pixel_format == PixelFormat::L16 || samples.len() < width * height * length {
        return Err(damaged("only JPEGs of 8 bits are supported"));
    }
    // 2 to 4 mirror it or turn it upside down, and 5 to 8 also exchange its rows and columns.
    let orientation = decoder.exif_data().and_then(orientation).unwrap_or(1);
    let upright = |(x, y)| if (5..=8).contains(&orientation) { (y, x) } else { (x, y) };
    let (across, down) = upright((width, height));
    let canvas = Canvas::from_fn(across, down, |x, y| {
        let (x, y) = upright((x, y));
        let x = if matches!(orientation, 2 | 3 | 7 | 8) { width - 1 - x } else { x };
        let y = if matches!(orientation, 3 | 4 | 6 | 7) { height - 1 - y } else { y };
        colour(&samples[(y * width + x) * length..][..length])
    });
    Ok((canvas, upright(full)))
}

fn colour(samples: &[u8]) -> Colour {
    match *samples {
        [red, green, blue] => [red, green, blue, 255],
        [cyan, magenta, yellow, black] => {
            let light = |ink: u8| (u16::from(!ink) * u16::from(!black) / 255) as u8;
            [light(cyan), light(magenta), light(yellow), 255]
        }
        _ => [samples[0], samples[0], samples[0], 255],
    }
}

/// The tag's value in the first directory of `exif`, which is laid out as a TIFF file is.
fn orientation(exif: &[u8]) -> Option<usize> {
    let number = |at: usize, length: usize| {
        let (bytes, add) = (exif.get(at..)?.get(..length)?.iter(), |number, &byte| {
            number << 8 | usize::from(byte)
        });
        Some(if exif.starts_with(b"MM") { bytes.fold(0, add) } else { bytes.rev().fold(0, add) })
    };
    let directory = number(4, 4)?;
    let mut entries = (0..number(directory, 2)?).map(|index| directory + 2 + 12 * index);
    number(entries.find(|&entry| number(entry, 2) == Some(ORIENTATION_TAG))? + 8, 2)
}
