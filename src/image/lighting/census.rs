//! How many pixels have each colour.

use std::collections::BTreeMap;

use crate::image::colour::{ALIKE, CLEAR, Colour, difference, is_clear, opacity};

/// Colours are counted to four bits a channel, so that a photo has no more than a few thousand.
#[derive(Default)]
pub struct Census {
    /// The key is a colour as [`rounded`] gives it.
    counts: BTreeMap<u32, u64>,
}

impl Census {
    pub fn add(&mut self, pixels: &[Colour]) {
        // Neighbours often have the same colour, and a run of them needs only one look-up.
        for run in pixels.chunk_by(|&one, &next| one == next || rounded(one) == rounded(next)) {
            *self.counts.entry(rounded(run[0])).or_default() += run.len() as u64;
        }
    }

    /// Each colour that occurs, with its count.
    pub fn colours(&self) -> impl Iterator<Item = (Colour, u64)> {
        self.counts.iter().map(|(colour, &count)| (colour.to_be_bytes(), count))
    }

    /// How many pixels there are.
    pub fn total(&self) -> u64 {
        self.counts.values().sum()
    }

    /// How many pixels are `wanted`.
    pub fn count(&self, wanted: impl Fn(Colour) -> bool) -> u64 {
        self.colours().filter(|&(colour, _)| wanted(colour)).map(|(_, count)| count).sum()
    }

    /// How many opaque pixels are like `colour`.
    pub fn count_like(&self, colour: Colour) -> u64 {
        self.count(|other| !is_clear(other) && difference(colour, other) <= ALIKE)
    }

    /// The opaque colour that most pixels have. In a tie the lowest value wins, so black beats
    /// any other.
    pub fn commonest(&self) -> Option<Colour> {
        let mut commonest = None;
        let mut most = 0;
        for (colour, count) in self.colours() {
            if !is_clear(colour) && count > most {
                commonest = Some(colour);
                most = count;
            }
        }
        commonest
    }
}

/// `colour` as one number, with the upper four bits of each channel repeated in its lower four.
fn rounded(colour: Colour) -> u32 {
    let colour = if opacity(colour) < 16 { CLEAR } else { colour };
    let upper_bits = u32::from_be_bytes(colour) & 0xF0F0_F0F0;
    upper_bits | (upper_bits >> 4)
}
