//! PBM, PGM and PPM, with their colours.

use super::damaged;
use crate::bitmap::Size;
use crate::image::canvas::Canvas;
use crate::input::image::limits;
use crate::input::picture::{Format, Header};
use crate::refusal::Refusal;

/// The picture in `file`.
pub fn decode(file: &[u8]) -> Result<Canvas, Refusal> {
    let cut_off = || damaged("it is cut off");
    let (magic, mut rest) = file.split_at_checked(2).ok_or_else(cut_off)?;
    let mut header = Header::new(Format::of(magic).ok_or_else(cut_off)?);
    let mut raster = header.feed(&mut rest, None)?.ok_or_else(cut_off)?;
    let Size { width, height } = raster.size();
    limits::check(width, height, 1)?;
    let mut pixels = Vec::with_capacity(width * height);
    let take = |[red, green, blue]: [u8; 3]| pixels.push([red, green, blue, 255]);
    let is_whole = raster.feed_colours(&mut rest, take)?;
    if is_whole { Ok(Canvas { width, height, pixels }) } else { Err(cut_off()) }
}
