//! Whatever goes wrong, the old configuration stays in force.

use std::fs;

use super::machine::{CONFIG, Machine};
use super::terminal::{CTRL_C, HANG_UP, Terminal, answers};
use super::{eight_digits, look_at_digits, segments};
use crate::support::*;

/// A machine that shows a number, and its snapshot.
fn showing_a_number() -> (Machine, String) {
    let machine = Machine::running();
    machine.sh("echo 12345678 > /run/max7219/text");
    let snapshot = machine.snapshot();
    (machine, snapshot)
}

#[track_caller]
fn assert_as_it_was(machine: &Machine, snapshot: &str) {
    assert_eq!(machine.snapshot(), snapshot);
    wait_for("the number", || eight_digits(machine) == segments("12345678"));
}

/// What setup says as it fails.
#[track_caller]
fn refusal(machine: &Machine, options: &str) -> String {
    let outcome = machine.run(&format!("max7219fs-setup {options}"));
    assert!(!outcome.status.success(), "{options}: {}", stderr(&outcome));
    stderr(&outcome).split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
#[ignore = "needs root and script"]
fn ctrl_c_or_ctrl_d_at_each_question() {
    let (machine, snapshot) = showing_a_number();
    for (key, status) in [(CTRL_C, 130), ("\x04", 1)] {
        for last in 1..=14 {
            let mut count = 0;
            let mut others = answers(&[("Is that right", "no")]);
            let outcome = Terminal::converse(&machine, "", |question| {
                count += 1;
                let usual = look_at_digits(&machine, question).unwrap_or_else(|| others(question));
                if count == last { key.to_owned() } else { usual }
            });
            assert_eq!((outcome.status, count), (Some(status), last), "{}", outcome.said);
            assert_eq!(outcome.was_asked("for phones"), last >= 13);
            assert_as_it_was(&machine, &snapshot);
        }
    }
}

#[test]
#[ignore = "needs root and script"]
fn ctrl_c_at_the_question_about_spi_leaves_it_off() {
    let machine = Machine::bare();
    let snapshot = machine.snapshot();
    assert_eq!(Terminal::converse(&machine, "", |_| CTRL_C.into()).status, Some(130));
    assert_contains(&refusal(&machine, "--yes --no-spi"), &["raspi-config nonint do_spi 0"]);
    machine.sh("touch /run/spi-is-broken");
    assert_contains(&refusal(&machine, "--yes"), &["has not appeared", "Reboot"]);
    assert_eq!(machine.snapshot(), snapshot);
}

#[test]
#[ignore = "needs root and script"]
fn a_lost_connection_in_mid_question_brings_the_service_back() {
    let (machine, snapshot) = showing_a_number();
    Terminal::converse(&machine, "", |question| {
        if question.contains("look like") {
            assert_eq!(machine.state_of("max7219fs"), "enabled inactive");
            assert_contains(&refusal(&machine, "--yes"), &["running in another terminal"]);
            return HANG_UP.into();
        }
        String::new()
    });
    wait_for("the service", || machine.state_of("max7219fs") == "enabled active");
    assert_as_it_was(&machine, &snapshot);
}

#[test]
#[ignore = "needs root and script"]
fn a_dark_module_gets_advice_and_another_try() {
    let (machine, snapshot) = showing_a_number();
    let mut tries = answers(&[("Try again", "yes"), ("Try again", "no")]);
    let outcome = Terminal::converse(&machine, "", |question| {
        if question.contains("are lit?") {
            return "nothing".into();
        }
        look_at_digits(&machine, question).unwrap_or_else(|| tries(question))
    });
    assert_eq!((outcome.status, outcome.said.matches("DIN, not DOUT").count()), (Some(1), 2));
    assert_as_it_was(&machine, &snapshot);
}

/// With room for one page, the old file is kept and the new one does not fit.
#[test]
#[ignore = "needs root"]
fn a_full_disk_under_the_configuration() {
    for free_pages in [0, 1] {
        let (machine, _) = showing_a_number();
        machine.sh(&format!(
            "cd /etc/max7219fs; yes > filler || truncate -s -$((4096 * {free_pages})) filler"
        ));
        let before = (machine.snapshot(), machine.daemon_pid());
        let said = refusal(&machine, "--yes --kind matrix");
        assert_contains(
            &said,
            &["cannot write /etc/max7219fs/config.toml", "No space left", "as it was"],
        );
        assert_as_it_was(&machine, &before.0);
        assert_eq!(machine.daemon_pid(), before.1);
    }
}

#[test]
#[ignore = "needs root"]
fn a_full_disk_under_the_state() {
    let (machine, _) = showing_a_number();
    machine.sh("mkdir /var/lib/max7219fs; cd $_; mount -t tmpfs -o size=4k none .; yes > $PWD/filler || true");
    let snapshot = machine.snapshot();
    assert_contains(&refusal(&machine, "--yes --kind matrix"), &["No space left", "as it was"]);
    assert_as_it_was(&machine, &snapshot);
}

#[test]
#[ignore = "needs root"]
fn a_service_that_does_not_start() {
    let (machine, snapshot) = showing_a_number();
    let said = refusal(&machine, "--yes --kind matrix --device /dev");
    assert_contains(&said, &["max7219fs.service does not start", "Is a directory", "as it was"]);
    assert_as_it_was(&machine, &snapshot);

    // An earlier run's answers and its copy of the file stay too, and a stopped service stays stopped.
    machine.sh("max7219fs-setup --yes --web; systemctl stop max7219fs.service");
    let snapshot = machine.snapshot();
    refusal(&machine, "--yes --no-clock --no-keep --no-web --device /dev");
    assert_eq!(machine.snapshot(), snapshot);
    assert_contains(&machine.read("/var/lib/max7219fs/state.toml"), &["12345678"]);
}

#[test]
#[ignore = "needs root"]
fn a_port_that_is_taken() {
    let (machine, _) = showing_a_number();
    let other = "exec max7219fs-web --listen 127.0.0.1:7219 --token-file /run/other 2>/dev/null";
    let _other = Job::start(machine.command("sh", other).args(["-c", &machine.entry()]));
    wait_for("the other server", || !machine.sh("ss -Hltn").is_empty());
    let shipped = machine.read(CONFIG);
    assert_contains(
        &refusal(&machine, "--yes --web"),
        &["max7219fs-web.service does not start", "in use"],
    );
    assert_eq!(machine.state_of("max7219fs-web"), "disabled inactive");
    assert_eq!(machine.read(CONFIG), shipped);
}

#[test]
#[ignore = "needs root and script"]
fn what_cannot_work_is_refused_before_anything_changes() {
    let (machine, snapshot) = showing_a_number();
    for (options, cause) in [
        ("", "no terminal"),
        ("--yes --chips 0", "--chips: \"0\" is not valid"),
        ("--yes --rows 2", "--rows: it has no effect on the kind 7seg"),
        ("--yes --hours 13", "12, 24"),
        ("--yes --identify", "cannot be used with"),
        ("--yes --device /dev/spidev3.0", "add --device /dev/spidev0.0"),
    ] {
        assert_contains(&refusal(&machine, options), &[cause]);
    }
    let as_a_user = machine.run("setpriv --euid tester --inh-caps +dac_override --ambient-caps +dac_override max7219fs-setup --yes");
    assert_contains(&stderr(&as_a_user), &["sudo max7219fs-setup"]);
    assert_as_it_was(&machine, &snapshot);

    let zoned = "chips = 2\n[[zone]]\nname = 'right'\nx = 12\n";
    fs::write(machine.path(CONFIG), zoned).unwrap();
    assert_contains(&refusal(&machine, "--yes --chips 1"), &["line 4: x:", "width is 8"]);
    assert_eq!(machine.read(CONFIG), zoned);
    fs::write(machine.path(CONFIG), "\nchips = four").unwrap();
    assert_contains(&refusal(&machine, "--yes"), &["line 2", "delete the file"]);
    machine.sh(&format!("rm {CONFIG}; max7219fs-setup --yes"));
    assert_eq!(machine.shown("pages/clock/clock"), "%H-%M-%S");
}

#[test]
#[ignore = "needs root and script"]
fn a_file_that_is_edited_meanwhile_is_not_overwritten() {
    let machine = Machine::running();
    let outcome = Terminal::converse(&machine, "--no-identify --no-web", |_| {
        fs::write(machine.path(CONFIG), "intensity = 9\n").unwrap();
        String::new()
    });
    assert_contains(&outcome.said, &["edited meanwhile"]);
    assert_eq!(machine.read(CONFIG), "intensity = 9\n");
}

#[test]
#[ignore = "needs root and script"]
fn an_answer_stays_text() {
    let machine = Machine::running();
    let tricky = r#"de"; $(touch /run/ran) `touch /run/ran` '"#;
    let replies = [("Is that right", "n"), ("Which time zone", tricky), ("language", tricky)];
    let outcome =
        Terminal::converse(&machine, "--no-identify --no-web", answers(&replies)).succeeded();
    assert_eq!(outcome.said.matches("is not valid").count(), 2);
    assert_contains(&refusal(&machine, r#"--yes --locale $'de\nchips = 9'"#), &["is not valid"]);

    let device = format!("/dev/{}\nchips = 9\n\x1b[2J", tricky.replace('/', "_"));
    let script = r#"ln -s $SPIDEV "$DEVICE"; max7219fs-setup --yes --device "$DEVICE""#;
    stdout(&output(
        machine.command("sh", script).args(["-c", &machine.entry()]).env("DEVICE", &device),
    ));
    let configuration: toml::Table = machine.read(CONFIG).parse().unwrap();
    assert_eq!(
        (configuration["device"].as_str(), configuration.get("chips")),
        (Some(&*device), None)
    );
    assert!(!machine.path("/run/ran").exists());
}
