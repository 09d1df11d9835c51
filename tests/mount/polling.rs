//! `preview`, `status`, `error` and `overview` wake `poll` when they change, and only then.

use std::fs::File;
use std::io::Seek;

use rustix::buffer::spare_capacity;
use rustix::event::epoll::{self, CreateFlags, EventData, EventFlags};
use rustix::event::{PollFd, PollFlags, Timespec, poll};

use crate::support::*;

pub struct Watcher(File);

impl Watcher {
    pub fn new(daemon: &Daemon, file: &str) -> Self {
        let mut watcher = Self(File::open(daemon.path(file)).unwrap());
        watcher.reread();
        watcher
    }

    fn reread(&mut self) -> String {
        self.0.rewind().unwrap();
        std::io::read_to_string(&self.0).unwrap()
    }

    fn events(&self) -> PollFlags {
        let mut files = [PollFd::new(&self.0, PollFlags::IN | PollFlags::PRI)];
        poll(&mut files, Some(&Timespec::default())).unwrap();
        files[0].revents()
    }

    /// What the file reads once `cause` has woken a waiting poller.
    pub fn woken_by(&mut self, cause: impl FnOnce()) -> String {
        assert_eq!(self.events(), PollFlags::empty());
        // The wait begins when the file is added, so it has begun before the cause. Unlike `poll`,
        // epoll looks at the file again only if the daemon wakes it.
        let waiter = epoll::create(CreateFlags::CLOEXEC).unwrap();
        let wanted = EventFlags::IN | EventFlags::PRI;
        epoll::add(&waiter, &self.0, EventData::new_u64(0), wanted).unwrap();
        cause();
        let mut events = Vec::with_capacity(1);
        wait_for("the wake-up", || {
            epoll::wait(&waiter, spare_capacity(&mut events), Some(&Timespec::default())) == Ok(1)
        });
        let flags = events[0].flags;
        assert_eq!(flags, wanted);
        self.reread()
    }
}

#[test]
fn preview_wakes_for_writes_and_for_its_own_movement() {
    let daemon = Daemon::start("--digits 1 --refresh-ms 5");
    let mut preview = Watcher::new(&daemon, "preview");
    daemon.sh("echo 9 > intensity; echo > text");
    assert_eq!(
        preview.woken_by(|| daemon.write("text", "1\n")),
        drawing(&["    ", "  | ", "  | "])
    );
    preview.woken_by(|| daemon.write("blink_ms", "20"));
}

#[test]
fn error_wakes_for_each_refusal() {
    let daemon = Daemon::start("");
    let mut error = Watcher::new(&daemon, "error");
    for _ in 0..2 {
        daemon.write("text", "fine\n");
        assert_contains(
            &error.woken_by(|| assert!(daemon.try_write("power", "2").is_err())),
            &["power: "],
        );
    }
}

#[test]
fn status_wakes_when_the_bus_goes_and_when_it_is_back() {
    let spidev = FakeSpidev::new();
    let daemon = spidev.daemon("--refresh-ms 5");
    let mut status = Watcher::new(&daemon, "status");
    daemon.write("text", "1\n");
    assert_contains(&status.woken_by(|| spidev.set("gone", true)), &["bus=error\n"]);
    assert_contains(&status.woken_by(|| spidev.set("gone", false)), &["bus=ok\nbus_faults=1\n"]);
}

#[test]
fn page_and_pending_wake_for_their_own_area() {
    let daemon = Daemon::configured(crate::zones::METER_AND_TICKER);
    let [mut page, mut pending] =
        ["page", "pending"].map(|file| Watcher::new(&daemon, &format!("zones/amps/{file}")));
    daemon.sh("mkdir zones/{volts,amps}/pages/a; echo 1 | tee zones/volts/{queue,pages/a/text}");
    assert_eq!(page.woken_by(|| daemon.write("zones/amps/pages/a/text", "1\n")), "a\n");
    assert_eq!(page.woken_by(|| daemon.write("zones/amps/pages/a/timeout_ms", "20")), ".\n");
    daemon.write("zones/amps/hold_ms", "3600000");
    assert_eq!(pending.woken_by(|| daemon.write("zones/amps/queue", "1\n")), "1\n");
    assert_eq!(pending.woken_by(|| daemon.write("zones/amps/hold_ms", "20")), "0\n");
}

#[test]
fn leds_describes_every_kind_of_panel_and_wakes_for_the_intensity_too() {
    let daemon = Daemon::configured(
        "[[panel]]\nname = 'sign'\nkind = 'matrix'\n[[panel]]\nname = 'meter'\ndigits = 2
         [[panel]]\nname = 'level'\nkind = 'bargraph'",
    );
    let mut leds = Watcher::new(&daemon, "leds");
    daemon.sh(
        "echo P1 2 2 10 01 > matrix.pbm; echo 1.7 > panels/meter/text; echo 25 > panels/level/bar",
    );
    let dark = r#","00000000""#.repeat(6);
    let panels = [
        format!(r#"{{"name":"sign","kind":"matrix","width":8,"height":8,"rows":["10000000","01000000"{dark}]}}"#),
        // By the datasheet, a 1 is the segments B and C, and a 7 is A, B and C.
        r#"{"name":"meter","kind":"7seg","width":2,"height":8,"rows":["10","01","11","11","00","00","00","00"],"segments":["dp","a","b","c","d","e","f","g"]}"#.to_owned(),
        format!(r#"{{"name":"level","kind":"bargraph","width":64,"height":1,"rows":["{:0<64}"]}}"#, "1".repeat(16)),
    ];
    let line = |intensity: u8| {
        format!("{{\"intensity\":{intensity},\"panels\":[{}]}}\n", panels.join(","))
    };
    assert_eq!(leds.reread(), line(4));
    assert_eq!(leds.woken_by(|| daemon.write("intensity", "9")), line(9));
    assert!(!leds.woken_by(|| daemon.write("power", "0")).contains("1\""));
}

#[test]
fn overview_wakes_for_what_is_on_the_display_and_not_for_its_frames() {
    let daemon = Daemon::start("--text 123456789 --set scroll_step_ms=1");
    let mut overview = Watcher::new(&daemon, "overview");
    let latches = daemon.trace().len();
    wait_for("some steps", || daemon.trace().len() > latches + 50);
    assert_contains(&overview.woken_by(|| drop(daemon.sh("mkdir pages/a"))), &[r#""name":"a""#]);
    daemon.sh("echo high > pages/a/priority; echo 1 > pages/a/text; echo skip 1h > pages/a/when");
    assert_contains(&overview.reread(), &["resting"]);
    daemon.write("pages/a/when", "skip 2s\n");
    if overview.reread().contains("resting") {
        wait_for("the end of the snooze", || !overview.events().is_empty());
    }
    assert_contains(&overview.reread(), &["outranked"]);
}
