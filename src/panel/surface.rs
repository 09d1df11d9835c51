//! A grid of LEDs, looked up once so that painting it does no geometry.

use super::Led;
use super::block::Block;
use crate::bitmap::{Bitmap, Size};
use crate::chip::{DIGITS, Registers};

/// An [`Led`] in four bytes. A mask of 0 is a pixel with no LED.
#[derive(Clone, Copy, Default)]
struct PackedLed {
    chip: u16,
    digit: u8,
    mask: u8,
}

/// Where the pixels go, from the top left in rows.
enum Map {
    /// A whole matrix is nothing but these, whatever its geometry.
    Blocks(Vec<Block>),
    Pixels(Vec<PackedLed>),
}

/// The LEDs of a rectangle.
pub struct Surface {
    width: usize,
    height: usize,
    map: Map,
    /// For each chip that it reaches, in order, its bits in each digit.
    footprint: Vec<(usize, [u8; DIGITS])>,
}

impl Surface {
    pub(super) fn new(
        width: usize,
        height: usize,
        led: impl Fn(usize, usize) -> Option<Led>,
    ) -> Self {
        let places = |step| {
            (0..height)
                .step_by(step)
                .flat_map(move |y| (0..width).step_by(step).map(move |x| (x, y)))
        };
        let mut masks: Vec<[u8; DIGITS]> = Vec::new();
        for Led { chip, digit, bit } in places(1).filter_map(|(x, y)| led(x, y)) {
            masks.resize(masks.len().max(chip + 1), [0; DIGITS]);
            masks[chip][digit] |= 1 << bit;
        }
        let footprint =
            masks.into_iter().enumerate().filter(|(_, masks)| *masks != [0; DIGITS]).collect();
        let block = |(left, top)| {
            let inside = left + 8 <= width && top + 8 <= height;
            inside.then(|| Block::fitting(|x, y| led(left + x, top + y)))?
        };
        let packed = |Led { chip, digit, bit }| PackedLed {
            chip: chip as u16,
            digit: digit as u8,
            mask: 1 << bit,
        };
        let map = match places(8).map(block).collect() {
            Some(blocks) => Map::Blocks(blocks),
            None => Map::Pixels(
                places(1).map(|(x, y)| led(x, y).map_or_else(PackedLed::default, packed)).collect(),
            ),
        };
        Self { width, height, map, footprint }
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.height
    }

    /// Both together.
    pub fn size(&self) -> Size {
        Size { width: self.width(), height: self.height() }
    }

    /// Its bits in this digit register.
    fn mask(&self, chip: usize, digit: usize) -> u8 {
        let found = self.footprint.binary_search_by_key(&chip, |(chip, _)| *chip);
        found.map_or(0, |index| self.footprint[index].1[digit])
    }

    /// Whether any of its LEDs hangs on this digit register.
    pub fn covers(&self, chip: usize, digit: usize) -> bool {
        self.mask(chip, digit) != 0
    }

    pub(super) fn has(&self, led: Led) -> bool {
        self.mask(led.chip, led.digit) >> led.bit & 1 == 1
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
        match &self.map {
            Map::Blocks(blocks) => {
                for (band, blocks) in blocks.chunks_exact(self.width / 8).enumerate() {
                    let rows: [&[u8]; 8] = std::array::from_fn(|y| frame.row(8 * band + y));
                    for (column, block) in blocks.iter().enumerate() {
                        let chip = &mut chain[block.chip];
                        (chip.digits, chip.decode) = (block.digits(rows.map(|row| row[column])), 0);
                    }
                }
            }
            Map::Pixels(leds) => {
                self.clear(chain);
                for (y, row) in leds.chunks_exact(self.width).enumerate() {
                    for (x, packed) in row.iter().enumerate() {
                        chain[usize::from(packed.chip)].digits[usize::from(packed.digit)] |=
                            packed.mask * u8::from(frame.get(x, y));
                    }
                }
            }
        }
    }

    /// The reverse of painting, given the `segments(chip, digit)` of the chain.
    pub fn capture(&self, segments: impl Fn(usize, usize) -> u8) -> Bitmap {
        match &self.map {
            Map::Blocks(blocks) => {
                let rows = Vec::from_iter(blocks.iter().map(|block| {
                    block.rows(std::array::from_fn(|digit| segments(block.chip, digit)))
                }));
                let bands = rows.chunks_exact(self.width / 8);
                let packed = bands.flat_map(|band| {
                    (0..8).flat_map(move |y| band.iter().map(move |rows| rows[y]))
                });
                Bitmap::from_packed(self.width, self.height, packed.collect())
            }
            Map::Pixels(leds) => Bitmap::from_fn(self.width, self.height, |x, y| {
                let packed = leds[y * self.width + x];
                segments(packed.chip.into(), packed.digit.into()) & packed.mask != 0
            }),
        }
    }
}
