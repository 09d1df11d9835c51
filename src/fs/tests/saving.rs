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
    let files = ["text", "pages/a/text", "clock", "timer", "icon", "queue", "digit0", "intensity"];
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
fn settings_turns_and_pages_never_become_a_stream() {
    let mut saving = Saving::new("--set duration_ms=0", "pages/0/text=1 pages/1/text=2 page=1");
    for count in 0..30 {
        saving.start_a_stream();
        assert!(saving.set(&format!("hold_ms={count}")));
        saving.start_a_stream();
        assert!(saving.set(&format!("page={}", count % 2)));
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
