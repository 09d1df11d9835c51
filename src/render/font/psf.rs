//! PC Screen Fonts, versions 1 and 2: the fonts of the Linux console.

use super::limits::{FontError, PixelBudget};
use super::{Glyph, Glyphs};
use crate::bitmap::Bitmap;

/// The first bytes of each version.
pub(super) const SIGNATURE_1: &[u8] = b"\x36\x04";
pub(super) const SIGNATURE_2: &[u8] = b"\x72\xB5\x4A\x86";

struct PsfHeader {
    /// The bytes of the header itself.
    length: usize,
    /// How many glyphs follow it.
    count: usize,
    width: usize,
    height: usize,
    table: Table,
}

/// How the file says which characters each glyph shows.
enum Table {
    Absent,
    Ucs2,
    Utf8,
}

/// The glyphs. They are trimmed to their ink, since a console's cells would
/// waste a small panel.
pub(super) fn parse(bytes: &[u8]) -> Result<Glyphs, FontError> {
    let cut_off = || FontError::Damaged("it is cut off".to_owned());
    let PsfHeader { length, count, width, height, table } = header(bytes).ok_or_else(cut_off)?;
    let mut budget = PixelBudget::default();
    budget.spend(width, height)?;
    let size = width.div_ceil(8) * height;
    let body = bytes.get(length..).ok_or_else(cut_off)?;
    let all_drawings = count.checked_mul(size).ok_or_else(cut_off)?;
    let (drawings, mut entries) = body.split_at_checked(all_drawings).ok_or_else(cut_off)?;
    let mut glyphs = Glyphs::new();
    for (index, drawing) in drawings.chunks_exact(size.max(1)).enumerate() {
        let Some(characters) = table.take_characters(index, &mut entries) else { break };
        let cell = Bitmap::from_packed(width, height, drawing.to_vec());
        let Some(glyph) = trimmed(&cell) else {
            continue;
        };
        for c in characters.chars() {
            budget.spend(glyph.width(), height)?;
            glyphs.entry(c).or_insert_with(|| Glyph::tight(glyph.clone()));
        }
    }
    Ok(glyphs)
}

fn header(bytes: &[u8]) -> Option<PsfHeader> {
    if bytes.starts_with(SIGNATURE_1) { header_1(bytes) } else { header_2(bytes) }
}

fn header_1(bytes: &[u8]) -> Option<PsfHeader> {
    let [_, _, mode, height, ..] = *bytes else { return None };
    let has_512_glyphs = mode & 0x01 != 0;
    let has_table = mode & 0x06 != 0;
    Some(PsfHeader {
        length: 4,
        count: if has_512_glyphs { 512 } else { 256 },
        width: 8,
        height: height.into(),
        table: if has_table { Table::Ucs2 } else { Table::Absent },
    })
}

/// This header is eight numbers of four bytes each.
fn header_2(bytes: &[u8]) -> Option<PsfHeader> {
    let field = |index: usize| {
        let number = bytes.get(4 * index..)?.first_chunk()?;
        Some(u32::from_le_bytes(*number) as usize)
    };
    let has_table = field(3)? & 0x01 != 0;
    Some(PsfHeader {
        length: field(2)?,
        count: field(4)?,
        height: field(6)?,
        width: field(7)?,
        table: if has_table { Table::Utf8 } else { Table::Absent },
    })
}

impl Table {
    /// The characters of glyph number `index`, whose entry is taken from the front of `entries`.
    /// `None` if no further glyph has any.
    ///
    /// An entry lists single characters, and then sequences of several. The sequences are left
    /// out, because text arrives here composed.
    fn take_characters(&self, index: usize, entries: &mut &[u8]) -> Option<String> {
        match self {
            // Without a table, a glyph's number is its code. Code pages agree only on ASCII.
            Self::Absent if index < 0x80 => Some(char::from(index as u8).to_string()),
            Self::Absent => None,
            Self::Utf8 | Self::Ucs2 if entries.is_empty() => None,
            Self::Utf8 => Some(take_utf8_entry(entries)),
            Self::Ucs2 => Some(take_ucs2_entry(entries)),
        }
    }
}

fn take_utf8_entry(entries: &mut &[u8]) -> String {
    const START_OF_SEQUENCE: u8 = 0xFE;
    const END_OF_ENTRY: u8 = 0xFF;
    let mut parts = entries.splitn(2, |&byte| byte == END_OF_ENTRY);
    let entry = parts.next().unwrap_or_default();
    *entries = parts.next().unwrap_or_default();
    let singles = entry.split(|&byte| byte == START_OF_SEQUENCE).next().unwrap_or_default();
    String::from_utf8_lossy(singles).into_owned()
}

fn take_ucs2_entry(entries: &mut &[u8]) -> String {
    const START_OF_SEQUENCE: u16 = 0xFFFE;
    const END_OF_ENTRY: u16 = 0xFFFF;
    let mut entry = Vec::new();
    while let Some((&pair, rest)) = entries.split_first_chunk() {
        *entries = rest;
        let unit = u16::from_le_bytes(pair);
        if unit == END_OF_ENTRY {
            break;
        }
        entry.push(unit);
    }
    let singles = entry.split(|&unit| unit == START_OF_SEQUENCE).next().unwrap_or_default();
    String::from_utf16_lossy(singles)
}

/// `cell` without the empty columns at its sides. `None` if it has no ink.
fn trimmed(cell: &Bitmap) -> Option<Bitmap> {
    let has_ink = |&x: &usize| (0..cell.height()).any(|y| cell.get(x, y));
    let mut inked = (0..cell.width()).filter(has_ink);
    let first = inked.next()?;
    let last = inked.next_back().unwrap_or(first);
    Some(cell.placed(last + 1 - first, cell.height(), -(first as isize), 0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn version_1_with_a_table() {
        let mut file = vec![0x36, 0x04, 0x02, 2, 0b0011_0000, 0b0001_1000];
        file.resize(4 + 2 * 256, 0);
        file.extend(b"A\0\x10\x04\xfe\xffB\0\xff\xff");
        let glyph = Glyph::tight(Bitmap::from_drawing(&["##.", ".##"]));
        assert_eq!(parse(&file), Ok(Glyphs::from([('A', glyph.clone()), ('\u{410}', glyph)])));
    }

    #[test]
    fn version_2_with_wide_glyphs() {
        let mut file: Vec<u8> = [0x864A_B572_u32, 0, 32, 1, 1, 2, 1, 10]
            .iter()
            .flat_map(|field| field.to_le_bytes())
            .collect();
        file.extend(b"\x81\x7f\xc3\xa9\xfee\xcc\x81\xff");
        assert_eq!(
            parse(&file),
            Ok(Glyphs::from([('é', Glyph::tight(Bitmap::from_drawing(&["#......#.#"])))]))
        );
        assert_eq!(parse(&file[..33]), Err(FontError::Damaged("it is cut off".to_owned())));
    }
}
