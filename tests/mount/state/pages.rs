//! `--state` with pages, clocks and large content.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::time::{SystemTime, UNIX_EPOCH};

use rustix::process::Signal;

use super::{saved, start};
use crate::support::*;
use crate::zones::METER_AND_TICKER;

#[test]
fn pages_clocks_settings_and_a_held_turn_are_back_after_a_kill() {
    let scratch = scratch(&[("config", METER_AND_TICKER)]);
    let mut first = start(&scratch, "--config config");
    first.sh(
        "echo %Y > zones/amps/clock; cd panels/ticker; mkdir pages/{a,b,empty}; echo 9 > hold_ms; echo 8 > text
         echo bounce > pages/a/scroll; echo 50 > pages/a/bar; echo 3600000 > pages/a/timeout_ms
         echo 0 > pages/b/duration_ms; echo B > pages/b/text; echo b > page; echo 4321 > transition_ms",
    );
    let everything = "grep -r '' panels zones preview | sort";
    let files = first.sh(everything);
    wait_for("the state file", || saved(&first).contains("4321"));
    first.stop(Signal::KILL);
    assert_eq!(start(&scratch, "--config config").sh(everything), files);
}

#[test]
fn what_has_changed_in_the_options_wins_and_the_rest_is_kept() {
    let scratch = scratch(&[]);
    let session = |configuration: &str, script: &str| {
        fs::write(scratch.path().join("config"), configuration).unwrap();
        let mut daemon = start(&scratch, "--config config");
        let seen = daemon
            .sh(&format!("(cat hold_ms clock; ls pages; cat pages/*/text || :) | xargs; {script}"));
        daemon.stop(Signal::TERM);
        seen.trim().to_owned()
    };
    let page = |name, text| format!("[[page]]\nname = '{name}'\ntext = '{text}'\n");
    let first =
        format!("hold_ms = 1\nclock = '%H'\n{}{}{}", page("a", 1), page("b", 2), page("c", 3));
    let edits = "echo 9 > hold_ms; echo %M > clock; echo 8 > pages/a/text; rmdir pages/b";
    assert_eq!(session(&first, edits), "1 %H a b c 1 2 3");
    assert_eq!(session(&first, ":"), "9 %M a c 8 3");
    let second = format!("clock = '%d'\n{}{}", page("b", 4), page("d", 5));
    assert_eq!(session(&second, ":"), "2000 %d a b d 8 4 5");
}

#[test]
fn an_option_that_a_format_1_file_does_not_record_was_the_default() {
    let files = [("config", METER_AND_TICKER), ("state", include_str!("../state-format-1.toml"))];
    let daemon =
        start(&scratch(&files), "--config config --set scroll_step_ms=300 --set hold_ms=7");
    // 300 is the default of segments, and not of a matrix.
    assert_eq!(
        daemon.sh("cat panels/*/scroll_step_ms zones/volts/{hold_ms,align} | xargs"),
        "300 300 7 left\n"
    );
}

/// The unit tests of `state` show to the millisecond that a timeout counts from the start.
#[test]
fn a_timeout_counts_afresh_and_what_timed_out_stays_gone() {
    let scratch = scratch(&[]);
    let mut first = start(&scratch, "--text 1");
    first.sh(
        "mkdir pages/a; echo 2 > pages/a/text; echo 3600000 > pages/a/timeout_ms; echo 1 > timeout_ms",
    );
    wait_for("the timeout", || first.read("text") == "\n");
    first.stop(Signal::TERM);
    let mut second = start(&scratch, "--text 1");
    assert_eq!(second.sh("cat text page pages/a/text"), "\na\n2\n");
    // After a stop, the next start might come later than the short timeout below.
    wait_for("the save of the start", || saved(&second).contains("is_at_stop = false"));
    second.stop(Signal::KILL);

    // The page's timeout is shortened in the file, since a write would set it going by itself.
    fs::write(scratch.path().join("state"), saved(&second).replace("3600000", "100")).unwrap();
    fs::remove_file(scratch.path().join("trace")).unwrap();
    let third = start(&scratch, "--text 1");
    wait_for("the page's timeout", || third.chips().digits(0) == [0; 8]);
    assert!(third.trace().contains(&vec![0x016D]), "the 2 was never shown");
}

