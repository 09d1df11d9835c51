//! A decoder for each format, from the file to frames in colour.
//!
//! Each file is named after its format. `exif` reads the tag by which a picture is turned.

pub(super) mod bmp;
mod exif;
pub(super) mod gif;
pub(super) mod jpeg;
pub(super) mod png;
pub(super) mod pnm;
pub(super) mod webp;

use std::fmt::Display;

use crate::image::canvas::Canvas;
use crate::refusal::Refusal;

/// A decoder's complaint is cut off after this many characters.
const LONGEST_COMPLAINT: usize = 120;

/// Takes each frame, with the milliseconds that the file gives it.
pub(super) type Visit<'a> = &'a mut dyn FnMut(&Canvas, u32) -> Result<(), Refusal>;

/// The refusal for a decoder's complaint. That may quote the file, so only plain ASCII is kept.
pub fn damaged(complaint: impl Display) -> Refusal {
    let complaint = complaint.to_string();
    let printable = complaint.chars().filter(|c| c.is_ascii() && !c.is_ascii_control());
    let plain: String = printable.take(LONGEST_COMPLAINT).collect();
    Refusal::invalid(format!("the picture cannot be decoded: {plain}"))
}
