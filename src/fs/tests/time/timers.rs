//! `timer`, on a clock that the test controls.

use crate::fs::tests::Rig;

const M4: &str = "--kind matrix --chips 4";

impl Rig {
    /// Whether the LEDs are those that `text` would give on a display with these `args`.
    fn looks_like(&mut self, args: &str, text: &str) -> bool {
        let mut other = Self::new(args);
        other.write("text", format!("{text}\n"));
        self.read("preview") == other.read("preview")
    }

    /// The seconds until the next deadline, which is then run.
    fn skip_to_next_change(&mut self) -> u64 {
        let wait = self.due().unwrap() - self.now;
        self.now += wait;
        self.wait(0);
        wait.as_secs()
    }

    fn timer_endings(&self, path: &str) -> u64 {
        self.node(path).unwrap().address().unwrap().change_count(&self.device).unwrap()
    }
}

#[test]
fn a_countdown_rounds_up_and_blinks_at_zero() {
    let mut rig = Rig::digits();
    rig.set("timer=2.5");
    assert_eq!((rig.shows(), rig.read("timer")), ("_0.03".into(), "3\n".into()));
    assert_eq!(rig.film(6), "+500 _0.02 +1000 _0.01 +1000 _0.00 +500 ____ +500 _0.00 +500 ____");
    assert_eq!((rig.read("timer"), rig.read("text")), ("0\n".into(), "\n".into()));
    rig.set("timer=");
    assert_eq!((rig.shows(), rig.due(), rig.read("timer")), ("____".into(), None, "\n".into()));
}

#[test]
fn a_stopwatch_rounds_down_and_pauses() {
    let mut rig = Rig::digits();
    rig.set("timer=up");
    assert_eq!(rig.run(61_700), "_1.01");
    rig.set("timer=pause timer=PAUSE");
    assert_eq!(
        (rig.due(), rig.run(9000), rig.read("timer")),
        (None, "_1.01".into(), "61\n".into())
    );
    rig.set("timer=resume timer=resume");
    assert_eq!(rig.film(2), "+300 _1.02 +1000 _1.03");
}

#[test]
fn pause_needs_a_timer_that_is_not_tied_to_a_moment() {
    let mut rig = Rig::digits();
    for (before, words) in [("text=1", "no timer"), ("timer=2026-03-30", "tied to a moment")] {
        rig.set(before);
        let shown = rig.shows();
        for line in ["pause\n", "resume"] {
            assert_eq!(rig.write_chunks("timer", [line.as_bytes()]), Err(libc::EINVAL));
            assert!(rig.read("error").contains(words), "{}", rig.read("error"));
            assert_eq!(rig.shows(), shown);
        }
    }
    rig.write("timer", "90\npause\n");
    assert_eq!((rig.shows(), rig.due()), ("_1.30".into(), None));
}

#[test]
fn it_takes_the_most_exact_form_that_fits() {
    for (args, line, text) in [
        (M4, "1499", "24:59"),
        (M4, "1:29:59", "1h30"),
        ("--kind matrix --chips 4 --font small", "1:29:59", "1:29:59"),
        ("--kind matrix --chips 8", "4d 07:12:09", "4d 07:12:09"),
        ("--kind matrix --chips 5", "4d 07:12:09", "4d 08h"),
        ("--kind matrix --chips 2", "4d 07:12:09", "5d"),
        ("--kind matrix --chips 1", "1499", "25m"),
        ("--digits 8", "1:29:59", "1:29:59"),
        ("--digits 4", "1:29:59", "1h30"),
    ] {
        let mut rig = Rig::new(args);
        rig.write("timer", line);
        assert!(rig.looks_like(args, text), "{line} on {args}:\n{}", rig.read("preview"));
    }
}

#[test]
fn it_wakes_only_when_its_look_changes() {
    for (args, line) in
        [("--kind matrix --chips 2", "11d"), ("--digits 3", "11h"), (M4, "2026-04-20")]
    {
        let mut rig = Rig::new(&format!("{args} --set scroll_step_ms=0"));
        rig.write("timer", line);
        while rig.read("timer") != "0\n" {
            let before = rig.read("preview");
            rig.skip_to_next_change();
            assert_ne!(rig.read("preview"), before, "{line}, {} s left", rig.read("timer"));
        }
    }
}

