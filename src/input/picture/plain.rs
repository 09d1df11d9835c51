//! A picture as plain P1, a row a line, with its set pixels black.

use std::ops::Range;

use crate::bitmap::Bitmap;

/// Each value of four pixels, spelled out.
const NIBBLES: [[u8; 8]; 16] = {
    let (mut nibbles, mut place) = ([[b' '; 8]; 16], 0);
    while place < 64 {
        nibbles[place / 4][place % 4 * 2] = b'0' + ((place / 4) >> (3 - place % 4) & 1) as u8;
        place += 1;
    }
    nibbles
};

fn header((width, height): (usize, usize)) -> String {
    format!("P1\n{width} {height}\n")
}

/// Its length for a picture of this size.
pub fn plain_length(size @ (width, height): (usize, usize)) -> usize {
    header(size).len() + 2 * width * height
}

/// The bytes in `range`, which lies within [`plain_length`]. Only the rows that it touches are spelled.
pub fn plain_part(picture: &Bitmap, range: Range<usize>) -> Vec<u8> {
    let (header, line) = (header((picture.width(), picture.height())), 2 * picture.width());
    let [start, end] = [range.start, range.end].map(|place| place.saturating_sub(header.len()));
    let (mut text, skipped) = (header.into_bytes(), start / line);
    for y in skipped..end.div_ceil(line) {
        let line_end = text.len() + line;
        for byte in picture.row(y) {
            text.extend_from_slice(&NIBBLES[usize::from(byte >> 4)]);
            text.extend_from_slice(&NIBBLES[usize::from(byte & 15)]);
        }
        text.truncate(line_end);
        text[line_end - 1] = b'\n';
    }
    text.truncate(range.end - skipped * line);
    text.drain(..range.start - skipped * line);
    text
}
