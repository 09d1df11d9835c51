//! Scrolling, blinking and the queue, frame by frame.

use crate::fs::tests::Rig;

#[test]
fn a_still_display_has_no_deadline() {
    let mut rig = Rig::digits();
    rig.write("text", "1234\n");
    assert_eq!((rig.shows(), rig.due()), ("1234".into(), None));
}

#[test]
fn long_text_loops_with_a_gap_from_its_beginning() {
    let mut rig = Rig::digits();
    rig.write("text", "12345\n");
    assert_eq!(rig.shows(), "1234");
    assert_eq!(
        rig.film(8),
        "+1000 2345 +300 345_ +300 45__ +300 5__1 +300 __12 +300 _123 +300 1234 +300 2345"
    );
}

#[test]
fn late_ticks_do_not_make_it_drift() {
    let mut rig = Rig::digits();
    rig.write("text", "12345\n");
    assert_eq!([999, 2, 750].map(|wait| rig.wait(wait)), ["1234", "2345", "45__"]);
    assert_eq!(rig.film(1), "+149 5__1");
    assert_eq!(rig.wait(7 * 300 * 1000), "5__1");
}

#[test]
fn a_message_of_the_same_length_keeps_place_and_beat() {
    let mut rig = Rig::digits();
    rig.write("text", "12345\n");
    rig.wait(1100);
    rig.write("text", "12347\n");
    assert_eq!((rig.shows(), rig.film(1)), ("2347".into(), "+200 347_".into()));
    rig.write("text", "12 345\n");
    assert_eq!((rig.shows(), rig.film(1)), ("12_3".into(), "+300 2_34".into()));
}

#[test]
fn the_step_changes_on_the_move_and_0_cuts_off() {
    let mut rig = Rig::digits();
    rig.write("text", "123456\n");
    rig.wait(1000);
    rig.write("scroll_step_ms", "50");
    assert_eq!(rig.film(1), "+50 3456");
    rig.write("scroll_step_ms", "0");
    assert_eq!((rig.shows(), rig.due()), ("1234".into(), None));
}

#[test]
fn a_write_stops_the_scroll_that_it_touches_and_leaves_the_rest() {
    let mut rig = Rig::digits();
    rig.write("text", "123456\n");
    rig.write("digit7", "0xff");
    rig.write("intensity", "9");
    assert_eq!(rig.film(1), "+1000 2345");
    rig.write("digit0", "0x7f");
    assert_eq!((rig.shows(), rig.due()), ("2348".into(), None));
}

#[test]
fn a_wide_picture_scrolls_a_column_every_40_ms_and_reads_back_whole() {
    let mut rig = Rig::new("--kind matrix");
    rig.write("matrix.pbm", "P1 10 1 1100000101");
    let mut rows = Vec::new();
    for _ in 0..15 {
        rows.push(rig.chips.glow()[0].lit[0]);
        rig.wait(40);
    }
    assert_eq!(
        rows,
        [0xC1, 0x82, 0x05, 0x0A, 0x14, 0x28, 0x50, 0xA1, 0x43, 0x86, 0x0C, 0x18, 0x30, 0x60, 0xC1]
    );
    assert_eq!(rig.read("matrix.pbm"), "P1\n10 1\n1 1 0 0 0 0 0 1 0 1\n");
}

#[test]
fn blinking_darkens_decoded_digits_too_and_loses_nothing() {
    let mut rig = Rig::digits();
    rig.write("text", "12\n");
    rig.write("decode", "0b1000");
    rig.write("digit3", "7");
    rig.write("blink_ms", "500");
    assert_eq!(rig.film(3), "+500 ____ +500 7_12 +500 ____");
    rig.write("digit3", "8");
    assert_eq!((rig.shows(), rig.read("decode")), ("____".into(), "0x08\n".into()));
    rig.write("blink_ms", "0");
    assert_eq!((rig.shows(), rig.due(), rig.registers()[0][9]), ("8_12".into(), None, 0x08));
}

#[test]
fn inverting_swaps_lit_and_dark_for_what_comes_later_too() {
    let mut rig = Rig::digits();
    rig.write("invert", "on");
    rig.write("text", "8.1\n");
    assert_eq!(rig.chips.glow()[0].lit[..4], [0xCF, 0x00, 0xFF, 0xFF]);
    rig.write("invert", "off");
    assert_eq!(rig.chips.glow()[0].lit[..4], [0x30, 0xFF, 0, 0]);
}

