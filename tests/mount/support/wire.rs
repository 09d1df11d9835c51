//! Reads a trace, and works out from it what real chips would hold.

/// Words in wire order.
pub type Latch = Vec<u16>;

/// Lines of hexadecimal words.
pub fn latches(trace: &str) -> Vec<Latch> {
    let words = |line: &str| {
        line.split_whitespace().map(|word| u16::from_str_radix(word, 16).unwrap()).collect()
    };
    trace.lines().map(words).collect()
}

/// Each chip's registers by address, nearest chip first.
#[derive(Clone, Debug, PartialEq)]
pub struct Chips(pub Vec<[u8; 16]>);

impl Chips {
    /// `count` chips after `latches`, none of which may be shorter than the chain.
    pub fn after(count: usize, latches: &[Latch]) -> Self {
        let mut chips = vec![[0; 16]; count];
        for latch in latches {
            assert!(latch.len() >= count, "a short latch: {latch:x?}");
            for (chip, word) in chips.iter_mut().zip(latch.iter().rev()) {
                let [address, data] = word.to_be_bytes();
                chip[usize::from(address)] = data;
            }
        }
        Self(chips)
    }

    /// Digit 7 to digit 0, as they stand on the common module.
    pub fn digits(&self, chip: usize) -> [u8; 8] {
        std::array::from_fn(|place| self.0[chip][8 - place])
    }

    /// One register of every chip.
    pub fn register(&self, address: usize) -> Vec<u8> {
        self.0.iter().map(|chip| chip[address]).collect()
    }
}
