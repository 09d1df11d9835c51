//! A line of text as a strip that is as wide as the text needs.

use super::Alphabet;
use super::font::Font;
use super::spelling::respell;
use crate::bitmap::Bitmap;
use crate::input::text::DARK_COLON;

/// The place of one character.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cell {
    /// A colon is one whether it is lit or dark.
    pub character: char,
    /// From the left.
    pub x: isize,
    /// From the top.
    pub y: isize,
    /// Without the space to the next character.
    pub width: usize,
    /// That of its row.
    pub height: usize,
}

/// `text` in `font`, at most `height` pixels high. Spaces at its ends are strays, and are left out.
pub fn pixel_text(text: &str, font: &Font, height: usize) -> (Bitmap, Vec<Cell>) {
    let (spelled, height) = (respell(text.trim(), font), height.min(font.height()));
    let (mut cells, mut end) = (Vec::with_capacity(spelled.len()), 0);
    for &c in &spelled {
        let character = if c == DARK_COLON { ':' } else { c };
        let width = font.glyph(character).width();
        cells.push(Cell { character, x: end as isize, y: 0, width, height });
        end += width + font.spacing();
    }
    let mut strip = Bitmap::new(end.saturating_sub(font.spacing()), height);
    let top = font.top_within(height);
    for (cell, _) in cells.iter().zip(spelled).filter(|(_, c)| *c != DARK_COLON) {
        strip.draw(font.glyph(cell.character), cell.x, top);
    }
    (strip, cells)
}

/// `text` on segments, a column a character. Spaces at its ends are left out, unless they pad it
/// to exactly `width` characters, as `printf '%-8s'` does on purpose.
pub fn segment_text(text: &str, alphabet: Alphabet, width: usize) -> Bitmap {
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
    for c in respell(text, font) {
        let is_mark = matches!(c, '.' | ',' | ':' | DARK_COLON);
        match (cells.last_mut(), point) {
            (Some(_), Some(_)) if c == DARK_COLON && point_is_free => {}
            (Some(last), Some(point)) if is_mark && point_is_free => last.set(0, point),
            _ if c == DARK_COLON => cells.push(alphabet.glyph(&[])),
            _ => cells.push(font.glyph(c).clone()),
        }
        point_is_free = !is_mark && point.is_some_and(|point| !font.glyph(c).get(0, point));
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

    #[test]
    fn a_clock_fits_and_does_not_jitter() {
        for (font, time) in [(Font::normal(), "12:34"), (Font::small(), "12:34:56")] {
            let width = pixel_text(time, &font, 8).0.width();
            assert!(width <= 32, "{time} is {width} wide");
            for digit in '0'..='9' {
                assert_eq!(
                    pixel_text(&time.replace('1', &digit.to_string()), &font, 8).0.width(),
                    width
                );
            }
        }
    }

    #[test]
    fn a_low_area_keeps_the_whole_of_a_digit() {
        let lit = |(strip, _): (Bitmap, _)| strip.to_string().matches('#').count();
        for (font, height) in [(Font::normal(), 7), (Font::small(), 5)] {
            assert_eq!(lit(pixel_text("8", &font, height)), lit(pixel_text("8", &font, 8)));
        }
    }
}
