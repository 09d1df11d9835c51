//! Brings the lit pixels of a picture down to the size of its area.

use std::ops::Range;

use super::Room;
use crate::bitmap::{Bitmap, Size};

/// A picture is not shrunk below this many rows, if the area has them. It scrolls instead.
const FEWEST_ROWS: usize = 8;

/// Each LED stands for a rectangle of pixels. Its *share* is how many of those are lit, in
/// thousandths. This is the share if all are.
const FULL: i32 = 1000;

/// `frames` at the size at which they show in `room`. What fits already stays as it is.
pub fn to_fit(frames: Vec<Bitmap>, room: Room, is_pixel_art: bool) -> Vec<Bitmap> {
    let full = frames[0].size();
    if size_in(room, full) == full {
        return frames;
    }
    // Empty margins go first, which leaves more LEDs for the subject.
    let (mut columns, mut rows) = lit_bounds(&frames);
    if is_pixel_art && columns.len() <= room.width && rows.len() <= room.height {
        // Pixel art keeps all the margin that there is room for. A QR code needs it.
        columns = widened(columns, room.width, full.width);
        rows = widened(rows, room.height, full.height);
    }
    let size = size_in(room, Size { width: columns.len(), height: rows.len() });
    let mut fitted = Vec::new();
    for frame in frames {
        let left = -(columns.start as isize);
        let top = -(rows.start as isize);
        fitted.push(shrunk(frame.placed(columns.len(), rows.len(), left, top), size));
    }
    fitted
}

/// The size at which a picture shows in `room`. It keeps its proportions and is never enlarged.
/// It is shrunk to fit, but not below [`FEWEST_ROWS`] to fit the width. It may then be too wide.
pub fn size_in(room: Room, Size { width, height }: Size) -> Size {
    let rows_at_full_width = scaled(height, room.width, width);
    let fewest_rows = if room.may_scroll { FEWEST_ROWS } else { 1 };
    let rows = rows_at_full_width.max(fewest_rows).min(room.height).min(height);
    let columns = scaled(width, rows, height).max(1);
    // Rounding must not make it scroll for one column.
    let should_fit = rows <= rows_at_full_width || !room.may_scroll;
    let columns = if should_fit { columns.min(room.width) } else { columns };
    Size { width: columns, height: rows }
}

/// `length` times `to` divided by `from`, rounded to the nearest.
pub fn scaled(length: usize, to: usize, from: usize) -> usize {
    ((length as u64 * to as u64 + from as u64 / 2) / from as u64) as usize
}

/// The columns and the rows from the first lit pixel in any frame to the last. If nothing is lit,
/// they are all that there are.
fn lit_bounds(frames: &[Bitmap]) -> (Range<usize>, Range<usize>) {
    let width = frames[0].width();
    let height = frames[0].height();
    let mut ever_lit = Bitmap::new(width, height);
    for frame in frames {
        ever_lit.draw(frame, 0, 0);
    }
    let Some(rows) = ever_lit.inked_rows() else { return (0..width, 0..height) };
    let is_lit = |&x: &usize| rows.clone().any(|y| ever_lit.get(x, y));
    let first = (0..width).find(is_lit).unwrap_or(0);
    let last = (0..width).rfind(is_lit).unwrap_or(first);
    (first..last + 1, rows)
}

/// Grows `part` equally on both sides until it is `wanted` long. It stays within `0..whole`.
fn widened(part: Range<usize>, wanted: usize, whole: usize) -> Range<usize> {
    let length = wanted.clamp(part.len(), whole);
    let start = part.start.saturating_sub((length - part.len()) / 2).min(whole - length);
    start..start + length
}

/// An LED lights if at least half of what it stands for is lit. Nothing is dithered.
fn shrunk(frame: Bitmap, size: Size) -> Bitmap {
    if frame.size() == size {
        return frame;
    }
    let Size { width, height } = size;
    let mut shares = Vec::with_capacity(width * height);
    for y in 0..height {
        let rows = part(y, height, frame.height());
        for x in 0..width {
            shares.push(lit_share(&frame, part(x, width, frame.width()), rows.clone()));
        }
    }
    // A drawing of thin lines fills no LED by half, and would vanish. So "full" is taken to be the
    // share that the fullest tenth of the LEDs reach.
    let mut touched: Vec<i32> = shares.iter().copied().filter(|&share| share > 0).collect();
    touched.sort_unstable();
    let fullest = touched.get(touched.len() * 9 / 10).copied().unwrap_or(FULL);

    let share = |x: usize, y: usize| shares[y * width + x].min(fullest);
    Bitmap::from_fn(width, height, |x, y| {
        let own = share(x, y);
        let across = [share(x.saturating_sub(1), y), share((x + 1).min(width - 1), y)];
        let down = [share(x, y.saturating_sub(1)), share(x, (y + 1).min(height - 1))];
        let sharpened = own + standing_out(own, across) + standing_out(own, down);
        2 * sharpened >= fullest
    })
}

/// By how much an LED's share is above those of both its neighbours. It is negative if the share is
/// below both, and 0 if it lies between them. Adding this to the share keeps a thin line lit, and a
/// thin gap dark.
fn standing_out(own: i32, [one, other]: [i32; 2]) -> i32 {
    own - own.clamp(one.min(other), one.max(other))
}

/// The pixels that LED number `index` of `count` stands for, of a line of `whole` pixels.
fn part(index: usize, count: usize, whole: usize) -> Range<usize> {
    scaled(index, whole, count)..scaled(index + 1, whole, count)
}

fn lit_share(frame: &Bitmap, columns: Range<usize>, rows: Range<usize>) -> i32 {
    let all = (columns.len() * rows.len()).max(1) as u64;
    let mut lit = 0;
    for y in rows {
        lit += columns.clone().filter(|&x| frame.get(x, y)).count() as u64;
    }
    (FULL as u64 * lit).div_ceil(all) as i32
}
