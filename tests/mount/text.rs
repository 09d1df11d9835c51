//! `text`: its bytes on the wire, and its rules as a stream.

use std::io::Write;
use std::os::unix::fs::FileExt;

use crate::support::*;

#[test]
fn a_temperature_on_seven_segments() {
    let daemon = Daemon::start("");
    daemon.sh("echo 21.5°C > text");
    assert_eq!(daemon.sent(), latches("014E\n0263\n035B\n04B0\n056D"));
    assert_eq!(daemon.sh("cat text num_chars size"), "21.5°C\n8\n8x8\n");
}

#[test]
fn the_known_good_tutorial_switches_decoding_off() {
    let daemon = Daemon::start("");
    daemon.sh("echo all > decode; echo tutorial > text");
    assert_eq!(daemon.chips().digits(0), [0x0F, 0x1C, 0x0F, 0x1D, 0x05, 0x04, 0x77, 0x06]);
    assert_eq!(
        (daemon.chips().register(0x09), daemon.read("decode")),
        (vec![0], "0x00\n".to_owned())
    );
}

#[test]
fn text_runs_across_chips_and_follows_align() {
    let daemon = Daemon::start("--chips 2 --text 123");
    for (align, far, near) in [
        ("right", [0; 8], [0, 0, 0, 0, 0, 0x30, 0x6D, 0x79]),
        ("center", [0, 0, 0, 0, 0, 0, 0x30, 0x6D], [0x79, 0, 0, 0, 0, 0, 0, 0]),
        ("left", [0x30, 0x6D, 0x79, 0, 0, 0, 0, 0], [0; 8]),
    ] {
        daemon.write("align", align);
        assert_eq!((daemon.chips().digits(1), daemon.chips().digits(0)), (far, near), "{align}");
    }
}

#[test]
fn a_matrix_centres_proportional_text() {
    let daemon = Daemon::start("--kind matrix --chips 2 --text H:L");
    let expected = [
        "..#...#...#.....",
        "..#...#...#.....",
        "..#...#.#.#.....",
        "..#####...#.....",
        "..#...#...#.....",
        "..#...#.#.#.....",
        "..#...#...####..",
        "................",
    ];
    assert_eq!(daemon.read("preview"), drawing(&expected));
}

#[test]
fn a_clock_sends_only_the_digit_that_changed() {
    let daemon = Daemon::start("--text 12:00:01");
    daemon.sh("for second in 2 3; do echo 12:00:0$second; done > text");
    assert_eq!(daemon.sent(), [[0x016D], [0x0179]]);
}

#[test]
fn of_several_lines_the_last_with_text_wins_and_an_empty_one_alone_clears() {
    let daemon = Daemon::start("");
    daemon.write("text", "1\r2\r\n7\n\n \n\x1b[0m");
    assert_eq!(daemon.sent(), [[0x0170]]);
    daemon.write("text", "\n");
    assert_eq!((daemon.sent(), daemon.read("text")), (latches("0100"), "\n".to_owned()));
}

#[test]
fn an_unfinished_line_shows_after_a_pause_and_may_go_on_or_start_afresh() {
    let daemon = Daemon::start("");
    let mut file = daemon.open("text");
    file.write_all(b"1").unwrap();
    wait_for("the unfinished line", || daemon.read("text") == "1\n");
    file.write_all("°".as_bytes()).unwrap();
    wait_for("its continuation", || daemon.read("text") == "1°\n");
    file.write_all_at(b"7", 0).unwrap();
    wait_for("the new line", || daemon.read("text") == "7\n");

    daemon.write("text", "other\n");
    drop(file);
    assert_eq!(
        daemon.read("text"),
        "other\n",
        "closing must not bring back what was shown already"
    );
}

#[test]
fn however_it_was_saved_the_text_is_the_same() {
    let daemon = Daemon::start("--kind matrix --chips 8 --text Grüße€");
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        Vec::from_iter("\u{feff}Grüße€\r\n".encode_utf16().flat_map(order))
    };
    for bytes in [
        &b"Gr\xfc\xdfe\x80\r\n"[..],
        b"Gr\xfc\xdfe\x80",
        &utf16(u16::to_le_bytes),
        &utf16(u16::to_be_bytes),
        "\u{feff}Grüße€\r".as_bytes(),
        "Gru\u{308}ße€\n\x1a".as_bytes(),
        "\n\n \tGrüße€  \n\n".as_bytes(),
        "\x1b[1;32mGrü\x07ße€\x1b[0m\n".as_bytes(),
    ] {
        daemon.write("text", bytes);
        assert_eq!(
            (daemon.sent(), daemon.read("text").trim()),
            (vec![], "Grüße€"),
            "{}",
            bytes.escape_ascii()
        );
    }
}

#[test]
fn the_message_is_read_only_while_it_is_shown() {
    let daemon = Daemon::start("--chips 2 --text 12");
    assert_eq!(daemon.sh("echo 3 > intensity; cat text"), "12\n");
    assert_eq!(daemon.sh("echo 0x01 > chips/1/digit7; cat text"), "\n");
    assert_eq!(daemon.chips().digits(0)[6..], [0x30, 0x6D]);
}

#[test]
fn on_a_tall_matrix_text_keeps_to_the_middle_rows_still_scrolling_or_queued() {
    let daemon = Daemon::start("--kind matrix --chips 3 --rows 3");
    for (file, line) in [("text", "H\n"), ("text", "HHHHHH\n"), ("queue", "E\n")] {
        daemon.write(file, line);
        let rows = Vec::from_iter(
            (0..)
                .zip(daemon.read("preview").lines())
                .filter(|(_, row)| row.contains('#'))
                .map(|(y, _)| y),
        );
        assert_eq!(rows, [8, 9, 10, 11, 12, 13, 14], "{file}: {line}");
    }
}
