//! `dimming`, on a clock that the test controls. Its zone is one hour ahead of UTC, and two in summer.

use crate::fs::tests::Rig;

const NIGHT: &str = "07:00=8 22:00=0 01:00=off";

const HOUR_MS: u64 = 3_600_000;

impl Rig {
    /// A rig with `schedule`, which was written at `time`.
    fn dimmed(schedule: &str, time: &str) -> Self {
        let mut rig = Self::new("--chips 2");
        rig.set_clock(time);
        rig.write("dimming", schedule);
        rig
    }

    /// What the chips hold in the datasheet's registers A and C, if both chips agree.
    fn brightness(&self) -> String {
        let chips = self.registers();
        assert_eq!(chips[0][0xA..=0xC], chips[chips.len() - 1][0xA..=0xC]);
        if chips[0][0xC] == 0 { "off".to_owned() } else { chips[0][0xA].to_string() }
    }

    /// Goes from deadline to deadline: the minutes to each, and the brightness from then on.
    fn dimming_steps(&mut self, count: usize) -> String {
        let mut steps = vec![self.brightness()];
        for _ in 0..count {
            let wait = self.due().unwrap() - self.now;
            self.wait(wait.as_millis() as u64);
            steps.push(format!("+{} {}", wait.as_secs() / 60, self.brightness()));
        }
        steps.join(" ")
    }
}

#[test]
fn each_entry_acts_at_its_time_through_midnight() {
    let mut rig = Rig::dimmed(NIGHT, "2026-01-10T20:30:00Z");
    assert_eq!(rig.read("dimming"), "01:00=off 07:00=8 22:00=0\n");
    assert_eq!(rig.dimming_steps(4), "8 +30 0 +180 off +360 8 +900 0");
    assert_eq!((rig.read("intensity"), rig.read("power")), ("0\n".into(), "1\n".into()));
}

#[test]
fn a_time_that_daylight_saving_skips_or_repeats_acts_once() {
    let schedule = "01:00=1 02:30=2 03:15=3";
    let mut spring = Rig::dimmed(schedule, "2026-03-29T00:00:00Z");
    assert_eq!(spring.dimming_steps(3), "1 +60 2 +15 3 +1305 1");
    let mut autumn = Rig::dimmed(schedule, "2026-10-24T23:00:00Z");
    assert_eq!(autumn.dimming_steps(3), "1 +90 2 +105 3 +1305 1");
}

#[test]
fn a_write_holds_until_the_next_entry_even_if_that_is_the_same() {
    let mut rig = Rig::dimmed("07:00=8", "2026-01-10T12:00:00Z");
    rig.set("intensity=15 align=left");
    assert_eq!(rig.dimming_steps(1), "15 +1080 8");
    rig.set("power=0");
    assert_eq!(rig.dimming_steps(1), "off +1440 8");
}

#[test]
fn a_step_acts_only_if_it_brings_another_entry_into_force() {
    // A board with no clock boots in the past, here in the night, and then learns the time.
    let mut rig = Rig::dimmed(NIGHT, "1970-01-01T00:00:09Z");
    assert_eq!(rig.brightness(), "off");
    rig.set_clock("2026-01-10T12:00:00Z");
    assert_eq!(rig.brightness(), "8");
    rig.set("intensity=15");
    for time in ["2026-01-10T07:00:00Z", "2026-01-20T20:00:00Z"] {
        rig.set_clock(time);
        assert_eq!(rig.brightness(), "15");
    }
    rig.set_clock("2026-01-19T22:00:00Z");
    assert_eq!(rig.dimming_steps(1), "0 +120 off");
}

#[test]
fn it_goes_by_the_roots_zone() {
    let mut rig = Rig::dimmed(NIGHT, "2026-01-10T12:00:00Z");
    rig.set("pages/a/timezone=+14");
    assert_eq!(rig.brightness(), "8");
    rig.set("timezone=+14");
    assert_eq!(rig.dimming_steps(1), "off +300 8");
}

