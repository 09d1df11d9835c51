//! PNG, still or animated, turned as its orientation tag says.

use std::io::Cursor;

use png::{BlendOp, Decoder, DisposeOp, FrameControl, Transformations};

use super::exif::Orientation;
use super::{Visit, damaged};
use crate::image::canvas::{Canvas, Disposal, Region};
use crate::image::colour::{Colour, over};
use crate::input::image::{big_endian, limits};
use crate::refusal::Refusal;

type PngReader<'a> = png::Reader<Cursor<&'a [u8]>>;

/// Some of a frame's pixels: from which column and row on, and in which steps.
#[derive(Clone, Copy)]
struct Pass {
    left: usize,
    top: usize,
    across: usize,
    down: usize,
}

const WHOLE_FRAME: [Pass; 1] = [Pass { left: 0, top: 0, across: 1, down: 1 }];

const INTERLACED: [Pass; 7] = [
    Pass { left: 0, top: 0, across: 8, down: 8 },
    Pass { left: 4, top: 0, across: 8, down: 8 },
    Pass { left: 0, top: 4, across: 4, down: 8 },
    Pass { left: 2, top: 0, across: 4, down: 4 },
    Pass { left: 0, top: 2, across: 2, down: 4 },
    Pass { left: 1, top: 0, across: 2, down: 2 },
    Pass { left: 0, top: 1, across: 1, down: 2 },
];

/// Hands each frame of `file` to `visit`.
pub fn decode(file: &[u8], visit: Visit) -> Result<(), Refusal> {
    let orientation = Orientation::of(exif(file));
    decode_as_stored(file, &mut |stored, delay_ms| {
        visit(orientation.turned(stored).as_ref().unwrap_or(stored), delay_ms)
    })
}

/// The contents of the `eXIf` chunk. It may follow the pixels, where the decoder finds it too late.
fn exif(file: &[u8]) -> Option<&[u8]> {
    // After the signature, each chunk is its length, its name, its data and a checksum.
    let mut rest = file.get(8..)?;
    loop {
        let length = big_endian(rest.get(..4)?);
        let (data, after_data) = rest.get(8..)?.split_at_checked(length)?;
        if &rest[4..8] == b"eXIf" {
            return Some(data);
        }
        rest = after_data.get(4..)?;
    }
}

fn decode_as_stored(file: &[u8], visit: Visit) -> Result<(), Refusal> {
    let mut decoder = Decoder::new(Cursor::new(file));
    decoder.set_transformations(Transformations::normalize_to_color8());
    // Text and colour profiles are compressed too, and could unpack to any size.
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let mut reader = decoder.read_info().map_err(damaged)?;
    let (width, height) = reader.info().size();
    let frames = match reader.info().animation_control {
        Some(animation) => animation.num_frames,
        None => 0,
    };
    limits::check(width as usize, height as usize, frames as usize)?;
    let mut canvas = Canvas::new(width as usize, height as usize);
    if frames == 0 {
        let whole = FrameControl { width, height, ..FrameControl::default() };
        return show(&mut reader, whole, &mut canvas, visit);
    }
    // The file's main picture is the first frame only if it has a frame control. Otherwise it is a
    // still for programs that cannot animate, and `next_frame_info` skips it.
    let mut first = reader.info().frame_control;
    for _ in 0..frames {
        let frame = match first.take() {
            Some(frame) => frame,
            None => *reader.next_frame_info().map_err(damaged)?,
        };
        show(&mut reader, frame, &mut canvas, visit)?;
    }
    Ok(())
}

fn show(
    reader: &mut PngReader,
    frame: FrameControl,
    canvas: &mut Canvas,
    visit: Visit,
) -> Result<(), Refusal> {
    let region = Region {
        left: frame.x_offset as usize,
        top: frame.y_offset as usize,
        width: frame.width as usize,
        height: frame.height as usize,
    };
    let disposal = match frame.dispose_op {
        DisposeOp::None => Disposal::Keep,
        DisposeOp::Background => Disposal::Clear,
        DisposeOp::Previous => Disposal::Restore,
    };
    // The delay is a fraction of seconds. By the standard, a denominator of 0 means 100.
    let per_second = if frame.delay_den == 0 { 100 } else { frame.delay_den.into() };
    let delay_ms = 1000 * u32::from(frame.delay_num) / per_second;
    canvas.with_frame(region, disposal, |canvas| {
        draw(reader, region, frame.blend_op, canvas)?;
        visit(canvas, delay_ms)
    })
}

fn draw(
    reader: &mut PngReader,
    region: Region,
    blend: BlendOp,
    canvas: &mut Canvas,
) -> Result<(), Refusal> {
    let (colour_type, _depth) = reader.output_color_type();
    let passes: &[Pass] = if reader.info().interlaced { &INTERLACED } else { &WHOLE_FRAME };
    for pass in passes.iter().filter(|pass| pass.left < region.width) {
        for y in (pass.top..region.height).step_by(pass.down) {
            let Some(row) = reader.next_row().map_err(damaged)? else {
                return Err(damaged("a frame has too few rows"));
            };
            let colours = row.data().chunks_exact(colour_type.samples()).map(colour);
            let pixels = canvas.row_mut(region, y).iter_mut().skip(pass.left).step_by(pass.across);
            for (pixel, new) in pixels.zip(colours) {
                *pixel = if blend == BlendOp::Over { over(new, *pixel) } else { new };
            }
        }
    }
    Ok(())
}

fn colour(samples: &[u8]) -> Colour {
    match *samples {
        [red, green, blue, opacity] => [red, green, blue, opacity],
        [red, green, blue] => [red, green, blue, 255],
        [grey, opacity] => [grey, grey, grey, opacity],
        _ => [samples[0], samples[0], samples[0], 255],
    }
}
