//! How often the state is saved, as the files are written in one way or another.

use std::time::Duration;

use super::Rig;
use crate::state::DryRun;

const MATRIX: &str = "--kind matrix --chips 4";

/// Files with a state whose saves are counted.
struct Saving {
    rig: Rig,
    state: DryRun,
    frames: u32,
}

impl Saving {
    /// `setup` is written before the count begins.
    fn new(args: &str, setup: &str) -> Self {
        let mut rig = Rig::new(args);
        for assignment in setup.split_whitespace() {
            rig.set(assignment);
        }
        let state = DryRun::new(&mut rig.device, rig.now);
        Self { rig, state, frames: 0 }
    }

    /// Writes as [`Rig::set`] does, and says whether the state was then saved.
    fn set(&mut self, assignments: &str) -> bool {
        self.rig.set(assignments);
        self.follow()
    }

    /// Lets time pass, and says whether the state was then saved.
    fn pass(&mut self, milliseconds: u64) -> bool {
        self.rig.now += Duration::from_millis(milliseconds);
        self.rig.files.tick(&mut self.rig.device, self.rig.now);
        self.follow()
    }

    fn follow(&mut self) -> bool {
        self.state.follow(&mut self.rig.device, self.rig.now)
    }

    /// Writes frames to the page `z` until one has to wait.
    fn start_a_stream(&mut self) {
        for _ in 0..3 {
            self.frames += 1;
            self.set(&format!("pages/z/bar={}", self.frames % 100));
        }
        assert!(!self.state.is_up_to_date);
    }

    /// Writes a picture whose top row has `count` in binary.
    fn write_picture(&mut self, path: &str, width: usize, count: u32) {
        let mut picture = format!("P4 {width} 8\n").into_bytes();
        let raster = picture.len();
        picture.resize(raster + width, 0);
        picture[raster..raster + 4].copy_from_slice(&count.to_be_bytes());
        self.rig.write(path, picture);
    }
}

#[test]
fn frames_are_a_stream_from_the_first_on_and_are_saved_whole_at_its_pause() {
    let kinds: [fn(&mut Saving, &str, u32); 4] = [
        |saving, place, count| saving.rig.set(&format!("{place}bar={}", count % 101)),
        |saving, place, count| saving.rig.set(&format!("{place}progress={}", count % 101)),
        |saving, place, count| saving.write_picture(&format!("{place}matrix.pbm"), 32, count),
        |saving, place, count| saving.write_picture(&format!("{place}matrix.pbm"), 2000, count),
    ];
    for write in kinds {
        for place in ["", "pages/a/"] {
            let mut saving = Saving::new(MATRIX, "pages/a/text=");
            for count in 0..300 {
                write(&mut saving, place, count);
                saving.pass(33);
            }
            assert_eq!(saving.state.saves.len(), 1, "only the first frame of ten seconds");
            assert!(saving.pass(250) && saving.state.is_up_to_date);
        }
    }
}

#[test]
fn any_file_that_is_written_twenty_times_is_a_stream_until_a_minutes_pause() {
    let files = ["text", "pages/a/text", "clock", "timer", "icon", "digit0", "intensity"];
    for file in files {
        let mut saving = Saving::new(&format!("{MATRIX} --set hold_ms=3600000"), "pages/a/text=");
        for count in 1..=22 {
            saving.pass(if count == 22 { 60_000 } else { 59_999 });
            saving.start_a_stream();
            let value = if file == "timer" { 1000 + count } else { 1 + count % 2 };
            let is_single = !matches!(count, 20 | 21);
            assert_eq!(saving.set(&format!("{file}={value}")), is_single, "{file}, write {count}");
        }
    }
}

