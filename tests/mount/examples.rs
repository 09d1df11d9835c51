//! Each of the examples, against the simulator.

use crate::support::*;

const EXAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples");

const SETTINGS: &str = "cat *_ms align decode font intensity invert polarity transition; ls pages";

fn run_example(daemon: &Daemon, name: &str) {
    let before = daemon.sh(SETTINGS);
    daemon.sh(&format!("'{EXAMPLES}/{name}' $PWD"));
    assert_eq!(daemon.sh(SETTINGS), before, "{name} has left something behind");
}

fn start_example(daemon: &Daemon, script: &str) -> Job {
    Job::start(daemon.command("sh -c").arg(format!("exec '{EXAMPLES}'/{script}")))
}

fn number(daemon: &Daemon, file: &str) -> Option<f64> {
    daemon.read(file).trim().parse().ok()
}

#[test]
fn count() {
    let daemon = Daemon::start("");
    let _job = start_example(&daemon, "count.sh $PWD");
    wait_for("eleven", || daemon.trace().len() >= 14 + 13);
    assert_eq!(
        daemon.sent().concat()[..13],
        [0x903, 0x101, 0x102, 0x103, 0x104, 0x105, 0x106, 0x107, 0x108, 0x109, 0x201, 0x100, 0x101]
    );
}

#[test]
fn segments() {
    let daemon = Daemon::start("");
    run_example(&daemon, "segments.sh");
    assert_eq!(daemon.sent().concat(), [0x180, 0x140, 0x120, 0x110, 0x108, 0x104, 0x102, 0x101]);
}

#[test]
fn ramp() {
    let daemon = Daemon::start("");
    run_example(&daemon, "ramp.sh");
    assert_eq!(
        daemon.sent().concat(),
        Vec::from_iter((0xA00..=0xA0F).chain((0xA00..0xA0F).rev()).chain([0xA04]))
    );
}

#[test]
fn clock() {
    let configuration = std::fs::read_to_string(format!("{EXAMPLES}/clock.toml")).unwrap();
    for configuration in
        [&configuration, &configuration.replace("kind = \"matrix\"\nchips = 4", "")]
    {
        let daemon = Daemon::configured(configuration);
        assert_eq!(daemon.sh("cat clock page; echo next > page; cat page"), "%H%:%M\n.\ndate\n");
    }
}

/// tests/vm runs its unit.
#[test]
fn cpu_temperature() {
    let daemon = Daemon::start("");
    daemon.sh("echo 48312 > $SCRATCH/sensor");
    let _job = start_example(&daemon, "cpu-temperature.sh $PWD $SCRATCH/sensor");
    wait_for("the temperature", || {
        daemon.chips().digits(0) == [0, 0, 0, 0x33, 0xFF, 0x79, 0x63, 0x4E]
    });
}

#[test]
fn meters() {
    let daemon = Daemon::configured(std::fs::read(format!("{EXAMPLES}/meters.toml")).unwrap());
    let _job = start_example(&daemon, "meters.sh $PWD");
    wait_for("both meters", || {
        number(&daemon, "zones/load/number").is_some()
            && number(&daemon, "zones/memory/number").is_some()
    });
}

#[test]
fn disk_bar() {
    let daemon = Daemon::start("--kind bargraph");
    let _job = start_example(&daemon, "disk-bar.sh $PWD");
    wait_for("the bar", || number(&daemon, "bar").is_some());
    let lit = daemon.chips().digits(0).iter().map(|digit| digit.count_ones()).sum::<u32>();
    assert_eq!(
        Some(f64::from(lit)),
        number(&daemon, "bar").map(|percent| (percent * 0.64).round())
    );
}

#[test]
#[ignore = "needs Pillow"]
fn pillow() {
    let daemon = Daemon::start("--kind matrix");
    run_example(&daemon, "draw.py");
    assert_eq!(daemon.chips().digits(0), [0xFF, 0x83, 0x85, 0x89, 0x91, 0xA1, 0xC1, 0xFF]);
}

#[test]
fn c() {
    let daemon = Daemon::start("");
    daemon.sh(&format!(
        "cc -Wall -Wextra -Werror -o $SCRATCH/hello '{EXAMPLES}/hello.c'; $SCRATCH/hello number"
    ));
    assert_eq!(daemon.chips().digits(0), [0, 0xF9, 0x30, 0x33, 0x6D, 0x7F, 0x5B, 0x70]);
}

#[test]
#[ignore = "needs Node.js"]
fn node() {
    let daemon = Daemon::start("");
    run_example(&daemon, "countdown.mjs");
    let last_digit: Vec<u16> =
        daemon.sent().concat().into_iter().filter(|word| word >> 8 == 1).collect();
    assert_eq!(last_digit[..4], [0x179, 0x16D, 0x130, 0x17E]);
    assert_eq!(daemon.chips().digits(0), [0; 8]);
}

#[test]
#[ignore = "needs ffmpeg"]
fn video() {
    let daemon = Daemon::start("--kind matrix");
    // A white area that grows from the left by a quarter with each frame.
    daemon.sh(&format!(
        "ffmpeg -v error -f lavfi -i \"color=s=64x64,format=gray,geq='255*lt(X,16*N)'\" -frames:v 5 $SCRATCH/clip.y4m
         '{EXAMPLES}/video.sh' $SCRATCH/clip.y4m $PWD"
    ));
    assert_eq!(
        Vec::from_iter(daemon.sent().concat().into_iter().filter(|word| word >> 8 == 1)),
        [0x1C0, 0x1F0, 0x1FC, 0x1FF]
    );
}

#[test]
#[ignore = "needs Python"]
fn alarm_button() {
    let daemon = Daemon::start("--text 1 --set timezone=UTC");
    daemon.sh("mkdir pages/alarm; cd pages/alarm; echo urgent > priority; echo 2 > text
        date -u -d '12 hours' +%H:%M > when");
    let stand_ins = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/mount/stand-ins");
    let script =
        format!("HOME=$SCRATCH PATH={stand_ins}:$PATH exec '{EXAMPLES}/alarm_button.py' $PWD");
    let _job = Job::start(daemon.command("sh -c").arg(script));
    let mut calls = String::new();
    let mut expect = |call: &str| {
        calls += call;
        wait_for(call, || daemon.sh("cat $SCRATCH/buzzer 2> /dev/null || :") == calls);
    };
    let seconds_to_next = || -> i64 {
        let next = daemon.sh(r#"echo $(($(grep -oP '"next":\K\d+' overview) - $(date +%s)))"#);
        next.trim().parse().unwrap()
    };

    daemon
        .sh("echo $(date -u -d '-1 hour' +%H:%M)-$(date -u -d '1 hour' +%H:%M) > pages/alarm/when");
    expect("--toggle=250ms GPIO27=1\n");
    assert_eq!(daemon.chips().digits(0)[7], 0x6D);
    daemon.sh("until [ -p $SCRATCH/button ]; do sleep 0.01; done
        printf '10.0 falling\n10.2 rising\n' > $SCRATCH/button");
    expect("--toggle=0 GPIO27=0\n");
    assert_eq!(daemon.chips().digits(0)[7], 0x30);
    assert!((480..=541).contains(&seconds_to_next()));
    daemon.sh("printf '20.0 falling\n22.0 rising\n' > $SCRATCH/button");
    wait_for("tomorrow", || seconds_to_next() > 22 * 3600);
}
