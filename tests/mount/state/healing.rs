//! Saving on a disk that is full, is tampered with, or loses power.

use std::fs::{self, File};
use std::process::Command;

use rustix::process::Signal;

use super::disk::Disk;
use super::{after_a_crash, animation, saved, start};
use crate::support::*;

const MATRIX: &str = "--kind matrix --chips 4";

fn wait_for_status(daemon: &Daemon, words: &str) {
    wait_for(words, || daemon.read("status").contains(words));
}

/// Waits until `script` would print `expected` after a crash.
fn wait_until_safe(daemon: &Daemon, script: &str, expected: &str) {
    wait_for(&format!("{expected:.40} to be saved"), || {
        after_a_crash(daemon, MATRIX).run("bash", script).stdout == expected.as_bytes()
    });
}

/// A line of this many bytes, with its end.
fn line(letter: &str, bytes: usize) -> String {
    letter.repeat(bytes - 1) + "\n"
}

#[test]
#[ignore = "needs root, to mount a small disk"]
fn a_save_that_finds_the_disk_full_is_told_in_status_and_made_up_for() {
    let scratch = scratch(&[]);
    let _disk = Disk::small(&scratch, "16k");
    let daemon = start(&scratch, "");
    wait_for("the first save", || !saved(&daemon).is_empty());
    assert_contains(&daemon.read("status"), &["state=ok\n"]);
    daemon.sh("cat /dev/zero > $SCRATCH/disk/full || echo precious > text");
    wait_for("the fault", || {
        daemon.read("status").contains("state=error\nstate_error=No space left")
    });
    wait_for("no litter", || daemon.sh("ls $SCRATCH/disk") == "full\nstate\n");
    daemon.sh("rm $SCRATCH/disk/full");
    wait_for("the save", || {
        saved(&daemon).contains("precious") && daemon.read("status").contains("state=ok\n")
    });
}

#[test]
#[ignore = "needs root, to mount a small disk"]
fn saving_recovers_once_the_pages_that_filled_the_disk_are_removed() {
    let scratch = scratch(&[]);
    let disk = Disk::small(&scratch, "256k");
    let daemon = start(&scratch, MATRIX);
    daemon.sh("for n in {1..70}; do mkdir pages/$n; printf '%02000d\n' $n > pages/$n/text; done");
    wait_for_status(&daemon, "state_error=No space left");
    daemon.sh("rmdir pages/*; echo precious > text");
    wait_until_safe(&daemon, "cat text; ls pages", "precious\n");
    wait_for_status(&daemon, "state=ok");
    wait_for("the attachments to go", || disk.attachments().is_empty());
}

#[test]
#[ignore = "needs root, to mount a small disk"]
fn a_start_clears_a_disk_that_an_earlier_daemon_has_clogged() {
    let scratch = scratch(&[]);
    let disk = Disk::small(&scratch, "64k");
    let mut first = start(&scratch, MATRIX);
    first.write("text", line("a", 2000));
    first.stop(Signal::TERM);
    for name in ["7", "8", "9.new", "notes"] {
        fs::write(disk.path.join("state.d").join(name), "left behind").unwrap();
    }
    disk.fill();
    let second = start(&scratch, MATRIX);
    second.write("intensity", "9");
    wait_until_safe(&second, "cat intensity text", &format!("9\n{}", line("a", 2000)));
    assert_eq!(disk.attachments(), ["1", "notes"]);
}

#[test]
#[ignore = "needs root, to mount a small disk"]
fn the_last_good_state_makes_way_only_for_one_that_fits() {
    let scratch = scratch(&[]);
    let disk = Disk::small(&scratch, "64k");
    let daemon = start(&scratch, MATRIX);
    daemon.write("text", line("a", 12_000));
    wait_until_safe(&daemon, "cat text", &line("a", 12_000));
    disk.fill();

    daemon.write("text", line("b", 16_000));
    wait_for_status(&daemon, "state_error=No space left");
    assert_eq!(after_a_crash(&daemon, MATRIX).read("text"), line("a", 12_000));

    daemon.write("text", line("c", 8000));
    wait_until_safe(&daemon, "cat text", &line("c", 8000));
    wait_for_status(&daemon, "state=ok");
}

#[test]
#[ignore = "needs root, to mount a small disk"]
fn attachments_that_made_way_in_vain_are_put_back() {
    let scratch = scratch(&[]);
    let disk = Disk::small(&scratch, "64k");
    let mut daemon = start(&scratch, MATRIX);
    daemon.write("text", line("a", 12_000));
    wait_until_safe(&daemon, "cat text", &line("a", 12_000));
    // No file can be renamed to a directory, and the daemon finds that out only by trying.
    fs::rename(disk.path.join("state"), disk.path.join("good")).unwrap();
    fs::create_dir(disk.path.join("state")).unwrap();
    disk.fill();
    daemon.write("text", line("b", 8000));
    wait_for_status(&daemon, "state=error");
    daemon.stop(Signal::TERM);
    assert_contains(&daemon.log(), &["Is a directory"]);
    fs::remove_dir(disk.path.join("state")).unwrap();
    fs::rename(disk.path.join("good"), disk.path.join("state")).unwrap();
    assert_eq!(start(&scratch, MATRIX).read("text"), line("a", 12_000));
}

