//! `matrix.pbm`.

use std::io::Write;

use crate::support::*;

#[test]
fn the_known_good_fc16_board_with_its_input_on_the_left() {
    let daemon = Daemon::start("--kind matrix --chips 4 --rotate 180");
    let picture = pbm(32, 8, |x, y| x < 8 - y || matches!(x, 8..=9 | 16..=18 | 24..=27));
    std::fs::write(daemon.scratch.path().join("picture.pbm"), &picture).unwrap();
    daemon.sh("cp $SCRATCH/picture.pbm matrix.pbm");
    let expected =
        (1..=8).map(|r: u16| [0x0F, 0x07, 0x03, (1 << r) - 1].map(|data| (r << 8) | data));
    assert_eq!(daemon.sent(), Vec::from_iter(expected));
    assert_eq!(daemon.read("matrix.pbm"), picture);
}

#[test]
fn a_small_picture_sits_top_left_on_dark_in_either_polarity() {
    let daemon = Daemon::start("--kind matrix --text 8");
    daemon.write("matrix.pbm", "P1 3 2 110 001");
    assert_eq!(daemon.chips().digits(0), [0, 0, 0, 0, 0, 0, 0x20, 0xC0]);
    daemon.write("polarity", "white");
    assert_eq!(daemon.chips().digits(0), [0, 0, 0, 0, 0, 0, 0xC0, 0x20]);
}

#[test]
fn what_is_read_can_be_written_back() {
    for settings in ["", "echo white > polarity; echo 1 > invert;"] {
        let daemon = Daemon::start("--kind matrix --chips 3 --wiring generic --text Hi");
        daemon.sh(&format!("{settings} cp matrix.pbm $SCRATCH/saved"));
        let before = daemon.chips();
        daemon.sh("echo > text; cp $SCRATCH/saved matrix.pbm");
        assert_eq!(
            daemon.chips().0.iter().map(|chip| &chip[1..]).collect::<Vec<_>>(),
            before.0.iter().map(|chip| &chip[1..]).collect::<Vec<_>>()
        );
    }
}

#[test]
fn on_segments_it_is_the_raw_bits_of_each_chip() {
    let daemon = Daemon::start("--chips 2");
    daemon.write("matrix.pbm", b"P4 16 2\n\x12\x34\x56\x78");
    assert_eq!(daemon.sent(), latches("0112 0134\n0256 0278"));
}

#[test]
fn each_picture_shows_with_its_last_pixel_and_not_before() {
    let daemon = Daemon::start("--kind matrix");
    let mut file = daemon.open("matrix.pbm");
    file.write_all(b"P4 8 2\n\xAA").unwrap();
    assert!(daemon.sent().is_empty());
    file.write_all(b"\xBBP4 8 1\n\xCCP4 8 2\n\xDD").unwrap();
    assert_eq!(daemon.sent(), latches("01AA\n02BB\n01CC\n0200"));
    drop(file);
    wait_for("the sentence", || daemon.read("error").contains("cut off in row 2 of 2"));
    assert!(daemon.sent().is_empty());
}

#[test]
fn however_it_was_saved_a_plain_picture_is_the_same() {
    let daemon = Daemon::start("--kind matrix");
    let clean = pbm(8, 8, |x, y| x <= y);
    daemon.write("matrix.pbm", &clean);
    daemon.sent();
    for bytes in [
        format!("\u{feff}{}", clean.replace('\n', "\r\n").trim_end()).into_bytes(),
        clean.replace('\n', "\r").into_bytes(),
        format!("\n{}\x1a", clean.replace('\n', " \t\n\n")).into_bytes(),
        format!("\u{feff}{clean}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        [b"P1 # gr\xfc\xdfe", &clean.as_bytes()[2..]].concat(),
    ] {
        daemon.write("matrix.pbm", "P1 1 1 0");
        daemon.write("matrix.pbm", &bytes);
        assert_eq!(
            daemon.chips().digits(0),
            [0xFF, 0xFE, 0xFC, 0xF8, 0xF0, 0xE0, 0xC0, 0x80],
            "{}",
            bytes.escape_ascii()
        );
    }
}
