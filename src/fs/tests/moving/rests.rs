//! Rests, bouncing, timeouts, and the beat that areas share.

use crate::fs::tests::Rig;

#[test]
fn a_bounce_rests_for_half_of_the_hold_at_each_end() {
    let mut rig = Rig::digits();
    rig.set("hold_ms=1200 scroll=bounce text=123456");
    assert_eq!(rig.film(5), "+600 2345 +300 3456 +600 2345 +300 1234 +600 2345");
    assert_eq!(rig.wait(1800 * 1000 + 300), "3456");
}

#[test]
fn a_queued_line_stays_for_the_hold_and_pending_counts_it() {
    let mut rig = Rig::digits();
    rig.set("hold_ms=800 queue=11 queue=123456");
    assert_eq!(rig.read("pending"), "2\n");
    assert_eq!(
        (rig.film(3), rig.read("pending")),
        ("+800 1234 +400 2345 +300 3456".into(), "1\n".into())
    );
    assert_eq!((rig.film(9), rig.read("pending")), ("+400 ____".into(), "0\n".into()));
}

#[test]
fn a_picture_never_rests() {
    let mut rig = Rig::new("--kind matrix --set scroll=bounce");
    rig.write("matrix.pbm", "P1 10 1 1100000101");
    for top_row in [0x82, 0x05, 0x82, 0xC1, 0x82] {
        rig.wait(40);
        assert_eq!(rig.chips.glow()[0].lit[0], top_row);
    }
}

#[test]
fn another_message_of_the_same_length_starts_from_its_beginning() {
    let mut rig = Rig::digits();
    rig.write("text", "1-2-3-\n");
    rig.run(2000);
    rig.write("text", "a45678\n");
    assert_eq!((rig.shows(), rig.film(1)), ("?456".into(), "+1000 4567".into()));
}

#[test]
fn a_number_that_grows_within_a_line_keeps_the_place() {
    let mut rig = Rig::digits();
    rig.set("text=a9999");
    rig.run(2200);
    rig.set("text=a10000");
    assert_eq!((rig.shows(), rig.film(1)), ("0__?".into(), "+300 __?1".into()));
}

#[test]
fn a_line_that_is_just_one_number_starts_at_its_beginning() {
    for (old, new, beginning) in [
        ("21.600000000000001", "3.14159265", "3.141"),
        ("21.600000000000001", "21.700000000000003", "21.70"),
        ("99999", "100000", "1000"),
        ("1234567", "7.6543e-21", "7.654"),
        ("abcdef", "123456", "1234"),
    ] {
        let mut rig = Rig::digits();
        rig.set(&format!("text={old}"));
        rig.run(1500);
        rig.set(&format!("text={new}"));
        assert_eq!(rig.shows(), beginning, "{new} after {old}");
    }
}

#[test]
fn a_line_that_is_rewritten_every_second_still_moves() {
    let mut rig = Rig::digits();
    let ends = ["12345a", "12345bb", "12345ccc"].map(|line| {
        rig.set(&format!("text={line}"));
        rig.run(900)
    });
    assert_eq!(ends, ["1234", "45??", "45??"]);
}

#[test]
fn areas_that_scroll_at_one_speed_move_in_one_burst() {
    let zones = (0..8).map(|n| format!("[[zone]]\nname = 'z{n}'\nx = {}\nwidth = 8\n", 8 * n));
    let mut rig =
        Rig::configured(&format!("kind = 'matrix'\nchips = 8\n{}", String::from_iter(zones)));
    rig.set("zones/z6/scroll=bounce");
    for (zone, file) in (0..).zip(["text", "text", "queue", "text", "pages/a/text", "text", "text"])
    {
        rig.set(&format!("zones/z{zone}/{file}={}", "Hello".repeat(9)));
        rig.wait(7);
    }
    rig.write("zones/z7/matrix.pbm", "P1 9 1 101100101");
    rig.run(1100);
    rig.bursts();
    rig.run(50 * 40);
    assert_eq!(rig.bursts().len(), 50);
}

#[test]
fn content_times_out_after_its_last_write_or_that_of_the_setting() {
    let mut rig = Rig::digits();
    rig.set("text=12");
    rig.wait(9000);
    rig.set("timeout_ms=1000");
    rig.wait(900);
    rig.set("timeout_ms=1000");
    rig.wait(900);
    rig.set("text=12");
    rig.wait(900);
    rig.set("align=left");
    assert_eq!((rig.film(9), rig.read("text")), ("+100 ____".into(), "\n".into()));
}

#[test]
fn default_restores_what_was_configured() {
    let mut rig = Rig::new("--set hold-ms=500 --set align=left");
    rig.set("hold_ms=8.0 align=center blink_ms=9 pages/a/hold_ms=7");
    assert_eq!(rig.read("hold_ms"), "8\n");
    rig.set("hold_ms=default align=DEFAULT blink_ms=default pages/a/hold_ms=default");
    let values = ["hold_ms", "align", "blink_ms", "pages/a/hold_ms"].map(|file| rig.read(file));
    assert_eq!(values.concat(), "500\nleft\n0\n500\n");
}
