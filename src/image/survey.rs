//! A first look at all frames: their colours, their edges, and whether they are enlarged pixels.

use super::canvas::{Canvas, Colour};
use super::tones::{ALIKE, Census, distance, is_clear};

/// Simple shapes line up with a coarse grid by chance. One rectangle has four edges.
const FEWEST_EDGES: usize = 6;

/// What all frames together are like.
#[derive(Default)]
pub(super) struct Survey {
    pub size: (usize, usize),
    pub frames: usize,
    pub all: Census,
    /// The outermost pixels.
    pub border: Census,
    /// For each frame in which three corners agree, their colour.
    pub corners: Census,
    /// Whether the first frame's edge is largely transparent.
    pub is_cut_out: bool,
    /// For each column and row, whether it differs from the one before.
    column_edges: Vec<bool>,
    row_edges: Vec<bool>,
}

impl Survey {
    pub fn add(&mut self, frame: &Canvas) {
        let (right, bottom) = (frame.width - 1, frame.height - 1);
        let corners =
            [(0, 0), (right, 0), (0, bottom), (right, bottom)].map(|(x, y)| frame.get(x, y));
        let across = (0..frame.width).flat_map(|x| [frame.get(x, 0), frame.get(x, bottom)]);
        let border =
            Vec::from_iter(across.chain(frame.rows().flat_map(|row| [row[0], row[right]])));
        if self.frames == 0 {
            let clear_corners = corners.into_iter().filter(|&colour| is_clear(colour)).count();
            self.is_cut_out = clear_corners >= 2
                || 2 * border.iter().filter(|&&colour| is_clear(colour)).count()
                    >= frame.width + frame.height;
            self.size = (frame.width, frame.height);
            (self.column_edges, self.row_edges) =
                (vec![false; frame.width], vec![false; frame.height]);
        }
        self.frames += 1;
        self.all.add(frame.pixels.iter().copied());
        self.border.add(border);
        let agrees = |one: Colour| {
            corners
                .into_iter()
                .filter(|&other| !is_clear(other) && distance(one, other) <= ALIKE)
                .count()
                >= 3
        };
        self.corners.add(corners.into_iter().find(|&colour| !is_clear(colour) && agrees(colour)));
        self.find_edges(frame);
    }

    fn find_edges(&mut self, frame: &Canvas) {
        let differs = |one: &Colour, other: &Colour| one != other && one[3] | other[3] != 0;
        let mut above: &[Colour] = &[];
        for (row, is_edge) in frame.rows().zip(&mut self.row_edges) {
            if row != above {
                *is_edge |= row.iter().zip(above).any(|(one, other)| differs(one, other));
                for (pair, is_edge) in row.windows(2).zip(&mut self.column_edges[1..]) {
                    *is_edge |= differs(&pair[0], &pair[1]);
                }
            }
            above = row;
        }
    }

    /// The whole factor by which pixel art has been enlarged; 1 for any other picture.
    pub fn enlargement(&self) -> usize {
        let places =
            |edges: &[bool]| Vec::from_iter((0..edges.len()).filter(|&place| edges[place]));
        let edges = [places(&self.column_edges), places(&self.row_edges)].concat();
        if edges.len() < FEWEST_EDGES {
            1
        } else {
            edges.into_iter().fold(gcd(self.size.0, self.size.1), gcd)
        }
    }
}

fn gcd(one: usize, other: usize) -> usize {
    if other == 0 { one } else { gcd(other, one % other) }
}
