//! Runs the lines of docs/mqtt.md. tests/home-assistant runs its automation.

use std::process::Command;

use super::{MQTT_BINARY, Rig};
use crate::manual::blocks;
use crate::support::*;

const PAGE: &str = include_str!("../../../docs/mqtt.md");

#[test]
#[ignore = "needs Mosquitto"]
fn the_first_lines_queue_a_message_and_make_a_page() {
    let rig = Rig::start(Daemon::start("--kind matrix --chips 4 --set hold_ms=3600000"));
    let (_, lines) = blocks(PAGE).next().unwrap();
    let client = format!("mosquitto_pub -q 1 -h {}", rig.broker.address().replace(':', " -p "));
    rig.daemon.sh(&lines.replace("mosquitto_pub", &client));
    assert!(rig.refusals().is_empty());
    assert_eq!(
        rig.daemon.sh("cat pending pages/out/{icon,text,timeout_ms}"),
        "1\n⛅\n21°\n3600000\n"
    );
}

#[test]
fn every_option_is_described() {
    let help = stdout(&output(Command::new(MQTT_BINARY).arg("--help")));
    let words = help.lines().filter_map(|line| line.split_whitespace().next());
    let options = Vec::from_iter(words.filter(|word| word.starts_with("--")));
    assert!(options.contains(&"--broker"), "{help}");
    assert_contains(PAGE, &options);
}
