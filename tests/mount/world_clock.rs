//! The settings `timezone` and `locale`. src/clock/tests.rs compares many more of them with `date`.

use std::fs;
use std::rc::Rc;

use rustix::process::Signal;
use tempfile::TempDir;

use crate::state::start;
use crate::support::*;

/// A matrix on which a whole date fits.
const WIDE: &str = "--kind matrix --chips 24";

/// A wide matrix in UTC, whose time begins at 17:05 on Monday, 2 March 2026.
fn on_a_monday_in_march() -> Daemon {
    let library = faketime_library();
    Daemon::start_in(scratch(&[]), |command| {
        command.arg("--simulate").args(WIDE.split(' '));
        command.env("TZ", "UTC0").env("LD_PRELOAD", library);
        command.env("FAKETIME", "@2026-03-02 17:05:00").env("FAKETIME_DONT_FAKE_MONOTONIC", "1")
    })
}

#[test]
#[ignore = "needs libfaketime and tzdata"]
fn a_running_clock_follows_both_settings_at_once() {
    let daemon = on_a_monday_in_march();
    let plain = Daemon::start(WIDE);
    daemon.write("clock", "%a %-d %B %Hh %x\n");
    for (file, value, expected) in [
        ("locale", "C", "Mon 2 March 17h 03/02/26"),
        ("locale", "de", "Mo 2 März 17h 02.03.2026"),
        ("locale", "ru", "Пн 2 марта 17h 02.03.2026"),
        ("timezone", "Asia/Tokyo", "Вт 3 марта 02h 03.03.2026"),
        ("locale", "el", "Τρι 3 Μαρτίου 02h 03/03/2026"),
        ("timezone", "-08:00", "Δευ 2 Μαρτίου 09h 02/03/2026"),
        ("locale", "default", "Mon 2 March 09h 03/02/26"),
        ("timezone", "system", "Mon 2 March 17h 03/02/26"),
    ] {
        daemon.write(file, format!("{value}\n"));
        assert_eq!(daemon.read("preview"), plain.showing(expected), "{expected}");
    }
}

#[test]
#[ignore = "needs tzdata"]
fn names_are_taken_in_any_case_and_read_back_in_their_own() {
    let daemon = Daemon::start("");
    assert_eq!(daemon.sh("cat timezone locale"), "system\nC\n");
    for (file, written, read) in [
        ("timezone", "asia/TOKYO\r\n", "Asia/Tokyo\n"),
        ("timezone", "america/new york", "America/New_York\n"),
        ("timezone", "utc+5:30\n", "+05:30\n"),
        ("locale", "\u{feff}PT-br\r\n", "pt_BR\n"),
        ("locale", "de_de.utf-8", "de_DE\n"),
        ("locale", "SV\n", "sv_SE\n"),
        ("locale", "posix\n", "C\n"),
    ] {
        daemon.write(file, written);
        assert_eq!(daemon.read(file), read);
    }
}

#[test]
#[ignore = "needs tzdata"]
fn a_refusal_names_the_forms_that_work_and_changes_nothing() {
    let daemon = Daemon::start("--set timezone=+02:00 --set locale=fr --clock %z");
    for (file, value, example) in [
        ("timezone", "Mars/Olympus", "Asia/Tokyo"),
        ("timezone", "Europe", "Asia/Tokyo"),
        ("timezone", "+25:00", "+05:30"),
        ("locale", "German", "such as de"),
        ("locale", "de_XX", "pt_BR"),
    ] {
        assert_eq!(daemon.try_write(file, format!("{value}\n")), Err(libc::EINVAL), "{value}");
        assert_contains(&daemon.read("error"), &[file, value, example]);

        let refused = run(&["--simulate", "--check", "--set", &format!("{file}={value}")]);
        assert!(!refused.status.success());
        assert_contains(&stderr(&refused), &[file, value, example]);
    }
    assert_eq!(daemon.sh("cat timezone locale"), "+02:00\nfr_FR\n");
    assert!(daemon.sent().is_empty());
}

