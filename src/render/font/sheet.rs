//! The format of the built-in fonts, which are drawings that can be read and edited as text.
//!
//! A block is a line of headings and eight lines of `#` and `.`, in columns split by spaces. A
//! heading lists the characters that share the glyph below it, or is one code such as `U+0020`.

use super::{Font, Glyphs};
use crate::bitmap::Bitmap;

const HEIGHT: usize = 8;

/// The words of each line that is neither blank nor a `//` comment.
pub fn lines(sheet: &str) -> impl Iterator<Item = Vec<&str>> {
    let lines = sheet.lines().filter(|line| !line.starts_with("//"));
    lines
        .map(|line| line.split_ascii_whitespace().collect::<Vec<_>>())
        .filter(|words| !words.is_empty())
}

/// The characters that `heading` stands for.
pub fn characters(heading: &str) -> Vec<char> {
    let code = heading.strip_prefix("U+").and_then(|hex| u32::from_str_radix(hex, 16).ok());
    code.and_then(char::from_u32).map_or_else(|| heading.chars().collect(), |c| vec![c])
}

pub(super) fn parse(name: &str, sheet: &str) -> Font {
    let mut glyphs = Glyphs::new();
    let mut lines = lines(sheet);
    while let Some(headings) = lines.next() {
        let rows: Vec<Vec<&str>> = lines.by_ref().take(HEIGHT).collect();
        for (column, heading) in headings.into_iter().enumerate() {
            let drawing: [&str; HEIGHT] = std::array::from_fn(|y| rows[y][column]);
            let glyph = Bitmap::from_drawing(&drawing);
            for c in characters(heading) {
                let earlier = glyphs.insert(c, glyph.clone());
                debug_assert!(earlier.is_none(), "{name} draws {c} twice");
            }
        }
    }
    Font::new(name.to_owned(), HEIGHT, 1, glyphs)
}
