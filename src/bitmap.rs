//! A rectangle of one-bit pixels. `input` and `render` make these, and `panel` puts them on LEDs.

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

impl Size {
    /// How many pixels it has.
    pub fn pixels(self) -> usize {
        self.width * self.height
    }
}

/// As in `32x8`.
impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.width, self.height)
    }
}

impl Bitmap {
    /// A bitmap with no pixel set.
    pub fn new(width: usize, height: usize) -> Self {
        Self { width, height, bytes: vec![0; width.div_ceil(8) * height] }
    }

    /// Takes packed rows, and clears their padding bits, in which ffmpeg leaves stray ones.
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

    /// Its width and height.
    pub fn size(&self) -> Size {
        Size { width: self.width, height: self.height }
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
        // This is the case of a stream of frames.
        if left == 0 && top == 0 && source.size() == self.size() && self.is_blank() {
            return self.bytes.copy_from_slice(&source.bytes);
        }
        let columns = Overlap::new(left, source.width, self.width);
        let rows = Overlap::new(top, source.height, self.height);
        for y in 0..rows.length {
            let source_row = source.row(rows.in_source + y);
            let target_row = self.row_mut(rows.in_target + y);
            for x in (0..columns.length).step_by(8) {
                let within_overlap = leading_bits((columns.length - x).min(8));
                let pixels = eight_at(source_row, columns.in_source + x) & within_overlap;
                add_eight_at(target_row, columns.in_target + x, pixels);
            }
        }
    }

    /// Like [`Self::draw`], with each pixel of `source` as a `block` of this size.
    pub fn draw_enlarged(&mut self, source: &Bitmap, left: isize, top: isize, block: Size) {
        if block.pixels() == 1 {
            return self.draw(source, left, top);
        }
        let columns = Overlap::new(left, source.width * block.width, self.width);
        let rows = Overlap::new(top, source.height * block.height, self.height);
        for y in 0..rows.length {
            let source_y = (rows.in_source + y) / block.height;
            for x in 0..columns.length {
                if source.get((columns.in_source + x) / block.width, source_y) {
                    self.set(columns.in_target + x, rows.in_target + y);
                }
            }
        }
    }

    /// Clears a rectangle of this `size`, whose top left corner is `(left, top)`.
    pub fn clear(&mut self, size: Size, left: isize, top: isize) {
        let columns = Overlap::new(left, size.width, self.width);
        let rows = Overlap::new(top, size.height, self.height);
        for y in rows.in_target..rows.in_target + rows.length {
            let row = self.row_mut(y);
            for x in columns.in_target..columns.in_target + columns.length {
                row[x / 8] &= !(0x80 >> (x % 8));
            }
        }
    }

    /// Makes it a bitmap of this `size` with no pixel set, in the memory that it has.
    pub fn reset(&mut self, size: Size) {
        self.width = size.width;
        self.height = size.height;
        self.bytes.clear();
        self.bytes.resize(size.width.div_ceil(8) * size.height, 0);
    }

    /// From the first row with a set pixel to the last; `None` if there is none.
    pub fn inked_rows(&self) -> Option<Range<usize>> {
        let mut inked = (0..self.height).filter(|&y| self.row(y).iter().any(|&byte| byte != 0));
        let first = inked.next()?;
        let last = inked.next_back().unwrap_or(first);
        Some(first..last + 1)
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

/// What two bitmaps have in common along one axis, when one is drawn on the other.
struct Overlap {
    /// Where it starts in the bitmap that is drawn.
    in_source: usize,
    /// Where it starts in the bitmap that is drawn on.
    in_target: usize,
    length: usize,
}

impl Overlap {
    /// The source begins `offset` pixels into the target.
    fn new(offset: isize, source_length: usize, target_length: usize) -> Self {
        let in_source = offset.min(0).unsigned_abs();
        let in_target = offset.max(0).unsigned_abs();
        let rest_of_source = source_length.saturating_sub(in_source);
        let rest_of_target = target_length.saturating_sub(in_target);
        Self { in_source, in_target, length: rest_of_source.min(rest_of_target) }
    }
}

/// A byte whose highest `count` bits are set.
fn leading_bits(count: usize) -> u8 {
    (0xFF00_u16 >> count) as u8
}

/// The eight pixels of a packed `row` from column `x` on. They may lie in two bytes.
fn eight_at(row: &[u8], x: usize) -> u8 {
    let pair = [row[x / 8], row.get(x / 8 + 1).copied().unwrap_or(0)];
    let shifted = u16::from_be_bytes(pair) << (x % 8);
    let [high_byte, _] = shifted.to_be_bytes();
    high_byte
}

/// ORs eight `pixels` into a packed `row`, from column `x` on. They may fall into two bytes.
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
        for y in 0..self.height {
            for x in 0..self.width {
                f.write_str(if self.get(x, y) { "#" } else { "." })?;
            }
            writeln!(f)?;
        }
        Ok(())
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
                    let x = x as isize - left;
                    let y = y as isize - top;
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
