//! Seeded writes while the state's disk fills, empties, turns read-only and is wiped.

use std::fs;
use std::process::Command;
use std::rc::Rc;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rustix::process::Signal;
use tempfile::TempDir;

use super::disk::Disk;
use super::{after_a_crash, animation, start};
use crate::support::*;

/// Nothing moves, so the files say the same until they are written.
const OPTIONS: &str = "--kind matrix --chips 4 --set scroll_step_ms=0";

/// The display's own directory, and those of its pages.
const PLACES: [&str; 4] = [".", "pages/a", "pages/b", "pages/c"];

/// The disk has room for two of the largest states that these steps can make, and little more.
const DISK_SIZE: &str = "160k";

#[derive(Clone, Debug)]
enum Content {
    Text { bytes: usize, letter: char },
    Image { frames: u16 },
    Bar { percent: u8 },
}

#[derive(Clone, Debug)]
enum Step {
    /// It makes the page instead if that is missing.
    Write {
        place: usize,
        content: Content,
    },
    RemovePage {
        place: usize,
    },
    Set {
        file: &'static str,
        value: u8,
    },
    Fill,
    Empty,
    Remount {
        read_only: bool,
    },
    /// A write that changes nothing follows.
    Delete {
        what: &'static str,
    },
    /// The disk is mended and wiped just before.
    Restart,
}

fn step() -> impl Strategy<Value = Step> {
    let bytes = prop_oneof![1..20_usize, 1000..16_000_usize];
    let content = prop_oneof![
        4 => (bytes, prop::char::range('a', 'z')).prop_map(|(bytes, letter)| Content::Text { bytes, letter }),
        3 => (2..150_u16).prop_map(|frames| Content::Image { frames }),
        1 => (0..=100_u8).prop_map(|percent| Content::Bar { percent }),
    ];
    let file = prop::sample::select(&["intensity", "hold_ms", "transition_ms"][..]);
    let what = prop::sample::select(&["state", "state.d", "one attachment", "all"][..]);
    prop_oneof![
        14 => (0..PLACES.len(), content).prop_map(|(place, content)| Step::Write { place, content }),
        2 => (1..PLACES.len()).prop_map(|place| Step::RemovePage { place }),
        3 => (file, 0..16_u8).prop_map(|(file, value)| Step::Set { file, value }),
        2 => Just(Step::Fill),
        2 => Just(Step::Empty),
        3 => prop::bool::weighted(0.3).prop_map(|read_only| Step::Remount { read_only }),
        2 => what.prop_map(|what| Step::Delete { what }),
        1 => Just(Step::Restart),
    ]
}

/// All that a start has to bring back.
fn everything(daemon: &Daemon) -> String {
    let files = "--include={text,image,bar,matrix.pbm,intensity,hold_ms,transition_ms}";
    daemon.sh(&format!("ls pages; grep -r '' {files} . | sort"))
}

struct Storm {
    daemon: Daemon,
    disk: Disk,
    scratch: Rc<TempDir>,
    is_full: bool,
    is_read_only: bool,
    /// The last state that was seen to be saved, and each one since. It is empty from a deletion
    /// until the next save.
    good_states: Vec<String>,
}

impl Storm {
    fn new() -> Self {
        let scratch = scratch(&[]);
        let disk = Disk::small(&scratch, DISK_SIZE);
        let daemon = start(&scratch, OPTIONS);
        Self { daemon, disk, scratch, is_full: false, is_read_only: false, good_states: Vec::new() }
    }

