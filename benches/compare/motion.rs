//! What scrolling and clocks cost, in processor time and on the bus.
//!
//! A scroll step has no hot spot. Its instructions lie on some 40 pages of code, and the caches are cold
//! after each sleep. The linker could put that code together, but needs a list of symbols for each
//! compiler. `opt-level = 3` gains next to nothing, and adds over half a MiB.

use std::fs;
use std::io::Write;
use std::thread::sleep;
use std::time::Duration;

use rustix::time::{ClockId, clock_gettime};

use crate::subject::{Subject, python};
use crate::table::{alone, medians, microseconds, row};

/// Long enough to scroll for minutes.
pub fn long_message() -> String {
    "Sphinx of black quartz, judge my vow. ".repeat(100)
}

pub fn run() {
    scroll_step();
    allocations();
    blinking_clock();
    clock();
}

/// The processor time of a thread that does nothing but wake after each `pause`.
fn bare_wake_up(pause: Duration) -> f64 {
    let used = || Duration::try_from(clock_gettime(ClockId::ThreadCPUTime)).unwrap();
    let before = used();
    for _ in 0..10 {
        sleep(pause);
    }
    (used() - before).as_secs_f64() / 10.0
}

fn scroll_step() {
    const STEP: f64 = 0.04;
    let ours = Subject::matrix(4, &["--refresh-ms", "0", "--set", "hold_ms=0"]);
    // It scrolls only while it is measured, so that it does not keep the processor warm for the others.
    let step_beside = |icon: &str| {
        fs::write(ours.path("icon"), icon).unwrap();
        fs::write(ours.path("text"), long_message()).unwrap();
        sleep(Duration::from_millis(100));
        let share = ours.share_of_a_core(Duration::from_secs(1));
        fs::write(ours.path("text"), "\n").unwrap();
        share * STEP
    };
    let [ours, with_icon, luma, bare] = medians(|| {
        [
            step_beside("\n"),
            step_beside("⛅\n"),
            python(&["scroll", "4", &STEP.to_string()])[0],
            bare_wake_up(Duration::from_secs_f64(STEP)),
        ]
    });
    row("Processor time for a scroll step, 4 chips", [ours, luma, bare].map(microseconds));
    row("The same beside an icon", alone(microseconds(with_icon)));
}

fn allocations() {
    let ours = Subject::on_a_wire("--chips 4 --icon ⛅ --set hold_ms=0", 0);
    fs::write(ours.path("text"), long_message()).unwrap();
    sleep(Duration::from_secs(2));
    let before = ours.allocations();
    assert!(before > 0.0, "nothing is counted");
    sleep(Duration::from_secs(4));
    let count = ours.allocations() - before;
    row("Allocations in 100 steps, on spidev with the refresh", alone(count.to_string()));
}

fn blinking_clock() {
    const SECONDS: u64 = 20;
    let clock = ["--clock", "%H%:%M"];
    let ours =
        [&[][..], &["--refresh-ms", "0"]].map(|more| Subject::matrix(4, &[&clock, more].concat()));
    let traced =
        Subject::matrix(4, &[&clock[..], &["--refresh-ms", "0", "--trace", "trace"]].concat());
    let luma = python(&["blink", "4", &SECONDS.to_string()]);
    for (ours, what) in ours.iter().zip(["", ", refresh off"]) {
        let share = ours.share_of_a_core(Duration::from_secs(SECONDS));
        row(
            &format!("Processor time a second for a blinking clock{what}"),
            [microseconds(share), microseconds(luma[0]), String::new()],
        );
    }
    let [latches] = medians(|| {
        let before = traced.sent()[0];
        sleep(Duration::from_millis(500));
        [traced.sent()[0] - before]
    });
    row(
        "Latches for a blink of its colon",
        [latches.to_string(), luma[1].to_string(), String::new()],
    );
}

/// The hour passes as fast as it can be written, so the refresh is counted apart.
fn clock() {
    let traffic = |latches: f64, bytes: f64| format!("{latches} latches, {bytes} bytes");
    let ours = Subject::matrix(4, &["--font", "small", "--refresh-ms", "0", "--trace", "trace"]);
    let (before, mut file) = (ours.sent(), ours.open("text"));
    for second in 0..3600 {
        file.write_all(format!("12:{:02}:{:02}\n", second / 60, second % 60).as_bytes()).unwrap();
    }
    let (after, luma) = (ours.sent(), python(&["clock", "4"]));
    let cells = [
        traffic(after[0] - before[0], after[1] - before[1]),
        traffic(luma[0], luma[1]),
        String::new(),
    ];
    row("A clock with seconds for an hour, 4 chips", cells);

    let idle = Subject::matrix(4, &["--trace", "trace"]);
    sleep(Duration::from_millis(500));
    let before = idle.sent();
    sleep(Duration::from_secs(3));
    let after = idle.sent();
    row(
        "The default refresh adds, in that hour",
        alone(traffic(1200.0 * (after[0] - before[0]), 1200.0 * (after[1] - before[1]))),
    );
}
