//! PC Screen Fonts, versions 1 and 2: the fonts of the Linux console.

use super::limits::{Budget, FontError};
use super::{Glyph, Glyphs};
use crate::bitmap::Bitmap;

struct PsfHeader {
    length: usize,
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
    let mut budget = Budget::default();
    budget.spend(width, height)?;
    let size = width.div_ceil(8) * height;
    let body = bytes.get(length..).and_then(|body| body.split_at_checked(count.checked_mul(size)?));
    let (drawings, entries) = body.ok_or_else(cut_off)?;
    let mut glyphs = Glyphs::new();
    for (drawing, characters) in drawings.chunks_exact(size.max(1)).zip(table.characters(entries)) {
        let Some(glyph) = trimmed(&Bitmap::from_packed(width, height, drawing.to_vec())) else {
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
    if let [0x36, 0x04, mode, height, ..] = *bytes {
        let count = if mode & 0x01 != 0 { 512 } else { 256 };
        let table = if mode & 0x06 != 0 { Table::Ucs2 } else { Table::Absent };
        return Some(PsfHeader { length: 4, count, width: 8, height: height.into(), table });
    }
    let field =
        |index: usize| Some(u32::from_le_bytes(*bytes.get(4 * index..)?.first_chunk()?) as usize);
    let table = if field(3)? & 0x01 != 0 { Table::Utf8 } else { Table::Absent };
    Some(PsfHeader {
        length: field(2)?,
        count: field(4)?,
        height: field(6)?,
        width: field(7)?,
        table,
    })
}

impl Table {
    /// The characters of each glyph in turn. An entry's sequences of several characters, which
    /// follow its single ones, are left out: text arrives here composed.
    fn characters(self, entries: &[u8]) -> Box<dyn Iterator<Item = String> + '_> {
        match self {
            // Code pages agree on nothing beyond ASCII.
            Self::Absent => Box::new((0..0x80).map(|code| char::from(code).to_string())),
            Self::Utf8 => Box::new(entries.split(|&byte| byte == 0xFF).map(|entry| {
                String::from_utf8_lossy(
                    entry.split(|&byte| byte == 0xFE).next().unwrap_or_default(),
                )
                .into_owned()
            })),
            Self::Ucs2 => {
                let mut units =
                    entries.chunks_exact(2).map(|pair| u16::from_le_bytes([pair[0], pair[1]]));
                Box::new(std::iter::repeat_with(move || {
                    let entry: Vec<u16> =
                        units.by_ref().take_while(|&unit| unit != 0xFFFF).collect();
                    String::from_utf16_lossy(
                        entry.split(|&unit| unit == 0xFFFE).next().unwrap_or_default(),
                    )
                }))
            }
        }
    }
}

fn trimmed(cell: &Bitmap) -> Option<Bitmap> {
    let mut inked = (0..cell.width()).filter(|&x| (0..cell.height()).any(|y| cell.get(x, y)));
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
