//! Sets one text in one font into a window on a matrix: its rows, their places, and the way they
//! scroll.

use super::arrangement::{Arrangement, Direction, PlacedCharacter, Point, Strip};
use crate::bitmap::Size;
use crate::display::settings::Settings;
use crate::display::settings::choices::TransitionKind;
use crate::display::settings::scale::Factor;
use crate::render::font::Face;
use crate::render::{CharacterBox, Row, Text};

pub struct Typesetter<'a> {
    text: &'a Text<'a>,
    face: Face<'a>,
    window: Size,
    settings: &'a Settings,
}

impl<'a> Typesetter<'a> {
    pub fn new(text: &'a Text<'a>, window: Size, settings: &'a Settings) -> Self {
        Self { text, face: text.face(), window, settings }
    }

    /// The largest factor down at which all of the text is in view, with this factor `across`. A
    /// pixel may be up to twice as tall as it is wide, so that digits fill two rows of blocks.
    pub fn tallest_fitting(&self, across: usize) -> Option<usize> {
        let rows = self.rows(across, self.settings.wrap);
        if self.is_any_too_wide(&rows, across) {
            return None;
        }
        let tallest = Factor::MOST.min(2 * across);
        (across..=tallest).rfind(|&down| self.fits_in_height(&rows, down))
    }

    fn rows(&self, across: usize, wrap: bool) -> Vec<Row> {
        let limit = wrap.then_some(self.window.width / across);
        self.text.rows(limit)
    }

    fn is_too_wide(&self, row: &Row, across: usize) -> bool {
        row.pixels.width() * across > self.window.width
    }

    fn is_any_too_wide(&self, rows: &[Row], across: usize) -> bool {
        rows.iter().any(|row| self.is_too_wide(row, across))
    }

    /// Whether no lit pixel of `rows` is above or below the window.
    fn fits_in_height(&self, rows: &[Row], down: usize) -> bool {
        let Some(top) = self.top_of_text(rows.len(), down) else { return false };
        for (index, row) in rows.iter().enumerate() {
            let Some(ink) = row.pixels.inked_rows() else { continue };
            let row_top = self.top_of_row(top, index, down);
            let ink_top = row_top + (ink.start * down) as isize;
            let ink_bottom = row_top + (ink.end * down) as isize;
            if ink_top < 0 || ink_bottom > self.window.height as isize {
                return false;
            }
        }
        true
    }

    /// Where the first of `count` rows begins; `None` if they are too tall, and scroll upwards.
    ///
    /// This goes by the font and never by the message, so text does not jump when it changes. The
    /// font has several spans (ranges of its pixel rows), from its whole height down to its
    /// capitals alone. The first span that fits is centred, so rows that nearly fit lose only
    /// accents and descenders.
    fn top_of_text(&self, count: usize, down: usize) -> Option<isize> {
        let room = self.window.height as isize;
        let down = down as isize;
        let later_rows = ((count - 1) * self.face.pitch()) as isize;
        let spans = self.face.font.spans();
        let fitting = spans.iter().find(|span| (span.len() as isize + later_rows) * down <= room);
        let span = match fitting {
            Some(span) => span,
            // One row alone is cut rather than scrolled.
            None if count == 1 => spans.last()?,
            None => return None,
        };
        let span_top = span.start * down;
        let span_bottom = (span.end + later_rows) * down;
        let centred = (room - span_top - span_bottom).div_euclid(2);

        // If the whole font fits, all of it stays in the window. If it does not, `spare` is
        // negative, and no row stays empty at either edge.
        let whole_height = (spans[0].end + later_rows) * down;
        let spare = room - whole_height;
        Some(centred.clamp(spare.min(0), spare.max(0)))
    }

    /// Where the pixels of row `index` begin, if the text begins at `top`.
    fn top_of_row(&self, top: isize, index: usize, down: usize) -> isize {
        let below_first = (index * self.face.pitch()) as isize;
        top + (below_first - self.headroom() as isize) * down as isize
    }

    /// The pixels that a row has above the font's top, for taller glyphs from other fonts.
    fn headroom(&self) -> usize {
        self.face.band().above
    }

    pub fn arrange(&self, factor: Factor) -> Arrangement {
        let mut rows = self.rows(factor.across, self.settings.wrap);
        let top = self.top_of_text(rows.len(), factor.down);
        // Rows that scroll upwards cannot also scroll sideways, and nothing may stay unseen.
        if top.is_none() && self.is_any_too_wide(&rows, factor.across) {
            rows = self.rows(factor.across, true);
        }
        let fits_in_height = top.is_some();
        let (direction, length) = match rows.iter().max_by_key(|row| row.pixels.width()) {
            // Rows that fit in height scroll sideways, in the way that the widest is read.
            Some(widest) if fits_in_height => {
                let direction =
                    if widest.right_to_left { Direction::Right } else { Direction::Left };
                (direction, widest.pixels.width() * factor.across)
            }
            _ => (Direction::Up, rows.len() * self.face.pitch() * factor.down),
        };
        let digits_end = self.face.font.spans().last().map_or(0, |rows| rows.end);
        let mut arrangement = Arrangement {
            strips: Vec::new(),
            window: self.window,
            factor,
            direction,
            length,
            baseline: top.unwrap_or(0) + digits_end * factor.down as isize,
            characters: Vec::new(),
            icon: None,
        };
        for (index, row) in rows.into_iter().enumerate() {
            let row_top = self.top_of_row(top.unwrap_or(0), index, factor.down);
            self.add_row(&mut arrangement, row, row_top);
        }
        arrangement
    }

    fn add_row(&self, arrangement: &mut Arrangement, row: Row, top: isize) {
        let Factor { across, down } = arrangement.factor;
        let width = row.pixels.width() * across;
        let is_too_wide = self.is_too_wide(&row, across);
        let left = if is_too_wide && arrangement.direction == Direction::Right {
            // It is read from the right, so that end is in view first.
            self.window.width as isize - width as isize
        } else {
            self.settings.align.left(width, self.window.width)
        };
        let scrolls = is_too_wide || arrangement.direction == Direction::Up;

        // Only this transition rolls single characters.
        if self.settings.transition == TransitionKind::Up {
            for unplaced in row.cells {
                let place = CharacterBox {
                    character: unplaced.character,
                    x: left + unplaced.x * across as isize,
                    y: top + (self.headroom() * down) as isize,
                    width: unplaced.width * across,
                    height: unplaced.height * down,
                };
                arrangement.characters.push(PlacedCharacter { place, scrolls });
            }
        }
        let corner = Point { x: left, y: top };
        arrangement.strips.push(Strip { pixels: row.pixels.into(), corner, scrolls });
    }
}
