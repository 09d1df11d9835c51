//! Text as rows of pixels, each as wide as it needs.

use std::ops::Range;

use super::font::{DRAWN_SEQUENCE, Face, Found};
use super::unicode::arabic;
use super::unicode::bidi::{Order, runs_from_the_right};
use super::unicode::spelling::respell;
use crate::bitmap::Bitmap;
use crate::syntax::text::{DARK_COLON, ROW_BREAK, is_direction_mark};

/// The place of one character.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct CharacterBox {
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

/// One row of text.
pub struct Row {
    /// As tall as [`Face::band`] says.
    pub pixels: Bitmap,
    /// The places of its characters, from the main font's top left.
    pub cells: Vec<CharacterBox>,
    /// Whether it is read from the right.
    pub right_to_left: bool,
}

/// A character with its glyph.
#[derive(Clone, Copy)]
struct Piece<'a> {
    character: char,
    found: Found<'a>,
    /// Whether it only keeps a colon's place.
    dark: bool,
    /// That of its glyph, or for a digit that of the widest, so that a clock does not jitter.
    width: usize,
}

/// What stands between two row breaks, in the order in which it is read.
struct Paragraph<'a> {
    pieces: Vec<Piece<'a>>,
    order: Order,
}

/// A message with its glyphs chosen.
pub struct Text<'a> {
    face: Face<'a>,
    paragraphs: Vec<Paragraph<'a>>,
}

impl<'a> Text<'a> {
    /// Spaces at the ends of `message` and of its rows are strays, and are left out.
    pub fn new(message: &str, face: Face<'a>) -> Self {
        let paragraphs =
            message.trim().split(ROW_BREAK).map(|text| Paragraph::new(text.trim(), face));
        let paragraphs = Vec::from_iter(paragraphs);
        let pieces = paragraphs.iter().flat_map(|paragraph| &paragraph.pieces);
        let pitch = pieces.map(|piece| piece.found.pitch).max().unwrap_or(0);
        Self { face: face.with_pitch(pitch), paragraphs }
    }

    /// Its face, with rows as far apart as its glyphs need.
    pub fn face(&self) -> Face<'a> {
        self.face
    }

    /// Its rows. With a `limit`, those that are wider are wrapped.
    pub fn rows(&self, limit: Option<usize>) -> Vec<Row> {
        let rows = self.paragraphs.iter().flat_map(|paragraph| {
            let ranges = paragraph.wrap(limit.unwrap_or(usize::MAX));
            ranges.into_iter().map(|range| paragraph.row(range, self.face))
        });
        rows.collect()
    }
}

impl<'a> Paragraph<'a> {
    fn new(text: &str, face: Face<'a>) -> Self {
        let has = |c| c == DRAWN_SEQUENCE || face.find(c).is_some();
        let (text, drawings) = face.take_sequences(text);
        let mut drawings = drawings.into_iter();
        // Letters are joined by their neighbours in reading order, so that comes before reordering.
        let mut spelled = respell(&arabic::join(&text, &has), &has);
        // The marks are meant for the letters, not for their spelling in Latin.
        if text.contains(runs_from_the_right) && !spelled.iter().any(|&c| runs_from_the_right(c)) {
            spelled.retain(|&c| !is_direction_mark(c));
        }
        let order = Order::of(&spelled);
        spelled.retain(|&c| !is_direction_mark(c));
        let digit_width =
            ('0'..='9').filter_map(|c| Some(face.find(c)?.glyph.advance)).max().unwrap_or(0);
        let is_digit = |index: usize| spelled.get(index).is_some_and(char::is_ascii_digit);
        let piece = |(index, &character): (usize, &char)| {
            // A script blinks its colon by writing a space in its place.
            let is_steady_space = character == ' '
                && is_digit(index.wrapping_sub(1))
                && is_digit(index + 1)
                && has(':');
            let dark = character == DARK_COLON || is_steady_space;
            let shape = if dark {
                ':'
            } else {
                order.mirrored(index, character).filter(|&c| has(c)).unwrap_or(character)
            };
            let found = match character {
                DRAWN_SEQUENCE => drawings.next()?,
                _ => face.find_or_placeholder(shape)?,
            };
            let width = if is_digit(index) { digit_width } else { found.glyph.advance };
            Some(Piece { character, found, dark, width })
        };
        Self { pieces: spelled.iter().enumerate().filter_map(piece).collect(), order }
    }

    /// The pieces of each row. A row ends at a space, or within a word that is wider than `limit`.
    fn wrap(&self, limit: usize) -> Vec<Range<usize>> {
        let is_space = |index: usize| self.pieces[index].character == ' ';
        let (mut rows, mut start, count) = (Vec::new(), 0, self.pieces.len());
        loop {
            let (mut end, mut pen) = (start, 0);
            while end < count && (end == start || pen + self.pieces[end].width <= limit) {
                pen += self.pieces[end].width + self.pieces[end].found.spacing;
                end += 1;
            }
            if end < count {
                end = (start + 1..=end)
                    .rfind(|&index| is_space(index) && !is_space(index - 1))
                    .unwrap_or(end);
            }
            rows.push(start..end);
            match (end..count).find(|&index| !is_space(index)) {
                Some(next) => start = next,
                None => return rows,
            }
        }
    }

