//! A picture as plain P1, a row a line, with its set pixels black.

use std::ops::Range;

use crate::bitmap::{Bitmap, Size};

/// The text for each group of four pixels: a digit and a space for each.
const FOUR_PIXELS: [[u8; 8]; 16] = [
    *b"0 0 0 0 ",
    *b"0 0 0 1 ",
    *b"0 0 1 0 ",
    *b"0 0 1 1 ",
    *b"0 1 0 0 ",
    *b"0 1 0 1 ",
    *b"0 1 1 0 ",
    *b"0 1 1 1 ",
    *b"1 0 0 0 ",
    *b"1 0 0 1 ",
    *b"1 0 1 0 ",
    *b"1 0 1 1 ",
    *b"1 1 0 0 ",
    *b"1 1 0 1 ",
    *b"1 1 1 0 ",
    *b"1 1 1 1 ",
];

fn header(Size { width, height }: Size) -> String {
    format!("P1\n{width} {height}\n")
}

/// The length of the text for a picture of this size.
pub fn plain_length(size: Size) -> usize {
    header(size).len() + 2 * size.pixels()
}

/// The bytes of the text in `range`, which lies within [`plain_length`]. Only the rows that the
/// range touches are spelled, so that a large picture can be read in parts.
pub fn plain_part(picture: &Bitmap, range: Range<usize>) -> Vec<u8> {
    let mut text = header(picture.size()).into_bytes();
    let line_length = 2 * picture.width();
    let first_row = range.start.saturating_sub(text.len()) / line_length;
    let end_row = range.end.saturating_sub(text.len()).div_ceil(line_length);
    for y in first_row..end_row {
        let line_end = text.len() + line_length;
        for byte in picture.row(y) {
            text.extend_from_slice(&FOUR_PIXELS[usize::from(byte >> 4)]);
            text.extend_from_slice(&FOUR_PIXELS[usize::from(byte & 0x0F)]);
        }
        // The row's padding goes, and its last space becomes the line end.
        text.truncate(line_end);
        text[line_end - 1] = b'\n';
    }
    // `text` lacks the rows before `first_row`, so `range` lies that much earlier in it.
    let skipped_bytes = first_row * line_length;
    text.truncate(range.end - skipped_bytes);
    text.drain(..range.start - skipped_bytes);
    text
}
