//! Sorts the colours of a subject into a few shades that nobody would mistake for each other.

use std::cmp::Reverse;

use super::background::Background;
use super::census::Census;
use crate::image::colour::{Colour, DISTINCT, WHITE, difference};

/// To be a shade, a colour must have at least one in this many of the subject's pixels. In an icon,
/// a single pixel is enough.
const RAREST: u64 = 500;

/// The shades of all frames of one picture. Each is known by its number.
pub struct Shades {
    pub background: Background,
    /// What has more contrast than this belongs to the subject.
    threshold: u32,
    /// The commonest colour of each shade; at least one.
    colours: Vec<Colour>,
}

impl Shades {
    pub fn new(census: &Census, background: Background, is_icon: bool) -> Self {
        let threshold = background.threshold(census);
        let is_subject = |colour| background.contrast(colour) > threshold;
        let fewest = if is_icon { 1 } else { census.count(is_subject) / RAREST };
        let mut candidates: Vec<(Colour, u64)> =
            census.colours().filter(|&(colour, _)| is_subject(colour)).collect();
        candidates.sort_by_key(|&(_, count)| Reverse(count));

        let commonest = match candidates.first() {
            Some(&(colour, _count)) => colour,
            None => WHITE,
        };
        let mut colours = vec![commonest];
        // A photo is only cut into light and dark, so it keeps that one shade.
        if background != Background::Busy {
            for (colour, count) in candidates {
                let is_new = colours.iter().all(|&shade| difference(shade, colour) > DISTINCT);
                if is_new && count >= fewest {
                    colours.push(colour);
                }
            }
        }
        Self { background, threshold, colours }
    }

    pub fn count(&self) -> usize {
        self.colours.len()
    }

    pub fn colour(&self, shade: usize) -> Colour {
        self.colours[shade]
    }

    /// Whether `colour` stands out from the background.
    pub fn is_subject(&self, colour: Colour) -> bool {
        self.background.contrast(colour) > self.threshold
    }

    /// The shade that is nearest to `colour`; `None` for the background.
    pub fn of(&self, colour: Colour) -> Option<usize> {
        if !self.is_subject(colour) {
            return None;
        }
        (0..self.count()).min_by_key(|&shade| difference(self.colours[shade], colour))
    }
}
