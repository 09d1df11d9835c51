//! `echo 1 > FILE`, from the open to the last close.
//!
//! An empty filesystem gets OPEN, WRITE and RELEASE. The daemon needs these too:
//!
//! - GETATTR, with which the kernel checks the permissions and learns the true size. busybox's `cat` needs that.
//! - SETATTR, for the truncation. If the open did that, a program that is reading the file could find it empty.
//! - Two FLUSHes, for content only. A close shows an unfinished line and reports a cut-off picture, and a
//!   shell closes twice. Linux before 5.16 flushes settings too.
//!
//! The first use of a file adds a lookup of its name, and a path may add some for its directories.

use std::fs::File;
use std::io::Write;
use std::path::Path;
use std::thread;
use std::time::{Duration, Instant};

use crate::frames::{Place, pin};
use crate::subject::Subject;
use crate::table::{medians, microseconds, row};

const FILES: [&str; 2] = ["text", "intensity"];

pub fn run() {
    for file in FILES {
        // Each in a thread of its own, which takes its pinning with it.
        for place in [Place::Same, Place::Other] {
            thread::spawn(move || time(file, place)).join().unwrap();
        }
        count(file);
    }
}

/// Makes the system calls of a shell, which moves the file to its standard output first.
fn echo(path: &Path, line: &[u8]) {
    let opened = File::create(path).unwrap();
    let mut output = opened.try_clone().unwrap();
    drop(opened);
    output.write_all(line).unwrap();
}

/// Seconds for each of many commands. Two values take turns, so that each changes the LEDs.
pub fn time_echoes(path: &Path) -> f64 {
    const PAIRS: u32 = 250;
    let start = Instant::now();
    for _ in 0..PAIRS {
        echo(path, b"1\n");
        echo(path, b"2\n");
    }
    start.elapsed().as_secs_f64() / f64::from(2 * PAIRS)
}

fn time(file: &str, place: Place) {
    pin(place as usize);
    let ours = Subject::matrix(4, &[]);
    let empty = Subject::empty();
    pin(0);
    let [our_time, empty_time] =
        medians(|| [time_echoes(&ours.path(file)), time_echoes(&empty.path(file))]);
    row(
        &format!("`echo 1 > {file}`, {}", place.name()),
        [microseconds(our_time), String::new(), microseconds(empty_time)],
    );
}

/// The requests of one command, which comes `rest` after the last.
fn requests_after(rest: Duration, subject: &Subject, file: &str) -> f64 {
    // A close does not wait for the release that it causes.
    const RELEASE_TIME: Duration = Duration::from_millis(100);
    echo(&subject.path(file), b"2\n");
    thread::sleep(rest.max(RELEASE_TIME));
    let before = subject.requests();
    echo(&subject.path(file), b"1\n");
    thread::sleep(RELEASE_TIME);
    subject.requests() - before
}

fn count(file: &str) {
    let counts = |subject: Subject| {
        let at_once = requests_after(Duration::ZERO, &subject, file);
        let rested = requests_after(Duration::from_secs(2), &subject, file);
        format!("{at_once}, {rested}")
    };
    row(
        "Its requests: at once, after a rest of 2 s",
        [counts(Subject::matrix(4, &[])), String::new(), counts(Subject::empty())],
    );
}
