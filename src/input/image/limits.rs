//! The limits on a file for `image`, which are checked as its headers arrive.

use crate::input::picture::MAX_WIDTH;
use crate::refusal::Refusal;

/// The largest file.
pub const MAX_BYTES: usize = 16 << 20;
const MAX_PIXELS: u64 = 25_000_000;
const MAX_FRAMES: u64 = 4096;
/// The most pixels in all frames together.
const MAX_ALL_PIXELS: u64 = 250_000_000;

/// Refuses a file of this many `bytes`, if they are too many.
pub(super) fn check_length(bytes: usize) -> Result<(), Refusal> {
    if bytes > MAX_BYTES {
        return Err(Refusal::new(libc::EFBIG, "the file is too large; the limit is 16 MiB"));
    }
    Ok(())
}

/// Refuses `frames` frames of this size, if they are past a limit.
pub fn check(width: usize, height: usize, frames: usize) -> Result<(), Refusal> {
    let pixels = width as u64 * height as u64;
    let frames = frames as u64;
    if pixels == 0 {
        let cause = format!("the picture is {width}x{height}; it needs at least one pixel");
        return Err(Refusal::invalid(cause));
    }
    let cause = if pixels > MAX_PIXELS || width.max(height) > MAX_WIDTH {
        format!(
            "the picture is {width}x{height}; the limits are 25 million pixels, and {MAX_WIDTH} a side"
        )
    } else if frames > MAX_FRAMES {
        format!("the animation has more than {MAX_FRAMES} frames, which is the limit")
    } else if pixels * frames > MAX_ALL_PIXELS {
        format!(
            "{frames} frames of {width}x{height} pass the limit of 250 million pixels in all; \
             make it smaller or shorter"
        )
    } else {
        return Ok(());
    };
    Err(Refusal::new(libc::EFBIG, cause))
}
