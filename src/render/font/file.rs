//! Tells the formats of font files apart.

use std::borrow::Cow;
use std::io::Read;

use flate2::read::MultiGzDecoder;

use super::limits::{FontError, MAX_FONT_BYTES, MAX_GLYPH};
use super::{Extras, Font, bdf, psf, sheet};
use crate::syntax::encoding::decode_document;

const GZIP_SIGNATURE: &[u8] = b"\x1f\x8b";
const PCF_SIGNATURE: &[u8] = b"\x01fcp";
const TRUETYPE_SIGNATURE: &[u8] = b"\0\x01\0\0";
const OPENTYPE_SIGNATURE: &[u8] = b"OTTO";

impl Font {
    /// Reads a BDF or PSF font, gzipped or not.
    pub fn parse(name: &str, file: &[u8]) -> Result<Self, FontError> {
        let bytes = unpacked(file)?;
        if bytes.starts_with(PCF_SIGNATURE) {
            return Err(FontError::Foreign { format: "PCF", converter: "pcf2bdf" });
        }
        if bytes.starts_with(TRUETYPE_SIGNATURE) || bytes.starts_with(OPENTYPE_SIGNATURE) {
            return Err(FontError::Foreign {
                format: "TrueType or OpenType",
                converter: "otf2bdf",
            });
        }
        let is_psf = bytes.starts_with(psf::SIGNATURE_1) || bytes.starts_with(psf::SIGNATURE_2);
        let glyphs = if is_psf { psf::parse(&bytes)? } else { bdf::parse(&bytes)? };
        // The glyphs of a PSF are trimmed to their ink. Those of a BDF bring their own gaps.
        let spacing = if is_psf { 1 } else { 0 };
        let font = Self::measured(name.to_owned(), spacing, glyphs).ok_or(FontError::Empty)?;
        if font.height() > 2 * MAX_GLYPH { Err(FontError::TooLarge) } else { Ok(font) }
    }
}

impl Extras {
    /// Adds a font file or a sheet of drawings. For a font file, it gives the height of the letters
    /// in pixels. For a sheet, it gives `None`.
    pub fn add(&mut self, file: &[u8]) -> Result<Option<usize>, FontError> {
        match Font::parse("", file) {
            Err(FontError::Unknown) => {
                let text = decode_document(&unpacked(file)?);
                self.drawn.push(sheet::parse("", &text)?);
                Ok(None)
            }
            Err(error) => Err(error),
            Ok(font) => {
                // Without digits and capitals, its body would be as tall as its tallest glyph.
                let has_body = ('0'..='9').chain('A'..='Z').any(|c| font.has(c));
                let height = if has_body { font.body_height() } else { font.usual_rows.len() };
                self.fillers.push(font);
                Ok(Some(height))
            }
        }
    }
}

fn unpacked(file: &[u8]) -> Result<Cow<'_, [u8]>, FontError> {
    let mut bytes = Cow::Borrowed(file);
    if file.starts_with(GZIP_SIGNATURE) {
        // One byte past the limit is enough to tell that the font is too large.
        let mut reader = MultiGzDecoder::new(file).take(MAX_FONT_BYTES as u64 + 1);
        let mut unpacked = Vec::new();
        reader.read_to_end(&mut unpacked).map_err(|error| FontError::Damaged(error.to_string()))?;
        bytes = unpacked.into();
    }
    if bytes.len() > MAX_FONT_BYTES { Err(FontError::TooLarge) } else { Ok(bytes) }
}
