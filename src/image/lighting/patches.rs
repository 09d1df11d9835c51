//! Cuts the subject of one frame into patches: pixels of one shade that hang together.

use std::collections::BTreeMap;

use super::shades::Shades;
use crate::image::canvas::Canvas;
use crate::image::colour::{ALIKE, Colour, difference};

const SIDES: [(isize, isize); 4] = [(-1, 0), (1, 0), (0, -1), (0, 1)];
const CORNERS: [(isize, isize); 4] = [(-1, -1), (1, -1), (-1, 1), (1, 1)];

/// One patch. Its lengths are counted in sides of pixels.
pub struct Patch {
    /// The colour of its shade.
    pub colour: Colour,
    /// In pixels.
    pub area: usize,
    /// The length of its whole border, that around any holes included.
    pub border: usize,
    /// The length of the sharp edge that it shares with each neighbour. The key is the neighbour's
    /// place in [`Patches::list`].
    pub edges: BTreeMap<usize, usize>,
}

impl Patch {
    /// About half its usual width, in pixels. A line of single pixels has 0.5 or less.
    pub fn thickness(&self) -> f32 {
        self.area as f32 / self.border as f32
    }
}

/// The patches of one frame.
pub struct Patches {
    /// By their first pixel, so a patch comes before any that it encloses.
    pub list: Vec<Patch>,
    /// For each pixel, the place of its patch in the list; `None` for the background.
    of_pixel: Vec<Option<u32>>,
}

impl Patches {
    pub fn find(frame: &Canvas, shades: &Shades) -> Self {
        let mut shade_of_pixel = Vec::with_capacity(frame.pixels.len());
        for run in frame.pixels.chunk_by(|one, next| one == next) {
            let shade = shades.of(run[0]).map(|shade| shade as u8);
            shade_of_pixel.resize(shade_of_pixel.len() + run.len(), shade);
        }
        let mut patches = Self { list: Vec::new(), of_pixel: vec![None; frame.pixels.len()] };
        for (pixel, &shade) in shade_of_pixel.iter().enumerate() {
            let Some(shade) = shade else { continue };
            if patches.at(pixel).is_none() {
                patches.fill_from(pixel, frame, &shade_of_pixel);
                let colour = shades.colour(shade.into());
                patches.list.push(Patch { colour, area: 0, border: 0, edges: BTreeMap::new() });
            }
        }
        patches.measure(frame);
        patches
    }

    /// The patch of a pixel, which is counted in rows from the top left.
    pub fn at(&self, pixel: usize) -> Option<usize> {
        self.of_pixel[pixel].map(|patch| patch as usize)
    }

    /// A flood fill. It marks `start`, and all pixels of its shade that are connected to it, as
    /// belonging to the patch that will be added to the list next.
    fn fill_from(&mut self, start: usize, frame: &Canvas, shade_of_pixel: &[Option<u8>]) {
        let patch = Some(self.list.len() as u32);
        self.of_pixel[start] = patch;
        let mut to_visit = vec![start];
        while let Some(pixel) = to_visit.pop() {
            for step in SIDES.into_iter().chain(CORNERS) {
                let Some(next) = frame.neighbour(pixel, step) else { continue };
                if self.of_pixel[next].is_none() && shade_of_pixel[next] == shade_of_pixel[start] {
                    self.of_pixel[next] = patch;
                    to_visit.push(next);
                }
            }
        }
    }

    fn measure(&mut self, frame: &Canvas) {
        for pixel in 0..frame.pixels.len() {
            let Some(own) = self.at(pixel) else { continue };
            self.list[own].area += 1;
            for step in SIDES {
                let neighbour = frame.neighbour(pixel, step);
                let other = neighbour.and_then(|neighbour| self.at(neighbour));
                if other == Some(own) {
                    continue;
                }
                self.list[own].border += 1;
                let (Some(neighbour), Some(other)) = (neighbour, other) else { continue };
                // Two shades also meet in the middle of a gradient, where nobody sees an edge.
                if difference(frame.pixels[pixel], frame.pixels[neighbour]) > ALIKE {
                    *self.list[own].edges.entry(other).or_default() += 1;
                }
            }
        }
    }
}