#[test]
fn a_date_counts_midnights_through_both_changes_of_daylight_saving() {
    // The days of 29 March and 25 October have 23 and 25 hours in this zone.
    for (start, date, hours_of_the_odd_day) in
        [("2026-03-28T22:00:00Z", "2026-03-31", 23), ("2026-10-24T21:00:00Z", "2026-10-27", 25)]
    {
        let mut rig = Rig::new(M4);
        rig.set_clock(start);
        rig.write("timer", date);
        assert_eq!(rig.read("timer"), format!("{}\n", (25 + hours_of_the_odd_day) * 3600));
        for (text, hours) in [("3d", 1), ("2d", hours_of_the_odd_day), ("1d", 24)] {
            assert!(rig.looks_like(M4, text), "{text}");
            assert_eq!(rig.skip_to_next_change(), hours * 3600);
        }
        assert!(rig.looks_like(M4, "0:00"));
    }
}

#[test]
fn a_moment_is_in_the_zone_that_the_area_has_when_it_is_written() {
    let mut rig = Rig::digits();
    // It is 00:58:30 UTC. In the system's zone, summer time skips from 02:00 to 03:00.
    rig.set("timer=2026-03-29T03:05");
    assert_eq!(rig.read("timer"), "390\n");
    rig.set("timezone=-05:00");
    assert_eq!(rig.read("timer"), "390\n");
    rig.set("timer=2026-03-28T20:00");
    assert_eq!(rig.shows(), "_1.30");
}

#[test]
fn since_counts_up_from_a_moment_and_waits_for_one_in_the_future() {
    let mut rig = Rig::digits();
    rig.write("timer", "since 2026-03-29 01:59:00");
    assert_eq!((rig.shows(), rig.read("timer")), ("_0.00".into(), "0\n".into()));
    assert_eq!(rig.film(3), "+30000 _0.00 +1000 _0.01 +1000 _0.02");
    rig.write("timer", "since 2025-03-29");
    assert!(rig.looks_like("--digits 4", "365d"));
}

#[test]
fn a_step_of_the_clock_moves_only_a_timer_that_is_tied_to_a_moment() {
    let mut rig = Rig::digits();
    rig.set("pages/a/timer=10m pages/b/timer=2026-03-29T01:08:30Z pages/c/timer=up");
    let all = |rig: &mut Rig| ["a", "b", "c"].map(|page| rig.read(&format!("pages/{page}/timer")));
    rig.set_clock("2026-03-29T01:03:30Z");
    assert_eq!(all(&mut rig), ["600\n", "300\n", "0\n"]);
    rig.set_clock("1970-01-01T00:00:00Z");
    assert_eq!(all(&mut rig), ["600\n", "1774746510\n", "0\n"]);

    assert_eq!((rig.read("page"), rig.timer_endings("pages/b/timer")), ("a\n".into(), 0));
    rig.set_clock("2027-01-01T00:00:00Z");
    assert_eq!((rig.read("page"), rig.timer_endings("pages/b/timer")), ("b\n".into(), 1));
    rig.set_clock("2026-03-29T01:08:00Z");
    assert_eq!((rig.shows(), rig.run(1000)), ("_0.30".into(), "_0.29".into()));
}

#[test]
fn reaching_zero_starts_its_turn_and_its_timeout() {
    let mut rig = Rig::digits();
    rig.set("text=1 duration_ms=0 pages/tea/timeout_ms=2000 pages/tea/timer=10");
    assert_eq!((rig.run(9999), rig.timer_endings("pages/tea/timer")), ("___1".into(), 0));
    assert_eq!((rig.run(1), rig.timer_endings("pages/tea/timer")), ("_0.00".into(), 1));
    assert_eq!(rig.film(9), "+500 ____ +500 _0.00 +500 ____ +500 ___1");
    assert_eq!(rig.read("pages/tea/timer"), "\n");
}

