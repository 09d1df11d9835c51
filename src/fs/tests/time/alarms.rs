//! Pages with a schedule, over days, on a clock that the test controls. Its zone is one hour ahead of
//! UTC, and two from 29 March to 25 October. All times in these tests are UTC, but for the schedules.

use jiff::Timestamp;
use libc::{EBUSY, EINVAL};

use crate::fs::tests::Rig;

const WHEN: &str = "pages/alarm/when";

impl Rig {
    /// Four digits that show 2222, and an urgent page with 1111 that was given `schedule` at `time`.
    fn with_alarm(schedule: &str, time: &str) -> Self {
        let mut rig = Self::digits();
        rig.set_clock(time);
        rig.set("text=2222 pages/alarm/priority=urgent");
        rig.write(WHEN, schedule);
        rig.set("pages/alarm/text=1111");
        rig
    }

    fn utc(&self) -> Timestamp {
        self.device.display.wall_clock().timestamp(self.now)
    }

    /// Goes from deadline to deadline until `end`, and says when the digits showed the alarm.
    fn rings_until(&mut self, end: &str) -> String {
        let end =
            self.now + end.parse::<Timestamp>().unwrap().duration_since(self.utc()).unsigned_abs();
        let mut rings = String::new();
        let mut was_ringing = false;
        loop {
            let is_ringing = self.wait(0) == "1111";
            let format = match (was_ringing, is_ringing) {
                (false, true) => " %a %T-",
                (true, false) => "%T",
                _ => "",
            };
            rings += &self.utc().strftime(format).to_string();
            was_ringing = is_ringing;
            if self.now == end {
                return rings.trim().replace(":00-", "-");
            }
            self.now = self.due().map_or(end, |due| due.min(end));
        }
    }
}

#[test]
fn a_weekday_alarm_rings_for_a_week_and_sleeps_between_its_edges() {
    // This is a Sunday.
    let mut rig = Rig::with_alarm("Mon-Fri 06:30; Sat 08:00-08:30", "2026-01-11T12:00:00Z");
    assert_eq!(rig.film(3), "+63000000 1111 +60000 2222 +86340000 1111");
    assert_eq!(
        rig.rings_until("2026-01-19T12:00:00Z"),
        "Tue 05:30-05:31:00 Wed 05:30-05:31:00 Thu 05:30-05:31:00 Fri 05:30-05:31:00 \
         Sat 07:00-07:30:00 Mon 05:30-05:31:00"
    );
}

#[test]
fn a_span_over_midnight_belongs_to_the_day_on_which_it_begins() {
    let mut rig = Rig::with_alarm("Fri,Sun 23:30-01:30", "2026-01-15T12:00:00Z");
    assert_eq!(rig.rings_until("2026-01-21T12:00:00Z"), "Fri 22:30-00:30:00 Sun 22:30-00:30:00");
    // Whole days that touch are one span, even over the end of the week.
    let mut rig = Rig::with_alarm("Sat-Mon", "2026-01-15T12:00:00Z");
    assert_eq!(rig.film(2), "+126000000 1111 +259200000 2222");
}

#[test]
fn it_rings_once_a_day_through_both_changes_of_daylight_saving() {
    for (schedule, spring, autumn) in [
        (
            "06:30",
            "Sat 05:30-05:31:00 Sun 04:30-04:31:00 Mon 04:30-04:31:00",
            "Sat 04:30-04:31:00 Sun 05:30-05:31:00 Mon 05:30-05:31:00",
        ),
        // In spring there is no such time, and in autumn there are two.
        (
            "02:30",
            "Sat 01:30-01:31:00 Sun 01:30-01:31:00 Mon 00:30-00:31:00",
            "Sat 00:30-00:31:00 Sun 00:30-00:31:00 Mon 01:30-01:31:00",
        ),
        ("Sun 02:30-03:00", "Sun 01:30-02:00:00", "Sun 00:30-02:00:00"),
        ("Sun 01:00-04:00", "Sun 00:00-02:00:00", "Sat 23:00-03:00:00"),
    ] {
        let mut rig = Rig::with_alarm(schedule, "2026-03-27T12:00:00Z");
        assert_eq!(rig.rings_until("2026-03-30T12:00:00Z"), spring, "{schedule}");
        let mut rig = Rig::with_alarm(schedule, "2026-10-23T12:00:00Z");
        assert_eq!(rig.rings_until("2026-10-26T12:00:00Z"), autumn, "{schedule}");
    }
}

