//! The last question, with a Mosquitto on the machine's own loopback.

use super::machine::Machine;
use super::terminal::{CTRL_C, Terminal, answers};
use super::{eight_digits, segments};
use crate::support::*;

const PASSWORD: &str = " s3cret $x ";
const OTHER_ANSWERS: &str = "--no-identify --no-clock --no-keep --no-web";
const CLIENT: &str = "-h 127.0.0.1 -p 1884 -u other -P 'pässword'";

/// It has the users `led` and `other`.
fn start_broker(machine: &Machine) -> Job {
    let script = format!(
        "cd /run; mosquitto_passwd -c -b passwords led '{PASSWORD}'; mosquitto_passwd -b passwords other pässword
         printf '%s\\n' 'user root' 'listener 1884 127.0.0.1' 'password_file passwords' > broker.conf
         exec /usr/sbin/mosquitto -c broker.conf 2> broker.log"
    );
    let job = Job::start(machine.command("sh", &script).args(["-c", &machine.entry()]));
    wait_for("the broker", || machine.run("grep -q running /run/broker.log").status.success());
    job
}

fn check_that_a_message_shows(machine: &Machine, digits: &str) {
    let topics = "max7219fs/$(uname -n | cut -d . -f 1)";
    wait_for("the message", || {
        machine.sh(&format!("mosquitto_pub {CLIENT} -t {topics}/set/text -m {digits}"));
        eight_digits(machine) == segments(digits)
    });
}

#[test]
#[ignore = "needs root, script and Mosquitto"]
fn the_answers_are_tried_before_they_are_kept_and_the_password_never_shows() {
    let machine = Machine::running();
    let _broker = start_broker(&machine);
    let list = [
        ("Connect the display", "yes"),
        ("Where is the broker", "127.0.0.1:port"),
        ("Where is the broker", "127.0.0.1:1885"),
        ("Where is the broker", "127.0.0.1:1884"),
        ("Which user", "led"),
        ("The password", "s3cret but wrong"),
        ("The password", ""),
        ("The password", ""),
        ("The password", PASSWORD),
    ];
    let outcome = Terminal::converse(&machine, OTHER_ANSWERS, answers(&list)).succeeded();
    let causes =
        ["a host and perhaps a port", "Connection refused", "refuses the user or the password"];
    assert_contains(&outcome.said, &causes);
    assert_eq!(machine.state_of("max7219fs-mqtt"), "enabled active");
    check_that_a_message_shows(&machine, "12345678");

    assert!(!outcome.said.contains("s3cret"), "{}", outcome.said);
    let holders = "grep -rlD skip s3cret /etc/max7219fs /etc/systemd/system /var/lib /run/*.log";
    assert_eq!(
        machine.sh(&format!("{holders} | xargs stat -c '%n %U %G %a'")),
        "/etc/max7219fs/mqtt-login root max7219fs-mqtt 640"
    );

    // Enter changes nothing, and no switches it off.
    let everything = || machine.snapshot() + &machine.read("/run/max7219fs-mqtt.service.pid");
    let before = everything();
    let again = Terminal::converse(&machine, OTHER_ANSWERS, answers(&[])).succeeded();
    assert_contains(&again.said, &["[yes]", "[127.0.0.1:1884]", "[led]", "Enter keeps the last"]);
    assert_eq!(everything(), before);
    Terminal::converse(&machine, OTHER_ANSWERS, answers(&[("Keep that on", "no")])).succeeded();
    assert_eq!(machine.state_of("max7219fs-mqtt"), "disabled inactive");
}

#[test]
#[ignore = "needs root, script and Mosquitto"]
fn options_answer_it_and_a_failure_keeps_the_old_login() {
    let machine = Machine::running();
    let _broker = start_broker(&machine);
    let setup = |options: &str| machine.run(&format!("max7219fs-setup --yes --no-clock {options}"));
    stdout(&setup(""));
    let before = machine.snapshot();
    assert_contains(&stderr(&setup("--broker 127.0.0.1:1884")), &["needs a user and a password"]);
    assert_eq!(machine.snapshot(), before);

    machine.sh(r"printf 'other\r\npässword\r\n' | iconv -f utf-8 -t utf-16 > /run/login");
    stdout(&setup("--broker 127.0.0.1:1884 --login-file /run/login"));
    check_that_a_message_shows(&machine, "11111111");

    // The login is good, but the display then fails to start.
    let before = machine.snapshot();
    machine.sh(&format!("printf '%s\\n' led '{PASSWORD}' > /run/login"));
    let failed = setup("--login-file /run/login --device /dev");
    assert_contains(&stderr(&failed).replace('\n', " "), &["does not start", "as it was"]);
    assert_eq!(machine.snapshot(), before);
    check_that_a_message_shows(&machine, "22222222");
    assert!(machine.sh("grep 'as max7219fs_' /run/broker.log | tail -n 1").contains("u'other'"));

    stdout(&setup(""));
    assert_eq!(machine.snapshot(), before);
    stdout(&setup("--no-mqtt"));
    assert_eq!(machine.state_of("max7219fs-mqtt"), "disabled inactive");
}

#[test]
#[ignore = "needs root and script"]
fn giving_up_keeps_the_other_answers_and_ctrl_c_at_the_password_keeps_none() {
    let machine = Machine::running();
    let before = machine.snapshot();
    let list = [("Connect the display", "yes"), ("Which user", "led"), ("The password", CTRL_C)];
    assert_eq!(Terminal::converse(&machine, OTHER_ANSWERS, answers(&list)).status, Some(130));
    assert_eq!(machine.snapshot(), before);

    let list = [("Connect the display", "yes"), ("Try again", "no")];
    Terminal::converse(&machine, "--no-identify --no-clock --web", answers(&list)).succeeded();
    assert_eq!(machine.state_of("max7219fs-mqtt"), "disabled inactive");
    assert_eq!(machine.state_of("max7219fs-web"), "enabled active");
}
