//! `scale`, `wrap`, row breaks, and text that runs from the right.

use crate::support::*;

/// A matrix of this many blocks across and down.
fn matrix(across: usize, down: usize, flags: &str) -> Daemon {
    Daemon::start(&format!("--kind matrix --chips {} --rows {down} {flags}", across * down))
}

/// Each line as it looks alone on one row of `across` blocks, one below the other.
fn stacked(across: usize, flags: &str, lines: &[&str]) -> String {
    let row = matrix(across, 1, flags);
    lines.iter().map(|line| row.showing(line)).collect()
}

#[test]
fn auto_makes_a_time_fill_two_rows_of_blocks() {
    let plain = ink(&stacked(4, "", &["12:34"]));
    for (across, down, factors) in
        [(4, 2, (1, 2)), (8, 2, (2, 2)), (8, 4, (2, 4)), (4, 4, (1, 2)), (4, 1, (1, 1))]
    {
        let daemon = matrix(across, down, "--set scale=auto");
        assert_eq!(
            ink(&daemon.showing("12:34")),
            enlarged(&plain, factors.0, factors.1),
            "{across} by {down}"
        );
    }
    let long = "Too long for any size";
    assert_eq!(matrix(4, 2, "--set scale=auto").showing(long), matrix(4, 2, "").showing(long));
}

#[test]
fn a_scale_is_exact_or_refused() {
    let (daemon, plain) = (matrix(8, 2, "--text Hi"), ink(&stacked(4, "", &["Hi"])));
    for (scale, across, down) in [("2", 2, 2), ("1x2", 1, 2), ("5x1", 5, 1)] {
        daemon.write("scale", scale);
        assert_eq!(
            (ink(&daemon.read("preview")), daemon.read("scale")),
            (enlarged(&plain, across, down), format!("{scale}\n"))
        );
    }
    daemon.sent();
    for (scale, words) in [
        ("3", "21 pixels tall, and there is room for 16"),
        ("0", "1 to 8"),
        ("9x1", "1 to 8"),
        ("big", "auto"),
    ] {
        assert_eq!(daemon.try_write("scale", scale), Err(libc::EINVAL));
        assert_contains(&daemon.read("error"), &[words]);
    }
    assert!(daemon.sent().is_empty());
    // A taller font that comes later is enlarged as far as it can be.
    daemon.sh("echo small > font; echo 3 > scale; echo normal > font");
    assert_eq!(ink(&daemon.read("preview")), enlarged(&plain, 2, 2));
    assert_eq!(Daemon::start("").try_write("scale", "2"), Err(libc::EINVAL));
}

#[test]
fn wrap_and_a_vertical_tab_make_rows_that_follow_align() {
    for align in ["left", "center", "right"] {
        let flags = format!("--set align={align}");
        let daemon = matrix(4, 2, &flags);
        assert_eq!(daemon.showing("In 21°\x0bOut 5°"), stacked(4, &flags, &["In 21°", "Out 5°"]));
        assert_eq!(daemon.read("text"), "In 21°\x0bOut 5°\n");
        daemon.write("wrap", "1");
        assert_eq!(daemon.showing("Temp 21°C"), stacked(4, &flags, &["Temp", "21°C"]));
    }
    assert_eq!(matrix(4, 2, "--clock 12%n34").read("preview"), stacked(4, "", &["12", "34"]));
    assert_eq!(Daemon::start("").showing("1\x0b2"), Daemon::start("").showing("1 2"));
}

#[test]
fn open_stands_upright() {
    let daemon = Daemon::start("--kind matrix --chips 4 --rotate 90 --set wrap=1");
    assert_eq!(daemon.showing("OPEN"), stacked(1, "", &["O", "P", "E", "N"]));
}

/// The first `count` different frames of `line`, as the wire has them on one row of blocks.
fn frames(daemon: &Daemon, chips: usize, line: &str, count: usize) -> Vec<String> {
    daemon.write("text", format!("{line}\n"));
    wait_for("the scroll", || daemon.trace().len() > 14 + 16 * count);
    let (trace, build) = (daemon.trace(), Build::all(chips, 1)[0]);
    (14..trace.len()).map(|end| drawn(&build.view(&Chips::after(chips, &trace[..end])))).collect()
}

/// Checks that `line` begins its scroll with the `expected` frames. A daemon that runs late leaves
/// steps out to keep its pace, so another is started until one has kept up.
fn assert_first_frames(chips: usize, line: &str, expected: &[String]) {
    wait_for(&format!("a scroll that begins with\n{}", expected.join("\n")), || {
        let daemon = matrix(chips, 1, "--set hold_ms=0 --set scroll_step_ms=60");
        let frames = frames(&daemon, chips, line, expected.len());
        expected.iter().all(|frame| frames.contains(frame))
    });
}

#[test]
fn rows_that_do_not_fit_scroll_upwards() {
    let whole = stacked(4, "", &["Ag", "12"]);
    let windows = [0, 1, 2, 3].map(|y| whole[33 * y..][..33 * 8].to_owned());
    assert_first_frames(4, "Ag\x0b12", &windows);
}

#[test]
fn a_row_that_fits_stays_while_a_longer_one_scrolls() {
    let daemon = matrix(4, 2, "--set hold_ms=0 --set scroll_step_ms=2");
    let first = daemon.showing("Now\x0bA very long title");
    wait_for("the scroll", || daemon.read("preview") != first);
    assert!(daemon.read("preview").starts_with(&stacked(4, "", &["Now"])));
}

#[test]
fn hebrew_is_ordered_from_the_right() {
    let daemon = matrix(4, 1, "--set align=left");
    let parts = ["12", "\u{5d1}", "\u{5d0}"].map(|part| {
        let alone = daemon.showing(part);
        let width = ink(&alone).find('\n').unwrap();
        Vec::from_iter(alone.lines().map(|row| row[..width].to_owned()))
    });
    let expected = String::from_iter(
        (0..8).map(|y| format!("{}....{}.{}\n", parts[0][y], parts[1][y], parts[2][y])),
    );
    assert_eq!(ink(&daemon.showing("\u{5d0}\u{5d1} 12")), ink(&expected));
}

#[test]
fn a_line_that_begins_in_hebrew_starts_at_its_right_end_and_scrolls_rightwards() {
    let line = "\u{5e9}\u{5dc}\u{5d5}\u{5dd} \u{5e2}\u{5d5}\u{5dc}\u{5dd} 2026";
    let whole = matrix(12, 1, "--set align=right").showing(line);
    let windows = [0, 1, 2, 3].map(|step| {
        whole
            .lines()
            .map(|row| {
                row[80 - step..][..16].to_owned()
                    + "
"
            })
            .collect()
    });
    assert_first_frames(2, line, &windows);
}
