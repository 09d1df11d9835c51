//! A panel of simulated chips as lines for a terminal.

use std::fmt::Write;

use crate::bus::Glow;
use crate::display::medium;
use crate::panel::{Panel, Rect};
use crate::render::{Alphabet, Medium};

/// Red, green and blue.
type Rgb = [u8; 3];

const BOARD: Rgb = [14, 12, 12];
const UNLIT: Rgb = [46, 32, 32];

/// The numbers by which an escape sequence says which colour it sets.
const FOREGROUND: u8 = 38;
const BACKGROUND: u8 = 48;
const RESET_COLOURS: &str = "\x1b[0m";

/// One column stays free on each side of a panel.
const MARGINS: usize = 2;

/// A round LED takes two cells, since a cell is twice as tall as it is wide.
const ROUND_LED_WIDTH: usize = 2;

const LOWER_HALF: char = '▄';

/// A character of seven segments, in square pixels. Each hexadecimal digit is the place of that
/// pixel's segment in [`Alphabet::segments`].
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

/// A character of sixteen segments, drawn in the same notation.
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

/// A whole panel in cells, before it is cut to the width of the terminal.
struct Drawing {
    rows: Vec<Vec<TerminalCell>>,
    /// The rows are cut at a multiple of this many cells, so that no LED, block or character is
    /// split.
    unit: usize,
}

/// The lines of `panel`. What is too wide for the terminal goes on below.
pub(super) fn draw(panel: &Panel, chain: &[Glow], look: Look) -> Vec<String> {
    let colour = |x, y| {
        let led = panel.led(x, y);
        let chip = chain[led.chip];
        let is_lit = chip.lit[led.digit] & (1 << led.bit) != 0;
        if is_lit { shine(chip.duty) } else { UNLIT }
    };
    let Rect { width, height, .. } = panel.extent();
    let room = look.columns.saturating_sub(MARGINS).max(1);
    let is_round = look.round && ROUND_LED_WIDTH * width <= room;
    let drawing = match medium(panel) {
        Medium::Matrix if is_round => round_leds(width, height, colour),
        Medium::Matrix => Drawing { rows: square_pixels(width, height, colour), unit: 8 },
        Medium::Bargraph => bargraph(width, colour),
        Medium::Segments(alphabet) => characters(alphabet, width, colour),
    };

    let full_width = drawing.rows[0].len();
    let part_width = (room - room % drawing.unit).max(1);
    let mut lines = Vec::new();
    for start in (0..full_width).step_by(part_width) {
        let end = full_width.min(start + part_width);
        for row in &drawing.rows {
            let cells = &row[start..end];
            lines.push(if look.in_colour { coloured_line(cells) } else { plain_line(cells) });
        }
    }
    lines
}

fn round_leds(width: usize, height: usize, colour: impl Fn(usize, usize) -> Rgb) -> Drawing {
    let mut rows = Vec::new();
    for y in 0..height {
        let mut row = Vec::with_capacity(ROUND_LED_WIDTH * width);
        for x in 0..width {
            row.push(TerminalCell { symbol: '●', ink: colour(x, y), paper: BOARD });
            row.push(EMPTY);
        }
        rows.push(row);
    }
    Drawing { rows, unit: ROUND_LED_WIDTH }
}

fn bargraph(width: usize, colour: impl Fn(usize, usize) -> Rgb) -> Drawing {
    let led = |x| TerminalCell { symbol: '▊', ink: colour(x, 0), paper: BOARD };
    let row = (0..width).map(led).collect();
    Drawing { rows: vec![row], unit: 8 }
}

/// Draws `count` characters. `colour` takes the number of a character and that of a segment.
fn characters(alphabet: Alphabet, count: usize, colour: impl Fn(usize, usize) -> Rgb) -> Drawing {
    let figure = match alphabet {
        Alphabet::Seven => SEVEN,
        Alphabet::Sixteen => SIXTEEN,
    };
    let pitch = figure[0].len();
    // There is an empty row above the figure, and one below.
    let height = figure.len() + 2;
    let pixel = |x: usize, y: usize| {
        if y == 0 || y == height - 1 {
            return BOARD;
        }
        let mark = char::from(figure[y - 1].as_bytes()[x % pitch]);
        match mark.to_digit(16) {
            Some(segment) => colour(x / pitch, segment as usize),
            None => BOARD,
        }
    };
    Drawing { rows: square_pixels(count * pitch, height, pixel), unit: pitch }
}

/// The colour of an LED that is on for `duty` 32nds of the time. It takes the square root, because
/// the eye sees a duty of 1/32 as far more than a 32nd of full brightness.
fn shine(duty: u8) -> Rgb {
    let level = (f32::from(duty) / 31.0).sqrt();
    let red = 130.0 + 125.0 * level;
    let green = 14.0 + 70.0 * level * level;
    let blue = 10.0 + 40.0 * level * level;
    [red as u8, green as u8, blue as u8]
}

/// Two pixels to a cell, one above the other. Many fonts leave a gap above their upper half
/// block, so the lower one is used.
fn square_pixels(
    width: usize,
    height: usize,
    pixel: impl Fn(usize, usize) -> Rgb,
) -> Vec<Vec<TerminalCell>> {
    let mut rows = Vec::new();
    for y in (0..height).step_by(2) {
        let mut row = Vec::with_capacity(width);
        for x in 0..width {
            let upper = pixel(x, y);
            let lower = if y + 1 < height { pixel(x, y + 1) } else { BOARD };
            row.push(TerminalCell { symbol: LOWER_HALF, ink: lower, paper: upper });
        }
        rows.push(row);
    }
    rows
}

/// `cells` after a margin, for a terminal without colour.
fn plain_line(cells: &[TerminalCell]) -> String {
    [EMPTY].iter().chain(cells).map(plain_symbol).collect()
}

/// A symbol that shows without colour what is lit in `cell`. The Linux console has all of them.
fn plain_symbol(cell: &TerminalCell) -> char {
    let is_lit = |colour| colour != BOARD && colour != UNLIT;
    match cell.symbol {
        ' ' => ' ',
        LOWER_HALF => half_blocks(is_lit(cell.paper), is_lit(cell.ink)),
        _ if is_lit(cell.ink) => '#',
        _ => '.',
    }
}

fn half_blocks(upper_is_lit: bool, lower_is_lit: bool) -> char {
    match (upper_is_lit, lower_is_lit) {
        (true, true) => '█',
        (true, false) => '▀',
        (false, true) => '▄',
        (false, false) => ' ',
    }
}

/// `cells` after a margin, with an escape sequence wherever a colour changes.
fn coloured_line(cells: &[TerminalCell]) -> String {
    let mut text = String::new();
    let mut ink = None;
    let mut paper = None;
    for cell in [EMPTY].iter().chain(cells) {
        if ink != Some(cell.ink) {
            set_colour(&mut text, FOREGROUND, cell.ink);
            ink = Some(cell.ink);
        }
        if paper != Some(cell.paper) {
            set_colour(&mut text, BACKGROUND, cell.paper);
            paper = Some(cell.paper);
        }
        text.push(cell.symbol);
    }
    text + RESET_COLOURS
}

fn set_colour(text: &mut String, layer: u8, [red, green, blue]: Rgb) {
    let _ = write!(text, "\x1b[{layer};2;{red};{green};{blue}m");
}
