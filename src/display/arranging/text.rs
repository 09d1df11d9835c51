//! Arranges a message in its area: its rows, their size and place, and the way they scroll.

use super::arrangement::{Arrangement, Direction, Strip};
use crate::display::screen::Screen;
use crate::display::settings::scale::Scale;
use crate::display::settings::{Settings, TransitionKind};
use crate::render::font::Face;
use crate::render::{self, CharacterBox, Medium, Row, Text};

#[cfg(test)]
thread_local! {
    /// How many messages this thread has typeset.
    pub static TYPESET_COUNT: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}

/// The arrangement of `message` on `screen`.
pub fn typeset(message: &str, screen: &Screen, settings: &Settings) -> Arrangement {
    #[cfg(test)]
    TYPESET_COUNT.set(TYPESET_COUNT.get() + 1);
    let window = (screen.grid.width(), screen.grid.height());
    match screen.medium {
        Medium::Matrix => {
            let face = Face::new(&settings.font, &screen.extras, window.1);
            let text = Text::new(message, face);
            let setter = Setter { face: text.face(), text, window, settings };
            setter.arrange(match settings.scale {
                Scale::Auto => setter.largest_scale(),
                Scale::Fixed(across, down) => {
                    Scale::reduced((across, down), window.1 / face.font.digit_height())
                }
            })
        }
        Medium::Segments(alphabet) => {
            let strip = render::segment_text(message, alphabet, window.0);
            let left = settings.align.left(strip.width(), window.0);
            Arrangement::single(strip.into(), window, (left, 0), (1, 1))
        }
        Medium::Line => Arrangement::top_left(Default::default(), window),
    }
}

struct Setter<'a> {
    text: Text<'a>,
    face: Face<'a>,
    window: (usize, usize),
    settings: &'a Settings,
}

impl Setter<'_> {
    fn rows(&self, across: usize, wrap: bool) -> Vec<Row> {
        self.text.rows(wrap.then_some(self.window.0 / across))
    }

    fn is_too_wide(&self, row: &Row, across: usize) -> bool {
        row.pixels.width() * across > self.window.0
    }

    /// Where the top of the first of `count` rows goes; `None` if they have to scroll upwards.
    /// That never depends on what they say. Of rows that nearly fit, accents and descenders are cut.
    fn top(&self, count: usize, down: usize) -> Option<isize> {
        let (room, down, spans) = (self.window.1 as isize, down as isize, self.face.font.spans());
        let later_rows = ((count - 1) * self.face.pitch()) as isize;
        let fitting = spans.iter().find(|span| (span.len() as isize + later_rows) * down <= room);
        let span = fitting.or(spans.last().filter(|_| count == 1))?;
        let centred = (room - (span.start + span.end + later_rows) * down).div_euclid(2);
        let spare = room - (spans[0].end + later_rows) * down;
        Some(centred.clamp(spare.min(0), spare.max(0)))
    }

    /// The top of the pixels of row `index`, if the first row is at `top`.
    fn row_top(&self, top: isize, index: usize, down: usize) -> isize {
        top + ((index * self.face.pitch()) as isize - self.face.band().0 as isize) * down as isize
    }

    /// Whether every pixel of `rows` is in view at this height.
    fn is_whole(&self, rows: &[Row], down: usize) -> bool {
        let Some(top) = self.top(rows.len(), down) else { return false };
        rows.iter().enumerate().all(|(index, row)| {
            let at = |y: usize| self.row_top(top, index, down) + (y * down) as isize;
            row.pixels
                .inked_rows()
                .is_none_or(|ink| at(ink.start) >= 0 && at(ink.end) <= self.window.1 as isize)
        })
    }

    /// A pixel may be up to twice as tall as wide, so that digits fill a display of two rows.
    fn largest_scale(&self) -> (usize, usize) {
        let fitting = (1..=Scale::MOST).map_while(|across| {
            let rows = self.rows(across, self.settings.wrap);
            let fits = !rows.iter().any(|row| self.is_too_wide(row, across));
            let down = (across..=Scale::MOST.min(2 * across))
                .rfind(|&down| fits && self.is_whole(&rows, down));
            Some((across, down?))
        });
        fitting.max_by_key(|(across, down)| across * down).unwrap_or((1, 1))
    }

    fn arrange(&self, scale @ (across, down): (usize, usize)) -> Arrangement {
        let mut rows = self.rows(across, self.settings.wrap);
        let top = self.top(rows.len(), down);
        // Rows that scroll upwards cannot also scroll sideways, and nothing may stay unseen.
        if top.is_none() && rows.iter().any(|row| self.is_too_wide(row, across)) {
            rows = self.rows(across, true);
        }
        let widest = rows.iter().max_by_key(|row| row.pixels.width());
        let (direction, length) = match (top, widest) {
            (Some(_), Some(row)) if row.right_to_left => {
                (Direction::Right, row.pixels.width() * across)
            }
            (Some(_), Some(row)) => (Direction::Left, row.pixels.width() * across),
            _ => (Direction::Up, rows.len() * self.face.pitch() * down),
        };
        let mut arrangement = Arrangement {
            strips: Vec::new(),
            window: self.window,
            scale,
            direction,
            length,
            cells: Vec::new(),
        };
        for (index, row) in rows.into_iter().enumerate() {
            let (width, too_wide) = (row.pixels.width() * across, self.is_too_wide(&row, across));
            let left = match direction {
                Direction::Right if too_wide => self.window.0 as isize - width as isize,
                _ => self.settings.align.left(width, self.window.0),
            };
            let (top, moves) = (
                self.row_top(top.unwrap_or(0), index, down),
                too_wide || direction == Direction::Up,
            );
            if self.settings.transition == TransitionKind::Up {
                let y = top + (self.face.band().0 * down) as isize;
                let place = |cell: CharacterBox| CharacterBox {
                    x: left + cell.x * across as isize,
                    y,
                    width: cell.width * across,
                    height: cell.height * down,
                    ..cell
                };
                arrangement.cells.extend(row.cells.into_iter().map(|cell| (place(cell), moves)));
            }
            arrangement.strips.push(Strip { pixels: row.pixels.into(), left, top, moves });
        }
        arrangement
    }
}
