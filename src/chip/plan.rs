//! The fewest latches that take a chain from one state to another.

use super::{NO_OP, REGISTERS, Registers};

/// A run of latches. Each is one 16-bit word for every chip, the farthest chip's first. A latch
/// is never shorter than the chain: the chips shift whatever LOAD does, so the far ones would
/// take in leftovers.
pub struct Latches {
    bytes: Vec<u8>,
    chips: usize,
}

impl Latches {
    fn new(chips: usize) -> Self {
        Self { bytes: Vec::new(), chips }
    }

    /// Gives `chip` its words, one a latch from latch `first` on. Other chips get no-ops.
    fn put(&mut self, chip: usize, first: usize, words: impl Iterator<Item = [u8; 2]>) {
        let length = 2 * self.chips;
        for (latch, word) in (first..).zip(words) {
            let end = (latch + 1) * length;
            if self.bytes.len() < end {
                self.bytes.resize(end, NO_OP);
            }
            self.bytes[end - 2 * (chip + 1)..][..2].copy_from_slice(&word);
        }
    }

    fn everything(chain: &[Registers], first: usize) -> Self {
        let mut latches = Self::new(chain.len());
        latches.bytes.reserve((first + REGISTERS) * 2 * chain.len());
        for (chip, registers) in chain.iter().enumerate() {
            latches.put(chip, first, registers.words().into_iter());
        }
        latches
    }

    /// For chips in an unknown state: no-ops to flush the shift registers, then every register.
    pub fn start(chain: &[Registers]) -> Self {
        Self::everything(chain, 1)
    }

    /// Every register again. Healthy chips show no change.
    pub fn refresh(chain: &[Registers]) -> Self {
        Self::everything(chain, 0)
    }

    /// Only what differs. Each chip works through its own changes, so there are as many
    /// latches as the busiest chip has changes.
    pub fn update(from: &[Registers], to: &[Registers]) -> Self {
        let mut latches = Self::new(to.len());
        for (chip, (old, new)) in from.iter().zip(to).enumerate() {
            if old != new {
                let pairs = old.words().into_iter().zip(new.words());
                latches.put(chip, 0, pairs.filter(|(old, new)| old != new).map(|(_, new)| new));
            }
        }
        latches
    }

    /// The bytes of each latch, in wire order.
    pub fn frames(&self) -> Vec<&[u8]> {
        self.bytes.chunks_exact(2 * self.chips).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_latch_carries_a_different_register_for_each_chip() {
        let from = [Registers::dark(4, 7); 3];
        let mut to = from;
        to[0].digits[0] = 0x11;
        to[0].digits[7] = 0x77;
        to[2].intensity = 9;
        assert_eq!(
            Latches::update(&from, &to).frames(),
            [[0x0A, 0x09, 0, 0, 0x01, 0x11], [0, 0, 0, 0, 0x08, 0x77]]
        );
        assert!(Latches::update(&to, &to).frames().is_empty());
    }
}
