//! What all files have in common, and who may touch them.

mod copying;
mod requests;
mod serial_numbers;

use std::fs::{self, File};
use std::io::{Read, Seek};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::time::{Instant, SystemTime};

use crate::support::*;

const REGISTERS: &str = "decode digit0 digit1 digit2 digit3 digit4 digit5 digit6 digit7 intensity power scan_limit test";
const DIRECTORIES: [&str; 4] = ["pages", "chips", "panels", "zones"];
/// The other files of version 0.2.0, which must all stay.
const RELEASED: &str = "align bar blink_ms clock duration_ms error font help hold_ms image invert matrix.pbm num_chars \
                      page pending polarity preview queue scale scroll scroll_step_ms size status text timeout_ms \
                      transition transition_ms wrap";

#[test]
fn every_file_is_listed_explained_and_as_long_as_it_says() {
    let daemon = Daemon::start("--chips 1024 --text Grüße");
    daemon.sh("echo 3600000 > scroll_step_ms; for i in $(seq 99); do echo é$i; done > queue");
    let explained = daemon.names_in_help();
    let mut files: Vec<&str> =
        explained.iter().map(String::as_str).filter(|name| !DIRECTORIES.contains(name)).collect();
    for file in REGISTERS.split(' ').chain(RELEASED.split(' ')) {
        assert!(files.contains(&file), "{file}");
    }
    for file in &files {
        let text = daemon.read(file);
        assert!(text.ends_with('\n'), "{file}");
        assert_eq!(fs::metadata(daemon.path(file)).unwrap().len(), text.len() as u64, "{file}");
    }
    files.extend(["chips", "pages"]);
    files.sort();
    assert_eq!(daemon.sh("LC_ALL=C ls"), drawing(&files));
    assert_eq!(daemon.sh("LC_ALL=C ls chips/1023 | xargs"), format!("{REGISTERS}\n"));
    assert_eq!(daemon.sh("ls chips | sort -n"), daemon.sh("seq 0 1023"));
    assert!(!daemon.path("chips/1024").exists() && !daemon.path("chips/0/text").exists());
}

#[test]
fn help_begins_with_text_has_one_line_for_the_digits_and_ends_with_the_directories() {
    let daemon = Daemon::configured(crate::zones::METER_AND_TICKER);
    let help = daemon.read("help");
    let names: Vec<&str> = help.lines().map(|line| line.split(' ').next().unwrap()).collect();
    assert_eq!(names[0], "text");
    assert_eq!(names.iter().filter(|name| name.starts_with("digit")).count(), 1);
    assert!(names.ends_with(&DIRECTORIES), "{names:?}");
    assert_eq!(daemon.names_in_help(), daemon.list(""));
}

#[test]
fn opening_truncating_and_touching_change_nothing() {
    let daemon = Daemon::start("--text 42");
    daemon.sh(": > text; : > matrix.pbm; : > intensity; truncate -s 0 text; touch text intensity; sync text");
    assert_eq!(
        (daemon.sent(), daemon.sh("cat text intensity error")),
        (vec![], "42\n4\n\n".to_owned())
    );
}

#[test]
fn a_files_time_is_that_of_the_last_write_that_it_accepted() {
    let began = Instant::now();
    let daemon = Daemon::configured(crate::zones::METER_AND_TICKER);
    // The daemon's clock may be behind by the time that it took to read it, which it did as it started.
    let most_lag = began.elapsed();
    let time = |file| fs::metadata(daemon.path(file)).unwrap().modified().unwrap();
    let started = time("align");
    daemon.sh("mkdir pages/a");
    for (file, twin) in [
        ("text", "panels/meter/text"),
        ("digit0", "chips/0/digit0"),
        ("pages/a/bar", "panels/meter/pages/a/bar"),
    ] {
        let before = SystemTime::now() - most_lag;
        daemon.write(file, "1\n");
        let written = time(file);
        assert!(written > started && (before..=SystemTime::now()).contains(&written), "{file}");
        daemon.try_write(file, "x".repeat(20_000)).unwrap_err();
        daemon.sh(&format!("touch {file}; : > {file}; cat {file}"));
        assert_eq!([time(file), time(twin)], [written; 2], "{file}");
    }
    assert_eq!([time("align"), time("panels/ticker/text")], [started; 2]);
}

#[test]
fn the_tree_cannot_be_changed() {
    let daemon = Daemon::start("");
    let [text, new] = ["text", "new"].map(|name| daemon.path(name));
    for outcome in [
        File::create(&new).map(drop),
        fs::create_dir(&new),
        fs::remove_file(&text),
        fs::remove_dir(daemon.path("chips")),
        fs::rename(&text, &new),
        fs::hard_link(&text, &new),
        std::os::unix::fs::symlink(&text, &new),
        fs::set_permissions(&text, fs::Permissions::from_mode(0o666)),
        File::create(daemon.path("preview")).map(drop),
    ] {
        assert!(
            matches!(
                outcome.as_ref().map_err(|error| error.raw_os_error()),
                Err(Some(libc::EACCES | libc::EPERM))
            ),
            "{outcome:?}"
        );
    }
}

#[test]
fn a_read_goes_on_in_its_snapshot_until_it_starts_again() {
    let daemon = Daemon::start("--text first");
    let mut file = File::open(daemon.path("text")).unwrap();
    file.read_exact(&mut [0; 2]).unwrap();
    daemon.write("text", "the second\n");
    assert_eq!(std::io::read_to_string(&file).unwrap(), "rst\n");
    file.rewind().unwrap();
    assert_eq!(std::io::read_to_string(&file).unwrap(), "the second\n");
}

#[test]
#[ignore = "needs root, to act as other users"]
fn the_kernel_lets_in_whom_the_options_say() {
    for (options, member, stranger) in
        [("", "", ""), ("--allow-other", "r", "r"), ("--group 4242", "rw", "r")]
    {
        let daemon = Daemon::start(options);
        fs::set_permissions(daemon.scratch.path(), fs::Permissions::from_mode(0o755)).unwrap();
        let script = "cat $SCRATCH/mnt/text >/dev/null && printf r; echo 1 > $SCRATCH/mnt/text && printf w; true";
        let rights = |group| {
            stdout(&output(
                daemon.command("sh -c").arg(script).current_dir("/").uid(4000).gid(group),
            ))
        };
        assert_eq!((&*rights(4242), &*rights(4343)), (member, stranger), "{options}");
    }
}

#[test]
#[ignore = "needs busybox"]
fn a_writers_truncation_takes_nothing_from_a_reader_that_uses_sendfile() {
    let daemon = Daemon::start("--text message");
    for write in [": > text", "truncate -s 0 text", "echo message > text"] {
        let script = format!(
            "echo message > text; exec 3< text; {write}; busybox cat <&3 > $SCRATCH/read; cat text"
        );
        assert_eq!(daemon.sh(&script), daemon.sh("cat $SCRATCH/read"), "{write}");
    }
}
