//! `/events`.

use std::io::{BufRead, BufReader};
use std::net::TcpStream;

use rustix::process::Signal;

use super::{Web, status_of};
use crate::support::*;

struct Watcher(BufReader<TcpStream>);

impl Watcher {
    fn new(web: &Web) -> Self {
        Self::with_query(web, "")
    }

    fn with_query(web: &Web, query: &str) -> Self {
        let mut connection = web.begin(&format!("GET /events{query}"), "");
        assert_eq!(status_of(&mut connection), 200);
        Self(connection)
    }

    fn next_field(&mut self, name: &str) -> String {
        let mut lines = (&mut self.0).lines().map(Result::unwrap);
        lines.find_map(|line| Some(line.strip_prefix(name)?.to_owned())).unwrap()
    }

    /// The data of the next event, which must be of this `kind`. It ends as a file's line does.
    fn next(&mut self, kind: &str) -> String {
        assert_eq!(self.next_field("event: "), kind);
        self.next_field("data: ") + "\n"
    }
}

#[test]
#[ignore = "needs curl"]
fn curl_gets_the_leds_at_once() {
    let daemon = Daemon::start("--text 1");
    let web = Web::serving(&daemon);
    let script = format!(
        "head -n 2 <(exec curl -sN --noproxy '*' -H 'Authorization: Bearer {}' {}); kill $!",
        super::TOKEN,
        web.url("/events")
    );
    assert_eq!(daemon.sh(&script), format!("event: leds\ndata: {}", daemon.read("leds")));
}

#[test]
fn watchers_get_each_change_and_hear_when_the_display_goes_and_comes() {
    for signal in [Signal::TERM, Signal::KILL] {
        let mut daemon = Daemon::start("--text 1");
        let web = Web::serving(&daemon);
        let mut watcher = Watcher::new(&web);
        assert_eq!(watcher.next("leds"), daemon.read("leds"));
        for (file, line) in [("text", "2\n"), ("intensity", "9\n"), ("power", "0\n")] {
            daemon.write(file, line);
            assert_eq!(watcher.next("leds"), daemon.read("leds"));
        }
        daemon.stop(signal);
        watcher.next("away");
        Watcher::new(&web).next("away");
        let next = Daemon::start_in(daemon.scratch.clone(), |command| {
            command.args(["--simulate", "--text", "3"])
        });
        assert_eq!(watcher.next("leds"), next.read("leds"));
    }
}

#[test]
fn a_watcher_that_does_not_read_skips_frames_and_holds_nobody_up() {
    let daemon = Daemon::start("--kind matrix --chips 512 --set align=left");
    let web = Web::serving(&daemon);
    let mut slow = Watcher::new(&web);
    let mut quick = Watcher::new(&web);
    quick.next("leds");
    const FRAMES: usize = 60;
    for frame in 0..FRAMES {
        daemon.write("text", format!("{frame}\n"));
        assert!(quick.next("leds") == daemon.read("leds"));
    }
    let last = daemon.read("leds");
    let seen = 1 + (0..).position(|_| slow.next("leds") == last).unwrap();
    assert!(seen < FRAMES / 2, "it got {seen} frames");
}

#[test]
fn watchers_are_bounded_and_a_place_is_free_once_one_has_gone() {
    let daemon = Daemon::start("");
    let web = Web::serving(&daemon);
    let mut watchers: Vec<_> = (0..64).map(|_| Watcher::new(&web)).collect();
    assert_eq!(status_of(&mut web.begin("GET /events", "")), 503);
    assert_eq!(status_of(&mut web.begin("GET /files/text", "")), 200);
    watchers.pop();
    wait_for("a free place", || status_of(&mut web.begin("GET /events", "")) == 200);
}

#[test]
fn a_watcher_gets_the_files_that_it_names() {
    let mut daemon = Daemon::start("--text 1");
    let web = Web::serving(&daemon);
    let mut only_overview = Watcher::with_query(&web, "?files=overview");
    assert_eq!(only_overview.next("overview"), daemon.read("overview"));
    let mut both = Watcher::with_query(&web, "?files=leds%2Coverview");
    // They may come in either order.
    let first = both.next_field("event: ");
    assert_eq!(both.next_field("data: ") + "\n", daemon.read(&first));
    let second = if first == "leds" { "overview" } else { "leds" };
    assert_eq!(both.next(second), daemon.read(second));

    daemon.write("align", "left\n");
    assert_eq!(both.next("leds"), daemon.read("leds"));
    daemon.sh("mkdir pages/a");
    for watcher in [&mut both, &mut only_overview] {
        assert_eq!(watcher.next("overview"), daemon.read("overview"));
    }
    for query in ["text", "leds,error", "", "../leds"] {
        assert_eq!(status_of(&mut web.begin(&format!("GET /events?files={query}"), "")), 400);
    }
    daemon.stop(Signal::TERM);
    both.next("away");
    only_overview.next("away");
}
