//! PNG, still or animated.

use std::io::{BufRead, Seek};

use png::{BlendOp, Decoder, DisposeOp, FrameControl, Reader, Transformations};

use super::{Visit, damaged};
use crate::image::canvas::{Canvas, Colour, Disposal, Region, over};
use crate::input::image::limits;
use crate::refusal::Refusal;

/// The first column and row of each pass of an interlaced frame, and its steps across and down.
const ADAM7: [[usize; 4]; 7] = [
    [0, 0, 8, 8],
    [4, 0, 8, 8],
    [0, 4, 4, 8],
    [2, 0, 4, 4],
    [0, 2, 2, 4],
    [1, 0, 2, 2],
    [0, 1, 1, 2],
];

pub fn decode(source: impl BufRead + Seek, visit: Visit) -> Result<(), Refusal> {
    let mut decoder = Decoder::new(source);
    decoder.set_transformations(Transformations::normalize_to_color8());
    // These are packed too, and could unpack to any size.
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let mut reader = decoder.read_info().map_err(damaged)?;
    let (width, height) = reader.info().size();
    let frames = reader.info().animation_control.map_or(0, |animation| animation.num_frames);
    limits::check(width as usize, height as usize, frames as usize)?;
    let mut canvas = Canvas::new(width as usize, height as usize);
    if frames == 0 {
        return show(
            &mut reader,
            FrameControl { width, height, ..FrameControl::default() },
            &mut canvas,
            visit,
        );
    }
    // A first picture with no frame control is only for programs that cannot animate.
    let mut first = reader.info().frame_control;
    for _ in 0..frames {
        let frame =
            first.take().map_or_else(|| reader.next_frame_info().copied(), Ok).map_err(damaged)?;
        show(&mut reader, frame, &mut canvas, visit)?;
    }
    Ok(())
}

fn show(
    reader: &mut Reader<impl BufRead + Seek>,
    frame: FrameControl,
    canvas: &mut Canvas,
    visit: Visit,
) -> Result<(), Refusal> {
    let [left, top, width, height] =
        [frame.x_offset, frame.y_offset, frame.width, frame.height].map(|value| value as usize);
    let disposal = match frame.dispose_op {
        DisposeOp::None => Disposal::Keep,
        DisposeOp::Background => Disposal::Clear,
        DisposeOp::Previous => Disposal::Restore,
    };
    let (region, channels) =
        (Region { left, top, width, height }, reader.output_color_type().0.samples());
    let passes: &[_] = if reader.info().interlaced { &ADAM7 } else { &[[0, 0, 1, 1]] };
    canvas.with_frame(region, disposal, |canvas| {
        for &[x, y, across, down] in passes.iter().filter(|pass| pass[0] < width) {
            for y in (y..height).step_by(down) {
                let row = reader
                    .next_row()
                    .map_err(damaged)?
                    .ok_or_else(|| damaged("a frame has too few rows"))?;
                let pixels = canvas.row_mut(region, y).iter_mut().skip(x).step_by(across);
                for (pixel, new) in pixels.zip(row.data().chunks_exact(channels).map(colour)) {
                    *pixel = if frame.blend_op == BlendOp::Over { over(new, *pixel) } else { new };
                }
            }
        }
        let per_second = if frame.delay_den == 0 { 100 } else { frame.delay_den.into() };
        visit(canvas, 1000 * u32::from(frame.delay_num) / per_second)
    })
}

fn colour(samples: &[u8]) -> Colour {
    match *samples {
        [red, green, blue, opacity] => [red, green, blue, opacity],
        [red, green, blue] => [red, green, blue, 255],
        [grey, opacity] => [grey, grey, grey, opacity],
        _ => [samples[0], samples[0], samples[0], 255],
    }
}
