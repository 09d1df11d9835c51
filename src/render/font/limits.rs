//! The limits that font files of every format share, and why one may be of no use.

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
    #[error("it is a {format} font; convert it to BDF with {converter}")]
    Foreign { format: &'static str, converter: &'static str },
    /// Past one of the limits.
    #[error(
        "it is too large; the limits are 32 MiB unpacked, 16 MiB of pixels, and glyphs of 128x128"
    )]
    TooLarge,
    /// A mistake in a sheet of drawings, with its line.
    #[error(
        "line {line}: {cause}; a glyph is a line with its character, and then 8 rows of # and ."
    )]
    Drawing { line: usize, cause: String },
    /// Nothing in it can be shown.
    #[error("it has no glyphs for Unicode, Latin-1 or ASCII")]
    Empty,
    /// Broken, with the place or the cause.
    #[error("it is damaged: {0}")]
    Damaged(String),
}

/// Counts the memory that a font's glyphs take, before it is taken.
#[derive(Default)]
pub(super) struct PixelBudget {
    spent_bytes: usize,
}

impl PixelBudget {
    /// Counts a glyph of this size, and fails if that passes a limit.
    pub fn spend(&mut self, width: usize, height: usize) -> Result<(), FontError> {
        if width.max(height) > MAX_GLYPH {
            return Err(FontError::TooLarge);
        }
        self.spent_bytes += width.div_ceil(8) * height;
        if self.spent_bytes > MAX_PIXEL_BYTES { Err(FontError::TooLarge) } else { Ok(()) }
    }
}
