//! The fewest latches that take a chain from one state to another.

use smallvec::SmallVec;

use super::{NO_OP, ORDER, Registers};

/// How many registers of a chip hold state.
pub const REGISTERS: usize = ORDER.len();

/// A start has the most latches: one of no-ops, one for each register, and one for display test.
pub const MOST_LATCHES: usize = REGISTERS + 2;

/// The registers of one chip that are to be sent, a bit for each place in [`ORDER`].
type Changes = u16;

/// A word is a register's address and then its value.
const WORD_BYTES: usize = 2;

const EVERYTHING: Changes = (1 << REGISTERS) - 1;

/// A run of latches. Each is one 16-bit word for every chip, the farthest chip's first.
///
/// Even a chip with nothing new gets a word. Bits move along the chain whether LOAD is high or low,
/// so after a shorter latch the far chips would act on words left over from the one before.
#[derive(Default)]
pub struct Latches {
    bytes: Vec<u8>,
    chips: usize,
}

impl Latches {
    /// Begins with `idle_latches` latches of no-ops. Then each chip gets the registers in
    /// `changes_of(chip)`, one in each latch. A chip that is done before the others gets no-ops.
    fn plan(
        &mut self,
        chain: &[Registers],
        idle_latches: usize,
        changes_of: impl Fn(usize) -> Changes,
    ) {
        let chips = chain.len();
        let latch_bytes = WORD_BYTES * chips;
        self.chips = chips;
        let bytes = &mut self.bytes;
        bytes.clear();
        for (chip, registers) in chain.iter().enumerate() {
            let mut changes = changes_of(chip);
            let latches = idle_latches + changes.count_ones() as usize;
            if bytes.len() < latches * latch_bytes {
                bytes.resize(latches * latch_bytes, NO_OP);
            }

            let values = registers.values();
            let farther_chips = chips - 1 - chip;
            let mut place = idle_latches * latch_bytes + farther_chips * WORD_BYTES;
            while changes != 0 {
                let index = changes.trailing_zeros() as usize;
                bytes[place..place + WORD_BYTES].copy_from_slice(&[ORDER[index], values[index]]);
                // This clears the lowest bit that is set.
                changes &= changes - 1;
                place += latch_bytes;
            }
        }
    }

    /// For chips in an unknown state: no-ops to flush the shift registers, then every register.
    /// Display test goes off first in any case, and on again at the very end if it is wanted.
    pub fn start(chain: &[Registers]) -> Self {
        let with_test_off: Vec<Registers> =
            chain.iter().map(|chip| Registers { test: false, ..*chip }).collect();
        let idle_latches = 1;
        let mut latches = Self::default();
        latches.plan(&with_test_off, idle_latches, |_| EVERYTHING);
        let mut test_on = Self::default();
        test_on.plan_update(&with_test_off, chain);
        latches.bytes.extend(test_on.bytes);
        latches
    }

    /// Replaces them by every register of `chain`. Healthy chips show no change.
    pub fn plan_refresh(&mut self, chain: &[Registers]) {
        self.plan(chain, 0, |_| EVERYTHING);
    }

    /// Replaces them by what differs. Each chip works through its own changes, so there are as many
    /// latches as the busiest chip has changes.
    pub fn plan_update(&mut self, from: &[Registers], to: &[Registers]) {
        self.plan(to, 0, |chip| differences(&from[chip], &to[chip]));
    }

    /// How many bytes they are together.
    pub fn bytes(&self) -> usize {
        self.bytes.len()
    }

    /// The bytes of each latch, in wire order.
    pub fn as_slices(&self) -> SmallVec<[&[u8]; MOST_LATCHES]> {
        self.bytes.chunks_exact(WORD_BYTES * self.chips).collect()
    }
}

/// The registers in which two states of a chip differ.
fn differences(old: &Registers, new: &Registers) -> Changes {
    let old = old.values();
    let new = new.values();
    let mut changes = 0;
    for index in 0..REGISTERS {
        changes |= Changes::from(old[index] != new[index]) << index;
    }
    changes
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_start_into_display_test_still_begins_by_ending_it() {
        let latches = Latches::start(&[Registers { test: true, ..Registers::dark(4, 7) }]);
        let frames = latches.as_slices();
        assert_eq!(
            [frames[0], frames[1], frames[13], frames[14]],
            [[0, 0], [0x0F, 0], [0x0C, 1], [0x0F, 1]]
        );
    }

    #[test]
    fn one_latch_carries_a_different_register_for_each_chip() {
        let from = [Registers::dark(4, 7); 3];
        let mut to = from;
        to[0].digits[0] = 0x11;
        to[0].digits[7] = 0x77;
        to[2].intensity = 9;
        let mut latches = Latches::default();
        latches.plan_update(&from, &to);
        assert_eq!(
            latches.as_slices()[..],
            [[0x0A, 0x09, 0, 0, 0x01, 0x11], [0, 0, 0, 0, 0x08, 0x77]]
        );
        latches.plan_update(&to, &to);
        assert!(latches.as_slices().is_empty());
    }
}
