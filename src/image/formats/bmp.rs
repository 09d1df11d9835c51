//! BMP: with a table of colours or without, plain or run-length encoded.

use super::damaged;
use crate::image::canvas::Canvas;
use crate::image::colour::{BLACK, CLEAR, Colour};
use crate::input::image::{BmpHeader, little_endian};
use crate::refusal::Refusal;

/// The picture in `file`.
pub fn decode(file: &[u8]) -> Result<Canvas, Refusal> {
    let cut_off = || damaged("it is cut off");
    let header = BmpHeader::parse(file)?.ok_or_else(cut_off)?;
    let pixels = file.get(header.pixels.clone()).ok_or_else(cut_off)?;
    let table = file.get(header.colour_table.clone()).unwrap_or_default();
    let mut palette = [BLACK; 256];
    for (colour, entry) in palette.iter_mut().zip(table.chunks_exact(header.table_entry_length)) {
        *colour = [entry[2], entry[1], entry[0], 255];
    }

    let canvas = Canvas::from_fn(header.width, header.height, |_, _| palette[0]);
    let mut painter = Painter { header, palette, canvas };
    if painter.header.is_run_length_encoded {
        painter.paint_runs(pixels).ok_or_else(cut_off)?;
    } else {
        painter.paint_rows(pixels);
    }
    let mut canvas = painter.canvas;
    // Many programs leave the fourth byte of every pixel at zero, and do not mean it as opacity.
    if canvas.pixels.iter().all(|colour| colour[3] == 0) {
        for colour in &mut canvas.pixels {
            colour[3] = 255;
        }
    }
    Ok(canvas)
}

struct Painter {
    header: BmpHeader,
    palette: [Colour; 256],
    canvas: Canvas,
}

impl Painter {
    fn paint_rows(&mut self, pixels: &[u8]) {
        for (y, row) in pixels.chunks_exact(self.header.row_length()).enumerate() {
            for x in 0..self.header.width {
                self.paint(x, y, self.colour_at(row, x));
            }
        }
    }

    /// Follows commands of two bytes each. What they skip keeps the table's first colour. `None` if
    /// a command is cut off.
    fn paint_runs(&mut self, mut commands: &[u8]) -> Option<()> {
        let mut x = 0;
        let mut y = 0;
        while let Some((&command, rest)) = commands.split_first_chunk() {
            commands = rest;
            match command {
                // The end of a row.
                [0, 0] => {
                    x = 0;
                    y += 1;
                }
                // The end of the picture.
                [0, 1] => break,
                // A jump.
                [0, 2] => {
                    let (&[across, down], rest) = commands.split_first_chunk()?;
                    commands = rest;
                    x += usize::from(across);
                    y += usize::from(down);
                }
                // Pixels as they are, padded to an even number of bytes.
                [0, count] => {
                    let bytes = (usize::from(count) * self.header.bits).div_ceil(8);
                    let length = bytes.next_multiple_of(2);
                    let (indices, rest) = commands.split_at_checked(length)?;
                    commands = rest;
                    for place in 0..usize::from(count) {
                        self.paint(x, y, self.colour_at(indices, place));
                        x += 1;
                    }
                }
                // One byte over and over. It holds one pixel, or two that take turns.
                [count, byte] => {
                    let pixels_in_byte = 8 / self.header.bits;
                    for place in 0..usize::from(count) {
                        self.paint(x, y, self.colour_at(&[byte], place % pixels_in_byte));
                        x += 1;
                    }
                }
            }
        }
        Some(())
    }

    /// `y` counts the rows in the order of the file. What lies beyond the picture is dropped.
    fn paint(&mut self, x: usize, y: usize, colour: Colour) {
        let BmpHeader { width, height, is_top_down, .. } = self.header;
        if x < width && y < height {
            let from_top = if is_top_down { y } else { height - 1 - y };
            self.canvas.pixels[from_top * width + x] = colour;
        }
    }

    /// The colour of pixel number `x` in `row`.
    fn colour_at(&self, row: &[u8], x: usize) -> Colour {
        let bits = self.header.bits;
        let first_byte = x * bits / 8;
        if bits <= 8 {
            // The leftmost pixel has the highest bits of a byte.
            let bits_to_its_left = x * bits % 8;
            let index = (row[first_byte] << bits_to_its_left) >> (8 - bits);
            return self.palette[usize::from(index)];
        }
        let pixel = little_endian(&row[first_byte..first_byte + bits / 8]) as u32;
        let mut colour = CLEAR;
        for (channel, mask) in colour.iter_mut().zip(self.header.masks) {
            if mask != 0 {
                *channel = (u64::from(pixel & mask) * 255 / u64::from(mask)) as u8;
            }
        }
        colour
    }
}
