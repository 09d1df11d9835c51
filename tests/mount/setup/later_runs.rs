//! A later run offers today's values, and changes only what is answered.

use super::machine::{CONFIG, Machine};
use super::terminal::{Terminal, answers};
use super::wait_for_the_time_on_digits;
use crate::support::*;

#[test]
#[ignore = "needs root and script"]
fn enter_alone_changes_nothing_and_restarts_nothing() {
    for first_answers in [
        "--kind matrix --chips 4 --rotate 180 --timezone Europe/Berlin --hours 12 --locale de --web",
        "--no-clock --no-keep",
    ] {
        let machine = Machine::running();
        machine.sh(&format!("max7219fs-setup --yes {first_answers}"));
        let before = (machine.snapshot(), machine.daemon_pid());
        let outcome = Terminal::converse(&machine, "", answers(&[])).succeeded();
        assert!(!outcome.was_asked("look like"));
        machine.sh("max7219fs-setup --yes");
        assert_eq!((machine.snapshot(), machine.daemon_pid()), before);
    }
}

#[test]
#[ignore = "needs root and script"]
fn one_answer_changes_one_line() {
    let machine = Machine::running();
    machine.sh("max7219fs-setup --yes --kind matrix --chips 4 --rotate 180 --locale de");
    let before = machine.read(CONFIG);
    let outcome = Terminal::converse(&machine, "", answers(&[("12 or 24", "12")])).succeeded();
    assert!(outcome.was_asked("32x8 pixels") && outcome.was_asked("[de_DE]"));
    assert_eq!(machine.read(CONFIG), before.replace("\nclock = \"%H", "\nclock = \"%-I"));
    assert_eq!(machine.read("/etc/max7219fs/config.toml.old"), before);

    let before = machine.read(CONFIG);
    machine.sh("max7219fs-setup --yes --chips 8");
    assert_eq!(machine.read(CONFIG), before.replace("\nchips = 4", "\nchips = 8"));
}

#[test]
#[ignore = "needs root"]
fn a_clock_that_was_removed_comes_back_and_one_that_was_changed_stays() {
    let machine = Machine::running();
    machine.sh("max7219fs-setup --yes");
    for removal in [
        "rmdir /run/max7219/pages/clock".to_owned(),
        "echo > /run/max7219/pages/clock/clock".to_owned(),
        format!("cp $UNITS/config.toml {CONFIG}; systemctl restart max7219fs.service"),
    ] {
        machine.sh(&removal);
        assert_eq!(machine.sh("cat /run/max7219/pages/*/clock || true"), "");
        machine.sh("max7219fs-setup --yes");
        assert_eq!(machine.shown("pages/clock/clock"), "%H-%M-%S");
        wait_for_the_time_on_digits(&machine);
    }
    machine.sh("echo %R > /run/max7219/pages/clock/clock; max7219fs-setup --yes --speed 2M");
    assert_eq!(machine.shown("pages/clock/clock"), "%R");
    machine.sh(&format!("sed -i 's/%H-%M-%S/%H %M/' {CONFIG}; max7219fs-setup --yes --digits 6"));
    assert_eq!(machine.shown("pages/clock/clock"), "%H %M");
}

#[test]
#[ignore = "needs root"]
fn each_answer_can_be_taken_back() {
    let machine = Machine::running();
    machine.sh("max7219fs-setup --yes --web; echo Hi > /run/max7219/text");
    machine.sh("max7219fs-setup --yes --no-clock --no-keep --no-web");
    assert_eq!(machine.sh("cd /run/max7219; cat text; ls pages"), "Hi");
    assert_eq!(machine.state_of("max7219fs-web"), "disabled inactive");
    assert_eq!(machine.sh("find /var/lib/max7219fs /etc/systemd/system -type f"), "");
    assert_contains(&machine.read("/run/max7219fs/state.toml"), &["Hi"]);
}

#[test]
#[ignore = "needs root and script"]
fn a_drop_in_of_ones_own_is_left_alone() {
    let machine = Machine::running();
    machine.sh(
        "mkdir /etc/systemd/system/max7219fs.service.d; cd $_
         printf '%s\\n' '[Service]' StateDirectory=led Environment=STATE=/var/lib/led/state > override.conf
         systemctl restart max7219fs.service",
    );
    let outcome = Terminal::converse(&machine, "--no-identify", answers(&[])).succeeded();
    assert!(!outcome.was_asked("power cut?"));
    assert_eq!(machine.sh("ls /etc/systemd/system/max7219fs.service.d"), "override.conf");
    assert_contains(
        &stderr(&machine.run("max7219fs-setup --yes --no-keep")),
        &["drop-in of yours"],
    );
}

#[test]
#[ignore = "needs root and script"]
fn todays_values_are_those_that_a_phone_has_given_the_clock() {
    let machine = Machine::running();
    machine.sh("max7219fs-setup --yes");
    machine.sh(
        "cd /run/max7219/pages/clock; echo '%a %I:%M %p' > clock; echo America/Lima > timezone",
    );
    let replies = answers(&[("America/Lima", "no"), ("Which time zone", "system"), ("[12]", "24")]);
    Terminal::converse(&machine, "", replies).succeeded();
    assert_eq!(machine.sh("cd /run/max7219/pages/clock; cat clock timezone"), "%a %H:%M\nsystem");
    machine.sh("max7219fs-setup --yes --hours 12");
    assert_eq!(machine.shown("pages/clock/clock"), "%a %-I:%M");

    // A clock that has made way for another stays away.
    machine.sh("cd /run/max7219; rmdir pages/clock; echo %R > clock; max7219fs-setup --yes");
    assert_eq!(machine.sh("ls /run/max7219/pages"), "");
}

#[test]
#[ignore = "needs root and script"]
fn units_that_were_switched_by_hand_stay_so() {
    let machine = Machine::running();
    machine.sh("max7219fs-setup --yes --web");
    machine.sh("systemctl stop max7219fs-web.service; systemctl disable max7219fs.service");
    let before = machine.snapshot();
    machine.sh("max7219fs-setup --yes");
    Terminal::converse(&machine, "", answers(&[])).succeeded();
    assert_eq!(machine.snapshot(), before);
}

#[test]
#[ignore = "needs root and script"]
fn an_edit_that_the_daemon_has_not_read_yet_counts() {
    let machine = Machine::running();
    let edit = "kind = 'matrix'\nfont = 'small'\nlocale = 'C'\nclock = '%R'\n";
    machine.sh(&format!(
        "sleep 0.1; printf %s \"{edit}\" > {CONFIG}; max7219fs-setup --yes --no-keep"
    ));
    assert_eq!(machine.sh("cd /run/max7219; cat size clock; ls pages"), "8x8\n%R");

    machine.sh("echo LANG=de_DE.UTF-8 > /etc/default/locale; echo > /run/max7219/clock");
    machine.sh("max7219fs-setup --yes --kind 7seg");
    assert_eq!(machine.sh("cd /run/max7219; cat num_chars pages/clock/locale"), "8\nC");
}

#[test]
#[ignore = "needs root and script"]
fn a_simulated_display_can_become_a_real_one() {
    let machine = Machine::bare();
    machine.sh("max7219fs-setup --yes --simulate");
    assert_contains(&machine.shown("status"), &["backend=simulator"]);
    Terminal::converse(&machine, "", answers(&[("only simulated", "yes")])).succeeded();
    wait_for_the_time_on_digits(&machine);
}
