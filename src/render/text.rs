//! Text as rows of pixels, each as wide as it needs.

use std::ops::Range;

use super::font::{DRAWN_SEQUENCE, Face, Placed};
use super::unicode::arabic;
use super::unicode::bidi::{Directions, runs_from_the_right};
use super::unicode::spelling::respell;
use crate::bitmap::Bitmap;
use crate::syntax::text::{DARK_COLON, ROW_BREAK, is_direction_mark};

/// The place of one character.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct CharacterBox {
    /// Which character it is. A blinking colon is `:` even while it is dark.
    pub character: char,
    /// From the left.
    pub x: isize,
    /// From the top.
    pub y: isize,
    /// Without the space to the next character.
    pub width: usize,
    /// The height of its row.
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
    placed: Placed<'a>,
    /// Whether it only keeps a colon's place.
    dark: bool,
    /// The width of its glyph. Every digit gets the widest digit's, so that a clock does not
    /// jitter.
    width: usize,
}

impl Piece<'_> {
    /// The character that it shows, or keeps a place for.
    fn shown(&self) -> char {
        if self.dark { ':' } else { self.character }
    }

    /// From the pen to the left edge of its ink. A narrow digit is centred in its width.
    fn ink_left(&self) -> isize {
        let spare = self.width - self.placed.glyph.advance;
        spare as isize / 2 + self.placed.glyph.left
    }

    /// From the pen to the right edge of its ink.
    fn ink_right(&self) -> isize {
        self.ink_left() + self.placed.glyph.ink.width() as isize
    }

    /// The dark columns after it. An Arabic letter that joins its neighbour has none.
    fn spacing(&self) -> usize {
        if arabic::joins_on_its_right(self.shown()) { 0 } else { self.placed.spacing }
    }
}

/// What stands between two row breaks, in the order in which it is read.
struct Paragraph<'a> {
    pieces: Vec<Piece<'a>>,
    directions: Directions,
}

/// A message with its glyphs chosen.
pub struct Text<'a> {
    face: Face<'a>,
    paragraphs: Vec<Paragraph<'a>>,
}

impl<'a> Text<'a> {
    /// Chooses the glyphs. Spaces at the ends of `message` and of its rows are left out.
    pub fn new(message: &str, face: Face<'a>) -> Self {
        let mut paragraphs = Vec::new();
        let mut pitch = 0;
        for text in message.trim().split(ROW_BREAK) {
            let paragraph = Paragraph::new(text.trim(), face);
            for piece in &paragraph.pieces {
                pitch = pitch.max(piece.placed.pitch);
            }
            paragraphs.push(paragraph);
        }
        Self { face: face.with_pitch(pitch), paragraphs }
    }

    /// Its face, with rows as far apart as its glyphs need.
    pub fn face(&self) -> Face<'a> {
        self.face
    }

    /// Its rows. With a `limit`, those that are wider are wrapped.
    pub fn rows(&self, limit: Option<usize>) -> Vec<Row> {
        let mut rows = Vec::new();
        for paragraph in &self.paragraphs {
            for range in paragraph.wrap(limit.unwrap_or(usize::MAX)) {
                rows.push(paragraph.row(range, self.face));
            }
        }
        rows
    }
}

impl<'a> Paragraph<'a> {
    fn new(text: &str, face: Face<'a>) -> Self {
        let has = |c| c == DRAWN_SEQUENCE || face.find(c).is_some();
        let marked = face.mark_sequences(text);
        let mut spelled = spell(&marked.text, &has);
        let directions = Directions::of(&spelled);
        spelled.retain(|&c| !is_direction_mark(c));

        let digit_width = face.widest_digit();
        let mut drawings = marked.drawings.into_iter();
        let mut pieces = Vec::with_capacity(spelled.len());
        for (index, &character) in spelled.iter().enumerate() {
            // A script blinks its colon by writing a space in its place.
            let replaces_colon = is_space_between_digits(&spelled, index) && has(':');
            let dark = character == DARK_COLON || replaces_colon;
            let placed = if character == DRAWN_SEQUENCE {
                drawings.next()
            } else if dark {
                face.find_or_placeholder(':')
            } else {
                match directions.mirrored(index, character) {
                    Some(mirrored) if has(mirrored) => face.find(mirrored),
                    _ => face.find_or_placeholder(character),
                }
            };
            let Some(placed) = placed else { continue };
            let width = if character.is_ascii_digit() { digit_width } else { placed.glyph.advance };
            pieces.push(Piece { character, placed, dark, width });
        }
        Self { pieces, directions }
    }

