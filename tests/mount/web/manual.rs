//! Runs the curl lines of the README and of docs/web.md.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use super::{TOKEN, WEB_BINARY, Web};
use crate::manual::{blocks, commands};
use crate::support::*;

const README: &str = include_str!("../../../README.md");
const PAGE: &str = include_str!("../../../docs/web.md");

fn shell(web: &Web, command: &str) -> Command {
    let command = command.replace("pi:7219", &web.address).replace("localhost:7219", &web.address);
    let header = PAGE.lines().find(|line| line.starts_with("AUTH=")).unwrap();
    let mut bash = Command::new("bash");
    bash.args(["-c", &format!("{header}\n{command}")]);
    bash.env("TOKEN", TOKEN).env("HOME", web.scratch.path()).env("no_proxy", "*");
    bash
}

/// Runs a `command` that never ends, until its first line.
fn first_line(web: &Web, command: &str) -> String {
    let mut child =
        shell(web, &format!("exec {command} --silent")).stdout(Stdio::piped()).spawn().unwrap();
    let line = BufReader::new(child.stdout.take().unwrap()).lines().next();
    child.kill().unwrap();
    child.wait().unwrap();
    line.unwrap().unwrap()
}

#[test]
#[ignore = "needs curl and ImageMagick"]
fn the_curl_lines_do_what_the_pages_say() {
    let daemon = Daemon::start("--kind matrix --chips 4 --set hold_ms=3600000");
    let web = Web::serving(&daemon);
    stdout(&output(&mut shell(&web, "convert rose: ~/logo.png && convert rose: ~/door.gif")));
    for (language, block) in blocks(README).chain(blocks(PAGE)) {
        if !matches!(language, "sh" | "console") {
            continue;
        }
        for (command, printed) in commands(language, block) {
            if command.ends_with("/events") {
                assert_eq!(first_line(&web, &command), "event: leds");
            } else if command.contains("curl ") {
                // A write that succeeds prints nothing.
                let said = stdout(&output(&mut shell(&web, &command)));
                assert_eq!(said.trim_end(), printed.unwrap_or_default().trim_end(), "{command}");
            }
        }
    }
    assert_eq!(daemon.list("pages"), ["door", "fire", "time"]);
    assert_eq!(daemon.sh("cat pending page pages/time/clock"), "2\nfire\n%H:%M\n");
    assert!(daemon.read("image").starts_with("png "));
    assert!(daemon.read("pages/door/icon").starts_with("gif "));
}

#[test]
fn every_option_is_described() {
    let help = stdout(&output(Command::new(WEB_BINARY).arg("--help")));
    let words = help.lines().filter_map(|line| line.split_whitespace().next());
    let options: Vec<&str> = words.filter(|word| word.starts_with("--")).collect();
    assert!(options.contains(&"--listen"), "{help}");
    assert_contains(PAGE, &options);
}
