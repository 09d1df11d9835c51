//! `timer` and `dimming`, on the system's time. src/fs/tests has them on a clock that it controls.

use std::time::{Instant, SystemTime};

use rustix::process::Signal;

use crate::polling::Watcher;
use crate::state::{after_a_crash, saved, start};
use crate::support::*;

fn seconds(daemon: &Daemon, file: &str) -> u64 {
    daemon.read(file).trim().parse().unwrap()
}

#[test]
fn a_length_is_taken_however_it_was_typed_or_saved() {
    let daemon = Daemon::start("--digits 4");
    let utf16: Vec<u8> =
        "\u{feff}25m\r\npause\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in
        [&b"25 min\npause\n"[..], b"\xef\xbb\xbf0H25\r\nPause\r\n", b" 25:00 \rpause\r", &utf16]
    {
        daemon.write("timer", "\n");
        daemon.write("timer", bytes);
        // 25.00 in the shapes of the datasheet's Code B.
        assert_eq!(daemon.chips().digits(0)[4..], [0x6D, 0xDB, 0x7E, 0x7E]);
        assert_eq!(daemon.read("timer"), "1500\n");
    }
    daemon.sent();
    for (line, words) in [("03/04/2027", "ambiguous"), ("soon", "such as 90, 25m, 1h30m or 25:00")]
    {
        for writer in ["echo", "printf"] {
            assert!(!daemon.run("sh", &format!("{writer} {line} > timer")).status.success());
            assert_contains(&daemon.read("error"), &["timer: ", line, words]);
        }
    }
    assert_eq!((daemon.sent(), daemon.read("timer")), (vec![], "1500\n".to_owned()));
    assert_eq!(Daemon::start("--kind bargraph").try_write("timer", "5\n"), Err(libc::EINVAL));
}

#[test]
fn a_moment_is_as_far_away_as_date_says() {
    let daemon = Daemon::start("--set timezone=+09:00");
    let moment: u64 = daemon.sh("TZ=JST-9 date -d '2099-12-31 23:59' +%s").trim().parse().unwrap();
    let now = || SystemTime::UNIX_EPOCH.elapsed().unwrap().as_secs();
    daemon.write("timer", "2099-12-31 23:59\n");
    let before = now();
    let left = seconds(&daemon, "timer");
    assert!((moment - now()..=moment - before + 1).contains(&left));
}

#[test]
fn poll_wakes_at_zero_and_when_the_timer_is_taken_away() {
    let daemon = Daemon::start("--text 1 --set duration_ms=0");
    daemon.sh("mkdir pages/tea; echo 1d > pages/tea/timer");
    let mut timer = Watcher::new(&daemon, "pages/tea/timer");
    assert_eq!(timer.woken_by(|| daemon.write("pages/tea/timer", "0.2\n")), "0\n");
    daemon.sh("echo 1d > pages/tea/timer; echo pause > pages/tea/timer");
    assert_eq!(timer.woken_by(|| daemon.write("pages/tea/text", "2\n")), "\n");
    daemon.write("pages/tea/timer", "1d\n");
    assert_eq!(timer.woken_by(|| daemon.write("pages/tea/timer", "\n")), "\n");
}

#[test]
fn timers_go_on_through_a_stop_and_a_crash() {
    let configuration = "timer = 2099-01-01\n[[page]]\nname = 'a'\ntimer = '1h'";
    let scratch = scratch(&[("config", configuration)]);
    let began = Instant::now();
    let mut first = start(&scratch, "--config config");
    first.sh("mkdir pages/{up,paused}; echo up > pages/up/timer; printf '90\\npause\\n' | cat > pages/paused/timer");
    wait_for("a second to pass", || seconds(&first, "pages/up/timer") >= 1);
    wait_for("the state file", || saved(&first).contains("paused_ms"));
    let left = seconds(&first, "pages/a/timer");
    assert!(left < 3600);

    let crashed = after_a_crash(&first, &format!("--config {}/config", scratch.path().display()));
    first.stop(Signal::TERM);
    for daemon in [crashed, start(&scratch, "--config config")] {
        let times =
            ["a", "up", "paused"].map(|page| seconds(&daemon, &format!("pages/{page}/timer")));
        let passed = began.elapsed().as_secs();
        assert!((3600 - passed..=left).contains(&times[0]), "{times:?}");
        assert!((1..=passed).contains(&times[1]), "{times:?}");
        assert_eq!(times[2], 90);
        assert!(seconds(&daemon, "timer") > 1_000_000_000);
    }
}

#[test]
fn dimming_acts_at_the_start_and_what_was_written_is_kept_until_the_configuration_changes() {
    let scratch = scratch(&[("config", "chips = 2\ndimming = ['0:00=9']")]);
    let mut daemon = start(&scratch, "--config config");
    assert!(daemon.trace().contains(&vec![0x0A09, 0x0A09]));
    daemon.write("dimming", "12:00=off\n");
    assert_eq!(daemon.sent(), [[0x0C00, 0x0C00]]);
    daemon.stop(Signal::TERM);

    let mut daemon = start(&scratch, "--config config");
    assert_eq!(daemon.sh("cat dimming power"), "12:00=off\n0\n");
    daemon.stop(Signal::TERM);
    let daemon = start(&scratch, "--config config --dimming 6am=2");
    assert_eq!(daemon.sh("cat dimming power intensity"), "06:00=2\n1\n2\n");
}
