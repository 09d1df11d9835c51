//! What it costs to have the daemon at all: start, memory, wake-ups and the state file.

use std::fs;
use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::frames::{random_pictures, time_writes};
use crate::subject::{Subject, python};
use crate::table::{alone, medians, milliseconds, row};

pub fn run() {
    start();
    memory();
    memory_with_pages();
    memory_with_clocks();
    idle();
    countdown();
    state();
}

fn start() {
    let times = medians(|| {
        [Subject::matrix(4, &["--text", "Hello"]), Subject::luma(4), Subject::empty()]
            .map(|subject| subject.start_time.as_secs_f64())
    });
    row("Start to first frame", times.map(milliseconds));
}

fn memory() {
    let subjects = [Subject::matrix(64, &["--text", "Hello"]), Subject::luma(64), Subject::empty()];
    for subject in [&subjects[0], &subjects[2]] {
        time_writes(&mut subject.open("matrix.pbm"), &random_pictures(64), 10_000);
    }
    row("Memory (private), 64 chips", subjects.each_ref().map(resident));
}

fn memory_with_pages() {
    let settings = ["--set", "transition=left", "--set", "duration_ms=500"];
    let ours = Subject::matrix(4, &[&settings[..], &["--clock", "%H%:%M"]].concat());
    let gif = ours.path("../film.gif");
    python(&["gif", "4", "20", gif.to_str().unwrap()]);
    ours.add_page("weather", "text", "⛅21°".as_bytes());
    ours.add_page("film", "image", &fs::read(gif).unwrap());
    sleep(Duration::from_secs(6));
    row("Memory (private) with a clock, an icon page and a GIF page", alone(resident(&ours)));
}

fn memory_with_clocks() {
    let settings = ["--set", "transition=left", "--set", "duration_ms=500", "--set", "font=auto"];
    let ours = Subject::matrix(4, &[&settings[..], &["--dimming", "7:00=8 22:00=0"]].concat());
    let gif = ours.path("../icon.gif");
    python(&["gif", "1", "20", gif.to_str().unwrap()]);
    ours.add_page("song", "text", b"Bohemian Rhapsody");
    fs::write(ours.path("pages/song/icon"), fs::read(gif).unwrap()).unwrap();
    ours.add_page("tea", "timer", b"25m");
    for (name, zone, locale) in
        [("a", "Europe/Berlin", "de"), ("b", "Asia/Tokyo", "ja"), ("c", "America/New_York", "en")]
    {
        ours.add_page(name, "clock", b"%a %H:%M");
        fs::write(ours.path(&format!("pages/{name}/timezone")), zone).unwrap();
        fs::write(ours.path(&format!("pages/{name}/locale")), locale).unwrap();
    }
    sleep(Duration::from_secs(20));
    row("Memory (private) with an animated icon, a timer and three clocks", alone(resident(&ours)));
}

pub fn resident(subject: &Subject) -> String {
    let [all, private] = ["VmRSS", "RssAnon"].map(|key| subject.status(key)[0] / 1024.0);
    format!("{all:.2} MiB ({private:.2})")
}

/// How often `subject` wakes in a second, over the next ten.
pub fn wake_ups_a_second(subject: &Subject) -> String {
    let wake_ups = || subject.status("voluntary_ctxt_switches").iter().sum::<f64>();
    sleep(Duration::from_millis(500));
    let before = wake_ups();
    sleep(Duration::from_secs(10));
    format!("{:.1}", (wake_ups() - before) / 10.0)
}

fn idle() {
    let ours = Subject::matrix(4, &["--text", "Hello"]);
    row("Wake-ups a second while idle", alone(wake_ups_a_second(&ours)));
}

fn countdown() {
    let ours =
        Subject::matrix(4, &["--timer", "2099-12-25", "--font", "small", "--refresh-ms", "0"]);
    row("Wake-ups a second for a countdown in days, refresh off", alone(wake_ups_a_second(&ours)));
}

/// Each write comes just after a save, which is the worst moment. They are spread over five pages,
/// so that none becomes a stream.
fn state() {
    let ours = Subject::matrix(64, &["--state", "state"]);
    for page in 0..5 {
        fs::create_dir(ours.path(&format!("pages/{page}"))).unwrap();
    }
    let lag = |round| {
        let (message, start) = (format!("round {round}."), Instant::now());
        fs::write(ours.path(&format!("pages/{}/text", round % 5)), &message).unwrap();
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
