//! The time from a writer's `write` to its return.

use std::fs::File;
use std::io::Write;
use std::time::Instant;

use rustix::thread::{CpuSet, sched_setaffinity};

use crate::subject::{Subject, python};
use crate::table::{medians, microseconds, row};

pub fn run() {
    // Each in a thread of its own, which takes its pinning with it.
    for place in [Place::Same, Place::Other] {
        for chips in [4, 64] {
            std::thread::spawn(move || frames(chips, place)).join().unwrap();
            std::thread::spawn(move || frames_on_a_wire(chips, place)).join().unwrap();
        }
    }
    std::thread::spawn(|| frames(640, Place::Same)).join().unwrap();
    for chips in [4, 64] {
        frames_from_pillow(chips);
    }
}

/// Seconds for each of `count` writes of `chunks` in turn.
pub fn time_writes(file: &mut File, chunks: &[Vec<u8>], count: usize) -> f64 {
    let start = Instant::now();
    for chunk in chunks.iter().cycle().take(count) {
        file.write_all(chunk).unwrap();
    }
    start.elapsed().as_secs_f64() / count as f64
}

pub fn random_pictures(chips: usize) -> Vec<Vec<u8>> {
    let mut state = 7219_u64;
    let mut byte = move || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 56) as u8
    };
    (0..64)
        .map(|_| {
            format!("P4\n{} 8\n", 8 * chips).bytes().chain((0..8 * chips).map(|_| byte())).collect()
        })
        .collect()
}

/// The core of a filesystem, seen from its writer's. Waking another core can cost more than all
/// the rest, and left alone the scheduler picks either.
#[derive(Clone, Copy)]
pub enum Place {
    Same,
    Other,
}

impl Place {
    pub fn name(self) -> &'static str {
        ["one core", "two cores"][self as usize]
    }
}

/// Pins this thread, and whatever it starts.
pub fn pin(core: usize) {
    let mut cores = CpuSet::new();
    cores.set(core);
    sched_setaffinity(None, &cores).expect("the benchmark needs the cores 0 and 1");
}

fn frames(chips: usize, place: Place) {
    pin(place as usize);
    let (ours, empty, pictures) =
        (Subject::matrix(chips, &[]), Subject::empty(), random_pictures(chips));
    pin(0);
    let (mut our_file, mut empty_file) = (ours.open("matrix.pbm"), empty.open("matrix.pbm"));
    let times = medians(|| {
        let luma = python(&["frames", &chips.to_string()])[0];
        [
            time_writes(&mut our_file, &pictures, 2000),
            luma,
            time_writes(&mut empty_file, &pictures, 2000),
        ]
    });
    row(&format!("A frame, {chips} chips, {}", place.name()), times.map(microseconds));
}

/// The empty filesystem has no bus, so the time on the wire is added to its own.
fn frames_on_a_wire(chips: usize, place: Place) {
    const HERTZ: f64 = 8e6;
    pin(place as usize);
    let ours = Subject::on_a_wire(&format!("--chips {chips} --speed {HERTZ}"), 0);
    let (empty, pictures) = (Subject::empty(), random_pictures(chips));
    pin(0);
    let (mut our_file, mut empty_file) = (ours.open("matrix.pbm"), empty.open("matrix.pbm"));
    let times = medians(|| {
        [
            time_writes(&mut our_file, &pictures, 4000 / chips),
            python(&["frames", &chips.to_string(), &HERTZ.to_string()])[0],
            time_writes(&mut empty_file, &pictures, 1000) + 128.0 * chips as f64 / HERTZ,
        ]
    });
    row(&format!("The same at 8 MHz, {chips} chips, {}", place.name()), times.map(microseconds));
}

fn frames_from_pillow(chips: usize) {
    let subjects = [Subject::matrix(chips, &[]), Subject::empty()];
    for (task, how) in [("write", "`tobytes` to an open file"), ("save", "`save(path)`")] {
        let send = |subject: &Subject| {
            python(&[task, &chips.to_string(), subject.path("matrix.pbm").to_str().unwrap()])[0]
        };
        let times = medians(|| {
            [send(&subjects[0]), python(&["frames", &chips.to_string()])[0], send(&subjects[1])]
        });
        row(&format!("From Pillow, {how}, {chips} chips"), times.map(microseconds));
    }
}
