//! `clock`, on the system's time. tests/vm steps that time and changes the system's zone.

use std::collections::HashSet;
use std::fs;

use crate::support::*;

fn in_zone(zone: &str, format: &str) -> Daemon {
    Daemon::start_in(tempfile::tempdir().unwrap().into(), |command| {
        command.args(["--simulate", "--clock", format]).env("TZ", zone)
    })
}

/// Waits until `clock` shows what `date` prints.
fn wait_for_date(clock: &Daemon, date: &str) -> String {
    let (plain, mut time) = (Daemon::start(""), String::new());
    wait_for(date, || {
        time = plain.sh(&format!("{date} | tee text"));
        plain.chips().digits(0) == clock.chips().digits(0)
    });
    time
}

#[test]
fn it_ticks_with_date_in_the_zone_of_tz() {
    for zone in ["", "NPT-5:45", ":EST5EDT"] {
        let (daemon, mut times) = (in_zone(zone, "%T"), HashSet::new());
        while times.len() < 2 {
            times.insert(wait_for_date(
                &daemon,
                &format!("TZ={} date +%T", zone.trim_start_matches(':')),
            ));
        }
        assert_eq!(daemon.read("clock"), "%T\n");
    }
}

#[test]
#[ignore = "needs tzdata"]
fn it_follows_a_zone_file_that_is_replaced() {
    let directory = tempfile::tempdir().unwrap();
    let link = directory.path().join("localtime");
    std::os::unix::fs::symlink("/usr/share/zoneinfo/Asia/Tokyo", &link).unwrap();
    // This format would not tick before midnight.
    let daemon = in_zone(&format!(":{}", link.display()), "%z");
    daemon.wait_to_look_like("--text +0900");
    daemon.sh(&format!("ln -sf /usr/share/zoneinfo/Asia/Kolkata {}", link.display()));
    daemon.wait_to_look_like("--text +0530");
    fs::remove_file(&link).unwrap();
    fs::copy("/usr/share/zoneinfo/Asia/Kathmandu", &link).unwrap();
    daemon.wait_to_look_like("--text +0545");
    in_zone("Asia/Tokyo", "%z").wait_to_look_like("--text +0900");
}

#[test]
#[ignore = "needs tzdata"]
fn it_shows_utc_while_the_zone_file_or_what_that_links_to_is_moved_away() {
    let directory = tempfile::tempdir().unwrap();
    let path = |name: &str| directory.path().join(name);
    fs::create_dir(path("zones")).unwrap();
    fs::copy("/usr/share/zoneinfo/Asia/Tokyo", path("zones/Tokyo")).unwrap();
    std::os::unix::fs::symlink("Tokyo", path("zones/Japan")).unwrap();
    std::os::unix::fs::symlink("zones/Japan", path("localtime")).unwrap();
    let daemon = in_zone(&format!(":{}", path("localtime").display()), "%z");
    for name in ["localtime", "zones/Japan", "zones/Tokyo"] {
        daemon.wait_to_look_like("--text +0900");
        fs::rename(path(name), path("away")).unwrap();
        daemon.wait_to_look_like("--text +0000");
        fs::rename(path("away"), path(name)).unwrap();
    }
    daemon.wait_to_look_like("--text +0900");
    fs::rename(path("zones"), path("away")).unwrap();
    daemon.wait_to_look_like("--text +0000");
}

#[test]
fn an_unknown_zone_is_utc_with_a_warning() {
    let daemon = in_zone("Mars/Olympus", "%z");
    daemon.wait_to_look_like("--text +0000");
    assert_contains(&daemon.log(), &["warning", "Mars/Olympus"]);
}

#[test]
fn a_blinking_colon_sends_one_latch_and_moves_no_digit() {
    let daemon = Daemon::start("--clock 12%:34");
    wait_for("three blinks", || daemon.trace().len() >= 14 + 3);
    assert_eq!(HashSet::from_iter(daemon.trace()[14..].concat()), HashSet::from([0x036D, 0x03ED]));
}

#[test]
fn a_bad_format_is_named_and_changes_nothing() {
    let daemon = Daemon::start("--text 42");
    for script in ["echo '%H:%K' > clock", "printf %s '%H:%K' > clock"] {
        assert!(!daemon.run("bash", script).status.success());
        assert_contains(&daemon.read("error"), &["clock: ", "\"%K\""]);
    }
    assert_eq!((daemon.sent(), daemon.sh("cat text clock")), (vec![], "42\n\n".to_owned()));
    assert_eq!(Daemon::start("--kind bargraph").try_write("clock", "%H\n"), Err(libc::EINVAL));
}
