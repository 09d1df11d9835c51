//! What is written to a terminal: the simulator's live picture, the help and the questions.

use crate::support::*;

/// What a terminal gets from a daemon that shows `H` until it is unmounted. `job` is `&` for the
/// background.
fn on_a_terminal(flags: &str, job: &str) -> String {
    let scratch = tempfile::tempdir().unwrap();
    // The mount answers before the daemon has finished starting, so the unmount goes by what the
    // terminal has got. The brackets keep grep from finding this script, which is recorded too.
    let awaited = if job.is_empty() { "Simulated LED[s]" } else { "read[y];" };
    let script = format!(
        "stty cols 80 rows 24; set -m
         (until grep -qs '{awaited}' record || ((SECONDS > 30)); do sleep 0.01; done
          fusermount3 -u mnt) &
         {BINARY} --simulate --kind matrix --text H --on-exit keep {flags} mnt {job}
         wait"
    );
    let mut command = std::process::Command::new("script");
    stdout(&output(
        command
            .args(["-qefc", &script, "record"])
            .env("SHELL", "/bin/bash")
            .env("TERM", "xterm")
            .env_remove("NO_COLOR")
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

/// A terminal of tmux's, with a server of its own.
struct Window(tempfile::TempDir);

impl Window {
    fn open(columns: usize, command: &str) -> Self {
        let window = Self(tempfile::tempdir().unwrap());
        window.tmux(&[
            "new-session",
            "-d",
            "-x",
            &columns.to_string(),
            "-y",
            "24",
            &format!("{command}; sleep 99"),
        ]);
        window
    }

    fn tmux(&self, args: &[&str]) -> String {
        let mut command = std::process::Command::new("tmux");
        command.args(["-u", "-f", "/dev/null", "-S", "socket"]).args(args).env_remove("NO_COLOR");
        stdout(&output(command.current_dir(&self.0)))
    }

    /// Waits for a screen that is `right`. Colours are on it as escapes.
    fn wait_for(&self, right: impl Fn(&str) -> bool) {
        wait_for("the right screen", || right(&self.tmux(&["capture-pane", "-p", "-e"])));
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        self.tmux(&["kill-server"]);
        wait_for("the unmount", || !self.0.path().join("mnt/text").exists());
    }
}

#[test]
#[ignore = "needs tmux"]
fn a_large_matrix_fits_and_a_shrunk_window_has_no_stale_row() {
    let simulate = format!("{BINARY} --simulate --kind matrix --refresh-ms 0 --text Hi mnt");
    let rows_with =
        |screen: &str, symbol| screen.lines().filter(|line| line.contains(symbol)).count();
    let large = Window::open(80, &format!("{simulate} --chips 16 --rows 4"));
    large.wait_for(|screen| screen.contains("Simulated LEDs") && rows_with(screen, '▄') == 16);

    let shrunk = Window::open(80, &format!("{simulate} --chips 4"));
    shrunk.wait_for(|screen| rows_with(screen, '●') == 8);
    shrunk.tmux(&["resize-window", "-x", "50"]);
    shrunk.wait_for(|screen| {
        rows_with(screen, '▄') == 4
            && !screen.contains('●')
            && screen.matches("Simulated").count() == 1
    });
}

#[test]
#[ignore = "needs tmux"]
fn without_colour_lit_and_dark_differ_in_their_symbols() {
    for setting in ["NO_COLOR=1", "TERM=linux"] {
        let matrix =
            Window::open(80, &format!("{setting} {BINARY} --simulate --kind matrix --text H mnt"));
        matrix.wait_for(|screen| screen.contains(" . # # # # # . .") && !screen.contains('\x1b'));
        let digit =
            Window::open(80, &format!("{setting} {BINARY} --simulate --digits 1 --text 7 mnt"));
        digit.wait_for(|screen| screen.contains("  ▄▄▄▄\n      █\n") && !screen.contains('\x1b'));
    }
}

#[test]
fn help_and_questions_fit_80_columns_by_default() {
    let questions = output(std::process::Command::new("sh").args([
        "-c",
        "printf '1\\n4\\nx\\n2\\n1\\n1\\ny\\n' | $0 --identify --simulate",
        BINARY,
    ]));
    for text in [stdout(&run(&["--help"])), stdout(&questions) + &stderr(&questions)] {
        assert!(
            text.lines().count() > 20 && text.lines().all(|line| line.chars().count() <= 80),
            "{text}"
        );
    }
}

#[test]
#[ignore = "needs script"]
fn help_and_questions_follow_a_narrow_terminal() {
    let script =
        format!("stty cols 50 rows 24; {BINARY} --help; echo | {BINARY} --identify --simulate");
    let output = output(std::process::Command::new("script").args(["-qc", &script, "/dev/null"]));
    let text = stdout(&output);
    assert!(
        text.contains("Question 1")
            && text
                .lines()
                .filter(|line| !line.contains("error:"))
                .all(|line| line.trim_end().len() <= 50),
        "{text}"
    );
}
