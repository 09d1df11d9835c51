//! A panel of simulated chips as lines for a terminal.

use std::fmt::Write;

use crate::bus::Glow;
use crate::display::medium;
use crate::panel::Panel;
use crate::render::{Alphabet, Medium};

type Rgb = [u8; 3];

const BOARD: Rgb = [14, 12, 12];
const UNLIT: Rgb = [46, 32, 32];

/// Characters in square pixels. A mark is a row of [`Alphabet::segments`], in hexadecimal.
#[rustfmt::skip]
const SEVEN: [&str; 11] = [
    " 1111    ",
    "6    2   ",
    "6    2   ",
    "6    2   ",
    "6    2   ",
    " 7777    ",
    "5    3   ",
    "5    3   ",
    "5    3   ",
    "5    3   ",
    " 4444  0 ",
];

#[rustfmt::skip]
const SIXTEEN: [&str; 11] = [
    " 000 111   ",
    "7a  b  c2  ",
    "7 a b c 2  ",
    "7 a b c 2  ",
    "7  abc  2  ",
    " 888 999   ",
    "6  def  3  ",
    "6 d e f 3  ",
    "6 d e f 3  ",
    "6d  e  f3  ",
    " 444 555   ",
];

/// One place on the terminal.
#[derive(Clone, Copy)]
struct TerminalCell {
    symbol: char,
    ink: Rgb,
    paper: Rgb,
}

const EMPTY: TerminalCell = TerminalCell { symbol: ' ', ink: BOARD, paper: BOARD };

/// How the LEDs are drawn.
#[derive(Clone, Copy)]
pub(super) struct Look {
    /// The width of the terminal.
    pub columns: usize,
    /// Whether a matrix may have round LEDs. Square ones take a quarter of the room.
    pub round: bool,
    /// Without colour, lit and dark differ in their symbols.
    pub in_colour: bool,
}

/// The lines of `panel`. What is too wide for the terminal goes on below.
pub(super) fn draw(panel: &Panel, chain: &[Glow], look: Look) -> Vec<String> {
    let colour = |x, y| {
        let led = panel.led(x, y);
        let chip = chain[led.chip];
        if chip.lit[led.digit] >> led.bit & 1 == 1 { shine(chip.duty) } else { UNLIT }
    };
    let (width, height) = (panel.extent().width, panel.extent().height);
    let room = look.columns.saturating_sub(2).max(1);
    let (rows, unit) = match medium(panel) {
        Medium::Matrix if look.round && 2 * width <= room => {
            let led = |x, y| [TerminalCell { symbol: '●', ink: colour(x, y), paper: BOARD }, EMPTY];
            ((0..height).map(|y| (0..width).flat_map(|x| led(x, y)).collect()).collect(), 2)
        }
        Medium::Matrix => (square_pixels(width, height, colour), 8),
        Medium::Line => (
            vec![
                (0..width)
                    .map(|x| TerminalCell { symbol: '▊', ink: colour(x, 0), paper: BOARD })
                    .collect(),
            ],
            8,
        ),
        Medium::Segments(alphabet) => characters(alphabet, width, colour),
    };
    let (length, part) = (rows[0].len(), (room - room % unit).max(1));
    let line = if look.in_colour { coloured_line } else { plain_line };
    let parts = (0..length).step_by(part);
    parts
        .flat_map(|start| rows.iter().map(move |row| line(&row[start..length.min(start + part)])))
        .collect()
}

/// The cells of `count` characters, and the width of one.
fn characters(
    alphabet: Alphabet,
    count: usize,
    colour: impl Fn(usize, usize) -> Rgb,
) -> (Vec<Vec<TerminalCell>>, usize) {
    let figure = if alphabet == Alphabet::Seven { SEVEN } else { SIXTEEN };
    let pitch = figure[0].len();
    let pixel = |x: usize, y: usize| {
        let row = y.checked_sub(1).and_then(|y| figure.get(y));
        let segment = row.and_then(|row| char::from(row.as_bytes()[x % pitch]).to_digit(16));
        segment.map_or(BOARD, |segment| colour(x / pitch, segment as usize))
    };
    (square_pixels(count * pitch, figure.len() + 2, pixel), pitch)
}

/// The eye sees a duty of 1/32 as far more than a 32nd of full brightness.
fn shine(duty: u8) -> Rgb {
    let level = (f32::from(duty) / 31.0).sqrt();
    [130.0 + 125.0 * level, 14.0 + 70.0 * level * level, 10.0 + 40.0 * level * level]
        .map(|channel| channel as u8)
}

/// Two pixels to a cell, one above the other. Many fonts leave a gap above their upper half
/// block, so the lower one is used.
fn square_pixels(
    width: usize,
    height: usize,
    pixel: impl Fn(usize, usize) -> Rgb,
) -> Vec<Vec<TerminalCell>> {
    let cell = |x, y| TerminalCell {
        symbol: '▄',
        ink: if y + 1 < height { pixel(x, y + 1) } else { BOARD },
        paper: pixel(x, y),
    };
    (0..height).step_by(2).map(|y| (0..width).map(|x| cell(x, y)).collect()).collect()
}

/// It uses only symbols that the Linux console has.
fn plain_line(cells: &[TerminalCell]) -> String {
    let is_lit = |colour| colour != BOARD && colour != UNLIT;
    let symbol = |cell: &TerminalCell| match (cell.symbol, is_lit(cell.paper), is_lit(cell.ink)) {
        ('▄', true, true) => '█',
        ('▄', true, false) => '▀',
        ('▄', false, true) => '▄',
        ('▄' | ' ', ..) => ' ',
        (.., true) => '#',
        (.., false) => '.',
    };
    [EMPTY].iter().chain(cells).map(symbol).collect()
}

fn coloured_line(cells: &[TerminalCell]) -> String {
    let (mut text, mut ink, mut paper) = (String::new(), None, None);
    for cell in [EMPTY].iter().chain(cells) {
        for (current, wanted, layer) in [(&mut ink, cell.ink, 38), (&mut paper, cell.paper, 48)] {
            if current.replace(wanted) != Some(wanted) {
                let [red, green, blue] = wanted;
                let _ = write!(text, "\x1b[{layer};2;{red};{green};{blue}m");
            }
        }
        text.push(cell.symbol);
    }
    text + "\x1b[0m"
}
