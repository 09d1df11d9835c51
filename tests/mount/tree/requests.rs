//! How often the kernel has to ask the daemon for one command. The answers are those of Linux 5.16
//! and later: earlier kernels flush every file.

use std::thread;
use std::time::Duration;

use crate::support::*;

/// The names of the requests so far, from fuser's own log.
fn requests(daemon: &Daemon) -> Vec<String> {
    let mut names = Vec::new();
    for line in daemon.log().lines() {
        // Such a line goes on with the node's number and the request's name.
        if let Some((_, request)) = line.split_once(") ino ") {
            names.extend(request.split(' ').nth(1).map(str::to_owned));
        }
    }
    names
}

/// The requests of a `command` that opens one file.
fn requests_of(daemon: &Daemon, command: &str) -> String {
    let before = requests(daemon).len();
    // bash looks at its standard output when it first prints.
    daemon.sh(&format!("echo; {command}"));
    // Nobody waits for the release.
    wait_for("the release", || requests(daemon)[before..].iter().any(|name| name == "RELEASE"));
    requests(daemon)[before..].join(" ")
}

#[test]
fn a_setting_takes_five_requests_and_a_message_seven_even_after_a_rest() {
    let daemon = Daemon::start_in(scratch(&[]), |command| {
        command.arg("--simulate").env("RUST_LOG", "info,fuser::request=debug")
    });
    let commands = [
        ("echo 1 > intensity", "GETATTR OPEN SETATTR WRITE RELEASE"),
        ("echo left > align", "GETATTR OPEN SETATTR WRITE RELEASE"),
        ("echo 1 > text", "GETATTR OPEN SETATTR FLUSH WRITE FLUSH RELEASE"),
        (": < text", "GETATTR OPEN RELEASE"),
    ];
    // The first use of a file looks its name up.
    for (command, _) in commands {
        requests_of(&daemon, command);
    }
    // What the kernel keeps only for a second is gone after this.
    thread::sleep(Duration::from_millis(1100));
    for (command, expected) in commands {
        assert_eq!(requests_of(&daemon, command), expected, "{command}");
    }
}