#[test]
fn queued_lines_show_once_in_full_and_in_order() {
    let mut rig = Rig::digits();
    rig.write("text", "8\n");
    rig.write("queue", "11\n\n123456\n22");
    assert_eq!((rig.shows(), rig.read("queue")), ("__11".into(), "123456\n22\n".into()));
    rig.write("text", "7\n");
    assert_eq!(rig.film(9), "+2000 1234 +1000 2345 +300 3456 +1000 __22 +2000 ___7");
}

#[test]
fn a_form_feed_drops_the_queue_and_a_full_queue_takes_the_same_write_later() {
    let mut rig = Rig::digits();
    rig.write("queue", "1\n");
    rig.write("queue", "2\n".repeat(1024));
    let writer = rig.open("queue");
    assert_eq!(rig.write_at(writer, 0, b"3\n"), Err(libc::ENOSPC));
    rig.wait(2000);
    assert_eq!(rig.write_at(writer, 0, b"3\n"), Ok(()));
    assert!(rig.read("queue").ends_with("2\n3\n"));
    rig.write("queue", "\x0c");
    assert_eq!((rig.shows(), rig.read("queue"), rig.due()), ("____".into(), "\n".into(), None));
}

#[test]
fn an_unfinished_line_shows_after_20_ms_and_is_completed_in_its_place() {
    for (file, rest) in [("text", ""), ("queue", "+2000 ____")] {
        let mut rig = Rig::digits();
        let writer = rig.open(file);
        rig.write_at(writer, 0, b"1").unwrap();
        rig.wait(19);
        rig.write_at(writer, 1, b"2").unwrap();
        assert_eq!([19, 1].map(|wait| rig.wait(wait)), ["____", "__12"]);
        rig.write_at(writer, 2, b"3\n").unwrap();
        assert_eq!((rig.shows(), rig.film(9)), ("_123".into(), rest.into()), "{file}");
    }
}

#[test]
fn bars_on_digits_are_strokes() {
    let mut rig = Rig::digits();
    rig.write("bar", "37.5");
    assert_eq!(rig.chips.glow()[0].lit[..4], [0, 0, 0x06, 0x36]);
    rig.write("bar", "0 33;67 100\n");
    assert_eq!(
        (&rig.chips.glow()[0].lit[..4], rig.read("bar")),
        (&[0x49, 0x09, 0x08, 0][..], "0 33 67 100\n".into())
    );
}

#[test]
fn the_queue_waits_while_the_bus_is_down() {
    let mut rig = Rig::digits();
    rig.wire.lock().cut = true;
    rig.write("queue", "11\n22\n");
    rig.film(100);
    rig.wire.lock().cut = false;
    assert_eq!(rig.film(9), "+500 __11 +2000 __22 +2000 ____");
}

#[test]
fn a_steady_scroll_step_allocates_nothing() {
    let matrix = "kind = 'matrix'\nchips = 4";
    let with_zone = format!("{matrix}\n[[zone]]\nname = 'z'\nx = 3");
    for (configuration, setup, file) in [
        (matrix, "hold_ms=0", "text"),
        (matrix, "icon=⛅ progress=40 transition=left invert=1", "text"),
        (matrix, "scale=2x1 scroll=bounce dimming=0:00=off priority=urgent", "text"),
        (matrix, "text=1 pages/a/text=2 pages/b/priority=high", "pages/b/text"),
        (matrix, "pages/a/text=2", "text"),
        (matrix, "text=1", "queue"),
        (&with_zone, "pages/a/priority=low pages/a/clock=%Y", "zones/z/text"),
        ("digits = 8", "scroll_step_ms=40", "text"),
    ] {
        let mut rig = Rig::configured(configuration);
        rig.set(&format!("{setup} {file}={}", "123".repeat(200)));
        rig.run(7000);
        rig.wire.lock().bursts = Vec::with_capacity(1000);
        let counted = allocation_counter::measure(|| {
            for _ in 0..100 {
                rig.now = rig.due().unwrap();
                rig.files.tick(&mut rig.device, rig.now);
            }
        });
        assert!(rig.bursts().len() >= 90, "{setup}");
        assert_eq!(counted.count_total, 0, "{setup}");
    }
}