#[test]
fn content_does_not_come_back_days_after_a_stop_or_a_power_cut() {
    for signal in [Signal::TERM, Signal::KILL] {
        let scratch = scratch(&[]);
        let mut first = start(&scratch, "");
        first.sh("mkdir pages/a; echo 3600000 > pages/a/timeout_ms; echo 8 > pages/a/text; echo 1 > text");
        wait_for("the state file", || saved(&first).contains("text = \"1\""));
        first.stop(signal);
        // The same file as it would be from a boot three days ago.
        let mut state: toml::Table = saved(&first).parse().unwrap();
        assert_eq!(state["last_save"]["is_at_stop"], (signal == Signal::TERM).into());
        let clock = &mut state["last_save"]["clock"];
        clock["boot"] = "1".into();
        clock["unix_ms"] = (clock["unix_ms"].as_integer().unwrap() - 3 * 86_400_000).into();
        fs::write(scratch.path().join("state"), state.to_string()).unwrap();
        fs::remove_file(scratch.path().join("trace")).unwrap();

        let second = start(&scratch, "");
        assert_eq!(second.sh("cat text pages/a/{text,timeout_ms}"), "1\n\n3600000\n");
        assert_eq!(second.chips().digits(0), [0, 0, 0, 0, 0, 0, 0, 0x30]);
        assert!(!second.trace().contains(&vec![0x017F]), "the 8 was shown");
    }
}

fn stamp(daemon: &Daemon, file: &str) -> (u64, i64, i64) {
    let file = fs::metadata(daemon.scratch.path().join(file)).unwrap();
    (file.ino(), file.ctime(), file.ctime_nsec())
}

#[test]
fn ticks_turns_and_transitions_write_nothing() {
    let flags = "--kind matrix --clock %S%: --set duration_ms=9 --set transition=up --set transition_ms=30 --set hold_ms=0 --set scroll_step_ms=3";
    let daemon = start(&scratch(&[]), flags);
    daemon.sh("mkdir pages/a; echo X > pages/a/text");
    wait_for("the state file", || saved(&daemon).contains('X'));
    let before = stamp(&daemon, "state");
    let latches = daemon.trace().len();
    let second = || SystemTime::now().duration_since(UNIX_EPOCH).unwrap().as_secs();
    let first_second = second();
    wait_for("the clock to tick", || second() > first_second + 1);
    for page in ["a\n", ".\n", "a\n"] {
        wait_for("a turn", || daemon.read("page") == page);
    }
    wait_for("many steps", || daemon.trace().len() > latches + 100);
    assert_eq!(stamp(&daemon, "state"), before);
}

#[test]
fn a_small_write_does_not_rewrite_a_large_picture() {
    let (scratch, picture) = (scratch(&[]), pbm(9000, 8, |x, y| (x * y) % 7 == 1));
    let mut first = start(&scratch, "--kind matrix");
    first.write("matrix.pbm", &picture);
    wait_for("the picture", || saved(&first).contains("attachment"));
    let before = stamp(&first, "state.d/1");
    first.write("hold_ms", "4321");
    wait_for("the setting", || saved(&first).contains("4321"));
    assert!(saved(&first).len() < 1000);
    first.stop(Signal::KILL);

    let second = start(&scratch, "--kind matrix");
    assert_eq!((second.read("matrix.pbm"), stamp(&second, "state.d/1")), (picture, before));
    second.write("text", "small\n");
    wait_for("the picture to go", || !scratch.path().join("state.d").exists());
}
