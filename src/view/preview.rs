//! The display in plain text.

use crate::bitmap::Bitmap;
use crate::chip::DIGITS;
use crate::display::Display;
use crate::render::{Alphabet, Medium};

/// How a character is drawn in three lines of text. Each pair is a symbol, and the name of the
/// segment that has to be lit for it to show.
type Figure = [&'static [(char, &'static str)]; 3];

const GAP: (char, &str) = (' ', "");

const SEVEN: Figure = [
    &[GAP, ('_', "a"), GAP, GAP],
    &[('|', "f"), ('_', "g"), ('|', "b"), GAP],
    &[('|', "e"), ('_', "d"), ('|', "c"), ('.', "dp")],
];

#[rustfmt::skip]
const SIXTEEN: Figure = [
    &[GAP, ('_', "a1"), ('_', "a1"), GAP, ('_', "a2"), ('_', "a2"), GAP, GAP],
    &[('|', "f"), ('\\', "h"), ('_', "g1"), ('|', "i"), ('_', "g2"), ('/', "j"), ('|', "b"), GAP],
    &[('|', "e"), ('_', "d1"), ('/', "k"), ('|', "l"), ('\\', "m"), ('_', "d2"), ('|', "c"), GAP],
];

/// The panels of `display` with these LEDs of each chip `lit`, and a blank line between.
pub fn preview(display: &Display, lit: &[[u8; DIGITS]]) -> String {
    let mut panels = Vec::new();
    for panel in 0..display.layout().panels.len() {
        let screen = &display.area(panel).screen;
        let grid = screen.grid.capture(|chip, digit| lit[chip][digit]);
        panels.push(match screen.medium {
            Medium::Matrix | Medium::Bargraph => grid.to_string(),
            Medium::Segments(alphabet) => characters(&grid, alphabet),
        });
    }
    panels.join("\n")
}

/// Three lines that show a `grid` of segments.
fn characters(grid: &Bitmap, alphabet: Alphabet) -> String {
    let figure = match alphabet {
        Alphabet::Seven => SEVEN,
        Alphabet::Sixteen => SIXTEEN,
    };
    let mut text = String::new();
    for line in figure {
        let rows: Vec<Option<usize>> =
            line.iter().map(|(_, segment)| alphabet.row(segment)).collect();
        for x in 0..grid.width() {
            for (&(stroke, _), row) in line.iter().zip(&rows) {
                let is_lit = row.is_some_and(|y| grid.get(x, y));
                text.push(if is_lit { stroke } else { ' ' });
            }
        }
        text.push('\n');
    }
    text
}
