//! The limits on a file for `image`, which are checked as its headers arrive.

use crate::input::picture::MAX_WIDTH;
use crate::refusal::Refusal;

/// The largest file.
pub const MAX_BYTES: usize = 16 << 20;
const MAX_PIXELS: u64 = 25_000_000;
const MAX_FRAMES: u64 = 4096;
/// Of all frames together.
const MAX_ALL_PIXELS: u64 = 250_000_000;

pub(super) fn too_large(cause: String) -> Refusal {
    Refusal::new(libc::EFBIG, cause)
}

/// Refuses `frames` frames of this size.
pub fn check(width: usize, height: usize, frames: usize) -> Result<(), Refusal> {
    let (pixels, frames) = (width as u64 * height as u64, frames as u64);
    if pixels == 0 {
        Err(Refusal::invalid(format!(
            "the picture is {width}x{height}; it needs at least one pixel"
        )))
    } else if pixels > MAX_PIXELS || width.max(height) > MAX_WIDTH {
        Err(too_large(format!(
            "the picture is {width}x{height}; the limits are 25 million pixels, and {MAX_WIDTH} a side"
        )))
    } else if frames > MAX_FRAMES {
        Err(too_large(format!(
            "the animation has more than {MAX_FRAMES} frames, which is the limit"
        )))
    } else if pixels * frames > MAX_ALL_PIXELS {
        Err(too_large(format!(
            "{frames} frames of {width}x{height} pass the limit of 250 million pixels in all; make it smaller or shorter"
        )))
    } else {
        Ok(())
    }
}
