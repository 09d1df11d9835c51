//! Colours, counted and compared.

use std::collections::BTreeMap;

use super::canvas::{CLEAR, Colour};

/// Colours this close count as one, since JPEG and dithering blur them.
pub(super) const ALIKE: u8 = 32;

pub(super) fn is_clear(colour: Colour) -> bool {
    colour[3] < 128
}

/// The largest difference in any channel, so that pure blue is as far from black as white is.
pub(super) fn distance(one: Colour, other: Colour) -> u8 {
    one[0].abs_diff(other[0]).max(one[1].abs_diff(other[1])).max(one[2].abs_diff(other[2]))
}

/// Halfway between luminance and the strongest channel. Luminance alone takes red and blue for dark.
pub(super) fn brightness([red, green, blue, _]: Colour) -> u8 {
    let luminance = (77 * u32::from(red) + 150 * u32::from(green) + 29 * u32::from(blue)) >> 8;
    ((luminance + u32::from(red.max(green).max(blue))) / 2) as u8
}

/// How many pixels have each colour, to four bits a channel.
#[derive(Default)]
pub(super) struct Census(Vec<u32>);

impl Census {
    pub fn add(&mut self, pixels: impl IntoIterator<Item = Colour>) {
        self.0.resize(1 << 16, 0);
        for colour in pixels {
            let colour = if colour[3] < 16 { CLEAR } else { colour };
            self.0
                [colour.iter().fold(0, |index, channel| index << 4 | usize::from(channel >> 4))] +=
                1;
        }
    }

    /// Each colour that occurs, with its count.
    pub fn colours(&self) -> impl Iterator<Item = (Colour, u64)> + Clone {
        let colour = |index: usize| [12, 8, 4, 0].map(|shift| (index >> shift & 15) as u8 * 17);
        self.0
            .iter()
            .enumerate()
            .filter(|(_, count)| **count > 0)
            .map(move |(index, &count)| (colour(index), count.into()))
    }

    /// How many pixels are `wanted`.
    pub fn count(&self, wanted: impl Fn(Colour) -> bool) -> u64 {
        self.colours().filter(|(colour, _)| wanted(*colour)).map(|(_, count)| count).sum()
    }

    /// The opaque colour that most pixels have, the darker of equals, and how many are like it.
    pub fn commonest(&self) -> Option<(Colour, u64)> {
        let opaque = self.colours().filter(|(colour, _)| !is_clear(*colour));
        let (colour, _) = opaque.max_by_key(|&(colour, count)| (count, !brightness(colour)))?;
        Some((colour, self.count(|other| !is_clear(other) && distance(colour, other) <= ALIKE)))
    }
}

/// The level that best parts the low `levels` from the high ones, by Otsu's method, and how far
/// apart the means of the two groups are. `None` if all are one level.
pub(super) fn split(levels: impl Iterator<Item = (u8, u64)>) -> Option<(u8, u8)> {
    let mut counts = BTreeMap::<u8, f64>::new();
    levels.for_each(|(level, count)| *counts.entry(level).or_default() += count as f64);
    let sum = |(count, total): (f64, f64), (&level, &more): (&u8, &f64)| {
        (count + more, total + more * f64::from(level))
    };
    let groups = counts.keys().skip(1).map(|&first_high| {
        let [(low, low_total), (high, high_total)] = [
            counts.range(..first_high).fold((0.0, 0.0), sum),
            counts.range(first_high..).fold((0.0, 0.0), sum),
        ];
        let (low_mean, high_mean) = (low_total / low, high_total / high);
        (low * high * (high_mean - low_mean) * (high_mean - low_mean), low_mean, high_mean)
    });
    let (_, low, high) = groups.max_by(|one, other| one.0.total_cmp(&other.0))?;
    Some((((low + high) / 2.0) as u8, (high - low) as u8))
}