#[test]
#[ignore = "needs tzdata"]
fn a_configured_page_has_its_own_or_those_of_its_display() {
    let daemon = Daemon::configured(
        r#"
        timezone = "europe/berlin"
        locale = "DE"

        [[page]]
        name = "home"

        [[page]]
        name = "tokyo"
        clock = "%z"
        timezone = "Asia/Tokyo"
        locale = "ja"
        "#,
    );
    assert_eq!(daemon.sh("cat pages/home/{timezone,locale}"), "Europe/Berlin\nde_DE\n");
    assert_eq!(daemon.sh("cat pages/tokyo/{timezone,locale}"), "Asia/Tokyo\nja_JP\n");
    daemon.wait_to_look_like("--text +0900");
    daemon.sh("echo en > locale; echo default > locale");
    assert_eq!(daemon.read("locale"), "de_DE\n");
}

#[test]
fn both_are_kept_across_a_restart() {
    let scratch = scratch(&[]);
    let mut first = start(&scratch, "");
    first.sh("echo sr_RS@latin > locale; echo +05:45 > timezone; echo %z > clock
              mkdir pages/a; echo pt-BR > pages/a/locale; echo utc > pages/a/timezone");
    first.stop(Signal::TERM);

    let second = start(&scratch, "");
    let settings = second.sh("cat {.,pages/a}/{locale,timezone}");
    assert_eq!(settings, "sr_RS@latin\n+05:45\npt_BR\nUTC\n");
    second.wait_to_look_like("--text +0545");
}

/// A daemon with a state, whose time zones are in the directory `zones` of `scratch`.
fn start_with_own_zones(scratch: &Rc<TempDir>) -> Daemon {
    Daemon::start_in(scratch.clone(), |command| {
        command.args(["--simulate", "--state", "state"]);
        command.env("TZ", "UTC0").env("TZDIR", scratch.path().join("zones"))
    })
}

#[test]
#[ignore = "needs tzdata"]
fn a_zone_that_has_vanished_costs_a_warning_and_nothing_else() {
    let scratch = scratch(&[]);
    let zones = scratch.path().join("zones");
    fs::create_dir(&zones).unwrap();
    fs::copy("/usr/share/zoneinfo/Asia/Tokyo", zones.join("Atlantis")).unwrap();
    fs::copy("/usr/share/zoneinfo/Asia/Kolkata", zones.join("Lemuria")).unwrap();
    let mut first = start_with_own_zones(&scratch);
    first.sh("echo atlantis > timezone; echo de > locale; echo %z > clock; echo 9 > intensity
              mkdir pages/a; echo lemuria > pages/a/timezone; echo 77 > pages/a/hold_ms");
    first.wait_to_look_like("--text +0900");
    first.stop(Signal::TERM);

    fs::remove_file(zones.join("Atlantis")).unwrap();
    let mut second = start_with_own_zones(&scratch);
    assert_contains(&second.log(), &["warning", "timezone", "Atlantis"]);
    assert_eq!(second.log().matches("warning").count(), 1, "{}", second.log());
    let the_rest = "cat locale clock intensity pages/a/hold_ms";
    assert_eq!(second.sh(the_rest), "de_DE\n%z\n9\n77\n");
    assert_eq!(second.sh("cat timezone pages/a/timezone"), "system\nLemuria\n");
    second.wait_to_look_like("--text +0000");
    second.stop(Signal::TERM);

    fs::remove_dir_all(zones).unwrap();
    let third = start_with_own_zones(&scratch);
    assert_contains(&third.log(), &["warning", "Lemuria", "install tzdata"]);
    assert_eq!(third.sh(the_rest), "de_DE\n%z\n9\n77\n");
}

#[test]
fn the_old_names_that_browsers_give_work_where_the_database_lacks_them() {
    let scratch = scratch(&[]);
    for name in ["Asia/Kolkata", "Europe/Kyiv", "America/Argentina/Buenos_Aires"] {
        let copy = scratch.path().join("zones").join(name);
        std::fs::create_dir_all(copy.parent().unwrap()).unwrap();
        std::fs::copy(format!("/usr/share/zoneinfo/{name}"), copy).unwrap();
    }
    let daemon = Daemon::start_in(scratch.clone(), |command| {
        command.arg("--simulate").env("TZDIR", scratch.path().join("zones"))
    });
    let script = "for zone in Asia/Calcutta europe/kiev America/Buenos_Aires; do echo $zone > timezone; cat timezone; done";
    assert_eq!(daemon.sh(script), "Asia/Kolkata\nEurope/Kyiv\nAmerica/Argentina/Buenos_Aires\n");
}
