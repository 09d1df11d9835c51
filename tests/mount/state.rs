//! `--state`.

mod disk;
mod faults;
mod healing;
mod losses;
mod pages;
mod releases;
mod restoring;
mod storm;
mod streams;

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::rc::Rc;

use rustix::process::Signal;
use tempfile::TempDir;

use crate::support::*;
use crate::zones::METER_AND_TICKER;

pub fn start(scratch: &Rc<TempDir>, args: &str) -> Daemon {
    Daemon::start_in(scratch.clone(), |command| {
        command.args(["--simulate", "--state", "state"]).args(args.split_whitespace())
    })
}

pub fn saved(daemon: &Daemon) -> String {
    fs::read_to_string(daemon.scratch.path().join("state")).unwrap_or_default()
}

/// Another daemon, on a copy of what `daemon` has saved so far. It shows what a start would find
/// if `daemon` crashed now.
pub fn after_a_crash(daemon: &Daemon, args: &str) -> Daemon {
    let later = scratch(&[]);
    if let Ok(file) = daemon.scratch.path().join("state").canonicalize() {
        // A file may go while it is being copied, and is then missing as it would be at a start.
        let _ = fs::copy(&file, later.path().join("state"));
        let attachments = later.path().join("state.d");
        fs::create_dir(&attachments).unwrap();
        for entry in fs::read_dir(file.with_extension("d")).into_iter().flatten().flatten() {
            let _ = fs::copy(entry.path(), attachments.join(entry.file_name()));
        }
    }
    start(&later, args)
}

/// A GIF of 32 by 8 in which a white square walks over black. Each frame lasts ten minutes, so a
/// test sees only the first. From 30 frames on, it is too large to stand in the state file.
pub fn animation(frames: u16) -> Vec<u8> {
    let mut encoder = gif::Encoder::new(Vec::new(), 32, 8, &[0, 0, 0, 255, 255, 255]).unwrap();
    for index in 0..frames {
        let mut frame = gif::Frame::from_indexed_pixels(4, 4, [1; 16], None);
        frame.left = 2 + index % 24;
        frame.top = 2;
        frame.delay = 60_000;
        frame.dispose = gif::DisposalMethod::Background;
        encoder.write_frame(&frame).unwrap();
    }
    encoder.into_inner().unwrap()
}

const EVERYTHING: &str = "grep -r '' chips panels zones preview";

#[test]
fn everything_is_back_after_a_kill_or_a_stop() {
    for signal in [Signal::KILL, Signal::TERM] {
        let scratch = scratch(&[("config", METER_AND_TICKER)]);
        let mut first = start(&scratch, "--config config");
        first.sh(
            "echo 9 > chips/2/intensity; echo 0x80 > chips/0/decode; echo E. > digit7; echo 5 > chips/3/scan_limit
             cd panels/ticker; echo white > polarity; echo small > font; echo 1 > invert; echo P1 3 1 010 > matrix.pbm
             cd ../../zones/volts; echo left > align; echo 3600000 > blink_ms; echo '\"é' > text",
        );
        let (files, chips) = (first.sh(EVERYTHING), first.chips());
        if signal == Signal::KILL {
            wait_for("the state file", || saved(&first).contains('é'));
        }
        first.stop(signal);
        let second = start(&scratch, "--config config");
        assert_eq!(second.sh(EVERYTHING), files);
        assert!((1..16).all(|address| second.chips().register(address) == chips.register(address)));
    }
}

/// This file is what the first release wrote. It must never be edited.
#[test]
fn format_1_opens_whole() {
    let scratch =
        scratch(&[("config", METER_AND_TICKER), ("state", include_str!("state-format-1.toml"))]);
    // The long hold keeps the queue from moving on.
    let daemon = start(&scratch, "--config config --set hold_ms=3600000");
    assert_eq!(daemon.read("panels/ticker/queue"), "second\nthird\n");
    assert_eq!(daemon.chips().digits(0), [0x36, 0x06, 0, 0, 0x30, 0xED, 0x5B, 0]);
    assert_eq!(
        daemon.sh("cat chips/*/intensity chips/4/{power,scan_limit} | xargs"),
        "9 4 4 4 4 0 5\n"
    );
    assert_eq!(
        daemon.sh("cd zones; cat volts/{text,align,blink_ms} amps/bar | xargs"),
        "12.5 left 3600000 37.5\n"
    );
    let ticker = "cd panels/ticker; cat polarity font invert scroll_step_ms | xargs; head -n 3 matrix.pbm | cut -c -10";
    assert_eq!(daemon.sh(ticker), "white small 1 0\nP1\n32 8\n0 1 0 1 1 \n");
}

#[test]
fn a_start_value_beats_the_saved_one_only_if_it_has_changed() {
    let scratch = scratch(&[]);
    let session = |args: &str, script: &str| {
        let mut daemon = start(&scratch, &format!("--kind matrix {args}"));
        let seen = daemon.sh(&format!("cat text intensity font | xargs; {script}"));
        daemon.stop(Signal::TERM);
        seen
    };
    assert_eq!(
        session("--text a --intensity 1", "echo b > text; echo 2 > intensity"),
        "a 1 normal\n"
    );
    assert_eq!(session("--text a --intensity 1", ":"), "b 2 normal\n");
    assert_eq!(session("--text a --intensity 3 --font small", ":"), "b 3 small\n");
    assert_eq!(session("--text c --intensity 3 --font small", ":"), "c 3 small\n");
    assert_eq!(session("--intensity 3 --font small", ":"), "3 small\n");
}

#[test]
fn scrolling_and_blinking_write_nothing() {
    let daemon = start(&scratch(&[]), "");
    daemon.sh("echo 5 > scroll_step_ms; echo 7 > blink_ms; echo a long message > text");
    wait_for("the state file", || saved(&daemon).contains("a long message"));
    let stamp = || {
        fs::metadata(daemon.scratch.path().join("state"))
            .map(|file| (file.ino(), file.ctime(), file.ctime_nsec()))
            .unwrap()
    };
    let (before, latches) = (stamp(), daemon.trace().len());
    wait_for("many steps", || daemon.trace().len() > latches + 500);
    assert_eq!(stamp(), before);
}

#[test]
fn a_file_that_is_of_no_use_is_set_aside_whole() {
    let good = include_str!("state-format-1.toml");
    let scratch = scratch(&[("config", METER_AND_TICKER)]);
    for (number, (text, cause)) in (1..).zip([
        (String::new(), "damaged"),
        ("\0\0\0\0".to_owned(), "damaged"),
        (good[..good.len() / 2].to_owned(), "damaged"),
        (good.replace("\"left\"", "\"lift\""), "damaged"),
        (good.replace("width = 3", "width = 300"), "damaged"),
        (good.replace("format = 1", "format = 99"), "format 99"),
    ]) {
        fs::write(scratch.path().join("state"), &text).unwrap();
        let mut daemon = start(&scratch, "--config config --text 1");
        assert_contains(&daemon.log(), &["warning", cause, &format!("state.old{number}")]);
        assert_eq!(
            fs::read_to_string(scratch.path().join(format!("state.old{number}"))).unwrap(),
            text
        );
        assert_eq!(daemon.read("text"), "1\n");
        daemon.stop(Signal::TERM);
    }
}
