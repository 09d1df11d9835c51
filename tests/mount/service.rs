//! What systemd hears from the daemon. tests/vm has the real systemd.

use std::fs;
use std::io::Write;
use std::os::fd::OwnedFd;
use std::os::unix::fs::MetadataExt;
use std::os::unix::net::{UnixDatagram, UnixStream};
use std::process::Command;
use std::time::Duration;

use crate::support::*;

#[test]
fn it_is_ready_once_initialised_and_feeds_the_watchdog_unless_the_bus_hangs() {
    let (spidev, scratch) = (FakeSpidev::new(), tempfile::tempdir().unwrap());
    let path = scratch.path().join("notify");
    let socket = UnixDatagram::bind(&path).unwrap();
    let hear = |milliseconds| {
        let mut buffer = [0; 64];
        socket.set_read_timeout(Some(Duration::from_millis(milliseconds))).unwrap();
        socket
            .recv(&mut buffer)
            .ok()
            .map(|length| String::from_utf8_lossy(&buffer[..length]).trim().to_owned())
    };
    spidev.set("hang", true);
    let daemon = std::thread::scope(|scope| {
        scope.spawn(|| {
            let early = hear(300);
            spidev.set("hang", false);
            assert_eq!(early, None, "the chips are not initialised yet");
        });
        Daemon::start_in(scratch.into(), |command| {
            spidev
                .attach(command)
                .args(["--refresh-ms", "10"])
                .env("NOTIFY_SOCKET", &path)
                .env("WATCHDOG_USEC", "60000")
        })
    });
    assert_eq!([(); 3].map(|()| hear(30_000).unwrap()), ["READY=1", "WATCHDOG=1", "WATCHDOG=1"]);

    spidev.set("hang", true);
    wait_for("the watchdog to go hungry", || hear(300).is_none());
    spidev.set("hang", false);
    assert_eq!(hear(30_000).unwrap(), "WATCHDOG=1");
    assert_contains(&daemon.read("status"), &["bus=ok"]);
}

#[test]
fn log_lines_carry_priorities_for_the_journal_only() {
    let log = tempfile::NamedTempFile::new().unwrap();
    let metadata = log.as_file().metadata().unwrap();
    for (stream, start) in [
        (format!("{}:{}", metadata.dev(), metadata.ino()), "<3>cannot"),
        ("1:2".into(), "max7219fs: error: cannot"),
    ] {
        let mut command = Command::new(BINARY);
        output(
            command
                .args(["--config", "a\n<0>\x1bb"])
                .env("JOURNAL_STREAM", stream)
                .stderr(fs::File::create(&log).unwrap()),
        );
        let line = fs::read_to_string(&log).unwrap();
        assert!(line.starts_with(start) && line.contains(r"a\n<0>\u{1b}b"), "{line}");
    }
}

#[test]
fn probe_fails_only_for_a_bus_that_is_not_there() {
    for (bus, status) in [
        ("--device=/nowhere/spidev", 1),
        ("--gpio=/nowhere/gpiochip0:1,b,c", 1),
        ("--device=/dev/null", 0),
        ("--simulate", 0),
    ] {
        assert_eq!(run(&["--probe", bus]).status.code(), Some(status), "{bus}");
    }
}

#[test]
fn the_template_differs_from_the_unit_only_in_its_paths() {
    let settings = |unit: &str| {
        let lines = unit.lines().filter(|line| !line.starts_with('#'));
        Vec::from_iter(lines.map(|line| line.replace("-%i", "").replace("%i", "config")))
    };
    assert_eq!(
        settings(include_str!("../../systemd/max7219fs@.service")),
        settings(include_str!("../../systemd/max7219fs.service"))
    );
}

#[test]
fn a_log_that_nobody_reads_holds_up_no_writer() {
    let (scratch, (_unread, log)) = (tempfile::tempdir().unwrap(), UnixStream::pair().unwrap());
    log.set_nonblocking(true).unwrap();
    while (&log).write(&[0; 512]).is_ok() {}
    log.set_nonblocking(false).unwrap();
    // The shell says "ready" in the daemon's stead, and then becomes the daemon.
    let script = format!(
        "(until [ -e mnt/text ]; do sleep 0.01; done; echo ready >&2) & exec {BINARY} \"$@\" --simulate 2>&1"
    );
    let mut daemon =
        Daemon::launch(scratch.into(), Command::new("sh").args(["-c", &script, "sh"]), |command| {
            command.stdout(OwnedFd::from(log))
        });
    let mut writer =
        Job::start(daemon.command("sh -c").arg(
            "for i in $(seq 200); do echo 99 > intensity; done 2> /dev/null; echo 9 > intensity",
        ));
    wait_for("the writer", || writer.has_ended());
    assert_eq!(daemon.sent(), [[0x0A09]]);
    assert_eq!(daemon.stop(rustix::process::Signal::TERM).code(), Some(0));
}
