//! An icon, a progress bar, a timer, an alert and dimming on one display, as a user combines them.

use std::fs;

use crate::decorations::{FLAG, animation_of, columns};
use crate::support::*;

/// Short turns and quick scrolling keep the test short.
const HURRIED: &str = "--set duration_ms=300 --set hold_ms=100 --set scroll_step_ms=10";

const PAGES: &str = "
    mkdir pages/music pages/tea pages/fire
    cp $SCRATCH/note.gif pages/music/icon
    echo 'Bohemian Rhapsody' > pages/music/text
    echo 40 > pages/music/progress
    echo 3m > pages/tea/timer";

const ALERT: &str = "
    echo urgent > pages/fire/priority
    echo 3 > pages/fire/repeat
    echo FIRE > pages/fire/text
    echo '07:00=8 22:00=0' > dimming";

/// The second frame of the icon. Like the first, it reaches the icon's last column.
const BOX: [&str; 8] = [
    "########", "#......#", "#......#", "#......#", "#......#", "#......#", "#......#", "########",
];

/// A display that has the music and the tea.
fn start(args: &str) -> Daemon {
    let daemon = Daemon::start(&format!("{args} {HURRIED}"));
    fs::write(daemon.scratch.path().join("note.gif"), animation_of(&[&FLAG, &BOX], 5)).unwrap();
    daemon.sh(PAGES);
    daemon
}

/// Holds the music's turn, and returns frames of it until they have all that is `wanted`.
fn film_music(daemon: &Daemon, wanted: impl Fn(&[String]) -> bool) -> Vec<String> {
    daemon.sh("echo 0 > pages/music/duration_ms; echo music > page");
    let mut frames = Vec::new();
    wait_for("the title to scroll", || {
        let frame = daemon.read("preview");
        if !frames.contains(&frame) {
            frames.push(frame);
        }
        wanted(&frames)
    });
    frames
}

/// The tea's turn shows its time alone. The alert then cuts in, and goes by itself.
fn check_tea_and_alert(daemon: &Daemon, args: &str) {
    let plain = Daemon::start(args);
    daemon.sh("echo pause > pages/tea/timer; echo 0 > pages/tea/duration_ms; echo tea > page");
    let left: u32 = daemon.read("pages/tea/timer").trim().parse().unwrap();
    assert!((120..=180).contains(&left), "{left}");
    let tea = plain.showing(&format!("{}:{:02}", left / 60, left % 60));
    assert_eq!(daemon.read("preview"), tea);

    // The alert's turns are held, so that the test decides when each of them ends.
    daemon.write("pages/fire/duration_ms", "0\n");
    daemon.sh(ALERT);
    let fire = plain.showing("FIRE");
    for _ in 0..3 {
        assert_eq!(daemon.read("preview"), fire);
        daemon.write("page", "next\n");
    }
    assert_eq!(daemon.read("pages/fire/text"), "\n");
    assert_eq!(daemon.read("preview"), tea);

    // The schedule has replaced the default of 4. Which entry did depends on the hour.
    let intensities = daemon.chips().register(0x0A);
    assert!(intensities.iter().all(|intensity| [0, 8].contains(intensity)), "{intensities:?}");
}

/// `side` is the height of the display, and `bar` its last row to the right of the icon and the gap.
fn check_matrix(args: &str, side: usize, bar: &str) {
    let daemon = start(args);
    let icons = [FLAG, BOX].map(|rows| enlarged(&drawing(&rows), side / 8, side / 8));
    let frames = film_music(&daemon, |frames| {
        let has_shown = |icon: &String| frames.iter().any(|frame| columns(frame, 0..side) == *icon);
        frames.len() >= 60 && icons.iter().all(has_shown)
    });
    for frame in &frames {
        assert!(icons.contains(&columns(frame, 0..side)), "{frame}");
        assert_eq!(columns(frame, side..side + 1), ".\n".repeat(side), "{frame}");
        assert_eq!(&frame.lines().last().unwrap()[side + 1..], bar, "{frame}");
    }
    check_tea_and_alert(&daemon, args);
}

#[test]
fn on_32_by_8() {
    // 40% of 23 columns are 9.2.
    check_matrix("--kind matrix --chips 4", 8, &format!("{:.<23}", "#".repeat(9)));
}

#[test]
fn on_64_by_16() {
    // 40% of 47 columns are 18.8.
    check_matrix("--kind matrix --chips 16 --rows 2", 16, &format!("{:.<47}", "#".repeat(19)));
}

#[test]
fn on_eight_digits_the_title_has_them_all() {
    let args = "--kind 7seg";
    let plain = Daemon::start(args);
    let words = ["Bohemian", "Rhapsody"].map(|word| plain.showing(word));
    let daemon = start(args);
    film_music(&daemon, |frames| words.iter().all(|word| frames.contains(word)));
    check_tea_and_alert(&daemon, args);
}
