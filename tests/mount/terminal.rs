//! The simulator's live picture.

use crate::support::*;

/// What a terminal gets from a daemon that shows `H` until it is unmounted. `job` is `&` for the
/// background.
fn on_a_terminal(flags: &str, job: &str) -> String {
    let scratch = tempfile::tempdir().unwrap();
    let script = format!(
        "stty cols 80 rows 24; set -m
         (until [ -e mnt/text ]; do sleep 0.01; done; sleep 0.3; fusermount3 -u mnt) &
         {BINARY} --simulate --kind matrix --text H --on-exit keep {flags} mnt {job}
         wait"
    );
    let mut command = std::process::Command::new("script");
    stdout(&output(
        command
            .args(["-qec", &script, "/dev/null"])
            .env("SHELL", "/bin/bash")
            .current_dir(&scratch),
    ))
}

/// The red of each LED in the last frame.
fn reds(screen: &str) -> Vec<u8> {
    let frame = screen.rsplit("Simulated LEDs").next().unwrap();
    let red = |piece: &str| {
        piece
            .rsplit_once("\x1b[38;2;")
            .map(|(_, colour)| colour.split(';').next().unwrap().parse().unwrap())
    };
    let mut last = 0;
    let mut pieces: Vec<&str> = frame.split('●').collect();
    pieces.pop();
    Vec::from_iter(pieces.into_iter().map(|piece| {
        last = red(piece).unwrap_or(last);
        last
    }))
}

#[test]
#[ignore = "needs script and fusermount3"]
fn the_foreground_gets_leds_that_follow_the_intensity_and_the_background_none() {
    let [dim, bright] =
        ["--intensity 0", "--intensity 15"].map(|flags| reds(&on_a_terminal(flags, "")));
    let (unlit, lit) = (dim[0], dim[1]);
    let picture = String::from_iter(dim.iter().map(|&red| if red == unlit { '.' } else { '#' }));
    assert_eq!(
        picture,
        [
            ".#...#..", ".#...#..", ".#...#..", ".#####..", ".#...#..", ".#...#..", ".#...#..",
            "........"
        ]
        .concat()
    );
    assert!(unlit < lit && lit < bright[1] && bright[0] == unlit);

    let background = on_a_terminal("", "&");
    assert!(background.contains("ready") && !background.contains('\x1b'), "{background:?}");
}
