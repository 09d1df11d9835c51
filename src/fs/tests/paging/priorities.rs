//! `priority` and `repeat`.

use crate::fs::tests::Rig;

/// Four digits whose turns last a second: own content 1, and the pages a and b with 2 and 3.
fn three() -> Rig {
    let mut rig = Rig::new("--digits 4 --set duration_ms=1000");
    rig.set("text=1 pages/a/text=2 pages/b/text=3");
    rig
}

#[test]
fn a_low_clock_gives_way_to_a_message_and_comes_back() {
    let mut rig = Rig::digits();
    rig.set("clock=%H:%M priority=low pages/a/timeout_ms=7000 pages/a/text=7");
    assert_eq!((rig.shows(), rig.film(1)), ("___7".into(), "+7000 01.58".into()));
}

#[test]
fn only_the_highest_take_turns() {
    let mut rig = three();
    rig.set("pages/b/priority=HIGH pages/c/priority=high pages/c/text=4");
    assert_eq!(
        (rig.shows(), rig.film(3)),
        ("___3".into(), "+1000 ___4 +1000 ___3 +1000 ___4".into())
    );
    rig.set("page=next");
    assert_eq!(rig.shows(), "___3");
    rig.set("priority=urgent");
    assert_eq!((rig.shows(), rig.due()), ("___1".into(), None));
    // Own content that is dark has no priority.
    rig.set("text=");
    assert_eq!(rig.shows(), "___3");
}

#[test]
fn interrupted_turns_start_again_the_last_first() {
    let mut rig = three();
    rig.set("pages/a/duration_ms=0 page=a pages/x/priority=high pages/y/priority=high");
    rig.set("pages/x/text=5 pages/y/text=6 page=y pages/z/priority=urgent");
    rig.run(600);
    rig.set("pages/z/text=7");
    assert_eq!((rig.shows(), rig.due()), ("___7".into(), None));
    rig.rmdir("pages/z").unwrap();
    assert_eq!((rig.shows(), rig.film(1)), ("___6".into(), "+1000 ___5".into()));
    rig.set("pages/y/text= pages/x/text=");
    assert_eq!((rig.shows(), rig.due()), ("___2".into(), None));
}

#[test]
fn an_alert_that_next_dismisses_brings_the_interrupted_turn_back() {
    let mut rig = three();
    rig.set("page=b pages/z/priority=urgent pages/z/duration_ms=0 pages/z/repeat=1 pages/z/text=7");
    assert_eq!(rig.run(60_000), "___7");
    rig.set("page=next");
    assert_eq!((rig.shows(), rig.film(1)), ("___3".into(), "+1000 ___1".into()));
}

#[test]
fn an_interrupted_turn_comes_back_when_its_rival_sinks_below_it() {
    let mut rig = three();
    rig.set("pages/a/duration_ms=0 page=a pages/x/priority=high pages/x/text=5");
    rig.set("pages/x/priority=low");
    assert_eq!((rig.shows(), rig.due()), ("___2".into(), None));
}

#[test]
fn a_dark_turn_that_was_held_comes_back_too() {
    let mut rig = three();
    rig.set("text= duration_ms=0 page=. pages/z/priority=high pages/z/repeat=1 pages/z/text=7");
    assert_eq!((rig.shows(), rig.film(2)), ("___7".into(), "+1000 ____".into()));
}

#[test]
fn naming_what_is_outranked_is_refused_and_says_by_what() {
    let mut rig = three();
    rig.set("pages/b/priority=high");
    for (name, loser) in [("a", "the page \"a\""), (".", "the area's own content")] {
        assert_eq!(rig.write_chunks("page", [name.as_bytes()]), Err(libc::EBUSY));
        let sentence =
            format!("page: {loser} is outranked by the page \"b\", whose priority is high");
        assert!(rig.read("error").starts_with(&sentence), "{}", rig.read("error"));
        assert_eq!(rig.shows(), "___3");
    }
}

#[test]
fn the_queue_is_in_front_of_high_and_behind_urgent() {
    let mut rig = three();
    rig.set("pages/a/priority=high queue=8 queue=9");
    assert_eq!(rig.run(1500), "___8");
    rig.set("pages/a/priority=urgent queue=7");
    assert_eq!(
        (rig.shows(), rig.due(), rig.read("queue")),
        ("___2".into(), None, "8\n9\n7\n".into())
    );
    rig.set("pages/a/priority=default");
    assert_eq!(
        (rig.shows(), rig.film(3)),
        ("___8".into(), "+2000 ___9 +2000 ___7 +2000 ___2".into())
    );
}

