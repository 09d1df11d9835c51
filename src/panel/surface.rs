//! A grid of LEDs, looked up once so that painting it does no geometry.

use std::array;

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
enum LedMap {
    /// Every 8×8 square is one chip, as on any whole matrix. This is the quicker to paint.
    Blocks(Vec<Block>),
    /// Each pixel by itself, for all other grids.
    Pixels(Vec<PackedLed>),
}

/// The LEDs of one chip that belong to a surface.
struct ChipMasks {
    chip: usize,
    /// The bits in each digit register.
    masks: [u8; DIGITS],
}

/// The LEDs of a rectangle.
pub struct Surface {
    width: usize,
    height: usize,
    map: LedMap,
    /// Its LEDs on each chip that it reaches, sorted by chip.
    footprint: Vec<ChipMasks>,
}

impl Surface {
    /// `led(x, y)` gives the LED of each pixel that has one.
    pub(super) fn new(
        width: usize,
        height: usize,
        led: impl Fn(usize, usize) -> Option<Led>,
    ) -> Self {
        let size = Size { width, height };
        let map = match find_blocks(size, &led) {
            Some(blocks) => LedMap::Blocks(blocks),
            None => LedMap::Pixels(pack_leds(size, &led)),
        };
        Self { width, height, map, footprint: find_footprint(size, &led) }
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.height
    }

    /// Its width and height.
    pub fn size(&self) -> Size {
        Size { width: self.width(), height: self.height() }
    }

    /// Its bits in this digit register.
    fn mask(&self, chip: usize, digit: usize) -> u8 {
        match self.footprint.binary_search_by_key(&chip, |reached| reached.chip) {
            Ok(index) => self.footprint[index].masks[digit],
            Err(_) => 0,
        }
    }

    /// Whether any of its LEDs is in this digit register.
    pub fn covers(&self, chip: usize, digit: usize) -> bool {
        self.mask(chip, digit) != 0
    }

    pub(super) fn has(&self, led: Led) -> bool {
        self.mask(led.chip, led.digit) & (1 << led.bit) != 0
    }

    /// Sets each digit register of its chips to `change(segments, mask)`, where `mask` is the bits
    /// that belong to this surface. Decoding is first switched off for the digits that have any
    /// such bit.
    fn modify(&self, chain: &mut [Registers], change: impl Fn(u8, u8) -> u8) {
        for ChipMasks { chip, masks } in &self.footprint {
            let registers = &mut chain[*chip];
            if registers.decode != 0 {
                for (digit, &mask) in masks.iter().enumerate() {
                    if mask != 0 {
                        registers.undecode(digit);
                    }
                }
            }
            registers.digits =
                array::from_fn(|digit| change(registers.digits[digit], masks[digit]));
        }
    }

    /// Whether any of its LEDs is lit.
    pub fn is_lit(&self, chain: &[Registers]) -> bool {
        self.footprint.iter().any(|ChipMasks { chip, masks }| {
            (0..DIGITS).any(|digit| chain[*chip].segments(digit) & masks[digit] != 0)
        })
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
            LedMap::Blocks(blocks) => self.paint_blocks(blocks, chain, frame),
            LedMap::Pixels(leds) => self.paint_pixels(leds, chain, frame),
        }
    }

    fn paint_blocks(&self, blocks: &[Block], chain: &mut [Registers], frame: &Bitmap) {
        // A band is one row of blocks, and so eight rows of pixels.
        for (index, band) in blocks.chunks_exact(self.width / 8).enumerate() {
            let rows: [&[u8]; 8] = array::from_fn(|y| frame.row(8 * index + y));
            for (column, block) in band.iter().enumerate() {
                let square = rows.map(|row| row[column]);
                let registers = &mut chain[block.chip];
                registers.digits = block.digits(square);
                registers.decode = 0;
            }
        }
    }

    fn paint_pixels(&self, leds: &[PackedLed], chain: &mut [Registers], frame: &Bitmap) {
        self.clear(chain);
        for (y, row) in leds.chunks_exact(self.width).enumerate() {
            for (x, led) in row.iter().enumerate() {
                let bit = if frame.get(x, y) { led.mask } else { 0 };
                chain[usize::from(led.chip)].digits[usize::from(led.digit)] |= bit;
            }
        }
    }

    /// The frame that its LEDs show. `segments(chip, digit)` gives the lit bits of each register.
    pub fn capture(&self, segments: impl Fn(usize, usize) -> u8) -> Bitmap {
        match &self.map {
            LedMap::Blocks(blocks) => self.capture_blocks(blocks, segments),
            LedMap::Pixels(leds) => Bitmap::from_fn(self.width, self.height, |x, y| {
                let led = leds[y * self.width + x];
                segments(led.chip.into(), led.digit.into()) & led.mask != 0
            }),
        }
    }

    fn capture_blocks(&self, blocks: &[Block], segments: impl Fn(usize, usize) -> u8) -> Bitmap {
        let columns = self.width / 8;
        let mut packed = vec![0; columns * self.height];
        for (index, band) in blocks.chunks_exact(columns).enumerate() {
            for (column, block) in band.iter().enumerate() {
                let digits = array::from_fn(|digit| segments(block.chip, digit));
                for (y, row) in block.rows(digits).into_iter().enumerate() {
                    packed[(8 * index + y) * columns + column] = row;
                }
            }
        }
        Bitmap::from_packed(self.width, self.height, packed)
    }
}

/// The blocks of a grid, in rows from the top left. `None` unless it consists of whole blocks.
fn find_blocks(size: Size, led: impl Fn(usize, usize) -> Option<Led>) -> Option<Vec<Block>> {
    if size.width % 8 != 0 || size.height % 8 != 0 {
        return None;
    }
    let mut blocks = Vec::new();
    for top in (0..size.height).step_by(8) {
        for left in (0..size.width).step_by(8) {
            blocks.push(Block::fitting(|x, y| led(left + x, top + y))?);
        }
    }
    Some(blocks)
}

/// The LED of each pixel, in rows from the top left.
fn pack_leds(size: Size, led: impl Fn(usize, usize) -> Option<Led>) -> Vec<PackedLed> {
    let mut leds = Vec::with_capacity(size.width * size.height);
    for y in 0..size.height {
        for x in 0..size.width {
            leds.push(match led(x, y) {
                Some(Led { chip, digit, bit }) => {
                    PackedLed { chip: chip as u16, digit: digit as u8, mask: 1 << bit }
                }
                None => PackedLed::default(),
            });
        }
    }
    leds
}

/// The LEDs of a grid, gathered by chip.
fn find_footprint(size: Size, led: impl Fn(usize, usize) -> Option<Led>) -> Vec<ChipMasks> {
    let mut masks_by_chip: Vec<[u8; DIGITS]> = Vec::new();
    for y in 0..size.height {
        for x in 0..size.width {
            let Some(Led { chip, digit, bit }) = led(x, y) else { continue };
            if masks_by_chip.len() <= chip {
                masks_by_chip.resize(chip + 1, [0; DIGITS]);
            }
            masks_by_chip[chip][digit] |= 1 << bit;
        }
    }
    let mut footprint = Vec::new();
    for (chip, masks) in masks_by_chip.into_iter().enumerate() {
        if masks != [0; DIGITS] {
            footprint.push(ChipMasks { chip, masks });
        }
    }
    footprint
}
