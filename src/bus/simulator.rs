//! A chain of MAX7219s in software.
//!
//! It is written from the datasheet alone and uses nothing from `chip`, so that a mistake in
//! planning the bytes shows here as it would on the LEDs.

use std::io;
use std::sync::Arc;
use std::sync::mpsc::SyncSender;

use parking_lot::Mutex;

use super::Bus;

/// The chip's built-in font, Code B, as in the columns of the datasheet's table 5. There is an entry
/// for each of the segments A to G. Its bit N is set if the value N lights that segment.
const CODE_B_COLUMNS: [u16; 7] = [
    0b0100_1011_1110_1101,
    0b0101_0011_1001_1111,
    0b0001_0011_1111_1011,
    0b0010_1011_0110_1101,
    0b0111_1001_0100_0101,
    0b0111_1011_0111_0001,
    0b0101_1111_0111_1100,
];

/// What every register holds at first. Its lowest bit switches display test on.
const LITTER: u8 = 0xA5;

/// How one chip looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Glow {
    /// The LEDs that shine, by digit.
    pub lit: [u8; 8],
    /// How long they are on, in 32nds.
    pub duty: u8,
}

struct Chain {
    /// The shift registers of all chips as one, in the order in which their bytes came in.
    shift: Vec<u8>,
    /// Each chip's registers by address, nearest chip first.
    registers: Vec<[u8; 16]>,
    watcher: Option<SyncSender<()>>,
}

/// A handle to the simulated chain. Clones share it.
#[derive(Clone)]
pub struct Simulator {
    chain: Arc<Mutex<Chain>>,
}

impl Simulator {
    /// Chips that wake as the worst clones do: full of litter, and in display test.
    pub fn new(chips: usize) -> Self {
        let chain = Chain {
            shift: vec![LITTER; 2 * chips],
            registers: vec![[LITTER; 16]; chips],
            watcher: None,
        };
        Self { chain: Arc::new(Mutex::new(chain)) }
    }

    /// From now on, `watcher` gets a message after each send, unless its channel is full.
    pub fn watch(&self, watcher: SyncSender<()>) {
        self.chain.lock().watcher = Some(watcher);
    }

    /// How each chip looks, nearest first.
    pub fn glow(&self) -> Vec<Glow> {
        self.chain.lock().registers.iter().map(glow).collect()
    }

    /// Lets a test see the registers by address, or upset them.
    #[cfg(test)]
    pub fn with_registers<T>(&self, look: impl FnOnce(&mut [[u8; 16]]) -> T) -> T {
        look(&mut self.chain.lock().registers)
    }
}

impl Bus for Simulator {
    fn send(&mut self, latches: &[&[u8]]) -> io::Result<()> {
        let Chain { shift, registers, watcher } = &mut *self.chain.lock();
        for latch in latches {
            // What comes in pushes as much out of the last chip's DOUT.
            shift.extend_from_slice(latch);
            shift.drain(..latch.len());
            // LOAD rises. The top four bits of a word are ignored; address 0 is no register.
            for (chip, word) in registers.iter_mut().zip(shift.rchunks_exact(2)) {
                chip[usize::from(word[0] & 0x0F)] = word[1];
            }
        }
        if let Some(watcher) = watcher {
            let _ = watcher.try_send(());
        }
        Ok(())
    }

    fn reopen(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// How a chip with these `registers` looks. They are in the order of their addresses.
fn glow(registers: &[u8; 16]) -> Glow {
    let [_, digits @ .., decode, intensity, scan_limit, shutdown, _, _, test] = *registers;
    if test & 1 == 1 {
        return Glow { lit: [0xFF; 8], duty: 31 };
    }
    // Despite its name, the shutdown register holds 1 when the chip is on.
    let scanned = if shutdown & 1 == 1 { usize::from(scan_limit & 7) + 1 } else { 0 };
    let mut lit = [0; 8];
    for (index, &data) in digits[..scanned].iter().enumerate() {
        let is_decoded = decode & (1 << index) != 0;
        lit[index] = if is_decoded { code_b(data) } else { data };
    }
    Glow { lit, duty: 2 * (intensity & 0x0F) + 1 }
}

/// The segments for `data` in a decoded digit: the point in bit 7, then A to G.
fn code_b(data: u8) -> u8 {
    let value = data & 0x0F;
    let mut lit = data & 0x80;
    for (segment, column) in CODE_B_COLUMNS.into_iter().enumerate() {
        if column & (1 << value) != 0 {
            lit |= 0x40 >> segment;
        }
    }
    lit
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_b_is_the_datasheets() {
        let expected = [
            0x7E, 0x30, 0x6D, 0x79, 0x33, 0x5B, 0x5F, 0x70, 0x7F, 0x7B, 0x01, 0x4F, 0x37, 0x0E,
            0x67, 0x00,
        ];
        let segments: Vec<u8> = (0..16).map(code_b).collect();
        assert_eq!(segments, expected);
        assert_eq!(code_b(0xF5), 0xDB);
    }

    #[test]
    fn a_short_frame_makes_far_chips_latch_leftovers() {
        let mut chain = Simulator::new(2);
        chain.send(&[&[0x01, 0x11, 0x02, 0x22], &[0x03, 0x33]]).unwrap();
        let digits = chain.with_registers(|chips| [0, 1].map(|chip| chips[chip][1..4].to_vec()));
        assert_eq!(digits, [[0xA5, 0x22, 0x33], [0x11, 0x22, 0xA5]]);
    }

    #[test]
    fn test_overrides_shutdown_and_alters_nothing() {
        let mut chain = Simulator::new(1);
        chain
            .send(&[
                &[0x09, 0x01],
                &[0x0A, 3],
                &[0x0B, 1],
                &[0x01, 0x85],
                &[0x02, 0x85],
                &[0x0C, 0],
            ])
            .unwrap();
        assert_eq!(chain.glow(), [Glow { lit: [0xFF; 8], duty: 31 }]);
        chain.send(&[&[0x0F, 0]]).unwrap();
        assert_eq!(chain.glow()[0].lit, [0; 8]);
        chain.send(&[&[0xFC, 1]]).unwrap();
        assert_eq!(chain.glow(), [Glow { lit: [0xDB, 0x85, 0, 0, 0, 0, 0, 0], duty: 7 }]);
    }
}
