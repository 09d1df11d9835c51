//! max7219fs through a real mount, beside luma.led_matrix and a FUSE filesystem that does nothing.
//! `benches/run` installs luma and runs this; docs/performance.md has the method.

mod empty;
mod subject;

use std::fs::{self, File};
use std::io::Write;
use std::thread::sleep;
use std::time::{Duration, Instant};

use rustix::thread::{CpuSet, sched_setaffinity};
use subject::{Subject, python};

/// Rivals take turns this often, so that a noisy moment hits them alike.
const ROUNDS: usize = 15;

fn main() {
    if std::env::args().nth(1).as_deref() == Some("--empty") {
        return empty::serve();
    }
    println!("| Work | max7219fs | luma | Empty filesystem |\n|---|---|---|---|");
    for (chips, place) in [
        (4, Place::Same),
        (64, Place::Same),
        (640, Place::Same),
        (4, Place::Other),
        (64, Place::Other),
    ] {
        // In a thread of its own, which takes its pinning with it.
        std::thread::spawn(move || frames(chips, place)).join().unwrap();
    }
    [4, 64].into_iter().for_each(frames_from_pillow);
    [1, 10].into_iter().for_each(message);
    start();
    memory();
    idle();
    state();
    clock();
}

fn row(work: &str, cells: [String; 3]) {
    println!("| {work} | {} |", cells.join(" | "));
}

fn alone(cell: String) -> [String; 3] {
    [cell, String::new(), String::new()]
}

/// The median of each of the figures that `round` gives.
fn medians<const N: usize>(mut round: impl FnMut() -> [f64; N]) -> [f64; N] {
    let rounds: Vec<[f64; N]> = (0..ROUNDS).map(|_| round()).collect();
    std::array::from_fn(|index| {
        let mut figures: Vec<f64> = rounds.iter().map(|round| round[index]).collect();
        figures.sort_by(f64::total_cmp);
        figures[ROUNDS / 2]
    })
}

fn microseconds(seconds: f64) -> String {
    format!("{:.*} µs", usize::from(seconds < 100e-6), seconds * 1e6)
}

/// Seconds for each of `count` writes of `chunks` in turn.
fn time_writes(file: &mut File, chunks: &[Vec<u8>], count: usize) -> f64 {
    let start = Instant::now();
    chunks.iter().cycle().take(count).for_each(|chunk| file.write_all(chunk).unwrap());
    start.elapsed().as_secs_f64() / count as f64
}

fn random_pictures(chips: usize) -> Vec<Vec<u8>> {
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
enum Place {
    Same,
    Other,
}

/// Pins this thread, and whatever it starts.
fn pin(core: usize) {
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
    let place = ["one core", "two cores"][place as usize];
    row(&format!("A random full frame, {chips} chips, {place}"), times.map(microseconds));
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

fn message(kibibytes: usize) {
    let ours = Subject::matrix(4, &[]);
    let line =
        |words: &str| words.bytes().cycle().take(1024 * kibibytes - 1).chain([b'\n']).collect();
    let (lines, mut file) = (
        ["The quick brown fox jumps. ", "Over the lazy dog it goes. "].map(line),
        ours.open("text"),
    );
    let [time] = medians(|| [time_writes(&mut file, &lines, 100)]);
    row(&format!("A message of {kibibytes} KiB"), alone(microseconds(time)));

    const STEP: Duration = Duration::from_millis(2);
    fs::write(ours.path("scroll_step_ms"), STEP.as_millis().to_string()).unwrap();
    let [time] = medians(|| {
        let (before, start) = (ours.processor_time(), Instant::now());
        sleep(100 * STEP);
        [(ours.processor_time() - before).as_secs_f64() / start.elapsed().div_duration_f64(STEP)]
    });
    row("A scroll step of it, processor time", alone(microseconds(time)));
}

fn start() {
    let times = medians(|| {
        [Subject::matrix(4, &["--text", "Hello"]), Subject::luma(4), Subject::empty()]
            .map(|subject| subject.start_time.as_secs_f64())
    });
    row("Start to first frame", times.map(|seconds| format!("{:.1} ms", seconds * 1e3)));
}

fn memory() {
    let subjects = [Subject::matrix(64, &["--text", "Hello"]), Subject::luma(64), Subject::empty()];
    for subject in [&subjects[0], &subjects[2]] {
        time_writes(&mut subject.open("matrix.pbm"), &random_pictures(64), 10_000);
    }
    row(
        "Peak resident memory, 64 chips",
        subjects.map(|subject| format!("{:.2} MiB", subject.status("VmHWM")[0] / 1024.0)),
    );
}

fn idle() {
    let ours = Subject::matrix(4, &["--text", "Hello"]);
    let wake_ups = || ours.status("voluntary_ctxt_switches").iter().sum::<f64>();
    sleep(Duration::from_millis(500));
    let before = wake_ups();
    sleep(Duration::from_secs(10));
    row("Wake-ups a second while idle", alone(format!("{:.1}", (wake_ups() - before) / 10.0)));
}

/// Each write comes just after a save, which is the worst moment.
fn state() {
    let ours = Subject::matrix(64, &["--state", "state"]);
    let lag = |round| {
        let (message, start) = (format!("round {round}."), Instant::now());
        fs::write(ours.path("text"), &message).unwrap();
        while !fs::read_to_string(ours.path("../state")).unwrap_or_default().contains(&message) {
            sleep(Duration::from_micros(500));
        }
        start.elapsed()
    };
    row(
        "The state file's longest lag, 64 chips",
        alone(format!("{} ms", (0..50).map(lag).max().unwrap().as_millis())),
    );
}

/// The hour passes as fast as it can be written, so the refresh is counted apart.
fn clock() {
    let traffic = |latches: f64, bytes: f64| format!("{latches} latches, {bytes} bytes");
    let sent = |subject: &Subject| {
        let trace = fs::read_to_string(subject.path("../trace")).unwrap();
        [trace.lines().count(), 2 * trace.split_whitespace().count()].map(|count| count as f64)
    };
    let ours = Subject::matrix(4, &["--font", "small", "--refresh-ms", "0", "--trace", "trace"]);
    let (before, mut file) = (sent(&ours), ours.open("text"));
    (0..3600).for_each(|second| {
        file.write_all(format!("12:{:02}:{:02}\n", second / 60, second % 60).as_bytes()).unwrap()
    });
    let (after, luma) = (sent(&ours), python(&["clock", "4"]));
    let cells = [
        traffic(after[0] - before[0], after[1] - before[1]),
        traffic(luma[0], luma[1]),
        String::new(),
    ];
    row("A clock with seconds for an hour, 4 chips", cells);

    let idle = Subject::matrix(4, &["--trace", "trace"]);
    sleep(Duration::from_millis(500));
    let before = sent(&idle);
    sleep(Duration::from_secs(3));
    let after = sent(&idle);
    row(
        "The default refresh adds, in that hour",
        alone(traffic(1200.0 * (after[0] - before[0]), 1200.0 * (after[1] - before[1]))),
    );
}
