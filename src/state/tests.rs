//! Saving and restoring with no disk, on a clock that the test controls.

use std::time::{Duration, Instant};

use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};

use super::capture::capture;
use super::catalogue::Catalogue;
use super::format::SavedState;
use super::restore::restore;
use crate::clock::{Timer, WallClock};
use crate::config::{Config, command};
use crate::display::{Content, Display, SETTINGS, SlotId, TurnRequest};
use crate::ticker::milliseconds;

const INTENSITY: u8 = 4;

/// A display that is saved at each change.
struct SavingRig {
    display: Display,
    catalogue: Catalogue,
    on_disk: Option<SavedState>,
    start: Instant,
    now: Instant,
}

impl SavingRig {
    fn new(args: &str) -> Self {
        let words = ["max7219fs"].into_iter().chain(args.split_whitespace());
        let config = Config::new(&command().get_matches_from(words)).unwrap();
        let now = Instant::now();
        let mut rig = Self {
            display: Display::new(&config.layout, INTENSITY, wall_clock(now, now)),
            catalogue: Catalogue::default(),
            on_disk: None,
            start: now,
            now,
        };
        assert!(rig.look());
        rig
    }

    fn present(&mut self) -> SavedState {
        let state = capture(&self.display, INTENSITY, usize::MAX, &self.catalogue, self.now);
        self.catalogue = state.catalogue;
        state.saved
    }

    /// Saves the state if it has changed, and says whether it had.
    fn look(&mut self) -> bool {
        let present = self.present();
        let saves = self.on_disk.as_ref() != Some(&present);
        if saves {
            self.on_disk = Some(present);
        }
        saves
    }

    /// Writes `content`, and says whether the state was then saved.
    fn show(&mut self, slot: SlotId, content: Content) -> bool {
        self.display.show(slot, content, self.now);
        self.look()
    }

    /// Lets time pass, and says whether the state was then saved.
    fn pass(&mut self, time_ms: u32) -> bool {
        self.now += milliseconds(time_ms);
        self.display.advance(self.now);
        self.display.settle(self.now);
        self.look()
    }
}

/// The time of day goes on in step with `now`.
fn wall_clock(start: Instant, now: Instant) -> WallClock {
    WallClock {
        instant: now,
        timestamp: Timestamp::UNIX_EPOCH + (now - start),
        zone: TimeZone::UTC,
        uptime: (now - start).try_into().unwrap(),
        boot_id: 1,
    }
}

#[test]
fn scrolling_ticks_and_turns_change_nothing_that_is_saved() {
    let mut rig = SavingRig::new("--kind matrix --clock %T --set transition=up --set blink_ms=70");
    let page = rig.display.add_page(0, "a", rig.now).unwrap();
    assert!(rig.show(page, Content::Text("a long message".into())));
    for _ in 0..2000 {
        assert!(!rig.pass(33));
    }
    assert!(rig.display.area(0).page.changes() > 2);
}

#[test]
fn a_timeout_counts_afresh_from_the_start() {
    let mut rig = SavingRig::new("--set timeout_ms=1500");
    let page = rig.display.add_page(0, "a", rig.now).unwrap();
    rig.show(page, Content::Text("2".into()));
    rig.pass(1000);
    let saved = rig.present();

    rig.now += Duration::from_secs(3600);
    let wall = wall_clock(rig.start, rig.now);
    rig.display =
        restore(&saved, rig.display.layout(), INTENSITY, &wall, &mut |_| None).unwrap().display;
    rig.pass(1499);
    assert_eq!(rig.display.slot(page).unwrap().content(), Some(&Content::Text("2".into())));
    rig.pass(1);
    assert_eq!(rig.display.slot(page).unwrap().content(), None);
}

impl SavingRig {
    /// Starts again from a save made now. The daemon is away for `away_s`. With `reboot_to`, the
    /// machine boots meanwhile, and its clock then says that many seconds after 1970.
    fn restart(&mut self, away_s: u64, reboot_to: Option<i64>) {
        self.on_disk = Some(self.present());
        self.start_from_last_save(away_s, reboot_to);
    }

    /// The same after a crash, which leaves no time to save.
    fn start_from_last_save(&mut self, away_s: u64, reboot_to: Option<i64>) {
        let saved = toml::to_string(self.on_disk.as_ref().unwrap()).unwrap();
        let saved = SavedState::parse(saved.as_bytes()).unwrap();
        self.now += Duration::from_secs(away_s);
        let mut wall = self.display.wall_clock().at(self.now);
        if let Some(second) = reboot_to {
            wall.boot_id += 1;
            wall.uptime = SignedDuration::from_secs(7);
            wall.timestamp = Timestamp::constant(second, 0);
        }
        self.display = restore(&saved, self.display.layout(), INTENSITY, &wall, &mut |_| None)
            .unwrap()
            .display;
    }

