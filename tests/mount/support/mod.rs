//! What the tests share.

mod alone;
mod build;
mod daemon;
mod gif;
mod hoard;
mod irregular;
mod job;
mod manager;
mod spidev;
mod wire;

use std::process::{Command, Output};
use std::rc::Rc;
use std::time::{Duration, Instant};

pub use self::gif::walking_square;
pub use alone::in_a_process_of_its_own;
pub use build::{Build, Pixels, drawn};
pub use daemon::Daemon;
pub use hoard::Hoard;
pub use irregular::{Digits, Mapped};
pub use job::Job;
pub use manager::Manager;
pub use spidev::FakeSpidev;
use tempfile::TempDir;
pub use wire::{Chips, Latch, latches};

pub const BINARY: &str = env!("CARGO_BIN_EXE_max7219fs");

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(30);

/// For `LD_PRELOAD`.
pub fn faketime_library() -> String {
    format!("/usr/lib/{}-linux-gnu/faketime/libfaketimeMT.so.1", std::env::consts::ARCH)
}

pub fn wait_for(what: &str, mut done: impl FnMut() -> bool) {
    let start = Instant::now();
    while !done() {
        assert!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(3));
    }
}

pub fn output(command: &mut Command) -> Output {
    command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"))
}

pub fn stdout(output: &Output) -> String {
    assert!(output.status.success(), "{}: {}", output.status, stderr(output));
    String::from_utf8_lossy(&output.stdout).into_owned()
}

pub fn stderr(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into_owned()
}

/// Runs the binary to its end.
pub fn run(args: &[&str]) -> Output {
    output(Command::new(BINARY).args(args))
}

#[track_caller]
pub fn assert_contains(text: &str, words: &[&str]) {
    for word in words {
        assert!(text.contains(word), "{word:?} is missing from {text:?}");
    }
}

/// Lines, as a file holds them.
pub fn drawing(rows: &[&str]) -> String {
    rows.join("\n") + "\n"
}

/// Plain PBM.
pub fn pbm(width: usize, height: usize, black: impl Fn(usize, usize) -> bool) -> String {
    let row = |y| {
        Vec::from_iter((0..width).map(|x| if black(x, y) { "1" } else { "0" })).join(" ") + "\n"
    };
    format!("P1\n{width} {height}\n{}", String::from_iter((0..height).map(row)))
}

/// A `preview` or a drawing, cut down to the rectangle that has all its lit LEDs.
pub fn ink(picture: &str) -> String {
    let rows = Vec::from_iter(picture.lines());
    let lit = |row: &&str| row.contains('#');
    let (Some(top), Some(bottom)) = (rows.iter().position(lit), rows.iter().rposition(lit)) else {
        return String::new();
    };
    let left = rows.iter().filter_map(|row| row.find('#')).min().unwrap();
    let right = rows.iter().filter_map(|row| row.rfind('#')).max().unwrap();
    drawing(&Vec::from_iter(rows[top..=bottom].iter().map(|row| &row[left..=right])))
}

/// A drawing with each pixel as a block of `across` by `down`.
pub fn enlarged(picture: &str, across: usize, down: usize) -> String {
    let widened =
        |row: &str| String::from_iter(row.chars().map(|c| c.to_string().repeat(across))) + "\n";
    picture.lines().map(|row| widened(row).repeat(down)).collect()
}

/// A new directory with these files.
pub fn scratch(files: &[(&str, &str)]) -> Rc<TempDir> {
    let scratch = TempDir::new().unwrap();
    for (name, text) in files {
        std::fs::write(scratch.path().join(name), text).unwrap();
    }
    scratch.into()
}
