//! The format of the built-in fonts and of `--glyphs`: drawings that can be read and edited as text.
//!
//! A block is a line of headings and eight lines of `#` and `.`, in columns split by spaces. A
//! heading lists the characters that share the glyph below it, or is one code such as `U+0020`.
//! What reads as one character counts as one, such as a flag or a keycap.

use std::collections::BTreeMap;

use unicode_normalization::UnicodeNormalization;
use unicode_segmentation::UnicodeSegmentation;

use super::limits::{FontError, MAX_GLYPH};
use super::{Font, Glyph, Glyphs};
use crate::bitmap::Bitmap;
use crate::render::unicode::emoji::{is_skin_tone, without_selectors};

pub(super) const HEIGHT: usize = 8;

/// Capitals stand on the last row but one.
const BASELINE: isize = 7;

/// The number and the words of each line that is neither blank nor a `//` comment.
pub fn lines(sheet: &str) -> impl Iterator<Item = (usize, Vec<&str>)> {
    let lines = (1..).zip(sheet.lines()).filter(|(_, line)| !line.trim_start().starts_with("//"));
    let words = lines.map(|(number, line)| (number, Vec::from_iter(line.split_whitespace())));
    words.filter(|(_, words)| !words.is_empty())
}

/// The characters that `heading` stands for.
pub fn characters(heading: &str) -> Vec<char> {
    let code = heading.strip_prefix("U+").and_then(|hex| u32::from_str_radix(hex, 16).ok());
    code.and_then(char::from_u32)
        .map_or_else(|| heading.nfc().filter(|&c| c != '\u{fe0f}').collect(), |c| vec![c])
}

/// The same, with the characters of each sequence together.
fn graphemes(heading: &str) -> Vec<String> {
    let text = without_selectors(&String::from_iter(characters(heading)));
    text.graphemes(true).map(str::to_owned).collect()
}

pub(super) fn parse(name: &str, sheet: &str) -> Result<Font, FontError> {
    let mut drawings = BTreeMap::new();
    let mut lines = lines(sheet);
    while let Some((number, headings)) = lines.next() {
        let rows = Vec::from_iter(lines.by_ref().take(HEIGHT));
        rows.iter().try_for_each(|(number, row)| check_row(*number, row, headings.len()))?;
        if rows.len() < HEIGHT {
            return Err(FontError::Drawing(
                number,
                format!("{} rows follow this heading", rows.len()),
            ));
        }
        for (column, heading) in headings.into_iter().enumerate() {
            let drawing = Vec::from_iter(rows.iter().map(|(_, row)| row[column]));
            let glyph = Glyph::tight(Bitmap::from_drawing(&drawing));
            for grapheme in graphemes(heading) {
                if drawings.insert(grapheme.clone(), glyph.clone()).is_some() {
                    return Err(FontError::Drawing(
                        number,
                        format!("'{}' is drawn for the second time", grapheme.escape_debug()),
                    ));
                }
            }
        }
    }
    Ok(font_of(name, drawings))
}

fn font_of(name: &str, mut drawings: BTreeMap<String, Glyph>) -> Font {
    // A drawing with a skin tone also serves for the other tones, unless they have their own.
    let toned = drawings.iter().filter(|(grapheme, _)| grapheme.contains(is_skin_tone));
    let untoned =
        toned.map(|(grapheme, glyph)| (grapheme.replace(is_skin_tone, ""), glyph.clone()));
    for (grapheme, glyph) in Vec::from_iter(untoned) {
        drawings.entry(grapheme).or_insert(glyph);
    }
    let mut glyphs = Glyphs::new();
    let mut sequences = BTreeMap::new();
    for (grapheme, glyph) in drawings {
        match grapheme.parse::<char>() {
            Ok(c) => glyphs.insert(c, glyph),
            Err(_) => sequences.insert(grapheme, glyph),
        };
    }
    let mut font = Font::new(name.to_owned(), HEIGHT, 1, glyphs);
    font.baseline = BASELINE;
    font.sequences = sequences;
    font
}

fn check_row(number: usize, row: &[&str], columns: usize) -> Result<(), FontError> {
    let cause = match row.iter().flat_map(|word| word.chars()).find(|c| !"#.".contains(*c)) {
        Some(stray) => format!("{stray:?} stands where a row of a drawing belongs"),
        None if row.len() != columns => {
            format!("{} drawings stand under {columns} headings", row.len())
        }
        None if row.iter().any(|word| word.len() > MAX_GLYPH) => return Err(FontError::TooLarge),
        None => return Ok(()),
    };
    Err(FontError::Drawing(number, cause))
}
