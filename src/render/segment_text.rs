//! A line of text on segments.

use super::Alphabet;
use super::false_digits::without_false_digits;
use super::font::PLACEHOLDER;
use super::unicode::emoji::without_weather;
use super::unicode::spelling::respell;
use crate::bitmap::Bitmap;
use crate::syntax::text::{DARK_COLON, ROW_BREAK, is_direction_mark};

/// `text` on segments, a column a character. Spaces at its ends are left out, unless they pad it
/// to exactly `width`, as `printf '%-8s'` does on purpose.
pub fn segment_text(text: &str, alphabet: Alphabet, width: usize) -> Bitmap {
    let text = text.replace(is_direction_mark, "");
    let shown = without_weather(&text);
    let shown = without_false_digits(&shown, alphabet);
    let padded = strip_of(&shown, alphabet);
    if padded.width() == width || (shown == shown.trim() && text == text.trim()) {
        return padded;
    }
    let strip = strip_of(shown.trim(), alphabet);
    // Most programs pad by characters and shells by bytes, though a point takes no digit.
    let is_padded = text != text.trim() && (text.chars().count() == width || text.len() == width);
    if !is_padded || strip.width() >= width {
        return strip;
    }
    let spare = width - strip.width();
    let spaces_before = text.chars().take_while(|c| c.is_whitespace()).count();
    let left = if text == text.trim_end() { spare } else { spaces_before.min(spare) };
    strip.placed(width, strip.height(), left as isize, 0)
}

/// A column for each character. A point, a comma or a colon lights the decimal point of the
/// character before it if that is free, and otherwise takes a column of its own.
fn strip_of(text: &str, alphabet: Alphabet) -> Bitmap {
    let font = alphabet.font();
    let point_row = alphabet.row("dp");
    let mut columns: Vec<Bitmap> = Vec::new();
    // The row of the last column's point, if it has one that is not in use.
    let mut free_point = None;
    for c in respell(&text.replace(ROW_BREAK, " "), &|c| font.has(c)) {
        let Some(glyph) = font.get(c).or(font.get(PLACEHOLDER)) else { continue };
        let is_mark = matches!(c, '.' | ',' | ':' | DARK_COLON);
        if !is_mark {
            columns.push(glyph.ink.clone());
            free_point = point_row.filter(|&row| !glyph.ink.get(0, row));
            continue;
        }
        // A colon that is dark for the moment keeps its place, so that nothing moves when it
        // lights.
        let is_dark = c == DARK_COLON;
        // A point is only ever free after a character, so there is a last column then.
        if let Some(row) = free_point {
            if !is_dark {
                let last = columns.len() - 1;
                columns[last].set(0, row);
            }
        } else if is_dark {
            columns.push(alphabet.glyph(&[]));
        } else {
            columns.push(glyph.ink.clone());
        }
        free_point = None;
    }
    Bitmap::from_fn(columns.len(), font.height(), |x, y| columns[x].get(0, y))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bytes(text: &str) -> Vec<u8> {
        let strip = segment_text(text, Alphabet::Seven, 8);
        let mut bytes = vec![0; strip.width()];
        for (x, byte) in bytes.iter_mut().enumerate() {
            for y in 0..8 {
                if strip.get(x, y) {
                    *byte |= 0x80 >> y;
                }
            }
        }
        bytes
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
    fn a_symbol_that_is_left_out_joins_no_numbers() {
        for (text, plain) in [
            ("$19.99", "19.99"),
            ("£12", "12"),
            ("12 ₹", "12"),
            ("-$5", "-5"),
            ("1$50", "1 50"),
            ("1.§2", "1. 2"),
            ("$1      ", "1       "),
            ("12€", "12EUR"),
            ("5㎡", "5m2"),
            ("🚀1", "rocket 1"),
            ("✓", "OK"),
            ("✓1", "OK 1"),
        ] {
            assert_eq!(bytes(text), bytes(plain), "{text}");
        }
    }

    #[test]
    fn only_padding_to_the_full_width_is_kept() {
        assert_eq!(bytes(" 1  "), [0x30]);
        assert_eq!(bytes(" 1      "), [0, 0x30, 0, 0, 0, 0, 0, 0]);
    }

    #[test]
    fn padding_counts_in_digits_in_characters_and_in_bytes() {
        for (left, right, digits) in [
            ("12.5     ", "     12.5", &[0x30, 0xED, 0x5B][..]),
            ("12.5    ", "    12.5", &[0x30, 0xED, 0x5B]),
            ("1:1.1   ", "   1:1.1", &[0xB0, 0xB0, 0x30]),
            ("1.1°    ", "    1.1°", &[0xB0, 0x30, 0x63]),
            ("1.1°   ", "   1.1°", &[0xB0, 0x30, 0x63]),
            ("1℃      ", "      1℃", &[0x30, 0x63, 0x4E]),
            ("⛅1      ", "      ⛅1", &[0x30]),
        ] {
            let dark = vec![0; 8 - digits.len()];
            assert_eq!(bytes(left), [digits, &dark].concat(), "{left:?}");
            assert_eq!(bytes(right), [&dark, digits].concat(), "{right:?}");
        }
        assert_eq!(bytes("  1.1   "), [0, 0, 0xB0, 0x30, 0, 0, 0, 0]);
        assert_eq!(bytes("1.1    "), [0xB0, 0x30]);
        assert_eq!(bytes("1.1.1.11").len(), 5);
    }
}