#[test]
fn a_line_may_come_in_pieces() {
    let mut rig = Rig::digits();
    assert_eq!(
        rig.write_chunks("timer", ["1", " mi", "n 3", "0", "\r\n"].map(str::as_bytes)),
        Ok(())
    );
    assert_eq!(rig.shows(), "_1.30");
    for line in ["25x", "2026-13", "03/04/2027"] {
        let id = rig.open("timer");
        assert_eq!(rig.write_at(id, 0, line.as_bytes()), Err(libc::EINVAL), "{line}");
    }
    assert_eq!(rig.write_chunks("timer", [&b"2026-1"[..]]), Err(libc::EINVAL));
    assert_eq!(rig.shows(), "_1.30");
}

#[test]
fn what_has_ended_once_does_not_take_the_turn_again_when_the_clock_has_been_behind() {
    for restarts in [0, 1, 2] {
        let mut rig = Rig::digits();
        rig.set("text=1 duration_ms=0 pages/a/timer=2026-03-29T00:59:00Z");
        assert_eq!(rig.run(30_000), "_0.00");
        rig.set("page=.");
        rig.set_clock("2026-03-29T00:50:00Z");
        for _ in 0..restarts {
            rig.restart();
        }
        assert_eq!(rig.read("pages/a/timer"), "540\n");
        let endings = rig.timer_endings("pages/a/timer");
        rig.set_clock("2026-03-29T01:10:00Z");
        assert_eq!(rig.shows(), "___1");
        // Whoever has read the 540 does not wait in vain.
        assert_eq!(rig.timer_endings("pages/a/timer"), endings + 1);

        rig.set("pages/a/timer=2026-03-29T01:10:05Z");
        assert_eq!(rig.run(5000), "_0.00");
    }
}

#[test]
fn a_restart_does_not_move_a_configured_moment_to_a_zone_that_was_written_since() {
    for line in ["2099-01-01 00:00", "2099-01-01", "since 2020-01-01 08:00"] {
        let mut rig = Rig::configured(&format!("timer = '{line}'"));
        let seconds = rig.read("timer");
        rig.set("timezone=+09:00");
        rig.restart();
        assert_eq!(rig.read("timer"), seconds, "{line}");
    }
}

#[test]
fn until_counts_to_the_next_such_time_and_is_then_fixed() {
    // It is 01:58:30 in the rig's zone, and the clocks go from 02:00 to 03:00.
    for (time, seconds) in [
        ("1:59", 30),
        ("3am", 90),
        ("2:30", 1890),
        ("5pm", 50_490),
        ("1:58:30", 82_800),
        ("24:00", 75_690),
    ] {
        let mut rig = Rig::digits();
        rig.write("timer", format!("until {time}\n"));
        assert_eq!(rig.read("timer"), format!("{seconds}\n"), "{time}");
        rig.set("timezone=+09:00");
        rig.restart();
        assert_eq!(rig.read("timer"), format!("{seconds}\n"), "{time}");
    }
    let mut rig = Rig::new("--digits 4 --set timezone=UTC");
    rig.write("timer", "until 1:00\n");
    assert_eq!(
        (rig.shows(), rig.run(90_000), rig.read("timer")),
        ("_1.30".into(), "_0.00".into(), "0\n".into())
    );
    for line in ["toggle", "add 1m"] {
        assert_eq!(rig.write_chunks("timer", [line.as_bytes()]), Err(libc::EINVAL), "{line}");
    }
}

