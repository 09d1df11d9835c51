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
    let daemon = Daemon::start("--kind matrix --chips 3 --rows 3 --set hold_ms=3600000");
    let lit_rows = |preview: &str| {
        let rows = (0..).zip(preview.lines());
        Vec::from_iter(rows.filter(|(_, row)| row.contains('#')).map(|(y, _)| y))
    };
    let middle = [8, 9, 10, 11, 12, 13, 14];
    assert_eq!(lit_rows(&daemon.showing("H")), middle);

    let beginning = daemon.showing(&"H".repeat(2000));
    assert_eq!(lit_rows(&beginning), middle);
    daemon.write("hold_ms", "0");
    let mut scrolled = String::new();
    wait_for("the scroll", || {
        scrolled = daemon.read("preview");
        scrolled != beginning
    });
    assert_eq!(lit_rows(&scrolled), middle);

    daemon.sh("echo > text; echo 3600000 > hold_ms; echo E > queue");
    assert_eq!(lit_rows(&daemon.read("preview")), middle);
}

#[test]
fn a_bad_byte_or_a_stray_mark_does_not_spoil_the_line() {
    let daemon = Daemon::start("");
    for (script, text) in [
        ("echo 'Grüße aus Köln' | cut -b1-14", "Grüße aus K"),
        (r"printf 'Grüße 21\xb0C\n'", "Grüße 21°C"),
        (r"printf '\x84Gru\xdf\x93\n'", "„Gruß“"),
        (r"printf 'a\xd8\x9cb\n'", "ab"),
    ] {
        assert_eq!(daemon.sh(&format!("{script} > text; cat text")), format!("{text}\n"));
    }
}

#[test]
fn a_space_for_the_colon_moves_no_digit() {
    let daemon = Daemon::start("--kind matrix --chips 4 --text 12:34");
    daemon.write("text", "12 34\n");
    let sent = Vec::from_iter(
        daemon.sent().concat().into_iter().filter(|&word| word != 0).map(|word| word >> 8),
    );
    assert_eq!(sent, [3, 6]);
}

#[test]
fn another_long_title_of_the_same_length_starts_at_its_beginning() {
    let still = Daemon::start("--kind matrix --chips 4 --set scroll_step_ms=0");
    let daemon = Daemon::start("--kind matrix --chips 4 --set hold_ms=0");
    let first_beginning = still.showing("Bohemian Rhapsody");
    daemon.write("text", "Bohemian Rhapsody\n");
    // The title is looked at only while it stands, since it might scroll round to its beginning.
    wait_for("the scroll", || {
        daemon.sh("echo 1 > scroll_step_ms; sleep 0.01; echo 3600000 > scroll_step_ms");
        daemon.read("preview") != first_beginning
    });
    assert_eq!(daemon.showing("Stairway 2 Heaven"), still.showing("Stairway 2 Heaven"));
}

#[test]
fn a_long_line_rests_before_it_moves() {
    let daemon =
        Daemon::start("--kind matrix --set hold_ms=3600000 --set scroll_step_ms=1 --text Hello");
    assert_eq!((daemon.sh("sleep 0.1"), daemon.sent()), (String::new(), vec![]));
    let at_rest = daemon.trace().len();
    daemon.write("hold_ms", "0");
    wait_for("the scroll", || daemon.trace().len() > at_rest + 50);
}

#[test]
fn on_digits_a_weather_emoji_beside_other_text_is_left_out() {
    let daemon = Daemon::start("--set scroll_step_ms=0");
    for (line, plain) in [
        ("⛅21°", "21°"),
        ("🌡\u{fe0f} -5°", "-5°"),
        ("☀\u{fe0f}🌧 +9° ❄", "+9°"),
        ("21💧45", "21 45"),
        ("21 💧 45", "21 45"),
        ("⛅", "partly sunny"),
    ] {
        assert_eq!(daemon.showing(line), daemon.showing(plain), "{line}");
    }
    assert_ne!(daemon.showing("✅ 1"), daemon.showing("❌ 1"));
}

#[test]
fn what_is_written_out_keeps_its_meaning() {
    let digits = Daemon::start("");
    for (line, plain) in [("1½", "1 1/2"), ("10²", "10^2"), ("1≠2", "1!=2"), ("\u{200e} 5", "5")]
    {
        assert_eq!(digits.showing(line), digits.showing(plain), "{line}");
    }
    let matrix = Daemon::start("--kind matrix --chips 8");
    for (line, plain) in [("10⁴", "10^4"), ("किताब", "kitaab"), ("\u{633} कि", "s ki")]
    {
        assert_eq!(matrix.showing(line), matrix.showing(plain), "{line}");
    }
}

#[test]
fn a_direction_mark_keeps_the_minus_in_front_and_alone_is_no_message() {
    let daemon = Daemon::start("--kind matrix --chips 4");
    let expected = daemon.showing("\u{200e}-5° \u{5d0}");
    assert_ne!(daemon.showing("\u{5d0} -5°"), expected);
    assert_eq!(daemon.showing("\u{5d0} \u{200e}-5°"), expected);
    assert_eq!(daemon.read("text"), "\u{5d0} \u{200e}-5°\n");
    daemon.write("queue", "\u{200e}\n");
    assert_eq!(daemon.read("pending"), "0\n");
}
