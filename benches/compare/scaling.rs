//! How the cost grows when there is ten times as much.

use std::fs;
use std::thread::sleep;
use std::time::{Duration, Instant};

use crate::frames::time_writes;
use crate::subject::{Subject, python};
use crate::table::{medians, microseconds, milliseconds, row, series};

pub fn run() {
    row("A message of 1 and 10 KiB", series([1, 10].map(message).map(microseconds)));
    row(
        "Share of a core for 10, 100 and 1000 scrolling zones",
        series([10, 100, 1000].map(zones).map(percent)),
    );
    row(
        "Share of a core for 25 and 250 pages in rotation",
        series([25, 250].map(pages).map(percent)),
    );
    let gifs = [100, 1000].map(gif);
    row("Loading a GIF of 100 and 1000 frames", series(gifs.map(|[load, _]| milliseconds(load))));
    row("Share of a core for playing each", series(gifs.map(|[_, share]| percent(share))));
}

fn percent(share: f64) -> String {
    format!("{:.2}%", 100.0 * share)
}

fn busy(subject: &Subject) -> f64 {
    // Text rests for a second before it scrolls.
    sleep(Duration::from_millis(1100));
    subject.share_of_a_core(Duration::from_secs(4))
}

fn message(kibibytes: usize) -> f64 {
    let ours = Subject::matrix(4, &[]);
    let line =
        |words: &str| words.bytes().cycle().take(1024 * kibibytes - 1).chain([b'\n']).collect();
    let lines = ["The quick brown fox jumps. ", "Over the lazy dog it goes. "].map(line);
    let mut file = ours.open("text");
    medians(|| [time_writes(&mut file, &lines, 100)])[0]
}

/// Each zone is one chip, and gets its text at another moment.
fn zones(count: usize) -> f64 {
    let zone = |number| format!("[[zone]]\nname = 'z{number}'\nx = {}\nwidth = 8\n", 8 * number);
    let configuration = tempfile::NamedTempFile::new().unwrap();
    fs::write(&configuration, String::from_iter((0..count).map(zone))).unwrap();
    let ours = Subject::matrix(count, &["--config", configuration.path().to_str().unwrap()]);
    for number in 0..count {
        let line = format!("This is zone {number}, with a long way to go");
        fs::write(ours.path(&format!("zones/z{number}/text")), line).unwrap();
    }
    busy(&ours)
}

fn pages(count: usize) -> f64 {
    let settings = ["transition=left", "transition_ms=100", "duration_ms=200"];
    let ours = Subject::matrix(4, &settings.map(|setting| ["--set", setting]).concat());
    for number in 0..count {
        ours.add_page(&format!("p{number}"), "text", number.to_string().as_bytes());
    }
    busy(&ours)
}

/// The time to load it, and the share of a core to play it.
fn gif(frames: usize) -> [f64; 2] {
    let ours = Subject::matrix(4, &[]);
    let path = ours.path("../film.gif");
    python(&["gif", "4", &frames.to_string(), path.to_str().unwrap()]);
    let file = fs::read(path).unwrap();
    let [load] = medians(|| {
        let start = Instant::now();
        fs::write(ours.path("image"), &file).unwrap();
        [start.elapsed().as_secs_f64()]
    });
    [load, busy(&ours)]
}
