//! What pages with a schedule cost, and the file `overview`.

use std::fs::{self, File};
use std::io::{Read, Seek};
use std::thread::{self, sleep};
use std::time::{Duration, Instant, UNIX_EPOCH};

use rustix::event::{PollFd, PollFlags, poll};

use crate::commands::time_echoes;
use crate::footprint::{resident, wake_ups_a_second};
use crate::frames::pin;
use crate::motion::long_message;
use crate::subject::Subject;
use crate::table::{alone, medians, microseconds, row, series};

pub fn run() {
    let ours = [25, 256].map(with_resting_pages);
    row(
        "Wake-ups a second with 256 scheduled pages, refresh off",
        alone(wake_ups_a_second(&ours[1])),
    );
    let times = medians(|| ours.each_ref().map(time_reads));
    row("Reading `overview` with 25 and 256 pages", series(times.map(microseconds)));
    follow_overview(&ours[1]);
    time_echoes(&ours[1].path("text"));
    row("Memory (private) with those 256, and a poller", alone(resident(&ours[1])));
    scroll_step();
    thread::spawn(echo).join().unwrap();
}

fn with_resting_pages(count: usize) -> Subject {
    let ours = Subject::matrix(4, &["--refresh-ms", "0", "--text", "Hello"]);
    // That is three days from now. The first day of 1970 was a Thursday.
    let today = UNIX_EPOCH.elapsed().unwrap().as_secs() / 86_400;
    let day = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"][today as usize % 7];
    for page in 0..count {
        ours.add_page(&format!("p{page}"), "when", format!("{day} 6:{:02}", page % 60).as_bytes());
        fs::write(ours.path(&format!("pages/p{page}/text")), "Wake up").unwrap();
    }
    ours
}

fn time_reads(ours: &Subject) -> f64 {
    let start = Instant::now();
    for _ in 0..100 {
        fs::read(ours.path("overview")).unwrap();
    }
    start.elapsed().as_secs_f64() / 100.0
}

/// Reads `overview` after each change, but at most 60 times a second, until the daemon ends.
fn follow_overview(ours: &Subject) {
    let mut file = File::open(ours.path("overview")).unwrap();
    thread::spawn(move || {
        while file.rewind().is_ok() && file.read_to_end(&mut Vec::new()).is_ok() {
            sleep(Duration::from_millis(15));
            poll(&mut [PollFd::new(&file, PollFlags::PRI)], None).unwrap();
        }
    });
}

/// Two daemons, of which the second has a poller.
fn pair() -> [Subject; 2] {
    let pair = [(); 2].map(|()| Subject::matrix(4, &["--refresh-ms", "0", "--set", "hold_ms=0"]));
    follow_overview(&pair[1]);
    pair
}

fn scroll_step() {
    let pair = pair();
    let step = |ours: &Subject| {
        fs::write(ours.path("text"), long_message()).unwrap();
        sleep(Duration::from_millis(100));
        let share = ours.share_of_a_core(Duration::from_secs(1));
        fs::write(ours.path("text"), "\n").unwrap();
        share * 0.04
    };
    let times = medians(|| pair.each_ref().map(step));
    row("A scroll step, without and with a poller", series(times.map(microseconds)));
}

fn echo() {
    pin(0);
    let pair = pair();
    let times = medians(|| pair.each_ref().map(|ours| time_echoes(&ours.path("text"))));
    row("`echo 1 > text` on one core, without and with a poller", series(times.map(microseconds)));
}
