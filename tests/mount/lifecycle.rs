//! Starting and ending.

use std::io::Write;

use rustix::process::Signal;

use crate::support::*;

#[test]
fn a_signal_unmounts_and_blanks_even_while_a_file_is_open() {
    for signal in [Signal::TERM, Signal::INT] {
        let mut daemon = Daemon::start("--text 42");
        daemon.write("test", "1");
        let mut held = daemon.open("text");
        assert_eq!(daemon.stop(signal).code(), Some(0), "{}", daemon.log());
        assert!(!daemon.is_mounted());
        let chips = daemon.chips();
        assert_eq!(
            (chips.digits(0), chips.register(0x0C), chips.register(0x0F)),
            ([0; 8], vec![0], vec![0])
        );
        assert!(held.write(b"1\n").is_err());
    }
}

#[test]
fn on_exit_keep_sends_nothing() {
    let mut daemon = Daemon::start("--text 42 --on-exit keep");
    assert_eq!(daemon.stop(Signal::TERM).code(), Some(0));
    assert!(daemon.sent().is_empty());
}

#[test]
fn an_unmount_ends_the_daemon() {
    let mut daemon = Daemon::start("--text 42");
    daemon.unmount();
    assert_eq!(daemon.wait().code(), Some(0), "{}", daemon.log());
    assert_eq!(daemon.chips().register(0x0C), [0]);
}

#[test]
fn bad_options_exit_with_2_and_name_the_flag() {
    for (args, words) in [
        ("--chips 0", &["--chips", "1 to 1024"][..]),
        ("--chips 1025", &["--chips", "1 to 1024"]),
        ("--speed 10.1M", &["--speed", "10 MHz"]),
        ("--speed 8", &["--speed", "1k to 10M"]),
        ("--intensity 16", &["--intensity", "0 to 15"]),
        ("--kind lcd", &["--kind", "7seg, matrix"]),
        ("--kind matrix --wiring fc17", &["--wiring", "parola"]),
        ("--kind matrix --rotate -90", &["--rotate", "270"]),
        ("--wiring parola", &["--wiring", "set kind to matrix"]),
        ("--on-exit never", &["--on-exit", "blank, keep"]),
        ("--group no-such-group", &["--group", "no-such-group"]),
        ("--gpio 10,11,8", &["--gpio", "GPIO10"]),
        ("--gpio a,b,c --device /dev/x", &["--gpio", "choose one"]),
        ("--state /dev/null", &["--state", "not a regular file"]),
        ("--state /nowhere/led/state /nowhere/led", &["--state", "below the mount point"]),
        ("--colour", &["--colour"]),
    ] {
        let output = run(&Vec::from_iter(["--check"].into_iter().chain(args.split(' '))));
        assert_eq!(output.status.code(), Some(2), "{args}");
        assert_contains(&stderr(&output), words);
    }
}

#[test]
fn a_mount_point_that_is_a_file_is_left_alone() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let output = run(&["--simulate", file.path().to_str().unwrap()]);
    assert_eq!(output.status.code(), Some(1));
    assert_contains(&stderr(&output), &["not a directory"]);
}

#[test]
fn the_manual_page_and_the_completions_know_every_option() {
    let help = stdout(&run(&["--help"]));
    let options = Vec::from_iter(
        help.lines().filter_map(|line| line.trim().strip_prefix("--")?.split(' ').next()),
    );
    assert!(options.contains(&"reverse-chips"));
    for artifact in ["man", "bash", "zsh", "fish"] {
        assert_contains(&stdout(&run(&["--generate", artifact])).replace("\\-", "-"), &options);
    }
}

#[test]
fn the_manual_page_lists_the_files_as_help_does() {
    let (page, help) =
        (stdout(&run(&["--generate", "man"])).replace("\\-", "-"), Daemon::start("").read("help"));
    for (name, description) in help.lines().map(|line| line.split_once(' ').unwrap()) {
        assert_contains(&page, &[&format!(".B {name}\n{}\n", description.trim())]);
    }
}
