//! The eight ways in which an 8×8 block can be soldered to its chip.

use std::fmt;

use super::{Led, Point, mirror};
use crate::syntax::value::name_of;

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

    /// Takes the three numbers of a `drXcrXrrX` code.
    const fn new(dr: u8, cr: u8, rr: u8) -> Self {
        Self { digits_are_rows: dr == 1, columns_reversed: cr == 1, rows_reversed: rr == 1 }
    }

    /// Finds a wiring by its name or its `drXcrXrrX` code, in any case, with or without `_HW`.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        let name = name.strip_suffix("_hw").unwrap_or(&name);
        for (known, wiring) in Self::ALL {
            if known == name || wiring.code() == name {
                return Some(wiring);
            }
        }
        None
    }

    /// Its `drXcrXrrX` code.
    pub fn code(self) -> String {
        let dr = u8::from(self.digits_are_rows);
        let cr = u8::from(self.columns_reversed);
        let rr = u8::from(self.rows_reversed);
        format!("dr{dr}cr{cr}rr{rr}")
    }

    /// The LED of a `pixel` of the block that `chip` drives.
    pub(super) fn led(self, chip: usize, pixel: Point) -> Led {
        let from_right = 7 - pixel.x;
        let digit = if self.digits_are_rows { pixel.y } else { from_right };
        let bit = if self.digits_are_rows { from_right } else { pixel.y };
        Led {
            chip,
            digit: mirror(digit, 8, self.rows_reversed),
            bit: mirror(bit, 8, self.columns_reversed),
        }
    }
}

impl fmt::Display for Wiring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(name_of(*self, &Self::ALL))
    }
}
