//! Brings a picture down to the size of its area.

use super::survey::Survey;
use crate::bitmap::Bitmap;

/// A picture is not shrunk below this many rows, if the area has them. It scrolls instead.
const FEWEST_ROWS: usize = 8;

/// A larger frame is sampled, since a few LEDs cannot show more.
const ENOUGH_PIXELS: usize = 500_000;

/// How the frames of one picture are brought to size.
pub(super) struct Fit {
    /// One pixel in this many is looked at, in each direction.
    pub step: usize,
    area: (usize, usize),
    size: (usize, usize),
    is_pixel_art: bool,
}

impl Fit {
    pub fn new(survey: &Survey, area: (usize, usize)) -> Self {
        let (width, height) = survey.size;
        let size = shrunk(survey.size, area);
        let factor = if size == survey.size { 1 } else { survey.enlargement() };
        if factor > 1 {
            let original = (width / factor, height / factor);
            return Self { step: factor, area, size: shrunk(original, area), is_pixel_art: true };
        }
        let step = (width * height / ENOUGH_PIXELS)
            .isqrt()
            .min(height / size.1 / 4)
            .min(width / size.0 / 4)
            .max(1);
        Self { step, area, size, is_pixel_art: false }
    }

    /// One frame of an animation.
    pub fn frame(&self, mask: Bitmap) -> Bitmap {
        if (mask.width(), mask.height()) == self.size { mask } else { shrink(&mask, self.size) }
    }

    /// A picture that stands alone. Pixel art, such as a QR code, loses some of its margin if that
    /// lets it stay exact.
    pub fn still(&self, mask: Bitmap) -> Bitmap {
        let (width, height) = (mask.width().min(self.area.0), mask.height().min(self.area.1));
        let margin = |whole: usize, kept: usize| -(((whole - kept) / 2) as isize);
        let trimmed =
            mask.placed(width, height, margin(mask.width(), width), margin(mask.height(), height));
        let lit =
            |pixels: &Bitmap| pixels.bytes().iter().map(|byte| byte.count_ones()).sum::<u32>();
        let would_shrink = (mask.width(), mask.height()) != self.size;
        if self.is_pixel_art && would_shrink && lit(&trimmed) == lit(&mask) {
            trimmed
        } else {
            self.frame(mask)
        }
    }
}

/// The size at which a picture shows in `area`.
fn shrunk((width, height): (usize, usize), area: (usize, usize)) -> (usize, usize) {
    let scaled = |length: usize, to: usize, from: usize| {
        ((length as u64 * to as u64 + from as u64 / 2) / from as u64) as usize
    };
    let rows_at_full_width = scaled(height, area.0, width);
    let rows = rows_at_full_width.max(FEWEST_ROWS).min(area.1).min(height);
    let columns = scaled(width, rows, height).max(1);
    // Rounding must not make it scroll for one column.
    (if rows <= rows_at_full_width && width > area.0 { columns.min(area.0) } else { columns }, rows)
}

/// An LED lights if at least half of what it stands for is lit. Nothing is dithered. A drawing of
/// thin lines would vanish by that rule, so the half is of what the fullest LEDs stand for.
fn shrink(mask: &Bitmap, (width, height): (usize, usize)) -> Bitmap {
    let part = |index: usize, count: usize, whole: usize| {
        let edge = |index: usize| {
            ((index as u64 * whole as u64 + count as u64 / 2) / count as u64) as usize
        };
        edge(index)..edge(index + 1)
    };
    let share = |x, y| {
        let (columns, rows) = (part(x, width, mask.width()), part(y, height, mask.height()));
        let lit: usize =
            rows.clone().map(|y| columns.clone().filter(|&x| mask.get(x, y)).count()).sum();
        (255 * lit as u64).div_ceil((columns.len() * rows.len()).max(1) as u64) as u8
    };
    let shares = Vec::from_iter((0..height).flat_map(|y| (0..width).map(move |x| share(x, y))));
    let mut touched = Vec::from_iter(shares.iter().copied().filter(|&share| share > 0));
    touched.sort_unstable();
    let fullest = touched.get(touched.len() * 9 / 10).copied().unwrap_or(u8::MAX);
    Bitmap::from_fn(width, height, |x, y| shares[y * width + x] >= fullest.div_ceil(2))
}