#[test]
fn a_panels_urgent_holds_back_its_zones_queues() {
    let mut rig = Rig::configured("digits = 4\n[[zone]]\nname = 'z'\nx = 2");
    rig.set("zones/z/queue=8 pages/a/priority=urgent pages/a/text=1");
    assert_eq!((rig.run(60_000), rig.read("zones/z/pending")), ("___1".into(), "1\n".into()));
    rig.set("pages/a/text=");
    assert_eq!((rig.shows(), rig.film(2)), ("___8".into(), "+2000 ____".into()));
}

#[test]
fn a_timer_that_is_outranked_does_not_cut_in() {
    let mut rig = three();
    rig.set("pages/a/priority=high pages/tea/timer=3 pages/tea/repeat=2");
    assert_eq!(rig.run(10_000), "___2");
    rig.set("pages/tea/priority=urgent");
    assert_eq!((rig.run(1999), rig.read("pages/tea/timer")), ("____".into(), "0\n".into()));
    assert_eq!((rig.run(1), rig.read("pages/tea/timer")), ("___2".into(), "\n".into()));
}

#[test]
fn content_is_cleared_after_its_turns() {
    let mut rig = three();
    rig.set("pages/a/repeat=2");
    assert_eq!(
        rig.film(8),
        "+1000 ___2 +1000 ___3 +1000 ___1 +1000 ___2 +1000 ___3 +1000 ___1 +1000 ___3 +1000 ___1"
    );
    assert_eq!((rig.read("pages/a/text"), rig.read("pages/a/repeat")), ("\n".into(), "2\n".into()));
}

#[test]
fn turns_count_although_it_is_alone_and_each_starts_at_the_beginning() {
    for directory in ["", "pages/a/"] {
        let mut rig =
            Rig::new("--digits 4 --set duration_ms=1 --set hold_ms=0 --set scroll=bounce");
        rig.set(&format!("{directory}repeat=2 {directory}text=123456"));
        let one_turn = "+300 2345 +300 3456 +300";
        assert_eq!(rig.film(99), format!("{one_turn} 1234 {one_turn} ____"), "{directory}");
        assert_eq!(rig.read(&format!("{directory}text")), "\n");
    }
}

#[test]
fn a_second_alert_starts_the_turn_afresh_and_a_ticking_value_does_not() {
    let mut rig = three();
    rig.set("pages/a/repeat=1 page=a");
    rig.run(900);
    rig.set("pages/a/text=4-4");
    assert_eq!((rig.film(1), rig.read("pages/a/text")), ("+1000 ___3".into(), "\n".into()));

    rig.set("pages/a/text=5 page=a");
    rig.run(900);
    rig.set("pages/a/text=6");
    assert_eq!(rig.film(4), "+100 ___3 +1000 ___1 +1000 ___6 +1000 ___3");
    assert_eq!(rig.read("pages/a/text"), "\n");
}

#[test]
fn writing_repeat_counts_afresh_and_an_interrupted_turn_does_not_count() {
    let mut rig = three();
    rig.set("pages/a/priority=high pages/a/repeat=2");
    rig.run(1500);
    rig.set("pages/a/repeat=2");
    rig.run(1900);
    rig.set("pages/b/repeat=1 pages/b/priority=urgent");
    assert_eq!(rig.film(3), "+1000 ___2 +1000 ___1");
}

#[test]
fn a_held_turn_counts_when_it_ends_and_a_clock_is_never_cleared() {
    let mut rig = three();
    rig.set("pages/a/duration_ms=0 pages/a/repeat=2 page=a page=next page=a");
    assert_eq!((rig.run(60_000), rig.read("pages/a/text")), ("___2".into(), "2\n".into()));
    rig.set("page=next pages/b/repeat=1 pages/b/clock=%Y");
    rig.run(60_000);
    assert_eq!((rig.read("pages/a/text"), rig.read("pages/b/clock")), ("\n".into(), "%Y\n".into()));
}

