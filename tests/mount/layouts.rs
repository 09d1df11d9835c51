//! `--map`, `--digits` for each chip, `--digit-order` and `--common-anode`.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::subsequence;
use proptest::test_runner::RngSeed;

use crate::config::check;
use crate::support::*;

/// The datasheet's Code B digits.
const NUMERALS: [u8; 10] = [0x7E, 0x30, 0x6D, 0x79, 0x33, 0x5B, 0x5F, 0x70, 0x7F, 0x7B];

fn maps() -> impl Strategy<Value = Mapped> {
    (1..4_usize, 1..4_usize, 0..8_usize).prop_flat_map(|(columns, rows, wiring)| {
        let chips = Just(Vec::from_iter(0..columns * rows)).prop_shuffle();
        (chips, vec(0..4_usize, columns * rows)).prop_map(move |(chips, turns)| Mapped {
            wiring,
            columns,
            blocks: chips
                .into_iter()
                .zip(turns.into_iter().map(|quarters| 90 * quarters))
                .collect(),
        })
    })
}

fn digit_displays() -> impl Strategy<Value = Digits> {
    let listed = (subsequence(Vec::from_iter(0..8), 1..=8).prop_shuffle(), 1..4_usize)
        .prop_map(|(lines, chips)| vec![lines; chips]);
    let counted = vec((1..=8_usize).prop_map(|count| Vec::from_iter((0..count).rev())), 1..4);
    (prop_oneof![listed, counted], any::<[bool; 2]>()).prop_map(
        |(lines, [reverse_chips, common_anode])| Digits { lines, reverse_chips, common_anode },
    )
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(7219), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_random_picture_goes_through_a_random_map(map in maps(), noise in vec(any::<bool>(), 24 * 24)) {
        let daemon = Daemon::configured(map.configuration());
        let (width, height) = map.size();
        daemon.write("matrix.pbm", pbm(width, height, |x, y| noise[24 * y + x]));
        let expected = drawn(&noise.chunks(24).take(height).map(|row| row[..width].to_vec()).collect());
        prop_assert_eq!(&drawn(&map.view(&daemon.chips())), &expected);
        prop_assert_eq!(daemon.read("preview"), expected);
    }

    #[test]
    fn random_text_goes_through_a_random_order_of_digits(build in digit_displays(), numerals in vec(0..10_usize, 24)) {
        let daemon = Daemon::start(&build.flags());
        let numerals = &numerals[..build.lines.concat().len()];
        let text = String::from_iter(numerals.iter().map(usize::to_string));
        let preview = daemon.showing(&text);
        prop_assert_eq!(build.view(&daemon.chips()), Vec::from_iter(numerals.iter().map(|&numeral| NUMERALS[numeral])));
        let scanned = |lines: &Vec<usize>| if build.common_anode { 7 } else { *lines.iter().max().unwrap().max(&3) as u8 };
        prop_assert_eq!(daemon.chips().register(0x0B), Vec::from_iter(build.lines.iter().map(scanned)));
        prop_assert_eq!(preview, Daemon::start(&format!("--digits 1 --chips {} --text {text}", text.len())).read("preview"));
    }
}

#[test]
fn upright_blocks_in_a_zigzag_and_a_block_on_its_side() {
    for map in [
        "'0 1 2 / 5 4 3'",
        "['0 1 2', '5 4 3']",
        "[[0, 1, 2], [5, 4, 3]]",
        "\"\"\"\n0 1 2\n5 4 3\n\"\"\"",
    ] {
        let daemon = Daemon::configured(format!("kind = 'matrix'\nmap = {map}"));
        daemon.write("matrix.pbm", pbm(24, 16, |x, y| (x, y) == (0, 8)));
        assert_eq!(daemon.sent(), latches("0180 0000 0000 0000 0000 0000"), "{map}");
    }
    // Turned clockwise, the block has at its top left what was its bottom left.
    let daemon = Daemon::start("--kind matrix --map 0@90,1");
    daemon.write("matrix.pbm", "P1 1 1 1");
    assert_eq!(daemon.sent(), latches("0000 0880"));
}

#[test]
fn with_a_common_anode_content_is_transposed_and_the_registers_stay_raw() {
    let daemon = Daemon::configured("common-anode = true\n[[zone]]\nname = 'left'\nwidth = 4");
    daemon.sh("echo 1 > text");
    assert_eq!(daemon.sent(), latches("0501\n0601"));
    daemon.sh("echo 0x80 > digit0; echo P1 8 8 $(printf '%064d' 1) > zones/left/matrix.pbm");
    assert_eq!((daemon.sent(), daemon.read("digit4")), (latches("0180"), "0x01\n".to_owned()));
}

#[test]
fn check_repeats_a_layout_and_names_its_mistakes() {
    for (flags, words) in [
        (
            "--kind matrix --map 1,0@180/2,3",
            &["16x16 pixels on chips 0 to 3", "map = \"1 0@180 / 2 3\""][..],
        ),
        (
            "--digits 6,4 --common-anode",
            &["10 characters on chips 0 to 1", "digits = [6, 4]", "common-anode = true"],
        ),
        ("--digit-order 3,2,0,1", &["4 characters", "digit-order = [3, 2, 0, 1]"]),
    ] {
        assert_contains(&stdout(&check("", &Vec::from_iter(flags.split(' ')))), words);
    }
    for (flags, words) in [
        ("--kind matrix --map 0,1/2", "row 2 has 1 blocks"),
        ("--kind matrix --map 0,0", "chip 0 is placed twice"),
        ("--kind matrix --map 1,2", "0 to 1"),
        ("--kind matrix --map 0@45", "90, 180 or 270"),
        ("--kind matrix --map 0,1 --chips 3", "it lists 2 chips, and chips is 3"),
        ("--kind matrix --map 0/1 --rows 2", "--rows: it cannot go with map"),
        ("--kind matrix --map 0/1 --snake", "--snake: it cannot go with map"),
        ("--kind matrix --map 0/1 --reverse-chips", "--reverse-chips: it cannot go with map"),
        ("--map 0", "set kind to matrix"),
        ("--digits 6,4 --chips 3", "it lists 2 chips"),
        ("--digits 6,9", "1 to 8"),
        ("--digit-order 0,1,1", "at most once"),
        ("--digit-order 0,8", "0 to 7"),
        ("--digit-order 0,1 --digits 3", "does not agree"),
        ("--digit-order 0,1 --reverse-digits", "cannot go with digit-order"),
    ] {
        let output = check("", &Vec::from_iter(flags.split(' ')));
        assert_eq!(output.status.code(), Some(2), "{flags}");
        assert_contains(&stderr(&output), &[words]);
    }
}
