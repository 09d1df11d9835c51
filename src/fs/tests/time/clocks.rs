//! `clock`, on a wall clock that starts at 01:58:30 on the day when 02:00 becomes 03:00.

use jiff::SignedDuration;
use jiff::tz::{TimeZone, offset};

use crate::clock::WallClock;
use crate::fs::tests::Rig;

#[test]
fn it_wakes_once_a_minute_and_follows_daylight_saving() {
    let mut rig = Rig::digits();
    rig.set("timeout_ms=10 clock=%H:%M");
    assert_eq!(
        (rig.shows(), rig.read("clock"), rig.read("text")),
        ("01.58".into(), "%H:%M\n".into(), "\n".into())
    );
    assert_eq!(rig.film(3), "+30000 01.59 +60000 03.00 +60000 03.01");
}

#[test]
fn a_date_wakes_at_local_midnight() {
    let mut rig = Rig::digits();
    rig.set("clock=%d.%m");
    assert_eq!(rig.film(2), format!("+90000 29.03 +{} 30.03", 21 * 3_600_000));
}

#[test]
fn the_colon_is_lit_for_the_first_half_of_each_second() {
    let mut rig = Rig::digits();
    rig.wait(200);
    rig.set("clock=%M%:%S");
    assert_eq!(
        (rig.shows(), rig.film(3)),
        ("58.30".into(), "+300 5830 +500 58.31 +500 5831".into())
    );
    // A point that is taken makes the colon a digit of its own, lit or not.
    rig.set("clock=%-H.%:%M");
    assert_eq!((rig.shows(), rig.film(1)), ("1._58".into(), "+500 1._.58".into()));
}

#[test]
fn on_a_matrix_nothing_but_the_colon_blinks_whatever_the_transition() {
    for transition in ["none", "up", "left"] {
        let mut rig = Rig::new(&format!(
            "--kind matrix --chips 4 --clock %H%:%M --set transition={transition}"
        ));
        let lit = rig.read("preview");
        assert_eq!(lit, Rig::new("--kind matrix --chips 4 --text 01:58").read("preview"));
        assert!(rig.film(1).starts_with("+500 "));
        let dark = rig.read("preview");
        // A row of the preview is 32 LEDs and a newline.
        let row_length = 33;
        let mut changed = Vec::new();
        for at in 0..lit.len() {
            if lit[at..=at] != dark[at..=at] {
                changed.push((at % row_length, at / row_length));
            }
        }
        assert_eq!(changed, [(15, 2), (15, 5)]);
        assert!(rig.film(1).starts_with("+500 "));
    }
}

#[test]
fn it_follows_a_step_either_way_and_a_new_zone_in_a_page_too() {
    for file in ["clock", "pages/a/clock"] {
        let mut rig = Rig::digits();
        rig.set(&format!("{file}=%H:%M"));
        let films = [(3615, 1), (-86_400, 1), (0, -5)].map(|(seconds, hours)| {
            let timestamp = rig.device.display.wall_clock().timestamp(rig.now)
                + SignedDuration::from_secs(seconds);
            let zone = TimeZone::fixed(offset(hours));
            let before = rig.device.display.wall_clock().clone();
            rig.device.display.set_wall_clock(WallClock {
                instant: rig.now,
                timestamp,
                zone,
                ..before
            });
            rig.film(2)
        });
        assert_eq!(
            films,
            ["+0 02.58 +15000 02.59", "+0 02.59 +60000 03.00", "+0 21.00 +60000 21.01"]
        );
    }
}

#[test]
fn an_empty_line_clears_it_and_a_write_over_it_stops_it() {
    let mut rig = Rig::digits();
    rig.set("clock=%M%S clock=");
    assert_eq!((rig.shows(), rig.due()), ("____".into(), None));
    rig.set("clock=%M%S digit0=0x7f");
    assert_eq!((rig.shows(), rig.due(), rig.read("clock")), ("5838".into(), None, "\n".into()));
}

#[test]
fn a_format_may_come_in_pieces() {
    let mut rig = Rig::digits();
    assert_eq!(rig.write_chunks("clock", ["%", "M%-", "S"].map(str::as_bytes)), Ok(()));
    assert_eq!(rig.shows(), "5830");
}

#[test]
fn each_page_has_a_zone_of_its_own() {
    let mut rig = Rig::digits();
    rig.set("clock=%H:%M pages/a/clock=%H:%M pages/a/timezone=+05:30");
    rig.set("pages/b/timezone=utc pages/b/clock=%H:%M");
    assert_eq!(rig.shows(), "01.58");
    assert_eq!(rig.film(3), "+5000 06.28 +5000 00.58 +5000 01.58");
    assert_eq!(rig.read("pages/b/timezone"), "UTC\n");
}