#[test]
fn neither_is_inherited() {
    let mut rig = Rig::configured(
        "priority = 'low'\nrepeat = 3\n[[panel]]\nname = 'one'\n[[panel]]\nname = 'two'
         [[zone]]\nname = 'z'\npanel = 'one'\n[[page]]\nname = 'p'",
    );
    rig.mkdir("pages/made").unwrap();
    assert_eq!((rig.read("priority"), rig.read("repeat")), ("low\n".into(), "3\n".into()));
    for directory in ["panels/two", "zones/z", "pages/p", "pages/made"] {
        assert_eq!(rig.read(&format!("{directory}/priority")), "normal\n");
        assert_eq!(rig.read(&format!("{directory}/repeat")), "0\n");
    }
}

fn with_zone() -> Rig {
    Rig::configured("digits = 4\n[[zone]]\nname = 'z'\nwidth = 4")
}

#[test]
fn a_zone_scrolls_over_a_low_page() {
    let mut rig = with_zone();
    rig.set("pages/clock/priority=low pages/clock/clock=%Y zones/z/text=123456");
    assert_eq!((rig.shows(), rig.film(2)), ("1234".into(), "+1000 2345 +300 3456".into()));
}

#[test]
fn an_urgent_panel_holds_its_queue_back_while_its_zone_blinks() {
    let mut rig = with_zone();
    rig.set("priority=urgent zones/z/timer=0 queue=8");
    assert_eq!(rig.film(3), "+500 ____ +500 _0.00 +500 ____");
}

#[test]
fn a_restart_leaves_the_turn_with_own_content_that_has_taken_it() {
    for content in ["text=1", "zones/z/text=1", "digit0=0x30"] {
        let mut rig = with_zone();
        rig.set(&format!("duration_ms=0 {content} pages/a/duration_ms=0 pages/a/text=2 page=a"));
        rig.set("priority=high priority=normal");
        rig.restart();
        assert_eq!(rig.run(60_000), "___1", "{content}");

        rig.set("pages/b/priority=high pages/b/text=3");
        rig.restart();
        rig.set("pages/b/text=");
        assert_eq!(rig.run(60_000), "___1", "{content}");
        rig.set("page=next");
        assert_eq!(rig.shows(), "___2", "{content}");
    }
}

#[test]
fn a_timer_that_ended_unseen_comes_before_the_interrupted_turn() {
    for release in ["pages/x/text=", "pages/x/priority=normal", "pages/tea/priority=urgent"] {
        let mut rig = Rig::new("--digits 4 --set duration_ms=0");
        rig.set("pages/run/timer=up pages/tea/timer=3 pages/x/priority=urgent pages/x/text=7");
        assert_eq!(rig.run(5000), "___7");
        rig.restart();
        rig.set(release);
        assert_eq!((rig.read("page"), rig.shows()), ("tea\n".into(), "_0.00".into()), "{release}");
        rig.set("pages/x/text= pages/tea/priority=normal page=next");
        assert_eq!((rig.read("page"), rig.shows()), ("run\n".into(), "_0.05".into()), "{release}");
    }
}

#[test]
fn timers_that_end_together_or_behind_a_queued_line_are_all_seen() {
    for second in ["pages/c/timer=3", "pages/c/timer=4 hold_ms=4500 queue=8"] {
        let mut rig = Rig::new("--digits 4 --set duration_ms=0");
        rig.set(&format!("pages/a/text=1 pages/b/timer=3 {second}"));
        rig.run(5000);
        assert_eq!(rig.read("page"), "c\n");
        rig.set("page=next");
        assert_eq!(rig.read("page"), "b\n");
    }
}

#[test]
fn dark_own_content_that_repeat_counts_gives_no_turn_to_an_empty_page() {
    let mut rig = Rig::digits();
    rig.set("pages/a/priority=urgent pages/a/invert=1 repeat=2 bar=0");
    for bar in ["0\n", "0\n", "\n"] {
        assert_eq!((rig.read("page"), rig.shows()), (".\n".into(), "____".into()));
        assert_eq!(rig.read("bar"), bar);
        rig.run(5000);
    }
}

#[test]
fn a_dark_turn_that_a_message_has_started_again_ends_with_that_message() {
    let mut rig = Rig::new("--digits 4 --set duration_ms=0");
    rig.set("pages/a/text=2 repeat=1 page=. text=1 text=");
    assert_eq!(rig.shows(), "___2");
}
