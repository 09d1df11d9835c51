//! Tells the formats of font files apart.

use std::io::Read;

use flate2::read::MultiGzDecoder;

use super::limits::{FontError, MAX_FONT_BYTES};
use super::{Font, bdf, psf};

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
