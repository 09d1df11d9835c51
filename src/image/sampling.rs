//! Picks the pixels of a picture that are looked at.
//!
//! Pixel art is often passed around enlarged, sometimes with lines between its cells. One pixel
//! from the middle of each cell brings the original back. Of any other large picture, a part of the
//! pixels is enough.

use super::Room;
use super::canvas::Canvas;
use super::colour::{Colour, DISTINCT, visible_difference};
use super::shrink;
use crate::bitmap::Size;

/// About this many pixels of one frame are enough for any number of LEDs.
const ENOUGH_IN_A_FRAME: usize = 500_000;
/// About this many pixels are enough for all frames together.
const ENOUGH_IN_ALL: usize = 1_000_000;
/// However many frames there are, each LED gets this many samples across and down.
const FEWEST_FOR_AN_LED: usize = 4;

/// A picture needs this many edges on an exact grid to count as pixel art. Simple shapes line up
/// with a coarse grid by chance, and one rectangle has four edges.
const FEWEST_EXACT_EDGES: usize = 6;
/// It needs this many on a rough grid, which is one that the edges only come near.
const FEWEST_ROUGH_EDGES: usize = 9;
/// The fewest and the most rows of a rough grid, and the smallest side of its cells in pixels.
const FEWEST_ROUGH_ROWS: usize = 5;
const MOST_ROUGH_ROWS: usize = 64;
const SMALLEST_ROUGH_CELL: usize = 5;

/// Where the colour changes, in any frame.
#[derive(Default)]
pub struct Edges {
    /// For each column, the largest difference between a pixel and the one to its left.
    columns: Vec<u32>,
    /// For each row, the largest difference between a pixel and the one above it.
    rows: Vec<u32>,
}

impl Edges {
    pub fn add(&mut self, frame: &Canvas) {
        self.columns.resize(frame.width, 0);
        self.rows.resize(frame.height, 0);
        let mut above: &[Colour] = &[];
        for (y, row) in frame.rows().enumerate() {
            if row == above {
                continue;
            }
            for (&pixel, &upper) in row.iter().zip(above) {
                raise(&mut self.rows[y], pixel, upper);
            }
            for x in 1..frame.width {
                raise(&mut self.columns[x], row[x], row[x - 1]);
            }
            above = row;
        }
    }

    /// The width and height of the picture.
    pub fn size(&self) -> Size {
        Size { width: self.columns.len(), height: self.rows.len() }
    }

    /// The columns and rows of the original, if this is enlarged pixel art.
    fn cells(&self) -> Option<Size> {
        let Some(exact) = self.exact_cells() else {
            let grid = self.rough_grids().find(RoughGrid::fits)?;
            return Some(grid.cells());
        };
        // A grid with lines between its cells can pass for a finer exact grid: cells of ten pixels
        // with lines of two look like art that was enlarged by two. So a lined grid wins.
        match self.rough_grids().find(RoughGrid::is_lined) {
            Some(lined) => Some(lined.cells()),
            None => Some(exact),
        }
    }

    /// The cells of a picture that was enlarged by a whole factor, and not changed since.
    fn exact_cells(&self) -> Option<Size> {
        let Size { width, height } = self.size();
        let mut factor = gcd(width, height);
        let mut count = 0;
        for place in places_above(&self.columns, 0).chain(places_above(&self.rows, 0)) {
            factor = gcd(factor, place);
            count += 1;
        }
        let is_enlarged = factor > 1 && count >= FEWEST_EXACT_EDGES;
        if is_enlarged {
            Some(Size { width: width / factor, height: height / factor })
        } else {
            None
        }
    }

    /// Every grid of nearly square cells that could lie over the picture, the coarsest first.
    fn rough_grids(&self) -> impl Iterator<Item = RoughGrid<'_>> {
        let Size { width, height } = self.size();
        let most_rows = MOST_ROUGH_ROWS.min(height / SMALLEST_ROUGH_CELL);
        (FEWEST_ROUGH_ROWS..=most_rows).map(move |rows| {
            let columns = shrink::scaled(width, rows, height).max(1);
            RoughGrid {
                across: Axis { edges: &self.columns, cells: columns },
                down: Axis { edges: &self.rows, cells: rows },
            }
        })
    }
}

/// Raises `largest` to the difference between two pixels, if that is larger.
fn raise(largest: &mut u32, pixel: Colour, neighbour: Colour) {
    if pixel != neighbour {
        *largest = visible_difference(pixel, neighbour).max(*largest);
    }
}

