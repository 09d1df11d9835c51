//! Pages that take turns, frame by frame.

use crate::fs::tests::Rig;

/// Own content 1, and the pages a with 2 and b with 3, for a second each.
fn three() -> Rig {
    let mut rig = Rig::new("--digits 4 --text 1 --set duration_ms=1000");
    rig.set("pages/b/text=3 pages/a/text=2");
    rig
}

#[test]
fn own_content_goes_first_and_then_the_pages_by_name() {
    let mut rig = three();
    rig.mkdir("pages/aa").unwrap();
    assert_eq!((rig.bursts(), rig.read("page")), (vec![], ".\n".into()));
    assert_eq!(rig.film(4), "+1000 ___2 +1000 ___3 +1000 ___1 +1000 ___2");
    assert_eq!(["page", "text", "digit0"].map(|file| rig.read(file)), ["a\n", "1\n", "0x30\n"]);
}

#[test]
fn dark_own_content_is_skipped_and_the_last_page_stays() {
    let mut rig = three();
    rig.set("text=");
    assert_eq!((rig.shows(), rig.film(2)), ("___2".into(), "+1000 ___3 +1000 ___2".into()));
    rig.set("pages/a/text=");
    assert_eq!((rig.shows(), rig.due()), ("___3".into(), None));
    rig.wait(60_000);
    rig.set("digit3=0x30");
    assert_eq!((rig.shows(), rig.film(1)), ("___3".into(), "+1000 1___".into()));
}

#[test]
fn a_busy_writer_neither_comes_forward_nor_stays_longer() {
    let mut rig = three();
    let mut write = |line: &str| {
        rig.set(&format!("pages/a/text={line}"));
        rig.run(400)
    };
    assert_eq!(
        ["4", "5", "6", "7777777777a", "8", "9"].map(&mut write),
        ["___1", "___1", "___6", "7777", "___3", "___3"]
    );
}

#[test]
fn a_turn_starts_at_the_beginning_and_lasts_until_the_end_has_been_seen() {
    let mut rig = Rig::new("--digits 4 --text 12345 --set duration_ms=100");
    rig.set("pages/a/scroll_step_ms=200 pages/a/text=678901");
    rig.run(1900);
    let mut frames = Vec::from_iter((0..56).map(|_| rig.run(100)));
    frames.dedup();
    assert_eq!(
        frames.join(" "),
        "6789 7890 8901 901_ 01__ 1234 2345 345_ 45__ 6789 7890 8901 901_ 01__"
    );
}

#[test]
fn a_duration_of_0_holds_until_page_is_written_or_the_page_empties_or_goes() {
    for release in ["page=next", "pages/a/text=", "rmdir"] {
        let mut rig = three();
        rig.set("pages/a/duration_ms=0 page=a");
        assert_eq!((rig.shows(), rig.due()), ("___2".into(), None));
        if release == "rmdir" {
            rig.rmdir("pages/a").unwrap();
        } else {
            rig.set(release);
        }
        assert_eq!((rig.shows(), rig.film(1)), ("___3".into(), "+1000 ___1".into()), "{release}");
    }
}

#[test]
fn writing_page_starts_a_whole_turn() {
    let mut rig = three();
    rig.wait(900);
    rig.set("page=b");
    assert_eq!(rig.run(900), "___3");
    rig.set("page=.");
    assert_eq!((rig.shows(), rig.film(1)), ("___1".into(), "+1000 ___2".into()));
    rig.set("text= page=.");
    assert_eq!((rig.shows(), rig.film(1)), ("____".into(), "+1000 ___2".into()));
}

#[test]
fn the_turn_that_a_queued_line_interrupts_goes_on_afterwards() {
    let mut rig = three();
    rig.set("pages/a/duration_ms=3100 pages/a/text=234567 page=a");
    assert_eq!(rig.run(1100), "3456");
    rig.set("hold_ms=2100 queue=88");
    assert_eq!((rig.shows(), rig.read("page")), ("__88".into(), "a\n".into()));
    assert_eq!(rig.film(2), "+2100 3456 +200 4567");
    assert_eq!([1799, 1].map(|time| rig.run(time)), ["_234", "___3"]);
}

#[test]
fn a_page_times_out_whether_it_shows_or_not() {
    let mut rig = three();
    rig.set("pages/a/timeout_ms=1500 pages/b/timeout_ms=1200");
    assert_eq!(rig.film(9), "+1000 ___2 +200 ___2 +300 ___1");
    assert_eq!(rig.read("pages/b/text"), "\n");
}

#[test]
fn only_a_pages_own_settings_apply_to_it() {
    let mut rig = three();
    rig.set("blink_ms=100000 invert=1 pages/a/align=left pages/a/blink_ms=400");
    assert_eq!(rig.film(4), "+1000 2___ +400 ____ +400 2___ +200 ___3");
    rig.mkdir("pages/new").unwrap();
    assert_eq!(
        ["duration_ms", "invert"].map(|file| rig.read(&format!("pages/new/{file}"))),
        ["1000\n", "0\n"]
    );
}

#[test]
fn a_panels_pages_cover_its_zones_whose_own_turns_wait() {
    let mut rig = Rig::configured(
        "digits = 4\nduration_ms = 1000\n[[zone]]\nname = 'z'\nwidth = 2\ntext = '1'",
    );
    rig.set("zones/z/pages/a/text=2 pages/a/text=3");
    let shown = Vec::from_iter((0..6).map(|_| rig.run(500)));
    assert_eq!(shown.join(" "), "_1__ ___3 ___3 _2__ _2__ ___3");
}

#[test]
fn a_pages_picture_reads_back_while_it_is_not_showing() {
    let mut rig = Rig::new("--kind matrix --text 1");
    rig.mkdir("pages/a").unwrap();
    rig.write("pages/a/matrix.pbm", "P1 2 1 01");
    assert!(rig.read("pages/a/matrix.pbm").starts_with("P1\n8 8\n0 1 0 0 0 0 0 0\n0 0 "));
    assert!(rig.bursts().is_empty());
}

#[test]
fn all_content_together_has_32_mib() {
    let zones = (0..3).map(|n| format!("[[zone]]\nname = 'z{n}'\nx = {n}\nwidth = 1\n"));
    let mut rig = Rig::configured(&String::from_iter(zones));
    let line = "8".repeat(16_384) + "\n";
    for queue in ["zones/z0/queue", "zones/z1/queue"] {
        let id = rig.open(queue);
        for _ in 0..1024 {
            rig.write_at(id, 1, line.as_bytes()).unwrap();
        }
    }
    for (file, bytes) in
        [("zones/z2/queue", "1\n"), ("zones/z2/text", "1"), ("matrix.pbm", "P1 1 1 1")]
    {
        assert_eq!(rig.write_chunks(file, [bytes.as_bytes()]), Err(libc::ENOSPC), "{file}");
        assert!(rig.read("error").contains("32 MiB"));
    }
    rig.write("zones/z0/queue", "\x0c");
    rig.write("zones/z2/text", &line);
}
