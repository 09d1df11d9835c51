//! A rectangle of one-bit pixels: the currency between input, render and panel.

use std::fmt;
use std::ops::Range;

/// Pixels packed as in a raw PBM: rows from the top, the leftmost pixel in bit 7, each row
/// padded with zeros to a whole byte.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Bitmap {
    width: usize,
    height: usize,
    bytes: Vec<u8>,
}

/// A width and a height, in pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub width: usize,
    pub height: usize,
}

impl Bitmap {
    /// A bitmap with no pixel set.
    pub fn new(width: usize, height: usize) -> Self {
        Self { width, height, bytes: vec![0; width.div_ceil(8) * height] }
    }

    /// Takes packed rows, whatever their padding bits hold: ffmpeg leaves litter there.
    ///
    /// # Panics
    /// If `bytes` is not `height` rows long.
    pub fn from_packed(width: usize, height: usize, mut bytes: Vec<u8>) -> Self {
        let stride = width.div_ceil(8);
        assert_eq!(bytes.len(), stride * height);
        if width % 8 != 0 {
            for row in bytes.chunks_exact_mut(stride) {
                row[stride - 1] &= leading_bits(width % 8);
            }
        }
        Self { width, height, bytes }
    }

    /// Asks `pixel` for each `(x, y)`.
    pub fn from_fn(width: usize, height: usize, pixel: impl Fn(usize, usize) -> bool) -> Self {
        let mut bitmap = Self::new(width, height);
        for y in 0..height {
            for x in (0..width).filter(|&x| pixel(x, y)) {
                bitmap.set(x, y);
            }
        }
        bitmap
    }

    /// Reads a drawing, in which `#` is a set pixel.
    pub fn from_drawing(rows: &[&str]) -> Self {
        let width = rows.iter().map(|row| row.len()).max().unwrap_or(0);
        Self::from_fn(width, rows.len(), |x, y| rows[y].as_bytes().get(x) == Some(&b'#'))
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.height
    }

    /// Row `y`, packed.
    pub fn row(&self, y: usize) -> &[u8] {
        let stride = self.width.div_ceil(8);
        &self.bytes[y * stride..][..stride]
    }

    fn row_mut(&mut self, y: usize) -> &mut [u8] {
        let stride = self.width.div_ceil(8);
        &mut self.bytes[y * stride..][..stride]
    }

    /// Whether the pixel is set.
    pub fn get(&self, x: usize, y: usize) -> bool {
        self.row(y)[x / 8] & (0x80 >> (x % 8)) != 0
    }

    /// Sets the pixel.
    pub fn set(&mut self, x: usize, y: usize) {
        self.row_mut(y)[x / 8] |= 0x80 >> (x % 8);
    }

    /// The same picture with every pixel flipped.
    pub fn inverted(&self) -> Self {
        Self::from_packed(self.width, self.height, self.bytes.iter().map(|byte| !byte).collect())
    }

    /// Adds the set pixels of `source`, whose top left corner goes to `(left, top)`. The cost
    /// is that of the overlap, however large `source` is.
    pub fn draw(&mut self, source: &Bitmap, left: isize, top: isize) {
        let (from_x, to_x, columns) = overlap(left, source.width, self.width);
        let (from_y, to_y, rows) = overlap(top, source.height, self.height);
        for y in 0..rows {
            let (from, to) = (source.row(from_y + y), self.row_mut(to_y + y));
            for x in (0..columns).step_by(8) {
                let pixels = eight_at(from, from_x + x) & leading_bits((columns - x).min(8));
                add_eight_at(to, to_x + x, pixels);
            }
        }
    }

    /// Like [`Self::draw`], but what `source` covers is replaced.
    pub fn paste(&mut self, source: &Bitmap, left: isize, top: isize) {
        let covered = Self::new(source.width, source.height).inverted();
        let covered = covered.placed(self.width, self.height, left, top);
        self.bytes.iter_mut().zip(covered.bytes).for_each(|(byte, mask)| *byte &= !mask);
        self.draw(source, left, top);
    }

    /// Each pixel as a block of `across` by `down`.
    pub fn enlarged(&self, (across, down): (usize, usize)) -> Self {
        Self::from_fn(self.width * across, self.height * down, |x, y| {
            self.get(x / across, y / down)
        })
    }

    /// From the first row with a set pixel to the last; `None` if there is none.
    pub fn inked_rows(&self) -> Option<Range<usize>> {
        let mut inked = (0..self.height).filter(|&y| self.row(y).iter().any(|&byte| byte != 0));
        let first = inked.next()?;
        Some(first..inked.next_back().unwrap_or(first) + 1)
    }

    /// Whether no pixel is set.
    pub fn is_blank(&self) -> bool {
        self.bytes.iter().all(|&byte| byte == 0)
    }

    /// All rows, packed.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// A new bitmap of the given size with this one drawn at `(left, top)`.
    pub fn placed(&self, width: usize, height: usize, left: isize, top: isize) -> Self {
        let mut canvas = Self::new(width, height);
        canvas.draw(self, left, top);
        canvas
    }
}

/// Along one axis: where the common part starts in the source and in the target, and its length.
fn overlap(offset: isize, source: usize, target: usize) -> (usize, usize, usize) {
    let (from, to) = (offset.min(0).unsigned_abs(), offset.max(0).unsigned_abs());
    (from, to, source.saturating_sub(from).min(target.saturating_sub(to)))
}

fn leading_bits(count: usize) -> u8 {
    (0xFF00_u16 >> count) as u8
}

fn eight_at(row: &[u8], x: usize) -> u8 {
    let pair = [row[x / 8], row.get(x / 8 + 1).copied().unwrap_or(0)];
    (u16::from_be_bytes(pair) << (x % 8)).to_be_bytes()[0]
}

fn add_eight_at(row: &mut [u8], x: usize, pixels: u8) {
    let [first, second] = (u16::from_be_bytes([pixels, 0]) >> (x % 8)).to_be_bytes();
    row[x / 8] |= first;
    if second != 0 {
        row[x / 8 + 1] |= second;
    }
}

/// A line of `#` and `.` for each row.
impl fmt::Display for Bitmap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (0..self.height).try_for_each(|y| {
            let row: String =
                (0..self.width).map(|x| if self.get(x, y) { '#' } else { '.' }).collect();
            writeln!(f, "{row}")
        })
    }
}

impl fmt::Debug for Bitmap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn drawing_clips_at_every_offset() {
        let source = Bitmap::from_fn(19, 3, |x, y| (x * 7 + y * 3) % 5 < 2);
        for left in -21..15 {
            for top in -4..4 {
                let expected = Bitmap::from_fn(13, 2, |x, y| {
                    let (x, y) = (x as isize - left, y as isize - top);
                    (0..19).contains(&x) && (0..3).contains(&y) && (x * 7 + y * 3) % 5 < 2
                });
                assert_eq!(source.placed(13, 2, left, top), expected, "at {left}, {top}");
            }
        }
    }

    #[test]
    fn padding_bits_are_no_pixels() {
        let bitmap = Bitmap::from_packed(3, 1, vec![0b1011_1111]);
        assert_eq!(bitmap, Bitmap::from_drawing(&["#.#"]));
        assert_eq!(bitmap.inverted(), Bitmap::from_drawing(&[".#."]));
    }
}
