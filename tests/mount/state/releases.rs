//! What each release has saved opens whole.
//!
//! Each folder of `releases` is from the program of that version, and must never be edited. The
//! program ran with `config`, and bash ran `writes` in its mount. It then saved `state`. `files` has
//! what its changed files said, and `wire` what it had left in each register.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::rc::Rc;
use std::time::{SystemTime, UNIX_EPOCH};

use rustix::process::Signal;
use tempfile::TempDir;

use super::start;
use crate::support::*;

fn folder_of(version: &str) -> Rc<TempDir> {
    let releases = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/mount/state/releases");
    let scratch = scratch(&[]);
    let source = releases.join(version).join(".");
    stdout(&output(Command::new("cp").arg("-r").arg(source).arg(scratch.path())));
    scratch
}

/// A daemon on the state of `version`, and one on what this version has made of that.
fn both_starts(version: &str) -> [Daemon; 2] {
    let saved_again = folder_of(version);
    start(&saved_again, "--config config").stop(Signal::TERM);
    [folder_of(version), saved_again].map(|scratch| start(&scratch, "--config config"))
}

#[test]
fn the_files_and_the_registers_are_as_each_release_left_them() {
    for version in ["0.1.0", "0.2.0", "0.3.0"] {
        for daemon in both_starts(version) {
            let sample = |name| fs::read_to_string(daemon.scratch.path().join(name)).unwrap();
            assert!(!daemon.log().contains("warning"), "{version}: {}", daemon.log());
            let files = daemon.sh("grep -H '' $(cut -d : -f 1 $SCRATCH/files | uniq)");
            assert_eq!(files, sample("files"), "{version}");
            let wire = latches(&sample("wire"));
            assert_eq!(daemon.chips(), Chips::after(wire[0].len(), &wire), "{version}");
        }
    }
}

#[test]
fn the_pages_and_turns_of_0_3_0_are_back() {
    for daemon in both_starts("0.3.0") {
        assert_eq!(daemon.read("zones/volts/page"), ".\n");
        let ticker = |script: &str| daemon.sh(&format!("cd panels/ticker; ({script}) | xargs"));
        assert_eq!(
            ticker("ls pages"),
            "alarm clock configured days dots empty ended logo long moment paused since up walk warning\n"
        );
        assert_eq!(ticker("sed -n 3,4p pages/dots/matrix.pbm | cut -c -5"), "1 0 1 0 1 0\n");
        assert_eq!(ticker("rmdir pages/alarm; cat page"), "warning\n");
        assert_eq!(ticker("rmdir pages/warning; cat page"), "walk\n");
        assert_eq!(ink(&daemon.sh("tail -n 8 preview")), drawing(&["####"; 4]));
    }
}

#[test]
fn every_kind_of_timer_of_0_3_0_goes_on() {
    // These are seconds since 1970. The release ran in UTC.
    const SAVED: i64 = 1_798_170_611;
    const YEAR_2020: i64 = 1_577_836_800;
    const CHRISTMAS_2099: i64 = 4_101_840_000;
    const YEAR_2100: i64 = 4_102_444_800;
    for daemon in both_starts("0.3.0") {
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap().as_secs() as i64;
        let seconds = |page: &str| -> i64 {
            daemon.read(&format!("panels/ticker/pages/{page}/timer")).trim().parse().unwrap()
        };
        assert_eq!((seconds("paused"), seconds("ended")), (90, 0));
        // It was saved in another boot. If this clock is behind that one, no time has passed.
        let passed = (now - SAVED).max(0);
        for (page, expected) in [
            ("configured", 5000 * 7 * 86_400 - passed),
            ("up", passed),
            ("since", now - YEAR_2020),
            ("days", CHRISTMAS_2099 - now),
            ("moment", YEAR_2100 - now),
        ] {
            assert!((seconds(page) - expected).abs() < 60, "{page}: {}", seconds(page));
        }
    }
}
