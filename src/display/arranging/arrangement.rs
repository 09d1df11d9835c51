//! Content as pixels in their places, and the part of it that is in view.

use std::sync::Arc;

use crate::bitmap::{Bitmap, Size};
use crate::display::settings::scale::Factor;
use crate::render::CharacterBox;

/// The way in which content that is too long moves.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Left,
    Right,
    Up,
}

/// A place in the window, or a distance. It may lie outside.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Point {
    pub x: isize,
    pub y: isize,
}

/// A picture, or a row of text.
#[derive(Clone)]
pub struct Strip {
    /// Its pixels before they are enlarged.
    pub pixels: Arc<Bitmap>,
    /// Its top left corner before any scrolling.
    pub corner: Point,
    /// A row that fits stays where it is while a longer one scrolls.
    pub scrolls: bool,
}

/// Where one character is before any scrolling.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct PlacedCharacter {
    pub place: CharacterBox,
    /// Whether its strip scrolls.
    pub scrolls: bool,
}

/// Strips of pixels behind a window. Strips that are too long for the window scroll past it.
#[derive(Clone)]
pub struct Arrangement {
    pub strips: Vec<Strip>,
    pub window: Size,
    /// How many LEDs one pixel of a strip takes.
    pub factor: Factor,
    pub direction: Direction,
    /// The length of what scrolls, in LEDs along that direction.
    pub length: usize,
    /// The row below the digits of its first row of text; 0 if it has none.
    pub baseline: isize,
    /// Filled in only where characters that change have to roll.
    pub characters: Vec<PlacedCharacter>,
    /// An icon has the left edge of the area, and `window` is what that leaves at the right.
    pub icon: Option<Box<Arrangement>>,
}

impl Arrangement {
    /// One strip, which scrolls to the left if it is too wide.
    pub fn single(pixels: Arc<Bitmap>, window: Size, corner: Point, factor: Factor) -> Self {
        Self {
            length: pixels.width() * factor.across,
            strips: vec![Strip { pixels, corner, scrolls: true }],
            window,
            factor,
            direction: Direction::Left,
            baseline: 0,
            characters: Vec::new(),
            icon: None,
        }
    }

    /// One strip at the top left, not enlarged.
    pub fn top_left(pixels: Arc<Bitmap>, window: Size) -> Self {
        Self::single(pixels, window, Point::default(), Factor::ONE)
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        let pixels: usize = self.strips.iter().map(|strip| strip.pixels.bytes().len()).sum();
        let strips = self.strips.len() * (size_of::<Strip>() + size_of::<Bitmap>());
        let icon = self.icon.as_deref().map_or(0, Self::bytes);
        pixels + strips + size_of_val(self.characters.as_slice()) + icon
    }

    fn window_length(&self) -> usize {
        match self.direction {
            Direction::Left | Direction::Right => self.window.width,
            Direction::Up => self.window.height,
        }
    }

    /// How many steps it takes to bring the end into view; 0 if all fits.
    pub fn overhang(&self) -> usize {
        self.length.saturating_sub(self.window_length())
    }

    /// Whether all of it is in view without scrolling.
    pub fn fits(&self) -> bool {
        self.overhang() == 0
    }

    /// The dark space between the end of a loop and its beginning. It is only half the window, so
    /// that the display is never dark all over.
    pub fn gap(&self) -> usize {
        self.window_length().div_ceil(2)
    }

    /// How many steps it takes a loop to come round.
    pub fn lap(&self) -> usize {
        self.length + self.gap()
    }

    pub fn is_dark(&self) -> bool {
        self.icon.is_none() && self.strips.iter().all(|strip| strip.pixels.is_blank())
    }

    /// Where something that began at `start` is after `offset` steps. Near the end of a loop it has
    /// a second place, where it comes in again.
    fn places(&self, start: Point, scrolls: bool, offset: usize) -> impl Iterator<Item = Point> {
        let steps = if scrolls { offset as isize } else { 0 };
        let first = self.moved(start, steps);
        let comes_round = scrolls && offset > self.overhang();
        let second = comes_round.then(|| self.moved(start, steps - self.lap() as isize));
        std::iter::once(first).chain(second)
    }

    fn moved(&self, Point { x, y }: Point, steps: isize) -> Point {
        match self.direction {
            Direction::Left => Point { x: x - steps, y },
            Direction::Right => Point { x: x + steps, y },
            Direction::Up => Point { x, y: y - steps },
        }
    }

    /// Whether the window shows any part of this rectangle.
    fn is_in_view(&self, corner: Point, size: Size) -> bool {
        let right = corner.x + size.width as isize;
        let bottom = corner.y + size.height as isize;
        let is_within_width = right > 0 && corner.x < self.window.width as isize;
        let is_within_height = bottom > 0 && corner.y < self.window.height as isize;
        is_within_width && is_within_height
    }

    /// Those of `characters` that the window shows after `offset` steps, where they then are.
    pub fn in_view(&self, characters: &[PlacedCharacter], offset: usize) -> Vec<CharacterBox> {
        let mut visible = Vec::new();
        for &PlacedCharacter { place, scrolls } in characters {
            let size = Size { width: place.width, height: place.height };
            for corner in self.places(Point { x: place.x, y: place.y }, scrolls, offset) {
                if self.is_in_view(corner, size) {
                    visible.push(CharacterBox { x: corner.x, y: corner.y, ..place });
                }
            }
        }
        visible
    }

    /// Draws what the window shows after `offset` steps into `frame`, from its column `left` on. What
    /// has scrolled out of the window lands left of that.
    pub fn draw(&self, frame: &mut Bitmap, left: isize, offset: usize) {
        for strip in &self.strips {
            for corner in self.places(strip.corner, strip.scrolls, offset) {
                frame.draw_enlarged(&strip.pixels, left + corner.x, corner.y, self.factor.block());
            }
        }
    }
}