#[test]
fn it_goes_by_the_time_zone_of_the_root_alone() {
    let mut rig = Rig::with_alarm("06:30", "2026-01-11T12:00:00Z");
    rig.set("pages/alarm/timezone=UTC-05:00");
    assert_eq!(rig.rings_until("2026-01-12T12:00:00Z"), "Mon 05:30-05:31:00");
    rig.set("timezone=UTC+05:30");
    assert_eq!(rig.rings_until("2026-01-13T12:00:00Z"), "Tue 01:00-01:01:00");
    // There it is half past six now.
    rig.set("timezone=UTC-05:30");
    assert_eq!(rig.rings_until("2026-01-13T13:00:00Z"), "Tue 12:00-12:01:00");
    rig.set(
        "reset=1 text=2222 pages/alarm/when=06:30 pages/alarm/priority=high pages/alarm/text=1111",
    );
    assert_eq!(rig.rings_until("2026-01-14T12:00:00Z"), "Wed 05:30-05:31:00");
}

#[test]
fn after_a_step_or_a_restart_the_span_that_is_then_in_force_acts() {
    let mut rig = Rig::with_alarm("06:30-07:00", "2026-01-12T03:00:00Z");
    rig.set_clock("2026-01-12T05:45:00Z");
    assert_eq!(rig.rings_until("2026-01-12T05:50:00Z"), "Mon 05:45-");
    rig.restart();
    assert_eq!(rig.rings_until("2026-01-12T12:00:00Z"), "Mon 05:50-06:00:00");
    rig.set_clock("2026-01-12T05:00:00Z");
    assert_eq!(rig.rings_until("2026-01-12T05:40:00Z"), "Mon 05:30-");
    // A span that is stepped over does not ring late.
    rig.set_clock("2026-01-13T06:00:00Z");
    rig.restart();
    assert_eq!(rig.rings_until("2026-01-14T12:00:00Z"), "Wed 05:30-06:00:00");
}

#[test]
fn an_alarm_that_was_stopped_snoozed_or_spent_rings_again_the_next_day() {
    for (file, value, rest_of_monday) in [
        ("when", "skip", ""),
        ("when", "skip 9m", "Mon 05:44-06:00:00 "),
        // Its span is over by then, so it comes back for one minute.
        ("when", "skip 1h", "Mon 06:35-06:36:00 "),
        ("repeat", "3", "Mon 05:35-05:35:15 "),
    ] {
        for restarts in [false, true] {
            let mut rig = Rig::with_alarm("06:30-07:00", "2026-01-12T05:35:00Z");
            rig.write(&format!("pages/alarm/{file}"), value);
            let mut rings = rig.rings_until("2026-01-12T05:40:00Z");
            if restarts {
                rig.restart();
            }
            rings = format!("{rings} {}", rig.rings_until("2026-01-13T12:00:00Z"));
            let end = if file == "repeat" { "05:30:15" } else { "06:00:00" };
            assert_eq!(rings.trim(), format!("{rest_of_monday}Tue 05:30-{end}"), "{value}");
            assert_eq!(rig.read(WHEN) + &rig.read("pages/alarm/text"), "06:30-07:00\n1111\n");
        }
    }
}

#[test]
fn a_board_that_boots_in_the_past_remembers_a_skip_when_it_learns_the_time() {
    for (skip, rings) in [("skip", "Tue 05:30-"), ("skip 9m", "Mon 05:44-06:00:00 Tue 05:30-")] {
        for boot in ["1970-01-01T00:00:09Z", "2026-01-12T05:17:00Z", "2026-01-12T05:31:00Z"] {
            let mut rig = Rig::with_alarm("06:30-07:00", "2026-01-12T05:35:00Z");
            rig.write(WHEN, skip);
            rig.set_clock(boot);
            rig.restart();
            assert_eq!(rig.run(30_000), "2222", "{skip} at {boot}");
            rig.restart();
            rig.set_clock("2026-01-12T05:37:00Z");
            assert_eq!(rig.rings_until("2026-01-13T05:40:00Z"), rings, "{skip} at {boot}");
        }
    }
}

