//! max7219fs-web on loopback: how soon a request shows, and what watchers and uploads cost.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::net::TcpStream;
use std::thread::{self, sleep};
use std::time::{Duration, Instant};

use crate::crowd::{lateness, percentiles, scrolling};
use crate::footprint::{resident, wake_ups_a_second};
use crate::subject::Subject;
use crate::table::{alone, row};

type Connection = BufReader<TcpStream>;

struct Web {
    subject: Subject,
    token: String,
}

pub fn run() {
    latency();
    watchers();
    footprint();
}

impl Web {
    fn serving(display: &Subject) -> Self {
        let subject = Subject::web(display);
        let token = fs::read_to_string(subject.path("../token")).unwrap().trim().to_owned();
        Self { subject, token }
    }

    /// Sends a request on a new connection, as curl does.
    fn send(&self, request: &str, body: &[u8]) -> Connection {
        let address = self.subject.ready_line.split_whitespace().last().unwrap();
        let mut stream = TcpStream::connect(address).unwrap();
        let head = format!(
            "{request} HTTP/1.1\r\nHost: bench\r\nAuthorization: Bearer {}\r\nContent-Length: {}\r\n\r\n",
            self.token,
            body.len()
        );
        stream.write_all(&[head.as_bytes(), body].concat()).unwrap();
        BufReader::new(stream)
    }

    /// The reply comes once the chips have what was written.
    fn put(&self, file: &str, body: &[u8]) {
        let mut status = String::new();
        self.send(&format!("PUT /files/{file}"), body).read_line(&mut status).unwrap();
        assert!(status.contains(" 204 "), "{status}");
    }
}

/// Reads up to the next frame. False if the stream has ended.
fn next_frame(watcher: &mut Connection) -> bool {
    watcher.lines().map_while(Result::ok).any(|line| line.starts_with("data: "))
}

fn latency() {
    let display = Subject::on_a_wire("--chips 4", 0);
    let web = Web::serving(&display);
    let mut watcher = web.send("GET /events", b"");
    next_frame(&mut watcher);
    let mut to_the_chips = Vec::new();
    let mut to_the_watcher = Vec::new();
    for round in 0..200 {
        // Requests from people are far apart, so the processors have gone to sleep.
        sleep(Duration::from_millis(30));
        let start = Instant::now();
        web.put("text", round.to_string().as_bytes());
        to_the_chips.push(start.elapsed().as_secs_f64());
        next_frame(&mut watcher);
        to_the_watcher.push(start.elapsed().as_secs_f64());
    }
    for (goal, times) in [("the chips", to_the_chips), ("a watcher", to_the_watcher)] {
        row(&format!("From a PUT to {goal}: median, 90%, 99%"), percentiles(times, [50, 90, 99]));
    }
}

fn watchers() {
    let display = scrolling(0);
    row("Lateness of a scroll step, no watchers: 99%, worst", lateness(&display, 15));
    let web = Web::serving(&display);
    let _never_reading: Vec<_> = (0..10).map(|_| web.send("GET /events", b"")).collect();
    for _ in 0..40 {
        let mut watcher = web.send("GET /events", b"");
        thread::spawn(move || while next_frame(&mut watcher) {});
    }
    row("The same with 50 watchers, 10 of which never read", lateness(&display, 15));
    row("Memory (private) of max7219fs-web with those", alone(resident(&web.subject)));
}

fn footprint() {
    let display = scrolling(0);
    let web = Web::serving(&display);
    let mut picture = b"P5 4000 4000 255\n".to_vec();
    picture.resize(picture.len() + 4000 * 4000, 0);
    next_frame(&mut web.send("GET /events", b""));
    display.add_page("photo", "duration_ms", b"1");
    thread::scope(|scope| {
        for _ in 0..8 {
            scope.spawn(|| web.put("pages/photo/image", &picture));
        }
    });
    row("The same after eight uploads of 16 MB at once", alone(resident(&web.subject)));
    // Its idle threads end after ten seconds.
    sleep(Duration::from_secs(11));
    row(
        "Its wake-ups a second while text scrolls and nobody watches",
        alone(wake_ups_a_second(&web.subject)),
    );
}
