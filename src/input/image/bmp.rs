//! The header of a BMP file, which says where the file ends and how its pixels are stored.

use std::ops::Range;

use super::{limits, little_endian};
use crate::refusal::Refusal;

/// The signature, the file's length and the place of the pixels come before the header proper.
const PREFACE_LENGTH: usize = 14;

/// The length of the oldest header, from OS/2. Its numbers and its colours are shorter.
const OLD_LENGTH: usize = 12;

/// The lengths of all headers that have been in use.
const KNOWN_LENGTHS: [usize; 7] = [OLD_LENGTH, 40, 52, 56, 64, 108, 124];

/// Where the masks of the channels stand, whether within a long header or after a short one.
const MASKS_START: usize = 54;

/// A header of at least this length has a fourth mask, for opacity.
const LENGTH_WITH_OPACITY_MASK: usize = 56;

/// The values of the field for compression.
const PLAIN: usize = 0;
const RUNS_OF_8_BITS: usize = 1;
const RUNS_OF_4_BITS: usize = 2;
const MASKS: usize = 3;
const MASKS_WITH_OPACITY: usize = 6;

/// A checked header.
#[derive(Debug)]
pub struct BmpHeader {
    /// In pixels.
    pub width: usize,
    /// In pixels.
    pub height: usize,
    /// Whether the first row in the file is the top one. Usually it is the bottom one.
    pub is_top_down: bool,
    /// The bits of one pixel. With 8 or fewer, a pixel is an index into the table of colours.
    pub bits: usize,
    /// Whether the pixels are stored as runs. Then `bits` is 4 or 8.
    pub is_run_length_encoded: bool,
    /// Which bits of a larger pixel are red, green, blue and opacity.
    pub masks: [u32; 4],
    /// The place of the table of colours in the file.
    pub colour_table: Range<usize>,
    /// The bytes of one colour in the table. The first three are blue, green and red.
    pub table_entry_length: usize,
    /// The place of the pixels in the file. They are the last part that matters.
    pub pixels: Range<usize>,
}

impl BmpHeader {
    /// Reads the beginning of `file`. `None` if more of it has to come first.
    pub fn parse(file: &[u8]) -> Result<Option<Self>, Refusal> {
        let Some(length) = file.get(PREFACE_LENGTH..PREFACE_LENGTH + 4) else { return Ok(None) };
        let length = little_endian(length);
        let pixels_start = little_endian(&file[10..14]);
        let header_end = length.saturating_add(PREFACE_LENGTH);
        if !KNOWN_LENGTHS.contains(&length) || pixels_start < header_end {
            return Err(Refusal::invalid("this starts with \"BM\", but has no BMP's header"));
        }
        limits::check_length(pixels_start)?;
        match file.get(..pixels_start) {
            Some(before_pixels) => Self::read_fields(before_pixels, length).map(Some),
            None => Ok(None),
        }
    }

    /// `bytes` are all that comes before the pixels, and `length` is that of the header in them.
    fn read_fields(bytes: &[u8], length: usize) -> Result<Self, Refusal> {
        let field = |start: usize, size: usize| little_endian(&bytes[start..start + size]);
        let is_old = length == OLD_LENGTH;
        let width = if is_old { field(18, 2) } else { field(18, 4) };
        let height_field = if is_old { field(20, 2) } else { field(22, 4) };
        // A negative height says that the top row comes first.
        let signed_height = height_field as i32;
        let bits = if is_old { field(24, 2) } else { field(28, 2) };
        let compression = if is_old { PLAIN } else { field(30, 4) };
        let height = signed_height.unsigned_abs() as usize;
        limits::check(width, height, 1)?;

        let masks = match (compression, bits) {
            (PLAIN, 1 | 2 | 4 | 8) | (RUNS_OF_8_BITS, 8) | (RUNS_OF_4_BITS, 4) => [0; 4],
            (PLAIN, 16) => [0x7C00, 0x03E0, 0x001F, 0],
            (PLAIN, 24 | 32) => [0x00FF_0000, 0x0000_FF00, 0x0000_00FF, 0xFF00_0000],
            (MASKS, 16 | 32) if length < LENGTH_WITH_OPACITY_MASK => read_masks(bytes, 3),
            (MASKS | MASKS_WITH_OPACITY, 16 | 32) => read_masks(bytes, 4),
            _ => {
                return Err(Refusal::invalid(format!(
                    "this BMP has {bits} bits a pixel and compression {compression}, which is not \
                     supported; save it as a PNG"
                )));
            }
        };
        let mut header = Self {
            width,
            height,
            is_top_down: signed_height < 0,
            bits,
            is_run_length_encoded: matches!(compression, RUNS_OF_8_BITS | RUNS_OF_4_BITS),
            masks,
            colour_table: PREFACE_LENGTH + length..bytes.len(),
            table_entry_length: if is_old { 3 } else { 4 },
            pixels: bytes.len()..bytes.len(),
        };
        // The lengths that a file declares are often wrong, so they are used only for run-length
        // encoded pixels, whose length cannot be worked out.
        let pixels_length = if header.is_run_length_encoded {
            let declared_length = field(34, 4);
            let file_length = field(2, 4);
            if declared_length > 0 {
                declared_length
            } else {
                file_length.saturating_sub(bytes.len())
            }
        } else {
            header.row_length() * height
        };
        header.pixels.end = bytes.len().saturating_add(pixels_length);
        limits::check_length(header.pixels.end)?;
        Ok(header)
    }

    /// The bytes of one row that is not run-length encoded. It is padded to a multiple of four.
    pub fn row_length(&self) -> usize {
        (self.width * self.bits).div_ceil(32) * 4
    }
}

/// The first `count` masks. The others are zero.
fn read_masks(bytes: &[u8], count: usize) -> [u32; 4] {
    let mut masks = [0; 4];
    let fields = bytes[MASKS_START..].chunks_exact(4).take(count);
    for (mask, field) in masks.iter_mut().zip(fields) {
        *mask = little_endian(field) as u32;
    }
    masks
}
