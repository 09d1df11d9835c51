//! A line of text on segments.

use super::Alphabet;
use super::font::PLACEHOLDER;
use super::unicode::emoji::without_weather;
use super::unicode::spelling::respell;
use crate::bitmap::Bitmap;
use crate::syntax::text::{DARK_COLON, ROW_BREAK, is_direction_mark};

/// `text` on segments, a column a character. Spaces at its ends are left out, unless they pad it
/// to exactly `width` characters, as `printf '%-8s'` does on purpose.
pub fn segment_text(text: &str, alphabet: Alphabet, width: usize) -> Bitmap {
    let text = text.replace(is_direction_mark, "");
    let text = &*without_weather(&text);
    let padded = cells(text, alphabet);
    if padded.width() == width || text == text.trim() {
        padded
    } else {
        cells(text.trim(), alphabet)
    }
}

fn cells(text: &str, alphabet: Alphabet) -> Bitmap {
    let (font, point) = (alphabet.font(), alphabet.row("dp"));
    let mut cells: Vec<Bitmap> = Vec::new();
    // A point that is dark for the moment keeps its place, so that nothing moves when it lights.
    let mut point_is_free = false;
    for c in respell(&text.replace(ROW_BREAK, " "), &|c| font.has(c)) {
        let Some(glyph) = font.get(c).or(font.get(PLACEHOLDER)) else { continue };
        let is_mark = matches!(c, '.' | ',' | ':' | DARK_COLON);
        match (cells.last_mut(), point) {
            (Some(_), Some(_)) if c == DARK_COLON && point_is_free => {}
            (Some(last), Some(point)) if is_mark && point_is_free => last.set(0, point),
            _ if c == DARK_COLON => cells.push(alphabet.glyph(&[])),
            _ => cells.push(glyph.ink.clone()),
        }
        point_is_free = !is_mark && point.is_some_and(|point| !glyph.ink.get(0, point));
    }
    Bitmap::from_fn(cells.len(), font.height(), |x, y| cells[x].get(0, y))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bytes(text: &str) -> Vec<u8> {
        let strip = segment_text(text, Alphabet::Seven, 8);
        (0..strip.width())
            .map(|x| (0..8).fold(0, |byte, y| byte << 1 | u8::from(strip.get(x, y))))
            .collect()
    }

    #[test]
    fn digits_have_the_shapes_of_code_b() {
        assert_eq!(
            bytes("0123456789-EHLP"),
            [
                0x7E, 0x30, 0x6D, 0x79, 0x33, 0x5B, 0x5F, 0x70, 0x7F, 0x7B, 0x01, 0x4F, 0x37, 0x0E,
                0x67
            ]
        );
    }

    #[test]
    fn a_point_takes_a_digit_only_when_none_is_free() {
        assert_eq!(bytes("1.2,3:4"), [0xB0, 0xED, 0xF9, 0x33]);
        assert_eq!(bytes(".1.."), [0x80, 0xB0, 0x80]);
        assert_eq!(bytes("1…"), [0xB0, 0x80, 0x80]);
    }

    #[test]
    fn only_padding_to_the_full_width_is_kept() {
        assert_eq!(bytes(" 1  "), [0x30]);
        assert_eq!(bytes(" 1      "), [0, 0x30, 0, 0, 0, 0, 0, 0]);
    }
}