/// The places of the edges that are stronger than `strength`.
fn places_above(edges: &[u32], strength: u32) -> impl Iterator<Item = usize> {
    (0..edges.len()).filter(move |&place| edges[place] > strength)
}

fn gcd(one: usize, other: usize) -> usize {
    if other == 0 { one } else { gcd(other, one % other) }
}

/// A grid for pixel art that has lines between its cells, was enlarged by any factor, or was saved
/// as a JPEG. Its edges then only come near the borders between cells.
struct RoughGrid<'a> {
    across: Axis<'a>,
    down: Axis<'a>,
}

/// One direction of a grid.
struct Axis<'a> {
    edges: &'a [u32],
    cells: usize,
}

impl RoughGrid<'_> {
    fn cells(&self) -> Size {
        Size { width: self.across.cells, height: self.down.cells }
    }

    /// Whether no clear edge crosses a cell, and most borders between cells have one.
    fn fits(&self) -> bool {
        let Some(counts) = self.edges_at_borders(DISTINCT) else { return false };
        let with_edges = counts.iter().filter(|&&count| count > 0).count();
        with_edges >= FEWEST_ROUGH_EDGES && 2 * with_edges > counts.len()
    }

    /// Whether no edge at all crosses a cell, and every border has a line, which has two edges.
    fn is_lined(&self) -> bool {
        self.edges_at_borders(0).is_some_and(|counts| counts.iter().all(|&count| count == 2))
    }

    fn edges_at_borders(&self, strength: u32) -> Option<Vec<usize>> {
        let mut counts = self.across.edges_at_borders(strength)?;
        counts.extend(self.down.edges_at_borders(strength)?);
        Some(counts)
    }
}

impl Axis<'_> {
    /// For each border between two cells, how many edges above `strength` are near it. `None` if
    /// any is more than a fifth of a cell from its border.
    fn edges_at_borders(&self, strength: u32) -> Option<Vec<usize>> {
        let length = self.edges.len();
        let mut counts = vec![0; self.cells + 1];
        for place in places_above(self.edges, strength) {
            let border = shrink::scaled(place, self.cells, length);
            let distance = place.abs_diff(shrink::scaled(border, length, self.cells));
            // A cell is `length / cells` long. Multiplying instead avoids rounding.
            let is_over_a_fifth_of_a_cell = 5 * distance * self.cells > length;
            if is_over_a_fifth_of_a_cell {
                return None;
            }
            counts[border] += 1;
        }
        // The first and the last are the picture's own sides.
        Some(counts[1..self.cells].to_vec())
    }
}

/// An even grid of samples.
pub struct Sampling {
    /// How many there are across.
    pub width: usize,
    /// How many there are down.
    pub height: usize,
    /// Whether each sample is one pixel as the artist drew it.
    pub is_pixel_art: bool,
    /// About how many samples there are down for each LED; at least 1.
    pub for_each_led: usize,
}

impl Sampling {
    /// For a picture with these `edges` and this many `frames`, which is to show in `room`.
    pub fn choose(edges: &Edges, frames: usize, room: Room) -> Self {
        let full = edges.size();
        let leds = shrink::size_in(room, full);
        let cells = if leds == full { Some(full) } else { edges.cells() };
        let Size { width, height } = cells.unwrap_or_else(|| {
            // It is no pixel art, so one pixel in every `step` is taken, across and down.
            let enough_samples = ENOUGH_IN_A_FRAME.min(ENOUGH_IN_ALL / frames);
            let wanted_step = (full.pixels() / enough_samples).isqrt();
            let pixels_per_led = (full.width / leds.width).min(full.height / leds.height);
            let largest_step = pixels_per_led / FEWEST_FOR_AN_LED;
            let step = wanted_step.min(largest_step).max(1);
            Size { width: full.width / step, height: full.height / step }
        });
        let for_each_led = (height / leds.height).max(1);
        Self { width, height, is_pixel_art: cells.is_some(), for_each_led }
    }

    /// The pixel from the middle of each cell of the grid.
    pub fn apply(&self, frame: &Canvas) -> Canvas {
        let columns = middles(self.width, frame.width);
        let rows = middles(self.height, frame.height);
        Canvas::from_fn(self.width, self.height, |x, y| frame.get(columns[x], rows[y]))
    }
}

/// The middles of `count` equal parts of `length`.
fn middles(count: usize, length: usize) -> Vec<usize> {
    let middle = |part: u64| (2 * part + 1) * length as u64 / (2 * count as u64);
    (0..count as u64).map(|part| middle(part) as usize).collect()
}
