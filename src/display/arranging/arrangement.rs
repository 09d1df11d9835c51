//! Rendered content, and the part of it that its area shows.

use std::borrow::Cow;
use std::sync::Arc;

use crate::bitmap::Bitmap;
use crate::render::CharacterBox;

/// The way in which content that is too long moves.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Direction {
    #[default]
    Left,
    Right,
    Up,
}

/// A picture or a row of text.
#[derive(Clone)]
pub struct Strip {
    /// Before they are enlarged.
    pub pixels: Arc<Bitmap>,
    /// Where it is in the window, before anything moves.
    pub left: isize,
    pub top: isize,
    /// A row that fits stays where it is while a longer one scrolls.
    pub moves: bool,
}

/// Strips of pixels behind a window of the area's size.
#[derive(Clone)]
pub struct Arrangement {
    pub strips: Vec<Strip>,
    /// Width and height.
    pub window: (usize, usize),
    /// The size of one of the strips' pixels.
    pub scale: (usize, usize),
    pub direction: Direction,
    /// Of the strips that move, along that direction.
    pub length: usize,
    /// The places of characters that may have to roll, and whether they move.
    pub cells: Vec<(CharacterBox, bool)>,
}

impl Arrangement {
    /// One strip with its top left corner at `(left, top)`.
    pub fn single(
        pixels: Arc<Bitmap>,
        window: (usize, usize),
        (left, top): (isize, isize),
        scale: (usize, usize),
    ) -> Self {
        let length = pixels.width() * scale.0;
        let strips = vec![Strip { pixels, left, top, moves: true }];
        Self { strips, window, scale, direction: Direction::Left, length, cells: Vec::new() }
    }

    pub fn top_left(pixels: Arc<Bitmap>, window: (usize, usize)) -> Self {
        Self::single(pixels, window, (0, 0), (1, 1))
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        let pixels: usize = self.strips.iter().map(|strip| strip.pixels.bytes().len()).sum();
        let strips = self.strips.len() * (size_of::<Strip>() + size_of::<Bitmap>());
        pixels + strips + size_of_val(self.cells.as_slice())
    }

    fn window_length(&self) -> usize {
        if self.direction == Direction::Up { self.window.1 } else { self.window.0 }
    }

    /// How many steps it takes to bring the end into view; 0 if all fits.
    pub fn overhang(&self) -> usize {
        self.length.saturating_sub(self.window_length())
    }

    /// The dark behind a strip that loops. It is half the area, so that the display is never dark.
    pub fn gap(&self) -> usize {
        self.window_length().div_ceil(2)
    }

    /// How many steps it takes a loop to come round.
    pub fn lap(&self) -> usize {
        self.length + self.gap()
    }

    pub fn is_dark(&self) -> bool {
        self.strips.iter().all(|strip| strip.pixels.is_blank())
    }

    /// How far something has been carried after `offset` steps. In a loop it is also coming round again.
    fn shifts(&self, moves: bool, offset: usize) -> impl Iterator<Item = (isize, isize)> {
        let steps = if moves { offset as isize } else { 0 };
        let again = (moves && offset > self.overhang()).then(|| steps - self.lap() as isize);
        [steps].into_iter().chain(again).map(|steps| match self.direction {
            Direction::Left => (-steps, 0),
            Direction::Right => (steps, 0),
            Direction::Up => (0, -steps),
        })
    }

    fn is_in_view(&self, (x, y): (isize, isize), (width, height): (usize, usize)) -> bool {
        (1 - width as isize..self.window.0 as isize).contains(&x)
            && (1 - height as isize..self.window.1 as isize).contains(&y)
    }

    /// Where those of `cells` are that the window shows after `offset` steps.
    pub fn in_view(&self, cells: &[(CharacterBox, bool)], offset: usize) -> Vec<CharacterBox> {
        let moved = cells.iter().flat_map(|&(cell, moves)| {
            self.shifts(moves, offset).map(move |(x, y)| CharacterBox {
                x: cell.x + x,
                y: cell.y + y,
                ..cell
            })
        });
        moved.filter(|cell| self.is_in_view((cell.x, cell.y), (cell.width, cell.height))).collect()
    }

    /// What the window shows after `offset` steps.
    pub fn frame(&self, offset: usize) -> Cow<'_, Bitmap> {
        if let [Strip { pixels, left: 0, top: 0, .. }] = &self.strips[..] {
            if (pixels.width(), pixels.height()) == self.window && self.scale == (1, 1) {
                return Cow::Borrowed(pixels);
            }
        }
        let mut frame = Bitmap::new(self.window.0, self.window.1);
        for strip in &self.strips {
            for (x, y) in self.shifts(strip.moves, offset) {
                self.draw(&mut frame, &strip.pixels, (strip.left + x, strip.top + y));
            }
        }
        Cow::Owned(frame)
    }

    /// Enlarges only what is in view, since a long strip would take too much memory.
    fn draw(&self, frame: &mut Bitmap, pixels: &Bitmap, (left, top): (isize, isize)) {
        let (across, down) = self.scale;
        if self.scale == (1, 1) {
            frame.draw(pixels, left, top);
        } else if self.is_in_view((left, top), (pixels.width() * across, pixels.height() * down)) {
            let skipped = (-left).max(0) / across as isize;
            let columns = pixels.width().min(self.window.0 / across + 2);
            let visible = pixels.placed(columns, pixels.height(), -skipped, 0);
            frame.draw(&visible.enlarged(self.scale), left + skipped * across as isize, top);
        }
    }
}
