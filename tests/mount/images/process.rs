//! The process that decodes an image may die or stall, and the daemon goes on.

use std::fs;
use std::io::Write;

use rustix::process::{Pid, Signal, kill_process};

use super::limits::huge_gif;
use crate::support::*;

/// The process that decodes for `daemon`, once it has set itself up.
fn decoding_process(daemon: &Daemon) -> Option<Pid> {
    let parent = format!("PPid:\t{}\n", daemon.pid().as_raw_nonzero());
    fs::read_dir("/proc").unwrap().flatten().find_map(|process| {
        let status = fs::read_to_string(process.path().join("status")).ok()?;
        let limits = fs::read_to_string(process.path().join("limits")).ok()?;
        let is_set_up = status.contains("max7219fs-image") && limits.contains("536870912");
        let pid = process.file_name().to_str()?.parse().ok()?;
        Pid::from_raw(pid).filter(|_| is_set_up && status.contains(&parent))
    })
}

/// Starts to write a picture that takes long, and stops its decoder in the middle of it.
pub fn stalled_write(daemon: &Daemon) -> (std::thread::JoinHandle<Option<i32>>, Pid) {
    let mut file = daemon.open("image");
    let writer = std::thread::spawn(move || file.write_all(&huge_gif(10)).err()?.raw_os_error());
    let mut decoder = None;
    wait_for("the decoder", || {
        decoder = decoding_process(daemon);
        decoder.is_some()
    });
    kill_process(decoder.unwrap(), Signal::STOP).unwrap();
    (writer, decoder.unwrap())
}

#[test]
fn a_decoder_that_dies_costs_only_its_picture() {
    // A panic ends the released program with SIGABRT. SIGKILL is the kernel, out of memory.
    for (signal, errno, words) in
        [(Signal::ABORT, libc::EINVAL, "crashed"), (Signal::KILL, libc::ENOMEM, "memory")]
    {
        let daemon = Daemon::start("--kind matrix --chips 4");
        let (writer, decoder) = stalled_write(&daemon);
        let shown = daemon.showing("Hi");
        kill_process(decoder, signal).unwrap();
        let _ = kill_process(decoder, Signal::CONT);
        assert_eq!(writer.join().unwrap(), Some(errno));
        assert_contains(&daemon.read("error"), &["image: ", words]);
        assert_eq!(daemon.read("preview"), shown);
        daemon.write("image", walking_square([9999; 4]));
        assert_eq!(daemon.read("image"), "gif 32x8 4 frames\n");
    }
}

#[test]
#[ignore = "takes the 20 seconds that an image may take"]
fn of_forty_writers_only_the_one_whose_image_is_slow_is_told_so() {
    let daemon = Daemon::start("--kind matrix --chips 4");
    daemon.sh("for page in $(seq 39); do mkdir pages/$page; done");
    let (slow_writer, _) = stalled_write(&daemon);
    let gif = huge_gif(10);
    std::thread::scope(|scope| {
        for page in 1..=39 {
            let mut file = daemon.open(&format!("pages/{page}/image"));
            let gif = &gif;
            scope.spawn(move || {
                assert_eq!(file.write_all(gif).unwrap_err().raw_os_error(), Some(libc::EBUSY));
            });
        }
    });
    assert_eq!(slow_writer.join().unwrap(), Some(libc::ETIMEDOUT));
    assert_contains(&daemon.read("error"), &["try again"]);
    daemon.write("pages/1/image", walking_square([9999; 4]));
    assert_eq!(daemon.read("pages/1/image"), "gif 32x8 4 frames\n");
}

#[test]
fn a_decoder_does_not_outlive_its_daemon() {
    let mut daemon = Daemon::start("--kind matrix --chips 4");
    let (writer, decoder) = stalled_write(&daemon);
    daemon.stop(Signal::KILL);
    assert_eq!(writer.join().unwrap(), Some(libc::ECONNABORTED));
    wait_for("the decoder's end", || {
        let status = fs::read_to_string(format!("/proc/{}/status", decoder.as_raw_nonzero()));
        !status.is_ok_and(|status| !status.contains("State:\tZ"))
    });
}

#[test]
fn pictures_still_show_after_an_upgrade_has_replaced_the_program() {
    let scratch = scratch(&[]);
    let program = scratch.path().join("max7219fs");
    // If this process had the copy open for writing, a fork on another thread could keep it busy.
    stdout(&output(std::process::Command::new("cp").arg(BINARY).arg(&program)));
    let daemon = Daemon::launch(scratch, &mut std::process::Command::new(&program), |command| {
        command.args(["--simulate", "--kind", "matrix", "--chips", "4"])
    });
    fs::remove_file(&program).unwrap();
    fs::write(&program, "not the same program").unwrap();
    daemon.write("image", walking_square([9999; 4]));
    assert_eq!(ink(&daemon.read("preview")), "####\n".repeat(4));
    assert!(!daemon.log().contains("warning"), "{}", daemon.log());
}
