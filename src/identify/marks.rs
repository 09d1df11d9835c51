//! What is lit on a block to tell its wiring, and where a given build would show it.

use crate::panel::{Led, Panel};

pub(super) const BLOCK: [u8; 8] = [0xFF; 8];
pub(super) const LINE: [u8; 8] = [0xFF, 0, 0, 0, 0, 0, 0, 0];
pub(super) const DOT: [u8; 8] = [0x80, 0, 0, 0, 0, 0, 0, 0];

pub(super) const WHICH_CORNER: &str = "One LED is lit. In which corner of its block?";
pub(super) const WHICH_WAY: &str = "A line is lit. Which way does it run?";
pub(super) const CORNERS: [&str; 4] = ["top left", "top right", "bottom left", "bottom right"];

/// Where bit 0 or 7 of a chip's first register is, which is always a corner of its block.
pub(super) fn find(build: &Panel, chip: usize, bit: usize) -> (usize, usize) {
    let edges = |length: usize| (0..length).filter(|position| matches!(position % 8, 0 | 7));
    let mut corners =
        edges(build.extent().height).flat_map(|y| edges(build.extent().width).map(move |x| (x, y)));
    corners.find(|&(x, y)| build.led(x, y) == Led { chip, digit: 0, bit }).unwrap_or_default()
}

/// Where [`DOT`] is in the block of chip 0.
pub(super) fn corner_in_block(build: &Panel) -> &'static str {
    let (x, y) = find(build, 0, 7);
    corner(x % 8, y % 8)
}

/// Which way [`LINE`] runs on chip 0.
pub(super) fn line_direction(build: &Panel) -> &'static str {
    if find(build, 0, 7).1 == find(build, 0, 0).1 { "horizontal" } else { "vertical" }
}

pub(super) fn corner(x: usize, y: usize) -> &'static str {
    CORNERS[2 * usize::from(y > 0) + usize::from(x > 0)]
}
