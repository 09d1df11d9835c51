//! PBM, PGM and PPM, with their colours.

use super::canvas::{Canvas, room_for};
use super::source::{check_time, damaged};
use crate::input::image::limits;
use crate::input::picture::{Format, Header};
use crate::refusal::Refusal;

pub(super) fn decode(file: &[u8], is_late: &dyn Fn() -> bool) -> Result<Canvas, Refusal> {
    let cut_off = || damaged("it is cut off");
    let (magic, mut rest) = file.split_at_checked(2).ok_or_else(cut_off)?;
    let mut header = Header::new(Format::of(magic).ok_or_else(cut_off)?);
    let mut raster = header.feed(&mut rest, (usize::MAX, usize::MAX))?.ok_or_else(cut_off)?;
    let (width, height) = raster.size();
    limits::check(width, height, 1)?;
    let mut pixels = room_for(width * height)?;
    for mut chunk in rest.chunks(1 << 16) {
        check_time(is_late)?;
        let take = |[red, green, blue]: [u8; 3]| pixels.push([red, green, blue, 255]);
        if raster.feed_colours(&mut chunk, take)? {
            return Ok(Canvas { width, height, pixels });
        }
    }
    Err(cut_off())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_gives_up_when_it_is_late() {
        assert!(decode(b"P4 8 1\n\x55", &|| false).is_ok());
        assert!(decode(b"P4 8 1\n\x55", &|| true).is_err_and(|it| it.cause.contains("too long")));
    }
}