    fn step_clock_to(&mut self, second: i64) {
        let mut wall = self.display.wall_clock().at(self.now);
        wall.timestamp = Timestamp::constant(second, 0);
        self.display.set_wall_clock(wall);
    }

    /// Makes a page with `content` and `priority`.
    fn add_page(&mut self, name: &str, content: Content, priority: &str) -> SlotId {
        let id = self.display.add_page(0, name, self.now).unwrap();
        let setting = SETTINGS.iter().find(|setting| setting.name == "priority").unwrap();
        let slot = self.display.slot(id).unwrap();
        let settings = slot.settings_with(setting, priority, &self.display.capabilities(id));
        self.display.configure(id, settings.unwrap(), self.now);
        self.show(id, content);
        self.pass(0);
        id
    }

    fn give_turn(&mut self, id: SlotId) {
        self.display.grant_turn(0, TurnRequest::Of(id.page), self.now);
        self.pass(0);
    }

    /// What the file `page` says, once all that is due has been done.
    fn page(&mut self) -> &str {
        self.pass(0);
        self.display.area(0).showing_name()
    }

    fn timer_seconds(&self) -> i64 {
        let timer = self.display.area(0).own.timer().unwrap();
        timer.seconds(self.display.wall_clock(), self.now)
    }
}

/// Whether the own content is back after a restart as in [`SavingRig::restart`]. Its timeout is an
/// hour, and it is saved two seconds after 1970.
fn is_back(args: &str, is_at_stop: bool, away_s: u64, reboot_to: Option<i64>) -> bool {
    let mut rig = SavingRig::new(&format!("--set timeout_ms=3600000 {args}"));
    rig.pass(2000);
    let mut saved = rig.present();
    if let Some(last_save) = &mut saved.last_save {
        last_save.is_at_stop = is_at_stop;
    }
    rig.on_disk = Some(saved);
    rig.start_from_last_save(away_s, reboot_to);
    // Content that is back has its whole timeout.
    rig.pass(3_599_999);
    rig.display.area(0).own.content().is_some()
}

const THREE_DAYS: u32 = 3 * 86_400;

#[test]
fn content_that_is_older_than_its_timeout_is_gone_after_a_stop_or_a_reboot() {
    for (seconds, is_young) in [(1, true), (3600, true), (3601, false), (THREE_DAYS, false)] {
        let (away, boot_time) = (u64::from(seconds), Some(2 + i64::from(seconds)));
        assert_eq!(is_back("--text Rain", true, away, None), is_young, "a stop of {seconds} s");
        for is_at_stop in [false, true] {
            assert_eq!(is_back("--text Rain", is_at_stop, away, boot_time), is_young, "{seconds}");
        }
    }
}

#[test]
fn a_crash_or_a_wrong_clock_times_nothing_out() {
    assert!(is_back("--text Rain", false, THREE_DAYS.into(), None));
    for is_at_stop in [false, true] {
        assert!(is_back("--text Rain", is_at_stop, THREE_DAYS.into(), Some(-86_400)));
    }

    // The clock is set between a stop and the next start.
    let mut rig = SavingRig::new("--set timeout_ms=3600000 --text Rain");
    rig.on_disk.as_mut().unwrap().last_save.as_mut().unwrap().is_at_stop = true;
    rig.step_clock_to(THREE_DAYS.into());
    rig.start_from_last_save(1, None);
    assert!(!rig.display.area(0).own.is_empty());
}

#[test]
fn clocks_and_timers_that_were_at_work_are_back_after_any_time() {
    for (args, expected) in
        [("--clock %H", true), ("--timer up", true), ("--timer 1h", true), ("--timer 1", false)]
    {
        let boot_time = Some(THREE_DAYS.into());
        assert_eq!(is_back(args, true, THREE_DAYS.into(), boot_time), expected, "{args}");
    }
}

#[test]
fn a_file_that_does_not_say_when_it_was_saved_loses_nothing() {
    let mut rig = SavingRig::new("--set timeout_ms=3600000 --text Rain");
    // The timer puts a clock into the file, as it did in version 0.3.0.
    rig.add_page("up", Content::Timer(Timer::parse("up").unwrap().into()), "normal");
    rig.on_disk.as_mut().unwrap().last_save = None;
    rig.start_from_last_save(THREE_DAYS.into(), Some(THREE_DAYS.into()));
    assert!(!rig.display.area(0).own.is_empty());
}

