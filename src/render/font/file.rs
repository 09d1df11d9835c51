//! Tells the formats of font files apart, and sets the limits that they share.

use std::io::Read;

use flate2::read::MultiGzDecoder;

use super::{Font, bdf, psf};

/// The largest font file, also after unpacking. GNU Unifont takes a third of this.
pub const MAX_FONT_BYTES: usize = 32 << 20;

/// The greatest width or height of a glyph.
pub(super) const MAX_GLYPH: usize = 128;

/// The most memory that the pixels of a font may take. A short BDF file can ask for far more.
const MAX_PIXEL_BYTES: usize = 16 << 20;

/// Why a file is no usable font.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum FontError {
    /// Neither format.
    #[error("it is neither a BDF nor a PSF font")]
    Unknown,
    /// A format that people have, and can convert.
    #[error("it is a {0} font; convert it to BDF with {1}")]
    Foreign(&'static str, &'static str),
    /// Past one of the limits.
    #[error(
        "it is too large; the limits are 32 MiB unpacked, 16 MiB of pixels, and glyphs of 128x128"
    )]
    TooLarge,
    /// Broken, with the place or the cause.
    #[error("it is damaged: {0}")]
    Damaged(String),
}

/// Counts the memory that a font's glyphs take, before it is taken.
#[derive(Default)]
pub(super) struct Budget(usize);

impl Budget {
    pub fn spend(&mut self, width: usize, height: usize) -> Result<(), FontError> {
        if width.max(height) > MAX_GLYPH {
            return Err(FontError::TooLarge);
        }
        self.0 += width.div_ceil(8) * height;
        if self.0 > MAX_PIXEL_BYTES { Err(FontError::TooLarge) } else { Ok(()) }
    }
}

impl Font {
    /// Reads a BDF or PSF font, gzipped or not.
    pub fn parse(name: &str, file: &[u8]) -> Result<Self, FontError> {
        let mut unpacked = Vec::new();
        let mut bytes = file;
        if bytes.starts_with(b"\x1f\x8b") {
            let mut reader = MultiGzDecoder::new(bytes).take(MAX_FONT_BYTES as u64 + 1);
            reader
                .read_to_end(&mut unpacked)
                .map_err(|error| FontError::Damaged(error.to_string()))?;
            bytes = &unpacked;
        }
        let (height, spacing, glyphs) = match bytes {
            _ if bytes.len() > MAX_FONT_BYTES => return Err(FontError::TooLarge),
            [0x36, 0x04, ..] | [0x72, 0xB5, 0x4A, 0x86, ..] => {
                psf::parse(bytes).map(|(height, glyphs)| (height, 1, glyphs))?
            }
            [1, b'f', b'c', b'p', ..] => return Err(FontError::Foreign("PCF", "pcf2bdf")),
            [0, 1, 0, 0, ..] | [b'O', b'T', b'T', b'O', ..] => {
                return Err(FontError::Foreign("TrueType or OpenType", "otf2bdf"));
            }
            _ => bdf::parse(bytes).map(|(height, glyphs)| (height, 0, glyphs))?,
        };
        if glyphs.is_empty() || height == 0 {
            return Err(FontError::Damaged("it has no glyphs".to_owned()));
        }
        Ok(Self::new(name.to_owned(), height, spacing, glyphs))
    }
}
