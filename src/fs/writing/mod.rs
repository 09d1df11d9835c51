//! What a write goes through, from its bytes to the display.
//!
//! `large_writes` sees every write first. In a register or a setting, each write stands alone and
//! goes to `values`. In a content file, writes form a `stream`, whose `sink` gathers `lines`, PBM
//! pictures (`picture_sink`) or an image file (`image_sink`). `number_sink` makes lines of values,
//! and `icon_sink` takes a line or an image. An image then waits for the `decoder`.
//! `clearing` has what an empty line does.

mod clearing;
pub mod decoder;
pub mod icon_sink;
pub mod image_sink;
pub mod large_writes;
pub mod lines;
mod number_sink;
pub mod picture_sink;
pub mod sink;
pub mod stream;
pub mod values;

use crate::device::Delivery;
use crate::input::image::ImageFile;

/// What is still to do for a write that has been accepted. Its reply waits until that is done.
#[must_use]
pub enum Remaining {
    Nothing,
    /// The bus has yet to send the update with this number.
    Update(u64),
    /// The write has completed a file, which has yet to be decoded and shown.
    Decoding(ImageFile),
}

impl From<Delivery> for Remaining {
    fn from(delivery: Delivery) -> Self {
        match delivery {
            Delivery::Done => Self::Nothing,
            Delivery::Pending(number) => Self::Update(number),
        }
    }
}

/// An image file has to be decoded once it is whole.
impl From<Option<ImageFile>> for Remaining {
    fn from(whole_file: Option<ImageFile>) -> Self {
        match whole_file {
            Some(file) => Self::Decoding(file),
            None => Self::Nothing,
        }
    }
}
