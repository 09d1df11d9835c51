//! A matrix as someone built it, and what they see on it. This follows the manual's rules step
//! by step, from the chips outwards, which is the other way than the daemon goes.

use super::Chips;

pub type Pixels = Vec<Vec<bool>>;

/// Register and bit of the pixel u from the left and v from the top.
type Locate = fn(usize, usize) -> (usize, usize);

pub const WIRINGS: [(&str, Locate); 8] = [
    ("dr1cr0rr0", |u, v| (v + 1, 7 - u)),
    ("dr1cr0rr1", |u, v| (8 - v, 7 - u)),
    ("dr1cr1rr0", |u, v| (v + 1, u)),
    ("dr1cr1rr1", |u, v| (8 - v, u)),
    ("dr0cr0rr0", |u, v| (8 - u, v)),
    ("dr0cr0rr1", |u, v| (u + 1, v)),
    ("dr0cr1rr0", |u, v| (8 - u, 7 - v)),
    ("dr0cr1rr1", |u, v| (u + 1, 7 - v)),
];

#[derive(Clone, Copy, Debug)]
pub struct Build {
    pub wiring: (&'static str, Locate),
    pub columns: usize,
    pub rows: usize,
    pub rotate: usize,
    pub reverse: bool,
    pub snake: bool,
}

impl Build {
    /// Every wiring, rotation, direction and snake of this many blocks.
    pub fn all(columns: usize, rows: usize) -> Vec<Self> {
        let variant = |n: usize| Self {
            wiring: WIRINGS[n % 8],
            columns,
            rows,
            rotate: n / 8 % 4 * 90,
            reverse: n & 32 != 0,
            snake: n & 64 != 0,
        };
        (0..if rows > 1 { 128 } else { 64 }).map(variant).collect()
    }

    pub fn chips(&self) -> usize {
        self.columns * self.rows
    }

    /// Width and height, in pixels, as the viewer has them.
    pub fn size(&self) -> (usize, usize) {
        let (long, short) = (8 * self.columns, 8 * self.rows);
        if self.rotate % 180 == 0 { (long, short) } else { (short, long) }
    }

    pub fn flags(&self) -> String {
        let Self { wiring: (wiring, _), rows, rotate, .. } = self;
        let switches = [(self.reverse, " --reverse-chips"), (self.snake, " --snake")]
            .map(|(on, flag)| if on { flag } else { "" });
        format!(
            "--kind matrix --chips {} --rows {rows} --wiring {wiring} --rotate {rotate}{}",
            self.chips(),
            switches.concat()
        )
    }

    pub fn view(&self, chips: &Chips) -> Pixels {
        let mut pixels = Pixels::new();
        for (index, row) in chips.0.chunks(self.columns).enumerate() {
            let mut blocks = row.to_vec();
            if !self.reverse {
                blocks.reverse();
            }
            let lit = |block: &[u8; 16], (register, bit): (usize, usize)| {
                (block[register] >> bit) & 1 == 1
            };
            let line = |v| {
                blocks
                    .iter()
                    .flat_map(|block| (0..8).map(move |u| lit(block, self.wiring.1(u, v))))
                    .collect()
            };
            let band: Pixels = (0..8).map(line).collect();
            pixels.extend(if self.snake && index % 2 == 1 {
                anticlockwise(anticlockwise(band))
            } else {
                band
            });
        }
        (0..self.rotate / 90).fold(pixels, |pixels, _| anticlockwise(pixels))
    }
}

/// The right column becomes the top row.
pub fn anticlockwise(pixels: Pixels) -> Pixels {
    (0..pixels[0].len()).rev().map(|x| pixels.iter().map(|row| row[x]).collect()).collect()
}

/// In the notation of `preview`.
pub fn drawn(pixels: &Pixels) -> String {
    pixels
        .iter()
        .flat_map(|row| row.iter().map(|&lit| if lit { '#' } else { '.' }).chain(['\n']))
        .collect()
}