#[test]
fn toggle_and_add_act_on_the_timer_that_is_there() {
    for (lines, at_once, two_seconds_later) in [
        ("up 45:00", "45.00", "45.02"),
        ("up 45:00|toggle", "45.00", "45.00"),
        ("10|toggle|toggle", "_0.10", "_0.08"),
        ("10|add 1m", "_1.10", "_1.08"),
        ("10|pause|add 60|add -30s", "_0.40", "_0.40"),
        ("up 5|add -30s", "_0.00", "_0.02"),
        ("up 5|pause|add -30s", "_0.00", "_0.00"),
        ("0|add 1m", "_1.00", "_0.58"),
        ("add 1m", "_1.00", "_0.58"),
        ("add -1m|add 0", "____", "____"),
    ] {
        for is_one_write in [false, true] {
            let mut rig = Rig::digits();
            let lines = if is_one_write { lines.replace('|', "\n") } else { lines.to_owned() };
            for line in lines.split('|') {
                rig.write("timer", format!("{line}\n"));
            }
            assert_eq!(
                (rig.shows(), rig.run(2000)),
                (at_once.into(), two_seconds_later.into()),
                "{lines}"
            );
        }
    }
    let mut rig = Rig::digits();
    rig.set("text=12");
    rig.write("timer", "add -1m\n");
    assert_eq!(
        (rig.write_chunks("timer", [&b"toggle\n"[..]]), rig.shows()),
        (Err(libc::EINVAL), "__12".into())
    );
    rig.write("timer", "36525d\n");
    assert_eq!(rig.write_chunks("timer", [&b"add 1\n"[..]]), Err(libc::EINVAL));
}

#[test]
fn a_countdown_that_add_takes_to_zero_ends_as_any_other() {
    for pause in ["", "pause\n"] {
        let mut rig = Rig::digits();
        rig.set("duration_ms=0 text=7 pages/a/timer=10");
        rig.write("pages/a/timer", format!("10\n{pause}"));
        let endings = rig.timer_endings("pages/a/timer");
        assert_eq!(rig.read("page"), ".\n");
        rig.write("pages/a/timer", "add -1m\n");
        assert_eq!([rig.read("page"), rig.read("pages/a/timer")], ["a\n", "0\n"]);
        assert_eq!((rig.shows(), rig.film(2)), ("_0.00".into(), "+500 ____ +500 _0.00".into()));
        assert!(rig.timer_endings("pages/a/timer") > endings);
    }
}

#[test]
fn toggle_and_add_count_once_however_they_arrive() {
    let mut rig = Rig::digits();
    rig.set("timer=10");
    let id = rig.open("timer");
    for (offset, piece) in ["toggle", "\n", "add 1", "0", "\n"].into_iter().enumerate() {
        rig.write_at(id, offset as u64, piece.as_bytes()).unwrap();
        rig.run(if piece == "toggle" { 500 } else { 5000 });
    }
    rig.close(id).unwrap();
    assert_eq!(rig.shows(), "_0.20");

    // A writer that got EIO would write the line again.
    rig.wire.lock().cut = true;
    rig.write("timer", "add 5\n");
    assert_eq!(rig.read("timer"), "25\n");
}

#[test]
fn tenths_show_if_they_fit_and_wake_only_for_a_new_look() {
    let mut rig = Rig::digits();
    rig.set("decimals=1 timer=0.25");
    assert_eq!((rig.shows(), rig.read("timer")), ("0.00.3".into(), "0.3\n".into()));
    assert_eq!(rig.film(4), "+50 0.00.2 +100 0.00.1 +100 _0.00 +500 ____");
    assert_eq!(rig.read("timer"), "0\n");
    rig.set("timer=600.5");
    assert_eq!(rig.film(3), "+500 10.00 +100 9.59.9 +100 9.59.8");
    rig.write("timer", "up 9:59.85\n");
    assert_eq!(rig.film(3), "+50 9.59.9 +100 10.00 +1000 10.01");

    // Hundredths do not fit here, but a script still gets them.
    rig.set("decimals=5 timer=up");
    assert_eq!((rig.run(1239), rig.read("timer")), ("_0.01".into(), "1.23\n".into()));
    rig.set("timer=toggle decimals=0");
    assert_eq!((rig.due(), rig.read("timer")), (None, "1\n".into()));

    let mut rig = Rig::new(M4);
    rig.set("font=auto decimals=2 timer=up");
    rig.run(9999);
    assert!(rig.looks_like(&format!("{M4} --font small"), "0:09.99"));
}
