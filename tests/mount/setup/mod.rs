//! `max7219fs-setup`, on a `machine` of its own and in a real `terminal`.

mod failures;
mod first_run;
mod home_assistant;
mod later_runs;
mod machine;
mod terminal;

use self::machine::Machine;
use crate::support::*;

/// The datasheet's segments for the digits, and for a dash.
fn segments(text: &str) -> Vec<u8> {
    let digits = [0x7E, 0x30, 0x6D, 0x79, 0x33, 0x5B, 0x5F, 0x70, 0x7F, 0x7B];
    text.chars().map(|c| c.to_digit(10).map_or(0x01, |digit| digits[digit as usize])).collect()
}

/// The usual module of eight digits, from the left.
fn eight_digits(machine: &Machine) -> Vec<u8> {
    machine.chips(1).digits(0).to_vec()
}

/// Waits until eight digits show the machine's hour and minute, as `date` has them.
fn wait_for_the_time_on_digits(machine: &Machine) {
    wait_for("the clock", || eight_digits(machine)[..6] == segments(&machine.sh("date +%H-%M-")));
}

/// What someone answers who sees the usual module of eight digits. `None` for another question.
fn look_at_digits(machine: &Machine, question: &str) -> Option<String> {
    let view = eight_digits(machine);
    if question.contains("look like") {
        Some("2".into())
    } else if question.contains("in all") {
        Some("8".into())
    } else if question.contains("How many digits are lit") {
        Some(view.iter().filter(|&&digit| digit != 0).count().to_string())
    } else if question.contains("Which digit") {
        Some(view.iter().position(|&digit| digit != 0).map_or(0, |x| x + 1).to_string())
    } else if question.contains("Does it read") {
        Some(if view.starts_with(&[0x37, 0x4F, 0x0E, 0x67]) { "yes" } else { "no" }.into())
    } else {
        None
    }
}

/// dpkg asks at an upgrade if both the package and the user, or setup, have changed this file.
#[test]
fn the_shipped_configuration_is_that_of_the_last_release() {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/systemd/config.toml");
    let sum = stdout(&output(std::process::Command::new("md5sum").arg(file)));
    assert_eq!(&sum[..32], "1035b312deb720db5d794dd4824bf36d");
}