#[test]
fn a_stray_skip_cancels_no_alarm_and_brings_none_back() {
    let mut rig = Rig::with_alarm("06:30", "2026-01-12T05:29:00Z");
    rig.write(WHEN, "skip");
    rig.write(WHEN, "skip 9m");
    assert_eq!(rig.rings_until("2026-01-12T05:30:10Z"), "Mon 05:30-");
    // The second skip ends the snooze, and the snooze after that comes too late.
    for line in ["skip 9m", "skip", "skip 9m"] {
        rig.write(WHEN, line);
    }
    assert_eq!(rig.rings_until("2026-01-13T12:00:00Z"), "Tue 05:30-05:31:00");
}

#[test]
fn only_a_different_schedule_ends_a_skip() {
    let mut rig = Rig::with_alarm("06:30-07:00", "2026-01-12T05:35:00Z");
    rig.write(WHEN, "skip");
    rig.write(WHEN, "weekdays 6:30am-7am; weekends 6:30am-7am");
    rig.set("pages/alarm/text=1111 pages/alarm/repeat=0");
    assert_eq!(rig.shows(), "2222");
    rig.write(WHEN, "06:30-07:01");
    assert_eq!(rig.shows(), "1111");
}

#[test]
fn with_no_schedule_a_page_can_only_be_snoozed() {
    let mut rig = Rig::with_alarm("always", "2026-01-12T05:35:00Z");
    assert_eq!(rig.write_chunks(WHEN, [&b"skip\n"[..]]), Err(EINVAL));
    assert!(rig.read("error").contains("as in skip 9m"));
    rig.write(WHEN, "skip 90s");
    assert_eq!(rig.film(5), "+90000 1111");
    rig.write(WHEN, "skip 1h");
    rig.write(WHEN, "skip 0");
    assert_eq!(rig.shows(), "1111");
}

#[test]
fn a_page_that_rests_cannot_be_asked_for() {
    let mut rig = Rig::with_alarm("Tue 06:30", "2026-01-12T05:35:00Z");
    assert_eq!(rig.write_chunks("page", [&b"alarm\n"[..]]), Err(EBUSY));
    assert!(rig.read("error").contains("rests until Tuesday 2026-01-13 06:30"));
}

#[test]
fn an_alarm_lights_a_display_that_dimming_has_switched_off() {
    let mut rig = Rig::with_alarm("06:30", "2026-01-12T05:00:00Z");
    rig.write("dimming", "23:00=off 08:00=8");
    assert_eq!(rig.shows(), "____");
    assert_eq!(rig.film(3), "+1800000 1111 +60000 ____ +5340000 2222");
}

#[test]
fn a_timer_that_ended_while_its_page_rested_gets_the_turn_when_it_is_due() {
    let mut rig = Rig::digits();
    rig.set_clock("2026-01-12T05:29:00Z");
    rig.set("duration_ms=0 text=2222 pages/tea/when=06:30-07:00 pages/tea/timer=5");
    assert_eq!(rig.run(59_000), "2222");
    rig.run(1000);
    assert_eq!(rig.read("page"), "tea\n");
}

#[test]
fn many_schedules_wake_the_daemon_only_at_their_edges() {
    let mut rig = Rig::digits();
    rig.set_clock("2026-01-12T05:00:00Z");
    for page in 0..256 {
        rig.set(&format!("pages/p{page}/when={:02}:00-{0:02}:30", 7 + page % 16));
        rig.set(&format!("pages/p{page}/duration_ms=0 pages/p{page}/text=1111"));
    }
    assert_eq!(rig.film(4), "+3600000 1111 +1800000 ____ +1800000 1111 +1800000 ____");
}
