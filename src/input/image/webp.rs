//! The chunks of a WebP file, which say how large it is and where its frames lie.

use super::little_endian;
use crate::bitmap::Size;

/// "RIFF", the length of all that follows, and "WEBP".
pub const FILE_HEADER_LENGTH: usize = 12;

/// A chunk's name and the length of its data.
pub const CHUNK_HEADER_LENGTH: usize = 8;

/// This many bytes of a chunk's data are enough for [`size_in_chunk`].
pub const SIZE_WITHIN: usize = 10;

/// The width and height that the `data` of a chunk gives, if its `name` is one of the three that
/// give those of a picture.
pub fn size_in_chunk(name: &[u8], data: &[u8]) -> Option<Size> {
    const FOURTEEN_BITS: usize = 0x3FFF;
    match name {
        // The canvas, after four bytes of flags.
        b"VP8X" => Some(Size {
            width: little_endian(data.get(4..7)?) + 1,
            height: little_endian(data.get(7..10)?) + 1,
        }),
        // Lossy pixels, after three bytes of flags and three of signature.
        b"VP8 " => Some(Size {
            width: little_endian(data.get(6..8)?) & FOURTEEN_BITS,
            height: little_endian(data.get(8..10)?) & FOURTEEN_BITS,
        }),
        // Lossless pixels, after one byte of signature.
        b"VP8L" => {
            let both = little_endian(data.get(1..5)?);
            let width = (both & FOURTEEN_BITS) + 1;
            let height = ((both >> 14) & FOURTEEN_BITS) + 1;
            Some(Size { width, height })
        }
        _ => None,
    }
}
