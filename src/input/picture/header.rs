//! Width, height and maximum value, checked before any memory is spent on them.

use super::MAX_WIDTH;
use super::magic::Format;
use super::numbers::Numbers;
use super::raster::Raster;
use crate::bitmap::Size;
use crate::refusal::Refusal;

/// Numbers too large to count stop at `u32::MAX`. Anything above this is such a number.
const LARGEST_NUMBER: u32 = u32::MAX - 1;

/// Reads the numbers between the magic number and the pixels.
#[derive(Debug)]
pub struct Header {
    format: Format,
    numbers: Numbers,
    width: Option<usize>,
    height: Option<usize>,
}

impl Header {
    pub fn new(format: Format) -> Self {
        Self { format, numbers: Numbers::default(), width: None, height: None }
    }

    /// Takes from the front of `bytes`. Once the header is whole, it gives the reader for the
    /// pixels. The picture may be no taller than `area`, if there is one.
    pub fn feed(
        &mut self,
        bytes: &mut &[u8],
        area: Option<Size>,
    ) -> Result<Option<Raster>, Refusal> {
        while let Some(number) = self.numbers.feed(bytes, LARGEST_NUMBER).map_err(not_a_number)? {
            let Some(width) = self.width else {
                self.width = Some(checked_width(number as usize)?);
                continue;
            };
            let Some(height) = self.height else {
                let height = checked_height(width, number as usize, area)?;
                if self.format.bitonal {
                    return Ok(Some(Raster::new(self.format, width, height, 1)));
                }
                self.height = Some(height);
                continue;
            };
            let maximum = checked_maximum(number)?;
            return Ok(Some(Raster::new(self.format, width, height, maximum)));
        }
        Ok(None)
    }
}

fn not_a_number(byte: u8) -> Refusal {
    Refusal::invalid(format!(
        "the picture's header has \"{}\" where a number belongs; a header looks like \"P1 32 8\"",
        byte.escape_ascii()
    ))
}

fn checked_width(width: usize) -> Result<usize, Refusal> {
    match width {
        0 => Err(Refusal::invalid("the picture's width is 0; it needs at least one pixel")),
        1..=MAX_WIDTH => Ok(width),
        _ => Err(Refusal::new(
            libc::EFBIG,
            format!("the picture is too wide; the limit is {MAX_WIDTH} pixels"),
        )),
    }
}

fn checked_height(width: usize, height: usize, area: Option<Size>) -> Result<usize, Refusal> {
    if height == 0 {
        return Err(Refusal::invalid("the picture's height is 0; it needs at least one pixel"));
    }
    let Some(area) = area else { return Ok(height) };
    let rows = area.height;
    if height > rows {
        let more = if height > LARGEST_NUMBER as usize { " or more" } else { "" };
        Err(Refusal::invalid(format!(
            "the picture is {width}x{height}{more} and the display {area}; crop or scale it to a height of {rows}"
        )))
    } else {
        Ok(height)
    }
}

fn checked_maximum(maximum: u32) -> Result<u32, Refusal> {
    match maximum {
        1..=0xFFFF => Ok(maximum),
        _ => Err(Refusal::invalid(format!(
            "the picture's maximum value is {maximum}; use 1 to 65535"
        ))),
    }
}