#[test]
fn off_is_lifted_for_what_is_urgent_and_for_a_finished_timer() {
    let mut rig = Rig::dimmed(NIGHT, "2026-01-10T00:30:00Z");
    rig.set("text=1 queue=2 pages/a/priority=high pages/a/text=3");
    assert_eq!(rig.brightness(), "off");
    rig.set("pages/a/priority=urgent");
    assert_eq!((rig.brightness(), rig.read("power")), ("0".into(), "0\n".into()));
    rig.set("pages/a/timeout_ms=9000 pages/a/timer=60 pages/a/priority=high");
    rig.run(59_999);
    assert_eq!(rig.brightness(), "off");
    rig.run(1);
    assert_eq!(rig.brightness(), "0");
    rig.run(9000);
    assert_eq!(rig.brightness(), "off");

    rig.set("power=0 priority=urgent");
    assert_eq!(rig.brightness(), "off");
    rig.run(24 * HOUR_MS);
    assert_eq!(rig.brightness(), "0");
}

#[test]
fn an_alert_during_off_has_the_nights_brightness_however_the_off_was_entered() {
    let alert = |mut rig: Rig| {
        assert_eq!(rig.brightness(), "off");
        rig.set("priority=urgent text=1");
        rig.brightness()
    };
    // The rig starts at 01:58.
    assert_eq!(alert(Rig::new("--dimming 22:00=0,01:00=off,07:00=9")), "0");
    assert_eq!(alert(Rig::new("--dimming 00:30=3,01:00=off,01:30=off,07:00=9")), "3");
    assert_eq!(alert(Rig::new("--dimming 01:00=off --intensity 6")), "6");
    assert_eq!(alert(Rig::dimmed(NIGHT, "2026-01-10T00:30:00Z")), "0");

    let mut stepped = Rig::dimmed(NIGHT, "2026-01-10T12:00:00Z");
    stepped.set_clock("2026-01-11T00:30:00Z");
    assert_eq!(alert(stepped), "0");
    let mut moved = Rig::dimmed(NIGHT, "2026-01-10T12:00:00Z");
    moved.set("timezone=+14");
    assert_eq!(alert(moved), "0");

    // This is no entry's doing, and `off` has no brightness to replace it with.
    let mut written = Rig::dimmed(NIGHT, "2026-01-10T22:00:00Z");
    written.set("intensity=12");
    written.run(3 * HOUR_MS);
    assert_eq!(alert(written), "12");
}

#[test]
fn a_countdown_to_a_date_does_not_lift_off_unless_it_is_urgent() {
    for (line, at_zero) in [("2026-01-11", "off"), ("2026-01-11T00:00", "0")] {
        let mut rig = Rig::dimmed("22:00=0 23:00=off 07:00=8", "2026-01-10T22:59:00Z");
        rig.set(&format!("timer={line}"));
        rig.run(60_000);
        assert_eq!((rig.read("timer"), rig.brightness()), ("0\n".into(), at_zero.into()));
        rig.set("priority=urgent");
        assert_eq!(rig.brightness(), "0");
    }
}

#[test]
fn an_empty_line_removes_it_and_leaves_the_chips() {
    for (time, left) in [("2026-01-10T12:00:00Z", "8"), ("2026-01-10T02:00:00Z", "off")] {
        let mut rig = Rig::dimmed(NIGHT, time);
        rig.set("dimming= priority=urgent text=1");
        assert_eq!(
            (rig.brightness(), rig.due(), rig.read("dimming")),
            (left.into(), None, "\n".into())
        );
    }
}

#[test]
fn a_file_may_have_a_line_for_each_entry_and_a_refusal_changes_nothing() {
    let mut rig = Rig::dimmed("\u{feff}7:00=8\r\n22:00=0\r\n", "2026-01-10T12:00:00Z");
    rig.bursts();
    for line in ["7:00=1 night\n", "7:00=16", "7:00=1\n25:00=1\n"] {
        assert_eq!(rig.write_chunks("dimming", [line.as_bytes()]), Err(libc::EINVAL));
        assert!(rig.read("error").contains("as in 07:00=8"));
    }
    assert_eq!((rig.bursts(), rig.read("dimming")), (vec![], "07:00=8 22:00=0\n".into()));
}

