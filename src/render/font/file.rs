//! Tells the formats of font files apart.

use std::borrow::Cow;
use std::io::Read;

use flate2::read::MultiGzDecoder;

use super::limits::{FontError, MAX_FONT_BYTES, MAX_GLYPH};
use super::{Extras, Font, bdf, psf, sheet};
use crate::syntax::encoding::decode_document;

impl Font {
    /// Reads a BDF or PSF font, gzipped or not.
    pub fn parse(name: &str, file: &[u8]) -> Result<Self, FontError> {
        let bytes = unpacked(file)?;
        let (spacing, glyphs) = match *bytes {
            [0x36, 0x04, ..] | [0x72, 0xB5, 0x4A, 0x86, ..] => (1, psf::parse(&bytes)?),
            [1, b'f', b'c', b'p', ..] => return Err(FontError::Foreign("PCF", "pcf2bdf")),
            [0, 1, 0, 0, ..] | [b'O', b'T', b'T', b'O', ..] => {
                return Err(FontError::Foreign("TrueType or OpenType", "otf2bdf"));
            }
            _ => (0, bdf::parse(&bytes)?),
        };
        let font = Self::measured(name.to_owned(), spacing, glyphs).ok_or(FontError::Empty)?;
        if font.height() > 2 * MAX_GLYPH { Err(FontError::TooLarge) } else { Ok(font) }
    }
}

impl Extras {
    /// Adds a font file or a sheet of drawings. Gives the rows that a font file's letters need.
    pub fn add(&mut self, file: &[u8]) -> Result<Option<usize>, FontError> {
        match Font::parse("", file) {
            Err(FontError::Unknown) => {
                self.drawn.push(sheet::parse("", &decode_document(&unpacked(file)?))?);
                Ok(None)
            }
            font => {
                let font = font?;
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
    if file.starts_with(b"\x1f\x8b") {
        let (mut reader, mut unpacked) =
            (MultiGzDecoder::new(file).take(MAX_FONT_BYTES as u64 + 1), Vec::new());
        reader.read_to_end(&mut unpacked).map_err(|error| FontError::Damaged(error.to_string()))?;
        bytes = unpacked.into();
    }
    if bytes.len() > MAX_FONT_BYTES { Err(FontError::TooLarge) } else { Ok(bytes) }
}
