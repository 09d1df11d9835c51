//! What is lit on a block to tell its wiring, and where a given build would show it.

use crate::panel::{Led, Panel};

/// The pixels along each side of a block.
const BLOCK_SIDE: usize = 8;

/// The digit registers that light a whole block.
pub(super) const BLOCK: [u8; 8] = [0xFF; 8];
/// The digit registers that light one edge of a block.
pub(super) const LINE: [u8; 8] = [0xFF, 0, 0, 0, 0, 0, 0, 0];
/// The digit registers that light one corner of a block. It is one end of [`LINE`].
pub(super) const DOT: [u8; 8] = [1 << DOT_BIT, 0, 0, 0, 0, 0, 0, 0];
const DOT_BIT: usize = 7;
/// The bit at the other end of [`LINE`].
const FAR_END_BIT: usize = 0;

pub(super) const WHICH_CORNER: &str = "One LED is lit. In which corner of its block?";
pub(super) const WHICH_WAY: &str = "A line is lit. Which way does it run?";
pub(super) const CORNERS: [&str; 4] = ["top left", "top right", "bottom left", "bottom right"];

/// How many blocks a matrix has each way.
#[derive(Clone, Copy)]
pub(super) struct BlockGrid {
    pub across: usize,
    pub down: usize,
}

impl BlockGrid {
    pub fn count(self) -> usize {
        self.across * self.down
    }
}

/// The column and the row of a pixel or a block, from the top left.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub x: usize,
    pub y: usize,
}

/// The pixel that `bit` of the first digit register of `chip` lights. `bit` must be 0 or 7. Such a
/// pixel is always in a corner of a block, so only corners are searched.
fn find_pixel(build: &Panel, chip: usize, bit: usize) -> Spot {
    let is_at_edge = |position: &usize| [0, BLOCK_SIDE - 1].contains(&(position % BLOCK_SIDE));
    let extent = build.extent();
    for y in (0..extent.height).filter(is_at_edge) {
        for x in (0..extent.width).filter(is_at_edge) {
            if build.led(x, y) == (Led { chip, digit: 0, bit }) {
                return Spot { x, y };
            }
        }
    }
    Spot { x: 0, y: 0 }
}

/// The block that `chip` drives.
pub(super) fn block_of(build: &Panel, chip: usize) -> Spot {
    let pixel = find_pixel(build, chip, DOT_BIT);
    Spot { x: pixel.x / BLOCK_SIDE, y: pixel.y / BLOCK_SIDE }
}

/// Where [`DOT`] is in the block of chip 0.
pub(super) fn corner_in_block(build: &Panel) -> &'static str {
    let pixel = find_pixel(build, 0, DOT_BIT);
    corner(Spot { x: pixel.x % BLOCK_SIDE, y: pixel.y % BLOCK_SIDE })
}

/// Which way [`LINE`] runs on chip 0.
pub(super) fn line_direction(build: &Panel) -> &'static str {
    let one_end = find_pixel(build, 0, DOT_BIT);
    let other_end = find_pixel(build, 0, FAR_END_BIT);
    if one_end.y == other_end.y { "horizontal" } else { "vertical" }
}

/// The name of a `spot` that is in a corner.
pub(super) fn corner(spot: Spot) -> &'static str {
    let [top_left, top_right, bottom_left, bottom_right] = CORNERS;
    match spot {
        Spot { x: 0, y: 0 } => top_left,
        Spot { y: 0, .. } => top_right,
        Spot { x: 0, .. } => bottom_left,
        Spot { .. } => bottom_right,
    }
}
