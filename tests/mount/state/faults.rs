//! `--state` with a changed layout, a huge queue and a damaged file.

use std::fs;
use std::process::Command;

use rustix::process::Signal;

use super::start;
use crate::support::*;
use crate::zones::METER_AND_TICKER;

#[test]
fn after_a_change_of_layout_what_still_applies_is_kept_by_name() {
    let scratch = scratch(&[("config", METER_AND_TICKER)]);
    let mut first = start(&scratch, "--config config");
    first.sh(
        "echo 9 > intensity; echo 1 > zones/volts/text; echo left > zones/volts/align; echo 7 > zones/amps/text
         cd panels/ticker; echo Hi > text; echo up > transition; mkdir pages/a; echo P1 1 8 11111111 > pages/a/matrix.pbm; echo 0 > duration_ms; echo . > page",
    );
    first.stop(Signal::TERM);
    // The zone amps makes way for a new one, volts moves, and the ticker is turned and lengthened.
    let changed = METER_AND_TICKER
        .replace("\"amps\"", "\"ohms\"\nx = 6")
        .replace("width = 4", "width = 2")
        .replace("x = 4", "x = 1");
    fs::write(
        scratch.path().join("config"),
        changed.replace("chips = 4", "chips = 5\nrotate = 180"),
    )
    .unwrap();
    fs::remove_file(scratch.path().join("trace")).unwrap();
    let mut second = start(&scratch, "--config config");
    assert_eq!(second.chips().register(0x0A), [9; 6]);
    assert_eq!(second.chips().digits(0), [0, 0x30, 0, 0, 0, 0, 0, 0]);
    assert_eq!(second.sh("cd panels/ticker; cat text transition; ls pages"), "Hi\nup\na\n");
    assert!(
        second
            .read("preview")
            .ends_with(&Daemon::start("--kind matrix --chips 5 --text Hi").read("preview"))
    );
    assert_contains(&second.log(), &["the layout has changed", "the zone \"amps\""]);
    second.stop(Signal::TERM);

    fs::write(scratch.path().join("config"), changed.replace("\"matrix\"", "\"bargraph\""))
        .unwrap();
    let third = start(&scratch, "--config config");
    assert_eq!(third.sh("cat intensity panels/ticker/text zones/volts/text"), "9\n\n1\n");
    assert_contains(
        &third.log(),
        &["the content of the panel \"ticker\"", "the content of the page \"a\"", "state.old2"],
    );
}

#[test]
fn a_format_1_file_outlasts_a_rotation_and_a_renamed_zone_keeps_its_content() {
    let changed = METER_AND_TICKER
        .replace("chips = 4", "chips = 4\nrotate = 180")
        .replace("volts", "tension");
    let daemon = start(
        &scratch(&[("config", &changed), ("state", include_str!("../state-format-1.toml"))]),
        "--config config",
    );
    assert_eq!(
        daemon.sh("cat intensity zones/tension/text panels/ticker/font"),
        "9\n12.5\nsmall\n"
    );
}

#[test]
fn only_the_last_three_damaged_files_are_kept() {
    let scratch = scratch(&[]);
    for number in 1..=12 {
        fs::write(scratch.path().join("state"), format!("damaged {number}")).unwrap();
        start(&scratch, "").stop(Signal::TERM);
    }
    let kept = stdout(&output(
        Command::new("sh").args(["-c", "grep damaged state*"]).current_dir(&*scratch),
    ));
    assert_eq!(kept, "state.old10:damaged 10\nstate.old11:damaged 11\nstate.old12:damaged 12\n");
}

#[test]
fn a_stop_keeps_all_of_a_huge_queue() {
    let (scratch, lines) = (scratch(&[]), format!("{}\n", "8".repeat(2000)).repeat(300));
    let mut first = start(&scratch, "--set hold_ms=3600000");
    first.write("queue", format!("1\n{lines}"));
    first.stop(Signal::TERM);
    assert!(start(&scratch, "--set hold_ms=3600000").read("queue") == lines);
}