/// A line for each of the first `count` minutes, with no newline after the last.
fn entry_lines(count: usize) -> String {
    let entry = |minute| format!("{:02}:{:02}=1", minute / 60, minute % 60);
    Vec::from_iter((0..count).map(entry)).join("\n")
}

#[test]
fn the_lines_of_one_write_count_together_however_the_last_one_ends() {
    for ending in ["", "\n", "\r\n", "\n\n", "\n ", "\0"] {
        for (lines, schedule) in [
            ("22:00=0\n07:00=8".to_owned(), "07:00=8 22:00=0".to_owned()),
            ("\r\n22:00=0\r\n\r\n07:00=8".to_owned(), "07:00=8 22:00=0".to_owned()),
            ("22:00=0\n07:00=8\n22:00=0".to_owned(), "07:00=8 22:00=0".to_owned()),
            (
                "1:00=1 2:00=2\n3:00=3 4:00=4".to_owned(),
                "01:00=1 02:00=2 03:00=3 04:00=4".to_owned(),
            ),
            ("1:00=1 2:00=2\n1:00=3 4:00=4".to_owned(), "01:00=3 04:00=4".to_owned()),
            (entry_lines(96), entry_lines(96).replace('\n', " ")),
        ] {
            let mut rig = Rig::dimmed(NIGHT, "2026-01-10T12:00:00Z");
            rig.write("dimming", format!("{lines}{ending}"));
            assert_eq!(rig.read("dimming").trim(), schedule, "{lines:?} with {ending:?}");
        }
    }
}

#[test]
fn no_line_acts_before_the_last_of_its_write() {
    let mut rig = Rig::dimmed(NIGHT, "2026-01-10T22:30:00Z");
    rig.bursts();
    rig.write("dimming", "07:00=15\n22:00=0");
    assert_eq!((rig.bursts(), rig.brightness()), (vec![], "0".into()));
    assert_eq!(rig.write_chunks("dimming", [&b"07:00=9\n22:0"[..]]), Err(libc::EINVAL));
    assert_eq!(rig.read("dimming"), "07:00=15 22:00=0\n");
}

#[test]
fn lines_that_make_no_schedule_together_fail_in_their_write() {
    let mut rig = Rig::dimmed(NIGHT, "2026-01-10T12:00:00Z");
    for (lines, words) in [
        ("07:00=8\n7:00=2".to_owned(), "twice"),
        ("07:00=8\n22:00=0\n07:00=2 23:00=off".to_owned(), "twice"),
        (entry_lines(97), "96 times"),
    ] {
        for ending in ["", "\n"] {
            let id = rig.open("dimming");
            let written = rig.write_at(id, 0, format!("{lines}{ending}").as_bytes());
            assert_eq!((written, rig.close(id)), (Err(libc::EINVAL), Ok(())), "{lines}");
            assert!(rig.read("error").contains(words), "{lines}");
            assert_eq!(rig.read("dimming"), "01:00=off 07:00=8 22:00=0\n");
        }
    }
}

#[test]
fn a_line_belongs_to_the_write_in_which_it_began() {
    for (writes, schedule) in [
        (["07:00=8\n", "22:00=0\n"], "22:00=0\n"),
        (["07:00=8\n", "22:00=0"], "22:00=0\n"),
        (["07:00=8", "\n22:00=0\n"], "22:00=0\n"),
        (["07:00=8\n22:00=0", "\n"], "07:00=8 22:00=0\n"),
        (["07:00=8\n22:", "00=0\n"], "07:00=8 22:00=0\n"),
        (["07:00=15\n07:00=1", "5\n"], "07:00=15\n"),
        (["1:00=1 2:00=2\n1:00=3", " 4:00=4\n"], "01:00=3 04:00=4\n"),
    ] {
        let mut rig = Rig::digits();
        assert_eq!(rig.write_chunks("dimming", writes.map(str::as_bytes)), Ok(()), "{writes:?}");
        assert_eq!(rig.read("dimming"), schedule, "{writes:?}");
    }
}
