//! The manual's container, while the daemon comes and goes.
//!
//! `stand-ins/docker` makes the container's mounts. The host is a mount namespace too, whose /run
//! passes new mounts on as it does under systemd.

use std::fs::{self, File};
use std::process::{Command, Stdio};

use crate::manual::blocks;
use crate::support::*;

/// The steps on the host. `write N` has the container write a number, and prints what came of it.
const HOST: &str = r#"
    mount -t tmpfs -o mode=755 none /run; mount --make-shared /run; mkdir -p $MOUNTPOINT
    mkfifo orders answers
    start() {
        $DAEMON --simulate --group 4242 --trace trace $MOUNTPOINT > /dev/null 3>&- & daemon=$!
        until [ -e $MOUNTPOINT/help ]; do sleep 0.01; done
    }
    stop() { kill $daemon; wait $daemon; }
    container() { sh recipe < orders > answers & exec 3> orders 4< answers; read -r _ <&4; }
    write() {
        echo $1 >&3; read -r answer <&4
        if [ $answer = written ]; then cat $MOUNTPOINT/text; else echo $answer; fi
    }
"#;

const IN_CONTAINER: &str =
    "echo ready; while read -r n; do echo $n > $TEXT && echo written || echo failed; done";

fn recipe() -> String {
    let (_, section) = include_str!("../../docs/recipes.md").split_once("## A container").unwrap();
    let (_, recipe) = blocks(section).next().unwrap();
    recipe.replace("echo Hello > /led/text", IN_CONTAINER)
}

/// What `steps` print, if the daemon has this `mountpoint` and the container writes to `text`.
fn follow(recipe: &str, mountpoint: &str, text: &str, steps: &str) -> String {
    let scratch = scratch(&[("recipe", recipe)]);
    let stand_ins = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/mount/stand-ins");
    let printed = scratch.path().join("printed");
    let mut host = Command::new("unshare");
    // With its own process ids, all that it has started ends with it.
    host.args(["--pid", "--fork", "--mount-proc", "sh", "-ec", &format!("{HOST} {steps}")])
        .current_dir(scratch.path())
        .env("PATH", format!("{stand_ins}:{}", std::env::var("PATH").unwrap()))
        .envs([("DAEMON", BINARY), ("MOUNTPOINT", mountpoint), ("TEXT", text)])
        .stdout(File::create(&printed).unwrap())
        .stderr(Stdio::null());
    let mut job = Job::start(&mut host);
    wait_for("the steps", || job.has_ended());
    fs::read_to_string(printed).unwrap().replace('\n', " ")
}

const CONTAINER_FIRST: &str =
    "container; write 1; start; write 2; stop; write 3; start; write 4; stop";
const DAEMON_FIRST: &str = "start; container; write 1; stop; write 2; start; write 3; stop";

#[test]
#[ignore = "needs root"]
fn one_that_starts_first_finds_each_daemon_and_writes_no_plain_file() {
    let follow = |recipe: &str| follow(recipe, "/run/max7219", "/led/text", CONTAINER_FIRST);
    assert_eq!(follow(&recipe()), "failed 2 failed 4 ");
    // That is Docker's default.
    assert_eq!(follow(&recipe().replace("rslave", "rprivate")), "failed ".repeat(4));
}

/// It has bound the daemon's mount itself, so the kernel has nowhere to pass the next one on to.
#[test]
#[ignore = "needs root"]
fn one_that_starts_later_gets_errors_from_a_stop_on() {
    assert_eq!(follow(&recipe(), "/run/max7219", "/led/text", DAEMON_FIRST), "1 failed failed ");
}

#[test]
#[ignore = "needs root"]
fn with_the_directory_above_the_mount_the_order_does_not_matter() {
    let recipe = recipe().replace("/run/max7219", "/run/led");
    let follow = |steps| follow(&recipe, "/run/led/display", "/led/display/text", steps);
    assert_eq!(follow(CONTAINER_FIRST), "failed 2 failed 4 ");
    assert_eq!(follow(DAEMON_FIRST), "1 failed 3 ");
}
