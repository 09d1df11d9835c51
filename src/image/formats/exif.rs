//! The orientation tag, by which a camera says how it was held.

use crate::bitmap::Size;
use crate::image::canvas::Canvas;
use crate::image::colour::Colour;
use crate::input::image::{big_endian, little_endian};

const ORIENTATION_TAG: usize = 0x0112;

/// How the stored pixels have to be turned. The default leaves them as they are.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Orientation {
    /// The stored rows are the picture's columns.
    swaps_axes: bool,
    /// Each stored row runs backwards.
    mirrors_x: bool,
    /// The last stored row comes first.
    mirrors_y: bool,
}

impl Orientation {
    /// What the Exif data of a file says, if it has any.
    pub fn of(exif: Option<&[u8]>) -> Self {
        // Exif numbers the eight orientations from 1, which is upright.
        let tag = exif.and_then(orientation_tag).unwrap_or(1);
        Self {
            swaps_axes: matches!(tag, 5..=8),
            mirrors_x: matches!(tag, 2 | 3 | 7 | 8),
            mirrors_y: matches!(tag, 3 | 4 | 6 | 7),
        }
    }

    /// The width and height of the upright picture.
    pub fn upright_size(self, stored: Size) -> Size {
        if self.swaps_axes { Size { width: stored.height, height: stored.width } } else { stored }
    }

    /// The upright picture; `None` if `stored` is upright as it is.
    pub fn turned(self, stored: &Canvas) -> Option<Canvas> {
        if self == Self::default() {
            return None;
        }
        Some(self.upright(stored.size(), |x, y| stored.get(x, y)))
    }

    /// The upright picture. `stored` gives the pixels as the file has them, in this `size`.
    pub fn upright(self, size: Size, stored: impl Fn(usize, usize) -> Colour) -> Canvas {
        let Size { width, height } = self.upright_size(size);
        Canvas::from_fn(width, height, |x, y| {
            let (x, y) = if self.swaps_axes { (y, x) } else { (x, y) };
            let x = if self.mirrors_x { size.width - 1 - x } else { x };
            let y = if self.mirrors_y { size.height - 1 - y } else { y };
            stored(x, y)
        })
    }
}

/// Looks in the first directory of `exif`, which is laid out as a TIFF file is.
fn orientation_tag(exif: &[u8]) -> Option<usize> {
    // Some programs keep in a PNG or a WebP the heading that belongs only in a JPEG.
    let exif = exif.strip_prefix(b"Exif\0\0").unwrap_or(exif);
    let directory_start = number(exif, exif.get(4..8)?);
    let directory = exif.get(directory_start..)?;
    let count = number(exif, directory.get(..2)?);
    // An entry has two bytes of tag, six of type and length, and then its value.
    for entry in directory[2..].chunks_exact(12).take(count) {
        if number(exif, &entry[..2]) == ORIENTATION_TAG {
            return Some(number(exif, &entry[8..10]));
        }
    }
    None
}

/// Reads `bytes` in the order that `exif` announces.
fn number(exif: &[u8], bytes: &[u8]) -> usize {
    if exif.starts_with(b"MM") { big_endian(bytes) } else { little_endian(bytes) }
}