#[test]
fn any_other_write_is_saved_at_once_in_mid_stream() {
    let setup = "pages/a/duration_ms=0 pages/a/text=1 pages/b/duration_ms=0 pages/b/text=2 page=a";
    let writes = "clock=%H timer=5m icon=x queue=1 digit1=1 power=0 chips/1/intensity=9 align=left \
                  pages/a/text=3 pages/z/text=3 pages/new/text= page=b dimming=0:00=3 reset=1";
    for write in writes.split(' ') {
        let mut saving = Saving::new(MATRIX, setup);
        for count in 0..25 {
            saving.set(&format!("digit0={count} text={count} intensity={}", count % 9));
        }
        saving.start_a_stream();
        assert!(saving.set(write) && saving.state.is_up_to_date, "{write}");
    }
}

#[test]
fn settings_queued_lines_turns_and_pages_never_become_a_stream() {
    let mut saving = Saving::new("--set duration_ms=0", "pages/0/text=1 pages/1/text=2 page=1");
    for count in 0..30 {
        saving.start_a_stream();
        assert!(saving.set(&format!("hold_ms={count}")));
        saving.start_a_stream();
        assert!(saving.set(&format!("page={}", count % 2)));
        saving.start_a_stream();
        assert!(saving.set(&format!("queue={count}")));
        saving.start_a_stream();
        saving.rig.rmdir("pages/z").unwrap();
        assert!(saving.follow());
    }
}

#[test]
fn a_write_that_changes_nothing_does_not_hurry_a_stream() {
    let writes = "text=1 icon=x intensity=9 align=left page=. dimming=";
    let mut saving = Saving::new(MATRIX, writes);
    saving.start_a_stream();
    assert!(!saving.set(writes));
}

#[test]
fn a_frame_that_is_written_again_and_again_counts_as_a_pause() {
    let mut saving = Saving::new("", "");
    saving.set("bar=10");
    for _ in 0..10 {
        saving.set("bar=20");
        saving.pass(33);
    }
    assert!(saving.state.is_up_to_date);
}

#[test]
fn the_end_of_a_timer_or_of_a_message_is_saved_at_once_in_mid_stream() {
    for setup in ["timer=1", "timeout_ms=1000 text=1"] {
        let mut saving = Saving::new("", setup);
        saving.pass(900);
        saving.start_a_stream();
        assert!(saving.pass(100), "{setup}");
    }
}

#[test]
fn a_step_of_the_clock_is_saved_if_content_has_a_timeout() {
    for (setup, is_saved) in [("text=1", false), ("timeout_ms=3600000 text=1", true)] {
        let mut saving = Saving::new("", setup);
        saving.rig.set_clock("2026-03-29T01:20:00Z");
        assert_eq!(saving.follow(), is_saved, "{setup}");
    }
}

/// The saves in an hour in which `step` is written every two seconds. Its `N` counts up.
fn saves_in_an_hour(args: &str, setup: &str, step: &str) -> usize {
    let mut saving = Saving::new(args, setup);
    let mut write = |count: u32| {
        saving.set(&step.replace('N', &(1 + count % 100).to_string()));
        saving.pass(1000);
        saving.pass(1000);
        saving.state.saves.len()
    };
    // The first writes are no stream yet.
    let before = (0..19).map(&mut write).max().unwrap();
    let after = (19..1819).map(&mut write).max().unwrap();
    saving.pass(60_000);
    saving.pass(60_000);
    assert!(saving.state.is_up_to_date);
    after - before
}

#[test]
fn a_stream_that_times_out_or_takes_turns_has_at_most_200_saves_an_hour() {
    let over_a_held_turn = "duration_ms=0 text=1 pages/a/duration_ms=0 pages/a/text=2 page=a";
    for (setup, step) in [
        ("timeout_ms=1000", "bar=N"),
        ("repeat=1 duration_ms=500 hold_ms=0", "text=N"),
        (over_a_held_turn, "pages/b/priority=urgent pages/b/timeout_ms=1000 pages/b/text=N"),
        ("duration_ms=900 text=1 pages/a/duration_ms=900", "pages/a/text=N page=a"),
    ] {
        let saves = saves_in_an_hour("", setup, step);
        assert!((60..=200).contains(&saves), "{saves} saves of {step}");
    }
}

