//! Which chip and which lines drive each character of 7 or 16 segments.

use super::{LEDS_PER_CHIP, Led, mirror};

/// Which digit line of its chip each character is on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DigitOrder {
    /// Line 0 is the rightmost.
    FromRight,
    /// Line 0 is the leftmost.
    FromLeft,
    /// The line of each character, from the left.
    Listed(Vec<usize>),
}

/// The build of a segment display. Chip 0 is the rightmost.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Segments {
    /// For each chip, how many characters it and the chips before it have.
    totals: Vec<usize>,
    /// The order of the characters on each chip.
    pub digit_order: DigitOrder,
    /// For each segment, the line that drives it: 0 is bit 7 of the character's first register,
    /// 8 is bit 7 of its second.
    pub order: Vec<usize>,
}

impl Segments {
    /// How many characters of `count` segments one chip can drive.
    pub fn most_digits(count: usize) -> usize {
        LEDS_PER_CHIP / count
    }

    /// Characters of `count` segments in their usual order, with these `digits` on each chip.
    pub fn new(count: usize, digits: &[usize], digit_order: DigitOrder) -> Self {
        let mut total = 0;
        let mut totals = Vec::new();
        for on_chip in digits {
            total += on_chip;
            totals.push(total);
        }
        Self { totals, digit_order, order: (0..count).collect() }
    }

    /// Segments in a character, its point included: 8 or 16.
    pub fn count(&self) -> usize {
        self.order.len()
    }

    /// How many characters it has.
    pub(super) fn width(&self) -> usize {
        self.totals[self.totals.len() - 1]
    }

    /// How many characters `chip` drives.
    fn digits(&self, chip: usize) -> usize {
        let before = if chip == 0 { 0 } else { self.totals[chip - 1] };
        self.totals[chip] - before
    }

    /// How many characters each chip drives. If all drive the same number, it is given only once.
    pub fn digit_counts(&self) -> Vec<usize> {
        let counts: Vec<usize> = (0..self.totals.len()).map(|chip| self.digits(chip)).collect();
        if counts.iter().all(|&count| count == counts[0]) { vec![counts[0]] } else { counts }
    }

    /// How many digit registers `chip` needs, from digit 0 to the last that is in use.
    pub(super) fn registers(&self, chip: usize) -> usize {
        let lines = match &self.digit_order {
            DigitOrder::Listed(lines) => lines.iter().map(|line| line + 1).max().unwrap_or(0),
            DigitOrder::FromRight | DigitOrder::FromLeft => self.digits(chip),
        };
        lines * self.count() / 8
    }

    /// The LED of one `segment` of the character in column `x`. Its chip is counted from the
    /// panel's first.
    pub(super) fn led(&self, reverse_chips: bool, x: usize, segment: usize) -> Led {
        // Count the characters from the end at which chip 0 is, to find the chip.
        let from_chip_0 = mirror(x, self.width(), !reverse_chips);
        let chip = self.totals.partition_point(|&total| total <= from_chip_0);

        // Find its place among that chip's characters. `from_next_chip` counts from the side that
        // faces the next chip in the chain. That is the left side, unless the chips are reversed.
        let digits = self.digits(chip);
        let from_next_chip = self.totals[chip] - 1 - from_chip_0;
        let from_left = mirror(from_next_chip, digits, reverse_chips);
        let character = match &self.digit_order {
            DigitOrder::FromRight => digits - 1 - from_left,
            DigitOrder::FromLeft => from_left,
            DigitOrder::Listed(lines) => lines[from_left],
        };

        // The chip's 64 LEDs are numbered from bit 7 of digit 0 to bit 0 of digit 7.
        let number = character * self.count() + self.order[segment];
        Led { chip, digit: number / 8, bit: 7 - number % 8 }
    }
}
