//! The format of the built-in fonts and of `--glyphs`: drawings that can be read and edited as
//! text.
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

/// Keyboards put this after an emoji, to ask for its coloured look.
const COLOUR_SELECTOR: char = '\u{fe0f}';

/// A line of a sheet.
pub struct SheetLine<'a> {
    /// Counted from 1.
    pub number: usize,
    /// At least one.
    pub words: Vec<&'a str>,
}

/// The lines that are neither blank nor a `//` comment.
pub fn lines(sheet: &str) -> impl Iterator<Item = SheetLine<'_>> {
    let all = sheet.lines().enumerate().map(|(index, line)| SheetLine {
        number: index + 1,
        words: line.split_whitespace().collect(),
    });
    all.filter(|line| line.words.first().is_some_and(|first| !first.starts_with("//")))
}

/// The characters that `heading` stands for.
pub fn characters(heading: &str) -> Vec<char> {
    match coded_character(heading) {
        Some(c) => vec![c],
        None => heading.nfc().filter(|&c| c != COLOUR_SELECTOR).collect(),
    }
}

/// The character that a heading such as `U+0020` names.
fn coded_character(heading: &str) -> Option<char> {
    let hexadecimal = heading.strip_prefix("U+")?;
    char::from_u32(u32::from_str_radix(hexadecimal, 16).ok()?)
}

/// The characters that `heading` stands for, with those of each sequence together.
fn graphemes(heading: &str) -> Vec<String> {
    let text: String = characters(heading).into_iter().collect();
    let text = without_selectors(&text);
    text.graphemes(true).map(str::to_owned).collect()
}

pub(super) fn parse(name: &str, sheet: &str) -> Result<Font, FontError> {
    let mut drawings = BTreeMap::new();
    let mut lines = lines(sheet);
    while let Some(headings) = lines.next() {
        let rows: Vec<SheetLine> = lines.by_ref().take(HEIGHT).collect();
        for row in &rows {
            check_row(row, headings.words.len())?;
        }
        if rows.len() < HEIGHT {
            return Err(mistake(&headings, format!("{} rows follow this heading", rows.len())));
        }
        for (column, heading) in headings.words.iter().enumerate() {
            let drawing: Vec<&str> = rows.iter().map(|row| row.words[column]).collect();
            let glyph = Glyph::tight(Bitmap::from_drawing(&drawing));
            for grapheme in graphemes(heading) {
                if drawings.contains_key(&grapheme) {
                    let cause =
                        format!("'{}' is drawn for the second time", grapheme.escape_debug());
                    return Err(mistake(&headings, cause));
                }
                drawings.insert(grapheme, glyph.clone());
            }
        }
    }
    Ok(font_of(name, drawings))
}

fn font_of(name: &str, mut drawings: BTreeMap<String, Glyph>) -> Font {
    // A drawing with a skin tone also serves for the other tones, unless they have their own.
    let toned: Vec<String> =
        drawings.keys().filter(|grapheme| grapheme.contains(is_skin_tone)).cloned().collect();
    for grapheme in toned {
        let glyph = drawings[&grapheme].clone();
        drawings.entry(grapheme.replace(is_skin_tone, "")).or_insert(glyph);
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

/// Checks one row of a block that has this many `columns` of drawings.
fn check_row(row: &SheetLine, columns: usize) -> Result<(), FontError> {
    for word in &row.words {
        if let Some(stray) = word.chars().find(|&c| c != '#' && c != '.') {
            return Err(mistake(row, format!("{stray:?} stands where a row of a drawing belongs")));
        }
    }
    if row.words.len() != columns {
        let cause = format!("{} drawings stand under {columns} headings", row.words.len());
        return Err(mistake(row, cause));
    }
    if row.words.iter().any(|word| word.len() > MAX_GLYPH) {
        return Err(FontError::TooLarge);
    }
    Ok(())
}

fn mistake(line: &SheetLine, cause: String) -> FontError {
    FontError::Drawing { line: line.number, cause }
}