#[test]
fn a_configured_timer_goes_on_through_a_restart_whatever_the_clock_did() {
    for (line, seconds) in [("1000", 870), ("up", 130), ("@5000", 5000 - 30)] {
        let mut rig = SavingRig::new(&format!("--timer {line}"));
        assert!(!rig.pass(100_000), "a running timer is no reason to save");
        rig.step_clock_to(0);
        assert_eq!(rig.look(), line != "@5000", "a step moves its end by the calendar");
        rig.restart(30, None);
        assert_eq!(rig.timer_seconds(), seconds, "{line}");
    }
}

#[test]
fn after_a_reboot_a_timer_follows_the_calendar_but_never_goes_back() {
    for (line, in_time, in_the_past) in [("1000", 600, 900), ("up", 400, 100)] {
        let mut rig = SavingRig::new(&format!("--timer {line}"));
        rig.pass(100_000);
        rig.restart(300, Some(400));
        assert_eq!(rig.timer_seconds(), in_time);

        // This board has no clock of its own, and learns the time only after its second boot.
        let mut rig = SavingRig::new(&format!("--timer {line}"));
        rig.pass(100_000);
        rig.restart(200, Some(-86_400));
        rig.restart(100, Some(-86_400));
        assert_eq!(rig.timer_seconds(), in_the_past);
        rig.step_clock_to(400);
        assert_eq!(rig.timer_seconds(), in_time);
    }
}

#[test]
fn a_countdown_that_has_ended_does_not_start_again_after_a_power_cut() {
    let mut rig = SavingRig::new("--timer 1000");
    assert!(rig.pass(1_000_000));
    assert!(rig.display.take_changed(), "the thread that saves sleeps on");
    rig.start_from_last_save(60, Some(-86_400));
    assert_eq!(rig.timer_seconds(), 0);
}

#[test]
fn a_timer_that_ends_during_a_restart_starts_its_turn_but_only_once() {
    for line in ["10", "@10"] {
        let mut rig = SavingRig::new("--set duration_ms=0");
        let held = rig.add_page("a", Content::Text("1".into()), "normal");
        rig.add_page("tea", Content::Timer(Timer::parse(line).unwrap().into()), "normal");
        assert_eq!(rig.page(), "a");
        rig.restart(30, None);
        assert_eq!(rig.page(), "tea", "{line}");
        rig.give_turn(held);
        rig.restart(30, None);
        assert_eq!(rig.page(), "a", "{line}");
    }
}

#[test]
fn held_turns_that_were_interrupted_come_back_after_a_restart() {
    let text = || Content::Text("1".into());
    let mut rig = SavingRig::new("--text 1 --set duration_ms=0");
    rig.add_page("a", text(), "normal");
    let normal = rig.add_page("b", text(), "normal");
    rig.give_turn(normal);
    let first_high = rig.add_page("c", text(), "high");
    let second_high = rig.add_page("d", text(), "high");
    rig.give_turn(second_high);
    let urgent = rig.add_page("e", text(), "urgent");

    rig.restart(1, None);
    assert_eq!(rig.page(), "e");
    rig.display.remove_page(urgent);
    assert_eq!(rig.page(), "d");
    rig.display.remove_page(first_high);
    rig.display.remove_page(second_high);
    assert_eq!(rig.page(), "b");
}

#[test]
fn dimming_is_no_reason_to_save_and_its_off_does_not_outlast_it() {
    let mut rig = SavingRig::new("--dimming 0:00=9,0:01=off");
    rig.pass(60_000);
    assert!(!rig.display.chain()[0].power);
    assert!(!rig.display.take_changed(), "it has woken the thread that saves");
    rig.restart(1, None);
    assert!(!rig.display.chain()[0].power);

    let saved = rig.present();
    let without = SavingRig::new("");
    let wall = wall_clock(rig.start, rig.now);
    let display =
        restore(&saved, without.display.layout(), INTENSITY, &wall, &mut |_| None).unwrap().display;
    assert!(display.chain()[0].power);
    assert_eq!(display.dimming().to_string(), "");
}

#[test]
fn a_configured_moment_follows_a_zone_that_is_new_in_the_options() {
    let saved = SavingRig::new("--timer 1970-01-02T00:00").present();
    let mut rig = SavingRig::new("--timer 1970-01-02T00:00 --set timezone=+09:00");
    rig.on_disk = Some(saved);
    rig.start_from_last_save(0, None);
    assert_eq!(rig.timer_seconds(), 15 * 3600);
}
