//! GIF, put together as a browser does it.

use std::io::Read;

use gif::{ColorOutput, DecodeOptions, Decoder, DisposalMethod};

use super::{Visit, damaged};
use crate::image::canvas::{CLEAR, Canvas, Colour, Disposal, Region, over};
use crate::input::image::limits;
use crate::refusal::Refusal;

/// The first row and the step of each pass of an interlaced frame.
const INTERLACED: [(usize, usize); 4] = [(0, 8), (4, 8), (2, 4), (1, 2)];

pub fn decode(source: impl Read, visit: Visit) -> Result<(), Refusal> {
    let mut options = DecodeOptions::new();
    options.set_color_output(ColorOutput::Indexed);
    let mut decoder = options.read_info(source).map_err(damaged)?;
    let (screen, mut canvas) =
        ((usize::from(decoder.width()), usize::from(decoder.height())), None);
    while let Some(frame) = decoder.next_frame_info().map_err(damaged)?.cloned() {
        let [left, top, width, height] =
            [frame.left, frame.top, frame.width, frame.height].map(usize::from);
        let is_backdrop = canvas.is_none() && frame.transparent.is_none();
        let canvas = match &mut canvas {
            Some(canvas) => canvas,
            // The first frame enlarges a screen that is too small for it.
            None => {
                let (width, height) = (screen.0.max(width), screen.1.max(height));
                limits::check(width, height, 1)?;
                canvas.insert(Canvas::new(width, height))
            }
        };
        let disposal = match frame.dispose {
            DisposalMethod::Any | DisposalMethod::Keep => Disposal::Keep,
            DisposalMethod::Background => Disposal::Clear,
            // The format does not say what comes before the first frame. Pillow keeps an opaque one.
            DisposalMethod::Previous if is_backdrop => Disposal::Keep,
            DisposalMethod::Previous => Disposal::Restore,
        };
        let region = Region { left, top, width, height };
        canvas.with_frame(region, disposal, |canvas| {
            let palette = palette(decoder.palette().map_err(damaged)?, frame.transparent);
            let passes: &[_] = if frame.interlaced { &INTERLACED } else { &[(0, 1)] };
            for y in passes.iter().flat_map(|&(first, step)| (first..height).step_by(step)) {
                draw_row(&mut decoder, width, &palette, canvas.row_mut(region, y))?;
            }
            visit(canvas, 10 * u32::from(frame.delay))
        })?;
    }
    Ok(())
}

/// An index that the file's table lacks draws nothing.
fn palette(table: &[u8], transparent: Option<u8>) -> [Colour; 256] {
    std::array::from_fn(|index| match table.get(3 * index..3 * index + 3) {
        Some(&[red, green, blue]) if transparent != Some(index as u8) => [red, green, blue, 255],
        _ => CLEAR,
    })
}

fn draw_row(
    decoder: &mut Decoder<impl Read>,
    width: usize,
    palette: &[Colour; 256],
    row: &mut [Colour],
) -> Result<(), Refusal> {
    let mut indices = vec![0; width];
    if width > 0 && !decoder.fill_buffer(&mut indices).map_err(damaged)? {
        return Err(damaged("a frame has too few pixels"));
    }
    row.iter_mut()
        .zip(indices)
        .for_each(|(pixel, index)| *pixel = over(palette[usize::from(index)], *pixel));
    Ok(())
}
