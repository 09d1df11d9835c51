//! A grid of LEDs, looked up once so that painting it does no geometry.

use super::Led;
use crate::bitmap::Bitmap;
use crate::chip::{DIGITS, Registers};

/// An [`Led`] in four bytes. A mask of 0 is a pixel with no LED.
#[derive(Clone, Copy, Default)]
struct Slot {
    chip: u16,
    digit: u8,
    mask: u8,
}

/// The LEDs of a rectangle.
pub struct Surface {
    width: usize,
    height: usize,
    slots: Vec<Slot>,
    /// For each chip that it reaches, in order, its bits in each digit.
    footprint: Vec<(usize, [u8; DIGITS])>,
}

impl Surface {
    pub(super) fn new(
        width: usize,
        height: usize,
        led: impl Fn(usize, usize) -> Option<Led>,
    ) -> Self {
        let mut masks: Vec<[u8; DIGITS]> = Vec::new();
        let mut slots = Vec::with_capacity(width * height);
        for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
            slots.push(led(x, y).map_or_else(Slot::default, |Led { chip, digit, bit }| {
                masks.resize(masks.len().max(chip + 1), [0; DIGITS]);
                masks[chip][digit] |= 1 << bit;
                Slot { chip: chip as u16, digit: digit as u8, mask: 1 << bit }
            }));
        }
        let footprint =
            masks.into_iter().enumerate().filter(|(_, masks)| *masks != [0; DIGITS]).collect();
        Self { width, height, slots, footprint }
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.height
    }

    /// Whether any of its LEDs hangs on this digit register.
    pub fn covers(&self, chip: usize, digit: usize) -> bool {
        let found = self.footprint.binary_search_by_key(&chip, |(chip, _)| *chip);
        found.is_ok_and(|index| self.footprint[index].1[digit] != 0)
    }

    /// Rewrites each register that it covers as `change(segments, its bits)`, undecoded.
    fn modify(&self, chain: &mut [Registers], change: impl Fn(u8, u8) -> u8) {
        for (chip, masks) in &self.footprint {
            let chip = &mut chain[*chip];
            if chip.decode != 0 {
                (0..DIGITS)
                    .filter(|&digit| masks[digit] != 0)
                    .for_each(|digit| chip.undecode(digit));
            }
            chip.digits = std::array::from_fn(|digit| change(chip.digits[digit], masks[digit]));
        }
    }

    /// Darkens its LEDs.
    pub fn clear(&self, chain: &mut [Registers]) {
        self.modify(chain, |segments, mask| segments & !mask);
    }

    /// Swaps lit and dark.
    pub fn invert(&self, chain: &mut [Registers]) {
        self.modify(chain, |segments, mask| segments ^ mask);
    }

    /// Makes its LEDs show `frame`, which has its size. No other LED changes.
    pub fn paint(&self, chain: &mut [Registers], frame: &Bitmap) {
        self.clear(chain);
        for (y, row) in self.slots.chunks_exact(self.width).enumerate() {
            for (x, slot) in row.iter().enumerate() {
                if frame.get(x, y) {
                    chain[usize::from(slot.chip)].digits[usize::from(slot.digit)] |= slot.mask;
                }
            }
        }
    }

    /// The reverse of painting, given the `segments(chip, digit)` of the chain.
    pub fn capture(&self, segments: impl Fn(usize, usize) -> u8) -> Bitmap {
        Bitmap::from_fn(self.width, self.height, |x, y| {
            let slot = self.slots[y * self.width + x];
            segments(slot.chip.into(), slot.digit.into()) & slot.mask != 0
        })
    }
}