    fn take(&mut self, step: &Step) {
        // A retry may just have removed outdated attachments to make room. If the disk fails at
        // that moment, nothing can put them back.
        let is_new_fault = matches!(step, Step::Fill | Step::Remount { read_only: true });
        if is_new_fault && self.good_states.len() > 1 {
            self.good_states.clear();
        }
        match *step {
            Step::Write { place, ref content } => self.write(PLACES[place], content),
            Step::RemovePage { place } => {
                if self.daemon.path(PLACES[place]).exists() {
                    fs::remove_dir(self.daemon.path(PLACES[place])).unwrap();
                }
            }
            Step::Set { file, value } => self.daemon.write(file, format!("{value}\n")),
            Step::Remount { read_only } => self.remount(read_only),
            Step::Fill | Step::Empty | Step::Delete { .. } if self.is_read_only => {}
            Step::Fill => {
                self.disk.fill();
                self.is_full = true;
            }
            Step::Empty => self.empty(),
            Step::Delete { what } => {
                self.delete(what);
                self.daemon.write("intensity", self.daemon.read("intensity"));
            }
            Step::Restart => {
                let before = everything(&self.daemon);
                self.remount(false);
                self.empty();
                self.delete("all");
                self.daemon.stop(Signal::TERM);
                self.daemon = start(&self.scratch, OPTIONS);
                assert!(everything(&self.daemon) == before, "a clean stop has lost something");
            }
        }
    }

    fn write(&self, place: &str, content: &Content) {
        if !self.daemon.path(place).exists() {
            fs::create_dir(self.daemon.path(place)).unwrap();
            return;
        }
        let write =
            |file: &str, bytes: Vec<u8>| self.daemon.write(&format!("{place}/{file}"), bytes);
        match *content {
            Content::Text { bytes, letter } => {
                write("text", (letter.to_string().repeat(bytes) + "\n").into());
            }
            Content::Image { frames } => write("image", animation(frames)),
            Content::Bar { percent } => write("bar", format!("{percent}\n").into()),
        }
    }

    fn remount(&mut self, read_only: bool) {
        let options = if read_only { "remount,ro" } else { "remount,rw" };
        let mut command = Command::new("mount");
        command.args(["-o", options]).arg(&self.disk.path);
        // This is refused while the daemon has a file open for writing.
        wait_for("the remount", || output(&mut command).status.success());
        self.is_read_only = read_only;
    }

    fn empty(&mut self) {
        if self.is_full {
            fs::remove_file(self.disk.path.join("full")).unwrap();
        }
        self.is_full = false;
    }

    /// What is to be deleted may be missing already.
    fn delete(&mut self, what: &str) {
        if matches!(what, "state" | "all") {
            let _ = fs::remove_file(self.disk.path.join("state"));
        }
        if matches!(what, "state.d" | "all") {
            let _ = fs::remove_dir_all(self.disk.path.join("state.d"));
        }
        if let Some(name) = self.disk.attachments().first().filter(|_| what == "one attachment") {
            let _ = fs::remove_file(self.disk.path.join("state.d").join(name));
        }
        self.good_states.clear();
    }

    /// Waits until `status` tells the truth. It never would if `ok` were a lie, if a disk with room
    /// did not recover, or if a failed save had destroyed the last good state.
    fn check(&mut self, step: &Step) {
        let present = everything(&self.daemon);
        let may_fail = self.is_full || self.is_read_only;
        let mut is_saved = false;
        wait_for(&format!("a true status after {step:?}"), || {
            let says_ok = self.daemon.read("status").contains("state=ok\n");
            let restored = everything(&after_a_crash(&self.daemon, OPTIONS));
            is_saved = says_ok && restored == present;
            let is_good = restored == present || self.good_states.contains(&restored);
            is_saved || !says_ok && may_fail && (is_good || self.good_states.is_empty())
        });
        if is_saved {
            self.good_states = vec![present];
        } else if !self.good_states.is_empty() {
            self.good_states.push(present);
        }
        // Each place may have an attachment in the last good state, and one in the next.
        let attachments = self.disk.attachments();
        assert!(attachments.len() <= 2 * PLACES.len(), "{attachments:?}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 3,
        max_shrink_iters: 0,
        rng_seed: RngSeed::Fixed(7219),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    #[ignore = "needs root, to mount a small disk"]
    fn status_says_ok_when_a_start_would_bring_everything_back(steps in prop::collection::vec(step(), 60)) {
        let mut storm = Storm::new();
        for step in steps.iter().chain(&[Step::Remount { read_only: false }, Step::Empty]) {
            storm.take(step);
            storm.check(step);
        }
        wait_for("the outdated attachments to go", || storm.disk.attachments().len() <= PLACES.len());
    }
}