    /// The pieces of each row, when no row is to be wider than `limit`.
    fn wrap(&self, limit: usize) -> Vec<Range<usize>> {
        let mut rows = Vec::new();
        let mut start = 0;
        loop {
            let end = self.row_end(start, limit);
            rows.push(start..end);
            match (end..self.pieces.len()).find(|&index| !self.is_space(index)) {
                Some(next) => start = next,
                None => return rows,
            }
        }
    }

    /// Where the row that begins at `start` ends: after its last whole word, or within a word that
    /// is wider than `limit`. It has at least one piece, if any is left.
    fn row_end(&self, start: usize, limit: usize) -> usize {
        let mut pen = 0;
        for (index, piece) in self.pieces.iter().enumerate().skip(start) {
            if index > start && pen + piece.width > limit {
                let last_word_end = (start + 1..=index).rfind(|&end| self.is_word_end(end));
                return last_word_end.unwrap_or(index);
            }
            // Joined Arabic letters are drawn closer than this, so their rows may end a little early.
            pen += piece.width + piece.placed.spacing;
        }
        self.pieces.len()
    }

    fn is_space(&self, index: usize) -> bool {
        self.pieces[index].character == ' '
    }

    /// Whether the piece at `index` is the first space after a word.
    fn is_word_end(&self, index: usize) -> bool {
        self.is_space(index) && !self.is_space(index - 1)
    }

    /// Draws the pieces in `range`.
    fn row(&self, range: Range<usize>, face: Face) -> Row {
        let from_the_left = self.directions.visual(range);
        let pieces: Vec<Piece> = from_the_left.iter().map(|&index| self.pieces[index]).collect();

        // Ink may hang over either end, and the row is widened to hold it.
        let mut pen = match pieces.first() {
            Some(first) => (-first.ink_left()).max(0),
            None => 0,
        };
        let mut width = 0;
        let mut cells = Vec::with_capacity(pieces.len());
        for piece in &pieces {
            cells.push(CharacterBox {
                character: piece.shown(),
                x: pen,
                y: 0,
                width: piece.width,
                height: face.pitch(),
            });
            let right_edge = pen + piece.ink_right().max(piece.width as isize);
            width = width.max(right_edge);
            pen += (piece.width + piece.spacing()) as isize;
        }

        let band = face.band();
        let mut pixels = Bitmap::new(width as usize, band.height);
        for (piece, cell) in pieces.iter().zip(&cells) {
            if !piece.dark {
                let Placed { glyph, shift, .. } = piece.placed;
                let top = band.above as isize + shift + glyph.top;
                pixels.draw(&glyph.ink, cell.x + piece.ink_left(), top);
            }
        }
        Row { pixels, cells, right_to_left: self.directions.is_right_to_left() }
    }
}

/// `text` in the characters that a font `has`, still in reading order.
fn spell(text: &str, has: &dyn Fn(char) -> bool) -> Vec<char> {
    // An Arabic letter takes its form from its neighbours in reading order, so it is joined here.
    let mut spelled = respell(&arabic::join(text, has), has);
    // Direction marks were meant for the letters as written, not for their spelling in Latin.
    let became_latin =
        text.contains(runs_from_the_right) && !spelled.iter().any(|&c| runs_from_the_right(c));
    if became_latin {
        spelled.retain(|&c| !is_direction_mark(c));
    }
    spelled
}

fn is_space_between_digits(characters: &[char], index: usize) -> bool {
    let is_digit = |index: usize| characters.get(index).is_some_and(char::is_ascii_digit);
    characters[index] == ' ' && index > 0 && is_digit(index - 1) && is_digit(index + 1)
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
        let alef = '\u{5d0}';
        let bet = '\u{5d1}';
        assert_eq!(words(&format!("{alef}{bet} 12"), None), [format!("12 {bet}{alef}")]);
        assert_eq!(words(&format!("a {alef}{bet} c"), None), [format!("a {bet}{alef} c")]);
        assert_eq!(
            words(&format!("{alef}\u{5b8} {bet}{bet}"), Some(13)),
            [format!("{alef}"), format!("{bet}{bet}")]
        );
        let pixels = |message: String| rows(&message, &FontChoice::Normal, None).remove(0).pixels;
        let in_hebrew = pixels(format!("({alef})"));
        let after_latin = pixels(format!("a({alef})"));
        // Without the five columns of the "a", the brackets look the same in both directions.
        assert_eq!(after_latin.placed(in_hebrew.width(), 8, -5, 0), in_hebrew);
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
        let characters: String = row.cells.iter().map(|cell| cell.character).collect();
        assert_eq!(characters, "slm 12");
        assert!(!row.right_to_left);
    }
}
