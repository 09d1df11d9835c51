//! Runs each recipe of docs/recipes.md, and waits for the picture that it promises.
//!
//! In a recipe, a `toml` block is the configuration and a `text` block the picture. An `sh` block
//! runs beside the daemon, or before it if it is marked `first`. Any other block names its file.
//! It is always 23:05 UTC on 20 December 2026. The programs in `stand-ins` take the place of those
//! that would need the internet, a music player or a container engine.

use std::collections::HashSet;
use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::manual::blocks;
use crate::support::*;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const PAGE: &str = include_str!("../../docs/recipes.md");

fn block<'a>(section: &'a str, kind: &str) -> Option<&'a str> {
    blocks(section).find(|(language, _)| *language == kind).map(|(_, text)| text)
}

fn at_night(command: &mut Command) -> &mut Command {
    let library = faketime_library();
    command
        .env("LD_PRELOAD", library)
        .env("TZ", "UTC")
        .env("FAKETIME", "@2026-12-20 23:05:00")
        .env("FAKETIME_DONT_FAKE_MONOTONIC", "1")
}

fn shell(home: &Path, script: &str) -> Command {
    let search = format!(
        "{ROOT}/tests/mount/stand-ins:{ROOT}/target/node/node_modules/.bin:{}",
        std::env::var("PATH").unwrap()
    );
    let mut command = Command::new("sh");
    command
        .args(["-c", &in_scratch(script, home)])
        .current_dir(home)
        .stdin(Stdio::null())
        .stdout(Stdio::null());
    command.env("HOME", home).env("XDG_CONFIG_HOME", home).env("PATH", search);
    command
}

fn in_scratch(text: &str, home: &Path) -> String {
    text.replace("/run/max7219", home.join("mnt").to_str().unwrap())
        .replace("/proc/loadavg", home.join("loadavg").to_str().unwrap())
}

/// A script that brings about what the recipe with this title takes for granted.
fn surroundings(title: &str) -> String {
    match title {
        "A logo and a GIF" => "convert -size 200x200 xc:none -fill blue -draw 'circle 99.5,99.5 99.5,0' logo.png; convert rose: -flop rose: cat.gif".to_owned(),
        "A history graph" => "for load in 9 0.3 0.3 0.6 0.3 0.9 1.5 2.4 2.4 2.1 1.5 1.2 0.9 0.6 0.6 0.3 0.3 \
            0 0 0.3 0.3 0.6 1.2 1.8 1.2 0.6 0.3 0.3 0.6 0.6 0.9 0.9; do echo $load; done > load
            echo '1.20 0.80 0.50 1/99 1234' > loadavg".to_owned(),
        // cava closes its input for a moment when no sound comes. Without a second reader, ffmpeg would end.
        "A spectrum from cava" => "printf '[input]\\nmethod = fifo\\nsource = sound\\n' >> cava.conf; mkfifo sound; exec 3<> sound
            ffmpeg -v error -re -f lavfi -i anoisesrc=d=40 -ar 44100 -ac 2 -f s16le -y sound &".to_owned(),
        "Node-RED" => "node-red -u node-red -D httpAdminRoot=false -D httpNodeRoot=false --no-telemetry $PWD/flow.json".to_owned(),
        _ => String::new(),
    }
}

/// Waits until the LEDs are those of four blocks that have these `flags`, and `text` as their text.
fn wait_to_show(daemon: &Daemon, flags: &str, text: &str) {
    let expected = Daemon::start(&format!("--kind matrix --chips 4 {flags}")).showing(text);
    wait_for(text, || daemon.read("preview") == expected);
}

/// Stops the kitchen timer at its first look, which would be gone after a second.
fn hold_at_three_minutes(daemon: &Daemon) {
    wait_for("the timer", || {
        let line = fs::read_to_string(daemon.path("pages/tea/timer")).unwrap_or_default();
        line.trim().parse().is_ok_and(|seconds: u32| (150..=180).contains(&seconds))
    });
    daemon.write("pages/tea/timer", "3m\npause\n");
}