#[test]
fn a_stream_has_at_most_200_saves_an_hour_with_timers_or_dimming() {
    let each_minute: Vec<String> = (0..60).map(|at| format!("3:{at:02}={}", at % 16)).collect();
    let dimming = format!("--dimming {}", each_minute.join(","));
    for (args, step) in [
        ("--timer 2h", "digit0=N text=N"),
        ("--timer up", "pages/a/text=N"),
        ("", "timer=0.1N"),
        (&dimming, "text=N"),
    ] {
        let saves = saves_in_an_hour(args, "", step);
        assert!((60..=200).contains(&saves), "{saves} saves of {step}");
    }
}

#[test]
fn frames_in_short_bursts_have_at_most_200_saves_an_hour() {
    let mut saving = Saving::new("--set timeout_ms=1000", "");
    for _ in 0..50 {
        for count in 0..10 {
            saving.set(&format!("bar={count}"));
            saving.pass(1200);
        }
        saving.pass(60_000);
    }
    assert!(saving.state.saves.len() <= 200, "{}", saving.state.saves.len());
}

#[test]
fn the_playing_of_a_queue_is_a_stream() {
    let mut saving = Saving::new("--set hold_ms=1000", "");
    saving.rig.write("queue", "1\n".repeat(1000));
    assert!(saving.follow());
    for _ in 0..1060 {
        saving.pass(1000);
    }
    assert_eq!(saving.rig.read("pending"), "0\n");
    assert!(saving.state.is_up_to_date);
    // This has taken less than a third of an hour, and 16 saves may come early.
    assert!(saving.state.saves.len() <= 200 / 3 + 16, "{}", saving.state.saves.len());
}

/// The meter is written once a second, the sensor every five, and the ticker every eight. Each hour
/// has five seconds of frames at 30 a second, and a hundred queued lines in one write.
#[test]
fn a_day_of_a_meter_a_ticker_frames_and_a_light_sensor() {
    let setup = "scroll_step_ms=0 pages/film/text= pages/meter/text= pages/news/text= timer=up";
    let mut saving = Saving::new("--digits 4", setup);
    let start = saving.rig.now;
    let mut messages = Vec::new();
    for second in 0..86_400 {
        saving.rig.set(&format!("pages/meter/text={}", second % 1000));
        if second % 5 == 0 {
            saving.rig.set(&format!("intensity={}", second % 16));
        }
        if second % 8 == 0 {
            saving.rig.write("pages/news/text", format!("Headline {second}\n"));
        }
        if second % 3600 == 1800 {
            saving.rig.write("queue", "Message\n".repeat(100));
            assert!(saving.follow());
            messages.push(saving.rig.now);
        }
        if second % 3600 < 3595 {
            saving.pass(1000);
            continue;
        }
        for frame in 0..30 {
            saving.write_picture("pages/film/matrix.pbm", 2000, 30 * second + frame);
            saving.pass(if frame % 3 == 0 { 34 } else { 33 });
        }
    }

    let DryRun { mut saves, bytes, .. } = saving.state;
    println!("{} saves, {bytes} bytes", saves.len());
    assert!(bytes < 5_000_000, "{bytes} bytes");
    assert!(saves.len() <= 24 * 200, "{} saves", saves.len());
    assert!(saves.windows(2).all(|pair| pair[1] - pair[0] <= Duration::from_secs(61)));
    // After three minutes, each of the files has been written 20 times.
    saves.retain(|save| *save > start + Duration::from_secs(180) && !messages.contains(save));
    assert!(saves.windows(201).all(|run| run[200] - run[0] > Duration::from_secs(3600)));
}

#[test]
fn a_stream_of_numbers_is_saved_as_seldom_as_any_other() {
    let mut saving = Saving::new(MATRIX, "");
    for count in 0..3600 {
        let is_saved = saving.set(&format!("number={count}.5"));
        assert!(is_saved || count >= 19);
        saving.pass(1000);
    }
    assert!((60..=19 + 200).contains(&saving.state.saves.len()), "{}", saving.state.saves.len());
    saving.pass(60_000);
    assert!(saving.state.is_up_to_date);
}
