//! How long a turn lasts when its content changes or is in zones, and what a turn costs.

use crate::display::TYPESET_COUNT;
use crate::fs::tests::Rig;

impl Rig {
    /// The milliseconds until another page has its turn, to the next 100.
    fn rest_of_turn(&mut self) -> u64 {
        let page = self.read("page");
        for time in (100..100_000).step_by(100) {
            self.run(100);
            if self.read("page") != page {
                return time;
            }
        }
        panic!("the turn of {page} never ends");
    }

    /// All that shows until another page has its turn.
    fn frames_of_turn(&mut self) -> String {
        let page = self.read("page");
        let mut frames = Vec::new();
        while self.read("page") == page {
            frames.push(self.shows());
            self.run(100);
        }
        frames.dedup();
        frames.join(" ")
    }
}

/// The page a has begun its turn with 200 digits, which take a minute.
fn long_turn() -> Rig {
    let mut rig = Rig::digits();
    rig.set(&format!("pages/a/text={} pages/b/text=2", "8".repeat(200)));
    rig
}

#[test]
fn new_content_shortens_a_turn_to_its_duration_but_has_time_to_be_read() {
    for (written_at, rest) in [(1000, 4000), (4000, 2000), (20_000, 2000)] {
        let mut rig = long_turn();
        rig.run(written_at);
        rig.set("pages/a/text=1");
        assert_eq!(rig.rest_of_turn(), rest, "written at {written_at}");
    }
}

#[test]
fn a_shortened_turn_still_shows_the_end_and_never_grows_again() {
    let mut rig = long_turn();
    rig.run(10_000);
    rig.set("pages/a/text=1234567");
    assert_eq!(rig.frames_of_turn(), "1234 2345 3456 4567 567_ 67__");

    let mut rig = long_turn();
    rig.set(&format!("pages/a/text=1 pages/a/text={}", "7".repeat(300)));
    assert_eq!(rig.rest_of_turn(), 5000);
}

#[test]
fn the_same_long_line_again_shortens_nothing() {
    let whole = long_turn().rest_of_turn();
    let mut rig = long_turn();
    rig.run(10_000);
    rig.set(&format!("pages/a/text={}", "8".repeat(200)));
    assert_eq!(rig.rest_of_turn(), whole - 10_000);
}

#[test]
fn new_content_never_ends_a_held_turn() {
    let mut rig = long_turn();
    rig.set("pages/a/duration_ms=0 page=a pages/a/duration_ms=100 pages/a/text=1");
    assert_eq!(rig.shows(), "___1");
    assert_eq!(rig.due(), None);
}

#[test]
fn a_turn_that_is_shortened_behind_a_queued_line_keeps_its_duration() {
    let mut rig = long_turn();
    rig.run(1000);
    rig.set("queue=3 pages/a/text=1");
    assert_eq!(rig.rest_of_turn(), 2000 + 4000);
}

#[test]
fn own_content_and_a_register_shorten_the_own_turn() {
    for write in ["text=1", "digit0=0x30"] {
        let mut rig = Rig::digits();
        rig.set(&format!("text={} pages/a/text=2 {write}", "8".repeat(200)));
        assert_eq!(rig.rest_of_turn(), 5000, "{write}");
    }
}

fn with_zone() -> Rig {
    Rig::configured("digits = 4\nduration_ms = 500\n[[zone]]\nname = 'z'\nwidth = 4")
}

#[test]
fn each_own_turn_of_a_panel_shows_its_zones_from_beginning_to_end() {
    let mut rig = with_zone();
    rig.set("zones/z/text=1234567 pages/a/duration_ms=1700 pages/a/text=8");
    for _ in 0..3 {
        assert_eq!(rig.frames_of_turn(), "1234 2345 3456 4567 567_ 67__");
        assert_eq!(rig.frames_of_turn(), "___8");
    }
}

#[test]
fn a_panel_waits_for_a_zones_page_and_for_its_queued_line() {
    for file in ["pages/p/text", "queue"] {
        let mut rig = with_zone();
        rig.set(&format!("zones/z/{file}=1234567 pages/a/text=8"));
        let frames = rig.frames_of_turn();
        assert!(frames.starts_with("1234 2345 3456 4567"), "{file}: {frames}");
    }
}

#[test]
fn new_content_in_a_zone_shortens_its_panels_turn() {
    for file in ["text", "pages/p/text"] {
        let mut rig = with_zone();
        rig.set(&format!("zones/z/{file}={} pages/a/text=2 zones/z/{file}=1", "8".repeat(200)));
        assert_eq!(rig.rest_of_turn(), 500, "{file}");
    }
}

#[test]
fn a_turn_does_not_typeset_unchanged_text_again() {
    let mut rig = Rig::new("--digits 4 --set scroll_step_ms=0 --set duration_ms=1");
    for (file, digit) in [("text", "1"), ("pages/a/text", "2"), ("pages/b/clock", "3")] {
        rig.set(&format!("{file}={}", digit.repeat(16_000)));
    }
    assert_eq!(rig.film(3), "+1 2222 +1 3333 +1 1111");
    let count = TYPESET_COUNT.get();
    assert_eq!(rig.film(300), ["+1 2222 +1 3333 +1 1111"; 100].join(" "));
    assert_eq!(TYPESET_COUNT.get(), count);
}

#[test]
fn a_turn_shows_what_has_changed_since_the_last() {
    let mut rig = Rig::new("--digits 4 --set duration_ms=1000");
    rig.set("pages/a/text=1 pages/b/clock=%S");
    assert_eq!(rig.film(1), "+1000 __31");
    rig.set("pages/a/text=2");
    assert_eq!(rig.film(2), "+1000 ___2 +1000 __33");
    rig.set("pages/a/align=left");
    assert_eq!(rig.film(1), "+1000 2___");
}