#[test]
#[ignore = "needs root, for a bind mount"]
fn attachments_do_not_pile_up_while_the_file_cannot_be_replaced() {
    let scratch = scratch(&[]);
    let disk = Disk::small(&scratch, "1m");
    let daemon = start(&scratch, MATRIX);
    daemon.write("image", animation(40));
    wait_until_safe(&daemon, "cat image", "gif 32x8 40 frames\n");
    let file = disk.path.join("state");
    let bound = Disk::try_mount("--bind", &file, &file).unwrap();
    for frames in 41..50 {
        daemon.write("image", animation(frames));
        wait_for("the attachment", || {
            daemon.sh("cat $SCRATCH/disk/state.d/* || :").contains(&format!("{frames} frames"))
        });
        assert!(disk.attachments().len() <= 2, "{:?}", disk.attachments());
    }
    wait_for_status(&daemon, "state_error=Device or resource busy");
    assert_eq!(after_a_crash(&daemon, MATRIX).read("image"), "gif 32x8 40 frames\n");
    drop(bound);
    wait_until_safe(&daemon, "cat image", "gif 32x8 49 frames\n");
    wait_for("the old attachment to go", || disk.attachments().len() == 1);
}

#[test]
fn what_is_deleted_or_damaged_is_saved_again_by_any_write_and_by_a_stop() {
    let scratch = scratch(&[]);
    std::os::unix::fs::symlink("deep/down/state", scratch.path().join("state")).unwrap();
    let everything = "cat text pages/a/image intensity";
    let mut daemon = start(&scratch, MATRIX);
    daemon.sh("mkdir pages/a");
    daemon.write("pages/a/image", animation(40));
    daemon.write("text", line("a", 2000));
    // A directory is moved away first, since `rm -r` fails if a save makes a file in it meanwhile.
    let harms = [
        "mv deep gone; rm -r gone",
        "rm deep/down/state",
        ": > deep/down/state",
        "mv deep/down/state.d gone; rm -r gone",
        "rm deep/down/state.d/1",
        "echo junk > deep/down/state.d/2",
    ];
    let expected = |intensity| format!("{}gif 32x8 40 frames\n{intensity}\n", line("a", 2000));
    wait_until_safe(&daemon, everything, &expected(4));
    for (intensity, harm) in harms.into_iter().enumerate() {
        // The second of these writes changes nothing.
        for _ in 0..2 {
            daemon.sh(&format!("(cd $SCRATCH; {harm}); echo {intensity} > intensity"));
            wait_until_safe(&daemon, everything, &expected(intensity));
            wait_for_status(&daemon, "state=ok");
        }
    }
    daemon.sh(&format!("cd $SCRATCH; {}", harms[0]));
    daemon.stop(Signal::TERM);
    assert_eq!(start(&scratch, MATRIX).sh(everything), expected(harms.len() - 1));
}

#[test]
#[ignore = "needs root, a loop device and mkfs.ext4"]
fn a_save_outlasts_a_power_cut() {
    let scratch = scratch(&[]);
    let image = scratch.path().join("ext4");
    File::create(&image).unwrap().set_len(8 << 20).unwrap();
    stdout(&output(Command::new("mkfs.ext4").arg("-q").arg(&image)));
    // Left to itself, the journal is committed long after this test has given up.
    let _disk = Disk::for_state(&scratch, "-t ext4 -o loop,commit=600", &image);
    let daemon = start(&scratch, MATRIX);

    // A copy of the image has what has reached the device, and nothing that is only in memory.
    let after_a_power_cut = || {
        let later = crate::support::scratch(&[]);
        let copy = later.path().join("ext4");
        fs::copy(&image, &copy).unwrap();
        let path = later.path().join("disk");
        fs::create_dir(&path).unwrap();
        std::os::unix::fs::symlink("disk/state", later.path().join("state")).unwrap();
        let _disk = Disk::try_mount("-t ext4 -o loop", &copy, &path)?;
        let seen = start(&later, MATRIX).sh("cat text; cat pages/*/text || :");
        Some(seen)
    };
    for text in [line("a", 5), line("b", 2000), line("c", 3000), line("d", 5)] {
        daemon.write("text", &text);
        wait_for("the text to reach the device", || after_a_power_cut().as_ref() == Some(&text));
    }
    // So many attachments at once are synced in another way.
    let pages = daemon.sh("mkdir pages/{1..40}; for n in {1..40}; do printf '%01100d\\n' $n > pages/$n/text; done; cat text pages/*/text");
    wait_for("the pages to reach the device", || after_a_power_cut().as_ref() == Some(&pages));
}
