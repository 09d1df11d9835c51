//! Displays that follow no rule, and what someone sees on them.

use super::Chips;
use super::build::{Build, Pixels, anticlockwise};

/// Blocks that are each placed and turned in their own way.
#[derive(Clone, Debug)]
pub struct Mapped {
    /// An index into the wirings.
    pub wiring: usize,
    pub columns: usize,
    /// From the top left: the chip, and the degrees by which its block is turned clockwise.
    pub blocks: Vec<(usize, usize)>,
}

impl Mapped {
    fn one_block(&self) -> Build {
        Build::all(1, 1)[self.wiring]
    }

    pub fn size(&self) -> (usize, usize) {
        (8 * self.columns, 8 * self.blocks.len() / self.columns)
    }

    pub fn configuration(&self) -> String {
        let row = |row: &[(usize, usize)]| {
            Vec::from_iter(row.iter().map(|(chip, turn)| format!("{chip}@{turn}"))).join(" ")
        };
        let map = Vec::from_iter(self.blocks.chunks(self.columns).map(row)).join(" / ");
        format!("kind = 'matrix'\nwiring = '{}'\nmap = '{map}'", self.one_block().wiring.0)
    }

    pub fn view(&self, chips: &Chips) -> Pixels {
        let block = |&(chip, turn): &(usize, usize)| {
            let upright = self.one_block().view(&Chips(vec![chips.0[chip]]));
            (0..(360 - turn) / 90).fold(upright, |pixels, _| anticlockwise(pixels))
        };
        let blocks = Vec::from_iter(self.blocks.iter().map(block));
        let band = |row: &[Pixels]| {
            Vec::from_iter((0..8).map(|y| row.iter().flat_map(|block| block[y].clone()).collect()))
        };
        blocks.chunks(self.columns).flat_map(band).collect()
    }
}

/// Digits of seven segments.
#[derive(Clone, Debug)]
pub struct Digits {
    /// For each chip, the digit line of each character from the left. Chips that differ have theirs in the usual order.
    pub lines: Vec<Vec<usize>>,
    pub reverse_chips: bool,
    pub common_anode: bool,
}

impl Digits {
    pub fn flags(&self) -> String {
        let list =
            |numbers: Vec<usize>| Vec::from_iter(numbers.iter().map(usize::to_string)).join(",");
        let digits = if self.lines.iter().all(|lines| *lines == self.lines[0]) {
            format!("--chips {} --digit-order {}", self.lines.len(), list(self.lines[0].clone()))
        } else {
            format!("--digits {}", list(self.lines.iter().map(Vec::len).collect()))
        };
        let switches =
            [(self.reverse_chips, " --reverse-chips"), (self.common_anode, " --common-anode")];
        digits + &switches.map(|(on, flag)| if on { flag } else { "" }).concat()
    }

    /// The segments of each character, from the left.
    pub fn view(&self, chips: &Chips) -> Vec<u8> {
        let character = |chip: &[u8; 16], line: usize| {
            if self.common_anode {
                (0..8).map(|segment| ((chip[1 + segment] >> line) & 1) << segment).sum()
            } else {
                chip[1 + line]
            }
        };
        let mut groups =
            Vec::from_iter(chips.0.iter().zip(&self.lines).map(|(chip, lines)| {
                Vec::from_iter(lines.iter().map(|&line| character(chip, line)))
            }));
        if !self.reverse_chips {
            groups.reverse();
        }
        groups.concat()
    }
}
