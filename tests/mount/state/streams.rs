//! How often a stream is saved, and that nothing is lost by it.

use std::io::Write;
use std::mem::MaybeUninit;
use std::os::fd::OwnedFd;
use std::time::Instant;

use rustix::fs::inotify::{self, CreateFlags, WatchFlags};
use rustix::process::Signal;

use super::{after_a_crash, saved, start};
use crate::support::*;

const MATRIX: &str = "--kind matrix --chips 4";

/// Counts how often the state file is replaced, as the kernel reports it.
struct Saves {
    watch: OwnedFd,
}

impl Saves {
    fn watch(daemon: &Daemon) -> Self {
        let watch = inotify::init(CreateFlags::NONBLOCK | CreateFlags::CLOEXEC).unwrap();
        // The kernel merges equal events in a row, so both halves of each rename are asked for.
        inotify::add_watch(&watch, daemon.scratch.path(), WatchFlags::MOVE).unwrap();
        Self { watch }
    }

    fn count(self) -> usize {
        let mut buffer = [MaybeUninit::uninit(); 4096];
        let mut events = inotify::Reader::new(&self.watch, &mut buffer);
        let mut count = 0;
        while let Ok(event) = events.next() {
            if event.file_name() == Some(c"state") {
                count += 1;
            }
        }
        count
    }
}

/// Each count gives another frame for `file`.
fn frame(file: &str, count: usize) -> String {
    match file {
        "bar" => format!("{} {}\n", count % 100, count / 100 % 100),
        "text" | "digit0" => format!("{}\n", count % 256),
        _ => pbm(32, 8, |x, y| y == 0 && (count >> x) & 1 == 1),
    }
}

#[test]
fn a_stream_is_saved_rarely_and_its_last_frame_when_it_pauses() {
    for (file, single_writes) in [("bar", 0), ("matrix.pbm", 0), ("text", 19), ("digit0", 19)] {
        let began = Instant::now();
        let daemon = start(&scratch(&[]), MATRIX);
        wait_for("the first save", || !saved(&daemon).is_empty());
        let saves = Saves::watch(&daemon);
        let mut stream = daemon.open(file);
        for count in 1..=75 {
            stream.write_all(frame(file, count).as_bytes()).unwrap();
            std::thread::sleep(std::time::Duration::from_millis(33));
        }
        let last = daemon.read(file);
        wait_for("the last frame", || after_a_crash(&daemon, MATRIX).read(file) == last);
        // However slowly this ran: at most 20 of an hour's 200 may come early, and the rest are
        // 20 seconds apart.
        let most = single_writes + 20 + began.elapsed().as_secs() as usize / 20;
        let count = saves.count();
        assert!((1..=most).contains(&count), "{count} saves of {file}");
    }
}

#[test]
fn other_writes_are_saved_in_mid_stream_and_a_stop_saves_the_last_frame() {
    let scratch = scratch(&[]);
    let mut daemon = start(&scratch, MATRIX);
    let mut count = 0;
    // At the pace of frames, these would take several minutes.
    for hold_ms in 4300..4330 {
        daemon.write("hold_ms", hold_ms.to_string());
        wait_for("the setting", || {
            count += 1;
            daemon.write("bar", frame("bar", count));
            saved(&daemon).contains(&format!("hold_ms = \"{hold_ms}\""))
        });
    }
    daemon.write("bar", "1 2 3\n");
    daemon.stop(Signal::TERM);
    assert_eq!(start(&scratch, MATRIX).read("bar"), "1 2 3\n");
}
