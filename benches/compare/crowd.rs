//! How it keeps time and answers while other work is going on.

use std::fs;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, sleep};
use std::time::{Duration, Instant};

use crate::motion::long_message;
use crate::subject::{Subject, python};
use crate::table::{alone, milliseconds, row, series};

const STEP: f64 = 0.04;

pub fn run() {
    let cores = thread::available_parallelism().unwrap().get();
    for nice in [0, -10] {
        let ours = scrolling(nice);
        let late = beside(4 * cores, std::hint::spin_loop, || lateness(&ours, 30));
        row(&format!("Lateness of a scroll step, every core busy, nice {nice}: 99%, worst"), late);
    }
    while_decoding();
    among_readers();
    on_a_slow_bus();
}

/// Gives `measure`'s result, while each of `count` threads does `work` over and over.
fn beside<T>(count: usize, work: impl Fn() + Sync, measure: impl FnOnce() -> T) -> T {
    let done = AtomicBool::new(false);
    thread::scope(|scope| {
        for _ in 0..count {
            scope.spawn(|| {
                while !done.load(Ordering::Relaxed) {
                    work();
                }
            });
        }
        let result = measure();
        done.store(true, Ordering::Relaxed);
        result
    })
}

pub fn scrolling(nice: i32) -> Subject {
    let ours = Subject::on_a_wire("--chips 4 --refresh-ms 0", nice);
    fs::write(ours.path("text"), long_message()).unwrap();
    sleep(Duration::from_millis(1500));
    ours
}

/// The 99th percentile and the worst.
fn tail(times: Vec<f64>) -> [String; 3] {
    percentiles(times, [99, 100])
}

/// The time at each of `percents` among `times`, where 100 is the worst.
pub fn percentiles<const N: usize>(mut times: Vec<f64>, percents: [usize; N]) -> [String; 3] {
    times.sort_by(f64::total_cmp);
    let last = times.len() - 1;
    series(percents.map(|percent| milliseconds(times[last.min(times.len() * percent / 100)])))
}

/// Steps are due on an even beat, which the most punctual one is taken to have kept. A step that
/// is left out counts as late until the next.
pub fn lateness(ours: &Subject, seconds: u64) -> [String; 3] {
    let skipped = ours.transfer_times().len();
    sleep(Duration::from_secs(seconds));
    let times = ours.transfer_times().split_off(skipped);
    let within_a_step = |time: &f64| (time - times[0] + STEP / 2.0).rem_euclid(STEP);
    let first = times[0] - STEP / 2.0 + times.iter().map(within_a_step).fold(STEP, f64::min) - 1e-6;
    let beats = (0..).map(|step| first + STEP * f64::from(step));
    tail(beats.map_while(|due| Some(times.iter().find(|time| **time >= due)? - due)).collect())
}

fn while_decoding() {
    let ours = scrolling(0);
    let path = ours.path("../photo.jpg");
    python(&["photo", "4", path.to_str().unwrap()]);
    let photo = fs::read(path).unwrap();
    ours.add_page("photo", "text", b"");
    // The scrolling text keeps its turn.
    fs::write(ours.path("duration_ms"), "0").unwrap();
    let load = || fs::write(ours.path("pages/photo/image"), &photo).unwrap();
    row(
        "Lateness while 12-megapixel photos load: 99%, worst",
        beside(1, load, || lateness(&ours, 10)),
    );
}

fn times_of(count: usize, mut work: impl FnMut(usize)) -> Vec<f64> {
    let time = |round| {
        let start = Instant::now();
        work(round);
        start.elapsed().as_secs_f64()
    };
    (0..count).map(time).collect()
}

fn among_readers() {
    let ours = Subject::matrix(1024, &[]);
    let write = |round: usize| fs::write(ours.path("text"), round.to_string()).unwrap();
    let read = || drop(fs::read(ours.path("preview")).unwrap());
    let times = beside(16, read, || times_of(300, write));
    row("An `echo` beside 16 readers of `preview`, 1024 chips: 99%, worst", tail(times));
}

/// A frame takes 82 ms, which is two steps of the scrolling text.
fn on_a_slow_bus() {
    let ours = Subject::on_a_wire("--chips 64 --speed 100k", 0);
    fs::write(ours.path("text"), long_message()).unwrap();
    sleep(Duration::from_millis(1500));
    let worst = |times: Vec<f64>| alone(milliseconds(times.into_iter().fold(0.0, f64::max)));
    let write = |round: usize| fs::write(ours.path("intensity"), (round % 16).to_string()).unwrap();
    row(
        "An `echo` while text scrolls on a bus too slow for it: worst",
        worst(times_of(100, write)),
    );
    let read = |_| drop(fs::read(ours.path("status")).unwrap());
    row("A `cat` on that bus: worst", worst(times_of(10_000, read)));
}
