//! What must hold for any writes, cut in any way.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::{Rig, seeded};

/// The datasheet's Code B digits.
const NUMERALS: [u8; 10] = [0x7E, 0x30, 0x6D, 0x79, 0x33, 0x5B, 0x5F, 0x70, 0x7F, 0x7B];

/// File, register address, and the largest value.
#[rustfmt::skip]
const REGISTERS: [(&str, usize, u8); 8] = [
    ("digit0", 1, 255), ("digit3", 4, 255), ("digit7", 8, 255), ("decode", 9, 255),
    ("intensity", 10, 15), ("scan_limit", 11, 7), ("power", 12, 1), ("test", 15, 1),
];

#[derive(Clone, Debug)]
enum Write {
    /// To one chip's file, or to the root's.
    Register(Option<Index>, (&'static str, usize, u8), u8),
    Number(Vec<usize>),
    /// Bytes that are repeated to fill the picture.
    Picture(Vec<u8>),
    Refused(&'static str),
}

fn write() -> impl Strategy<Value = Write> {
    prop_oneof![
        4 => (any::<Option<Index>>(), select(&REGISTERS[..]), any::<u8>())
            .prop_map(|(chip, register, value)| Write::Register(chip, register, value & register.2)),
        2 => vec(0..10_usize, 0..=8).prop_map(Write::Number),
        2 => vec(prop_oneof![Just(0), any::<u8>()], 1..20).prop_map(Write::Picture),
        1 => select(&["digit0", "intensity", "matrix.pbm", "bar"][..]).prop_map(Write::Refused),
    ]
}

/// Does the write, and changes `chips` as the manual says that it should.
fn apply(write: &Write, rig: &mut Rig, chips: &mut [[u8; 16]]) {
    let count = chips.len();
    match write {
        Write::Register(Some(chip), (file, address, _), value) => {
            rig.write(&format!("chips/{}/{file}", chip.index(count)), format!("{value}\n"));
            chips[chip.index(count)][*address] = *value;
        }
        Write::Register(None, (file, address, _), value) => {
            rig.write(file, value.to_string());
            let written = if *address <= 8 { 1 } else { count };
            for chip in &mut chips[..written] {
                chip[*address] = *value;
            }
        }
        Write::Number(digits) => {
            rig.write("text", String::from_iter(digits.iter().map(usize::to_string)) + "\n");
            for chip in chips.iter_mut() {
                chip[1..=9].fill(0);
            }
            for (address, &digit) in (1..).zip(digits.iter().rev()) {
                chips[0][address] = NUMERALS[digit];
            }
        }
        Write::Picture(pattern) => {
            let raster: Vec<u8> = pattern.iter().copied().cycle().take(8 * count).collect();
            rig.write("matrix.pbm", [format!("P4 {} 8\n", 8 * count).as_bytes(), &raster].concat());
            for (index, byte) in raster.into_iter().enumerate() {
                let chip = &mut chips[count - 1 - index % count];
                let row = index / count;
                chip[1 + row] = byte;
                // A picture switches decoding off, whose register has the address 9.
                chip[9] = 0;
            }
        }
        Write::Refused(file) => {
            assert_eq!(rig.write_chunks(file, [&b"1\nnonsense\n"[..]]), Err(libc::EINVAL));
        }
    }
}

pub fn cut<'a>(bytes: &'a [u8], cuts: &[Index]) -> Vec<&'a [u8]> {
    let mut ends: Vec<usize> =
        cuts.iter().map(|cut| cut.index(bytes.len())).chain([0, bytes.len()]).collect();
    ends.sort();
    ends.dedup();
    ends.windows(2).map(|pair| &bytes[pair[0]..pair[1]]).collect()
}

/// What becomes of `bytes` in `file`: the outcome, the chips, and what can be read.
fn ending(file: &str, chunks: Vec<&[u8]>) -> (Result<(), i32>, Vec<[u8; 16]>, String, String) {
    let mut rig = Rig::new("--kind matrix --chips 4");
    // Cut off, so that a scroll's position, which earlier lines may set, plays no part.
    rig.write("scroll_step_ms", "0");
    (rig.write_chunks(file, chunks), rig.registers(), rig.read(file), rig.read("error"))
}

/// Lines that are not blank: an empty line in a write of its own clears, as it should.
fn saved_text() -> impl Strategy<Value = Vec<u8>> {
    let piece = select(&["a", "W", " 1", "ü", "u\u{308}", "€", "Ж", "😀", "\x1b[31mr"][..]);
    let line = (vec(piece, 1..6), select(&["\n", "\r\n", "\r"][..]))
        .prop_map(|(pieces, end)| pieces.concat() + end);
    (vec(line, 1..4), any::<bool>(), 0..5).prop_map(|(lines, ended, encoding)| {
        let text = lines.concat();
        let text = if ended { &text } else { text.trim_end() };
        let marked = format!("\u{feff}{text}");
        match encoding {
            0 => text.as_bytes().to_vec(),
            1 => marked.into_bytes(),
            2 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            3 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            _ => text.chars().map(|c| u8::try_from(c).unwrap_or(0x80)).collect(),
        }
    })
}

fn picture() -> impl Strategy<Value = Vec<u8>> {
    let maximum = select(&[1_u16, 255, 256, 65535][..]);
    (1..=6, 1..40_usize, 1..=8_usize, maximum, vec(any::<u16>(), 1..50)).prop_map(
        |(format, width, height, maximum, noise)| {
            let maximum = if matches!(format, 1 | 4) { 1 } else { maximum };
            let mut bytes = format!("P{format} # a comment\n{width} {height}\n").into_bytes();
            if !matches!(format, 1 | 4) {
                bytes.extend(format!("{maximum}\n").bytes());
            }
            let samples_in_a_row = match format {
                // Eight pixels to a byte.
                4 => width.div_ceil(8),
                // Red, green and blue.
                3 | 6 => 3 * width,
                _ => width,
            };
            let samples = height * samples_in_a_row;
            for &noise in noise.iter().cycle().take(samples) {
                let sample = (u32::from(noise) % (u32::from(maximum) + 1)) as u16;
                match format {
                    1..=3 => bytes.extend(format!("{sample} ").bytes()),
                    4 => bytes.push(noise as u8),
                    _ if maximum < 256 => bytes.push(sample as u8),
                    _ => bytes.extend(sample.to_be_bytes()),
                }
            }
            bytes
        },
    )
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn the_chips_hold_what_was_meant_after_the_fewest_latches(
        count in prop_oneof![4 => 1..10_usize, 2 => 1..=1024_usize, 1 => Just(1024)],
        writes in vec(write(), 1..12),
    ) {
        let mut rig = Rig::new(&format!("--chips {count}"));
        // By address. A chip starts dark, with intensity 4, scan limit 7 and its power on.
        let mut chips = vec![[0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 4, 7, 1, 0, 0, 0]; count];
        for write in &writes {
            let before = chips.clone();
            apply(write, &mut rig, &mut chips);
            prop_assert_eq!(&rig.registers(), &chips);
            // A latch sets at most one register of a chip, so none could do with fewer.
            let mut fewest = 0;
            for (old, new) in before.iter().zip(&chips) {
                let changes = old.iter().zip(new).filter(|(old, new)| old != new).count();
                fewest = fewest.max(changes);
            }
            let expected_bursts = if fewest == 0 { vec![] } else { vec![fewest] };
            prop_assert_eq!(rig.bursts(), expected_bursts);
        }
    }
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn text_ends_the_same_in_any_chunks(bytes in saved_text(), cuts in vec(any::<Index>(), 0..30), file in select(&["text", "queue"][..])) {
        let whole = ending(file, vec![&bytes]);
        prop_assert_eq!(whole.0, Ok(()));
        prop_assert_eq!(ending(file, cut(&bytes, &cuts)), whole);
    }

    #[test]
    fn pictures_end_the_same_in_any_chunks(pictures in vec(picture(), 1..4), cuts in vec(any::<Index>(), 0..60)) {
        let last = ending("matrix.pbm", vec![pictures.last().unwrap()]);
        prop_assert_eq!(last.0, Ok(()));
        prop_assert_eq!(ending("matrix.pbm", cut(&pictures.concat(), &cuts)), last);
    }
}
