//! A start that cannot bring everything back keeps the state as it was.

use std::fs;
use std::process::Command;

use rustix::process::Signal;

use super::disk::Disk;
use super::{animation, start};
use crate::support::*;

const MATRIX: &str = "--kind matrix --chips 4";

/// A white triangle of 16 by 16 pixels.
fn tall_icon() -> Vec<u8> {
    let pixels: Vec<u8> = (0..256).map(|index| u8::from(index % 16 >= index / 16)).collect();
    let mut encoder = gif::Encoder::new(Vec::new(), 16, 16, &[0, 0, 0, 255, 255, 255]).unwrap();
    encoder.write_frame(&gif::Frame::from_indexed_pixels(16, 16, pixels, None)).unwrap();
    encoder.into_inner().unwrap()
}

/// Does what the warning says, with the `state` that is in `directory`.
fn put_back(daemon: &Daemon, directory: &str) {
    let script =
        "rm -rf state.d; mv state.old1 state; ! [ -e state.old1.d ] || mv state.old1.d state.d";
    let directory = daemon.scratch.path().join(directory);
    stdout(&output(Command::new("sh").args(["-ec", script]).current_dir(directory)));
}

#[test]
fn a_picture_outlasts_a_start_with_the_wrong_kind() {
    let scratch = scratch(&[]);
    let mut first = start(&scratch, MATRIX);
    first.sh("mkdir pages/{logo,long}; seq -s ' ' 400 > pages/long/text; echo 0 > pages/logo/duration_ms");
    first.write("pages/logo/image", animation(40));
    first.write("page", "logo");
    let chips = first.chips();
    first.stop(Signal::TERM);
    let before = fs::read(scratch.path().join("state")).unwrap();

    for is_first_mistake in [true, false] {
        let mut mistaken = start(&scratch, "--kind 7seg");
        if is_first_mistake {
            let words = ["the content of the page \"logo\"", "state.old1.d", "to get it back"];
            assert_contains(&mistaken.log(), &words);
        } else {
            assert!(!mistaken.log().contains("warning"), "{}", mistaken.log());
        }
        mistaken.sh("echo 1 > pages/long/text");
        mistaken.stop(Signal::TERM);
    }
    assert_eq!(fs::read(scratch.path().join("state.old1")).unwrap(), before);
    assert!(!scratch.path().join("state.old2").exists());

    put_back(&first, ".");
    fs::remove_file(scratch.path().join("trace")).unwrap();
    let last = start(&scratch, MATRIX);
    assert_eq!(last.chips(), chips);
    assert_eq!(last.read("pages/long/text"), last.sh("seq -s ' ' 400"));
}

#[test]
fn each_kind_of_loss_is_named_and_can_be_undone() {
    let zone = "[[zone]]\nname = 'left'\nwidth = 4\n";
    let tall = "--kind matrix --chips 4 --rows 2";
    for (args, script, mistake, words) in [
        ("--config zone", "echo 1 > zones/left/text", "", "the zone \"left\""),
        (
            "--set hold_ms=3600000",
            "echo 1 > queue; echo 2 > queue",
            "--kind bargraph",
            "the queue of",
        ),
        (tall, "echo 2 > scale", "--kind 7seg", "the scale of"),
        ("--kind matrix --chips 8 --rows 2", "cp $SCRATCH/icon icon", MATRIX, "the icon of"),
        ("", "echo 0x55 > digit3", "--chips 2", "the registers of"),
        ("--chips 2", "echo 9 > chips/1/intensity", "", "the registers of"),
    ] {
        let scratch = scratch(&[("zone", zone)]);
        fs::write(scratch.path().join("icon"), tall_icon()).unwrap();
        let mut first = start(&scratch, args);
        first.sh(script);
        let everything = "grep -r '' --exclude=error . | sort";
        let files = first.sh(everything);
        first.stop(Signal::TERM);

        let mut mistaken = start(&scratch, mistake);
        assert_contains(&mistaken.log(), &[words, "state.old1"]);
        mistaken.stop(Signal::TERM);
        put_back(&first, ".");
        assert_eq!(start(&scratch, args).sh(everything), files, "{script}");
    }
}

#[test]
fn a_change_of_layout_that_loses_nothing_keeps_no_copy() {
    let scratch = scratch(&[]);
    for args in [MATRIX, "--kind matrix --chips 8 --rotate 180", "--kind 7seg", MATRIX] {
        let mut daemon = start(&scratch, args);
        assert!(!daemon.log().contains("warning"), "{}", daemon.log());
        daemon.sh("echo 9 > intensity; echo Hi > text");
        daemon.stop(Signal::TERM);
    }
    assert!(!scratch.path().join("state.old1").exists());
}

#[test]
fn a_damaged_attachment_is_kept_and_so_are_only_three_copies() {
    let scratch = scratch(&[]);
    for round in 1..=5 {
        let mut daemon = start(&scratch, "");
        daemon.write("text", "8".repeat(2000));
        daemon.stop(Signal::TERM);
        fs::write(scratch.path().join(format!("state.d/{round}")), "junk").unwrap();
    }
    let mut list = Command::new("sh");
    list.args(["-c", "grep -r junk state.old*"]).current_dir(&*scratch);
    let kept = "state.old2.d/2:junk\nstate.old3.d/3:junk\nstate.old4.d/4:junk\n";
    assert_eq!(stdout(&output(&mut list)), kept);
}

#[test]
#[ignore = "needs root, to mount a small disk"]
fn with_no_room_for_a_copy_the_state_is_renamed() {
    let scratch = scratch(&[]);
    let disk = Disk::small(&scratch, "64k");
    let mut first = start(&scratch, MATRIX);
    first.write("image", animation(40));
    first.stop(Signal::TERM);
    disk.fill();
    start(&scratch, "--kind 7seg").stop(Signal::TERM);
    put_back(&first, "disk");
    assert_eq!(start(&scratch, MATRIX).read("image"), "gif 32x8 40 frames\n");
}
