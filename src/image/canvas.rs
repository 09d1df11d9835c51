//! The picture in colour, on which an animation's frames are put together.

use std::ops::Range;

use super::colour::{CLEAR, Colour};
use crate::bitmap::Size;
use crate::refusal::Refusal;

#[derive(Clone)]
pub(super) struct Canvas {
    pub width: usize,
    pub height: usize,
    /// In rows from the top.
    pub pixels: Vec<Colour>,
}

/// Where one frame is drawn. It may reach beyond the canvas.
#[derive(Clone, Copy)]
pub(super) struct Region {
    pub left: usize,
    pub top: usize,
    pub width: usize,
    pub height: usize,
}

impl Region {
    /// Whether the two have a pixel in common.
    pub fn overlaps(self, other: Self) -> bool {
        self.left < other.left + other.width
            && other.left < self.left + self.width
            && self.top < other.top + other.height
            && other.top < self.top + self.height
    }
}

/// What becomes of a frame's region before the next is drawn.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Disposal {
    /// It stays as the frame left it.
    #[default]
    Keep,
    /// It becomes transparent.
    Clear,
    /// It gets back the pixels that it had before the frame.
    Restore,
}

impl Canvas {
    /// Clear all over.
    pub fn new(width: usize, height: usize) -> Self {
        Self { width, height, pixels: vec![CLEAR; width * height] }
    }

    pub fn from_fn(width: usize, height: usize, colour: impl Fn(usize, usize) -> Colour) -> Self {
        let mut pixels = Vec::with_capacity(width * height);
        for y in 0..height {
            pixels.extend((0..width).map(|x| colour(x, y)));
        }
        Self { width, height, pixels }
    }

    pub fn size(&self) -> Size {
        Size { width: self.width, height: self.height }
    }

    pub fn get(&self, x: usize, y: usize) -> Colour {
        self.pixels[y * self.width + x]
    }

    /// The index of the pixel that lies this step across and down from the one at `index`.
    pub fn neighbour(&self, index: usize, (across, down): (isize, isize)) -> Option<usize> {
        let x = (index % self.width).checked_add_signed(across)?;
        let y = (index / self.width).checked_add_signed(down)?;
        if x < self.width && y < self.height { Some(y * self.width + x) } else { None }
    }

    pub fn rows(&self) -> impl Iterator<Item = &[Colour]> {
        self.pixels.chunks_exact(self.width)
    }

    /// The part of row `y` of `region` that lies on the canvas.
    fn span(&self, region: Region, y: usize) -> Range<usize> {
        let y = region.top + y;
        if y >= self.height {
            return 0..0;
        }
        let left = region.left.min(self.width);
        let right = (left + region.width).min(self.width);
        y * self.width + left..y * self.width + right
    }

    pub fn row_mut(&mut self, region: Region, y: usize) -> &mut [Colour] {
        let span = self.span(region, y);
        &mut self.pixels[span]
    }

    /// Runs `show`, which draws a frame in `region` and hands it on, and then disposes of the
    /// frame.
    pub fn with_frame(
        &mut self,
        region: Region,
        disposal: Disposal,
        show: impl FnOnce(&mut Self) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let mut before = Vec::new();
        if disposal == Disposal::Restore {
            before.reserve_exact(region.width * region.height);
            for y in 0..region.height {
                before.extend_from_slice(self.row_mut(region, y));
            }
        }
        show(self)?;
        if disposal != Disposal::Keep {
            // For `Disposal::Clear` nothing was saved, so every pixel becomes clear.
            let mut before = before.into_iter();
            for y in 0..region.height {
                self.row_mut(region, y).fill_with(|| before.next().unwrap_or(CLEAR));
            }
        }
        Ok(())
    }
}