    fn row(&self, range: Range<usize>, face: Face) -> Row {
        let pieces =
            Vec::from_iter(self.order.visual(range).into_iter().map(|index| self.pieces[index]));
        let ink_left = |piece: &Piece| {
            (piece.width - piece.found.glyph.advance) as isize / 2 + piece.found.glyph.left
        };
        // Ink may hang over either end.
        let (mut pen, mut width) = (pieces.first().map_or(0, |first| -ink_left(first).min(0)), 0);
        let mut cells = Vec::with_capacity(pieces.len());
        for piece in &pieces {
            let character = if piece.dark { ':' } else { piece.character };
            cells.push(CharacterBox {
                character,
                x: pen,
                y: 0,
                width: piece.width,
                height: face.pitch(),
            });
            let ink_right = ink_left(piece) + piece.found.glyph.ink.width() as isize;
            width = width.max(pen + ink_right.max(piece.width as isize));
            let spacing =
                if arabic::joins_on_its_right(character) { 0 } else { piece.found.spacing };
            pen += (piece.width + spacing) as isize;
        }
        let (above, height) = face.band();
        let mut pixels = Bitmap::new(width as usize, height);
        for (piece, cell) in pieces.iter().zip(&cells).filter(|(piece, _)| !piece.dark) {
            let Found { glyph, shift, .. } = piece.found;
            pixels.draw(&glyph.ink, cell.x + ink_left(piece), above as isize + shift + glyph.top);
        }
        Row { pixels, cells, right_to_left: self.order.is_right_to_left() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::font::{Extras, FontChoice};

    fn rows(message: &str, font: &FontChoice, limit: Option<usize>) -> Vec<Row> {
        Text::new(message, Face::new(font, &Extras::default(), 8)).rows(limit)
    }

    fn words(message: &str, limit: Option<usize>) -> Vec<String> {
        let spell = |row: Row| row.cells.iter().map(|cell| cell.character).collect();
        rows(message, &FontChoice::Normal, limit).into_iter().map(spell).collect()
    }

    #[test]
    fn a_clock_fits_and_does_not_jitter() {
        for (font, time) in [(FontChoice::Normal, "12:34"), (FontChoice::Small, "12:34:56")] {
            let width = |time: &str| rows(time, &font, None)[0].pixels.width();
            assert!(width(time) <= 32);
            assert_eq!(width(&time.replace(':', " ")), width(time));
            for digit in '0'..='9' {
                assert_eq!(width(&time.replace('1', &digit.to_string())), width(time));
            }
        }
    }

    #[test]
    fn rows_break_at_a_vertical_tab_at_spaces_and_at_last_within_a_word() {
        assert_eq!(words("In 21° \x0b\x0b Out", None), ["In 21°", "", "Out"]);
        // Each of these capitals is five pixels wide, with one between.
        assert_eq!(words("AB CD  EFGHK M", Some(23)), ["AB", "CD", "EFGH", "K M"]);
        assert_eq!(words("ABCD EF", Some(23)), ["ABCD", "EF"]);
        assert_eq!(words("AB", Some(2)), ["A", "B"]);
    }

    #[test]
    fn hebrew_runs_from_the_right_around_numbers_and_latin() {
        let [alef, bet] = ['\u{5d0}', '\u{5d1}'];
        assert_eq!(words(&format!("{alef}{bet} 12"), None), [format!("12 {bet}{alef}")]);
        assert_eq!(words(&format!("a {alef}{bet} c"), None), [format!("a {bet}{alef} c")]);
        assert_eq!(
            words(&format!("{alef}\u{5b8} {bet}{bet}"), Some(13)),
            [format!("{alef}"), format!("{bet}{bet}")]
        );
        let pixels = |message: String| rows(&message, &FontChoice::Normal, None).remove(0).pixels;
        assert_eq!(
            pixels(format!("({alef})")),
            pixels(format!("a({alef})")).placed(pixels(format!("({alef})")).width(), 8, -5, 0)
        );
    }

    #[test]
    fn direction_marks_and_isolates_count_and_take_no_place() {
        for (message, expected) in [
            ("\u{5d0} -5°", "5°- \u{5d0}"),
            ("\u{5d0} \u{200e}-5°", "-5° \u{5d0}"),
            ("\u{5d0} \u{2066}-5°\u{2069} \u{5d1}", "\u{5d1} -5° \u{5d0}"),
            ("\u{5d0} \u{202a}-5°\u{202c}", "-5° \u{5d0}"),
            ("\u{2068}\u{5d0}\u{5d1}\u{2069}: 3", "\u{5d1}\u{5d0}: 3"),
            ("a \u{2067}\u{5d0}!\u{2069} b", "a !\u{5d0} b"),
            ("a \u{5d0}!\u{200f} b", "a !\u{5d0} b"),
            ("\u{200f}ab!", "!ab"),
            ("\u{200f}\u{633}\u{644}\u{645}!", "slm!"),
            ("\u{2067}\u{2069}", ""),
        ] {
            assert_eq!(words(message, None), [expected], "{message:?}");
        }
    }

    #[test]
    fn what_is_transliterated_reads_from_the_left() {
        let row = rows("\u{633}\u{644}\u{645} 12", &FontChoice::Normal, None).remove(0);
        assert_eq!(String::from_iter(row.cells.iter().map(|cell| cell.character)), "slm 12");
        assert!(!row.right_to_left);
    }
}
