//! A line of text as a strip that is as wide as the text needs.

use super::Alphabet;
use super::font::Font;
use super::spelling::respell;
use crate::bitmap::Bitmap;

/// `text` in `font`, at most `height` pixels high. Spaces at its ends are strays, and are left out.
pub fn pixel_text(text: &str, font: &Font, height: usize) -> Bitmap {
    let glyphs: Vec<&Bitmap> =
        respell(text.trim(), font).into_iter().map(|c| font.glyph(c)).collect();
    let width: usize = glyphs.iter().map(|glyph| glyph.width() + font.spacing()).sum();
    let height = height.min(font.height());
    let mut strip = Bitmap::new(width.saturating_sub(font.spacing()), height);
    let (mut x, top) = (0, font.top_within(height));
    for glyph in glyphs {
        strip.draw(glyph, x as isize, top);
        x += glyph.width() + font.spacing();
    }
    strip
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
    for c in respell(text, font) {
        match (cells.last_mut(), point) {
            (Some(last), Some(point)) if matches!(c, '.' | ',' | ':') && !last.get(0, point) => {
                last.set(0, point)
            }
            _ => cells.push(font.glyph(c).clone()),
        }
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
            let width = pixel_text(time, &font, 8).width();
            assert!(width <= 32, "{time} is {width} wide");
            for digit in '0'..='9' {
                assert_eq!(
                    pixel_text(&time.replace('1', &digit.to_string()), &font, 8).width(),
                    width
                );
            }
        }
    }

    #[test]
    fn a_low_area_keeps_the_whole_of_a_digit() {
        let lit = |strip: Bitmap| strip.to_string().matches('#').count();
        for (font, height) in [(Font::normal(), 7), (Font::small(), 5)] {
            assert_eq!(lit(pixel_text("8", &font, height)), lit(pixel_text("8", &font, 8)));
        }
    }
}