fn follow(section: &str) {
    let (title, scratch) = (section.lines().next().unwrap(), scratch(&[]));
    let home = scratch.path();
    for (name, text) in
        blocks(section).filter_map(|(kind, text)| Some((kind.split_once(' ')?.1, text)))
    {
        fs::write(home.join(name), in_scratch(text, home)).unwrap();
    }
    stdout(&output(&mut shell(home, block(section, "sh first").unwrap_or(":"))));
    fs::write(home.join("config"), block(section, "toml").or(block(PAGE, "toml")).unwrap())
        .unwrap();
    let daemon = Daemon::start_in(scratch.clone(), |command| {
        at_night(command).args(["--simulate", "--config", "config", "--group", "4242"])
    });
    let _job = Job::start(&mut shell(
        home,
        &format!("{}\n{}\nsleep 99", surroundings(title), block(section, "sh").unwrap_or("")),
    ));

    // What a viewer sees of the mirrored display is not what `preview` takes for the front.
    let rows = daemon.read("preview").lines().count() / 8;
    let seen = || drawn(&Build::all(4, rows)[0].view(&daemon.chips()));
    let promised = block(section, "text").unwrap();
    if title == "A kitchen timer" {
        hold_at_three_minutes(&daemon);
    }
    wait_for(title, || match title {
        "A spectrum from cava" => {
            daemon.read("bar").split(' ').count() == 32 && seen().contains('#')
        }
        "A meter with two halves" => {
            daemon.read("preview").lines().map(str::trim_end).eq(promised.lines())
        }
        _ => seen() == promised,
    });
    check_what_follows(title, &daemon);
}

/// Checks what the recipe with this title promises besides its picture.
fn check_what_follows(title: &str, daemon: &Daemon) {
    match title {
        "A bedside clock that dims at night" => {
            assert_eq!(daemon.chips().register(0x0A), [0; 4]);
            wait_to_show(daemon, "", "So 20");
        }
        // That is Monday at 06:30, and at 09:00.
        "A weekday alarm" => assert_contains(&daemon.read("overview"), &[r#""next":1797834600"#]),
        "Open and closed" => {
            assert_contains(&daemon.read("overview"), &[r#""next":1797843600"#]);
            daemon.write("timezone", "+12:00");
            wait_to_show(daemon, "", "OPEN");
        }
        "Only the time at night" => {
            assert_eq!(daemon.read("overview").matches("outranked").count(), 2);
            daemon.sh("echo +12:00 > timezone; echo date > page");
        }
        "A world clock" => {
            // In winter, New York is five hours behind UTC, and Tokyo nine ahead.
            for (page, label, time) in [("new-york", "NYC", "18:05"), ("tokyo", "TYO", "08:05")] {
                daemon.write("page", page);
                wait_to_show(daemon, &format!("--font small --icon {label}"), time);
            }
        }
        "A message that gives way to the clock again" => wait_to_show(daemon, "", "23:05"),
        "An urgent alert" => {
            assert_eq!(daemon.sh("echo Hi > queue; cat queue"), "Hi\n");
            daemon.sh("echo 1 > pages/alert/duration_ms; echo alert > page");
            wait_for("the alert to go", || daemon.read("pages/alert/text") == "\n");
        }
        "A kitchen timer" => {
            assert_eq!(daemon.read("pending"), "0\n");
            daemon.sh("echo 3600000 > hold_ms; echo 1 > pages/tea/timer");
            wait_for("the script", || daemon.read("pending") == "1\n");
            assert_eq!(daemon.read("pages/tea/timer"), "0\n");
        }
        "A match clock with one button" => {
            let press = "until [ -p $SCRATCH/button ]; do sleep 0.01; done; echo > $SCRATCH/button";
            daemon.sh(&format!("echo 2 > decimals; {press}"));
            wait_for("the start", || daemon.read("timer") != "2700.00\n");
            daemon.sh(press);
            wait_for("the stop", || {
                daemon.sh("cat timer; sleep 0.1; cat timer").lines().collect::<HashSet<_>>().len()
                    == 1
            });
        }
        "A meter with two halves" => {
            assert_eq!(daemon.chips().digits(0), [0xB0, 0x6D, 0x5B, 0x7E, 0, 0x30, 0xED, 0x5F]);
        }
        "A news ticker" => {
            wait_for("the next headline", || daemon.sh("cat pending queue") == "2\nSecond\n");
        }
        "A logo and a GIF" => wait_for("the GIF", || {
            fs::read_to_string(daemon.path("pages/cat/image"))
                .is_ok_and(|image| image.ends_with("2 frames\n"))
        }),
        _ => {}
    }
}

#[test]
#[ignore = "needs what .ci/run installs, and root"]
fn every_recipe_shows_what_it_promises() {
    let mut recipes: Vec<&str> = PAGE.split("\n## ").skip(1).collect();
    // tests/home-assistant/run follows this one.
    recipes.retain(|recipe| !recipe.starts_with("Home Assistant\n"));
    assert_eq!(recipes.len(), 26);
    for recipe in recipes {
        follow(recipe);
    }
}
