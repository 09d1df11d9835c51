//! The eight ways in which an 8×8 block can be soldered to its chip.

use std::fmt;

use super::mirror;

/// A wiring, in the terms of the MD_MAX72XX library, whose names users know.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wiring {
    digits_are_rows: bool,
    columns_reversed: bool,
    rows_reversed: bool,
}

impl Wiring {
    /// The common blue module.
    pub const FC16: Self = Self::new(1, 0, 0);

    /// Every wiring with the name it goes by, the common ones first.
    pub const ALL: [(&str, Self); 8] = [
        ("fc16", Self::FC16),
        ("generic", Self::new(0, 1, 0)),
        ("parola", Self::new(1, 1, 0)),
        ("icstation", Self::new(1, 1, 1)),
        ("dr0cr0rr0", Self::new(0, 0, 0)),
        ("dr0cr0rr1", Self::new(0, 0, 1)),
        ("dr0cr1rr1", Self::new(0, 1, 1)),
        ("dr1cr0rr1", Self::new(1, 0, 1)),
    ];

    const fn new(dr: u8, cr: u8, rr: u8) -> Self {
        Self { digits_are_rows: dr == 1, columns_reversed: cr == 1, rows_reversed: rr == 1 }
    }

    /// Finds a wiring by its name or its `drXcrXrrX` code, in any case, with or without `_HW`.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        let name = name.strip_suffix("_hw").unwrap_or(&name);
        let mut all = Self::ALL.into_iter();
        all.find(|(known, wiring)| *known == name || wiring.code() == name)
            .map(|(_, wiring)| wiring)
    }

    /// Its `drXcrXrrX` code.
    pub fn code(self) -> String {
        let [dr, cr, rr] =
            [self.digits_are_rows, self.columns_reversed, self.rows_reversed].map(u8::from);
        format!("dr{dr}cr{cr}rr{rr}")
    }

    /// Digit and bit of the pixel `u` from the left and `v` from the top of the block.
    pub(super) fn locate(self, u: usize, v: usize) -> (usize, usize) {
        let (digit, bit) = if self.digits_are_rows { (v, 7 - u) } else { (7 - u, v) };
        (mirror(digit, 8, self.rows_reversed), mirror(bit, 8, self.columns_reversed))
    }
}

impl fmt::Display for Wiring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut names = Self::ALL.into_iter().filter(|(_, wiring)| wiring == self);
        names.try_for_each(|(name, _)| f.write_str(name))
    }
}
