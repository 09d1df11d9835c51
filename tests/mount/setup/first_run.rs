//! From a fresh install to a clock.

use std::collections::HashMap;
use std::fs;

use super::machine::{CONFIG, Machine};
use super::terminal::{Terminal, answers};
use super::{eight_digits, look_at_digits, segments, wait_for_the_time_on_digits};
use crate::identify::look_at_matrix;
use crate::support::*;

#[test]
#[ignore = "needs root and script"]
fn eight_digits_on_a_pi_with_spi_off_need_only_enter_and_a_look() {
    let machine = Machine::bare();
    let shipped = machine.read(CONFIG);
    let outcome = Terminal::converse(&machine, "", |question| {
        look_at_digits(&machine, question).unwrap_or_default()
    })
    .succeeded();
    assert!(
        outcome.was_asked("SPI is off") && outcome.was_asked("Asia/Tokyo, which has no daylight")
    );
    assert_eq!(outcome.questions.len(), 14, "{}", outcome.said);
    wait_for_the_time_on_digits(&machine);

    assert!(machine.read(CONFIG).starts_with(&shipped));
    assert_eq!(machine.read("/etc/max7219fs/config.toml.old"), shipped);
    assert_eq!(machine.sh("ls /etc/max7219fs | xargs"), "config.toml config.toml.old");
    assert_contains(&machine.sh("id -nG tester"), &["max7219"]);
    assert_contains(&outcome.said, &["newgrp max7219", "echo Hi > /run/max7219/queue", "▄"]);
    assert_eq!(machine.state_of("max7219fs-web"), "enabled active");
    assert_eq!(machine.state_of("max7219fs-mqtt"), "disabled inactive");

    // The link is the last line, and a message takes turns with the clock.
    let (address, token) = outcome.said.lines().last().unwrap().split_once("/#").unwrap();
    let curl = format!("curl -sSf --noproxy '*' -H 'Authorization: Bearer {token}'");
    machine.sh(&format!("{curl} -X PUT -d 12345678 {address}/files/text"));
    wait_for("the message", || eight_digits(&machine) == segments("12345678"));
    wait_for_the_time_on_digits(&machine);
    assert_contains(&machine.read("/var/lib/max7219fs/state.toml"), &["12345678"]);
}

#[test]
#[ignore = "needs root and script"]
fn a_matrix_that_is_upside_down_with_wrong_answers_on_the_way() {
    let machine = Machine::running();
    let build = Build::all(4, 1).into_iter().find(|build| build.flags().contains("180")).unwrap();
    let mut words = HashMap::new();
    let mut others = answers(&[
        ("Light some", "perhaps"),
        ("\"perhaps\" is not valid; use yes or no", "Y"),
        ("look like", "9"),
        ("Please answer with one of the numbers", "1"),
        ("Is that right", "no"),
        ("Which time zone", "Atlantis"),
        ("\"Atlantis\" is not valid", "new york"),
        ("12 or 24", "13"),
        ("\"13\" is not valid", "12"),
        ("language", "Klingon"),
        ("\"Klingon\" is not valid", "no"),
        ("Norwegian", "de"),
        ("for phones", "n"),
    ]);
    let outcome = Terminal::converse(&machine, "", |question| {
        if !["blocks", " lit", "Does it read"].iter().any(|words| question.contains(words))
            || ["look like", "Please"].iter().any(|words| question.contains(words))
        {
            return others(question);
        }
        let seen = look_at_matrix(build.view(&machine.chips(4)), question, &mut words);
        let choice = question.lines().find(|line| line.contains(") ") && line.contains(&seen));
        choice.filter(|line| line.starts_with("  ")).map_or(seen, |line| line[2..3].to_owned())
    })
    .succeeded();
    assert!(outcome.was_asked("time zone America/New_York"));
    assert_eq!(
        [machine.shown("timezone"), machine.shown("pages/clock/locale")],
        ["America/New_York", "de_DE"]
    );
    assert_eq!(machine.state_of("max7219fs-web"), "disabled inactive");

    let upright = Daemon::start("--kind matrix --chips 4 --font bold");
    wait_for("the time, upright", || {
        let time = machine.sh("TZ=America/New_York date +%-I:%M");
        drawn(&build.view(&machine.chips(4))) == upright.showing(&time)
    });
}

const HAND_EDITED: &str = "# The hall's display, für alle
intensity = 2   # dim

[[panel]] # at the door
name = 'meter'
# It came with four digits.
Digits = 4  # count them
reverse_digits = true

[[zone]]
name = 'volts'
panel = 'sign'
width = 16 # half

[[panel]]
name = 'sign'
kind = 'matrix'
chips = 4

# Shown in turn
[[page]]
name = 'date'
panel = 'sign'
clock = '%d.%m'
# The end
";

#[test]
#[ignore = "needs root and script"]
fn a_hand_edited_configuration_keeps_all_else_in_each_encoding() {
    let expected = HAND_EDITED
        .replace("# dim\n", "# dim\ntimezone = \"UTC\"\n")
        .replace("Digits = 4", "Digits = 8")
        .replace("reverse_digits = true", "#reverse_digits = true")
        .replace("# count them\n", "# count them\nkind = \"7seg\"\nchips = 1\n")
        + "\n[[page]]\nname = \"clock\"\nclock = \"%H-%M-%S\"\n";
    for (encoding, line_end) in [("UTF-8", "\n"), ("UTF-16", "\r\n"), ("CP1252", "\r\n")] {
        let saved = |text: &str| {
            let scratch = scratch(&[("text", &text.replace('\n', line_end))]);
            let mut iconv = std::process::Command::new("iconv");
            output(iconv.args(["-f", "UTF-8", "-t", encoding]).arg(scratch.path().join("text")))
                .stdout
        };
        let machine = Machine::configured(saved(HAND_EDITED));
        machine.sh(&format!(
            "chmod 640 {CONFIG}; chgrp max7219 {CONFIG}; echo 12.6 > /run/max7219/zones/volts/text"
        ));
        let mut others = answers(&[("first panel, meter, is set up with 4 characters", "yes")]);
        Terminal::converse(&machine, "--timezone utc --no-web", |question| {
            look_at_digits(&machine, question).unwrap_or_else(|| others(question))
        })
        .succeeded();

        let bytes = fs::read(machine.path(CONFIG)).unwrap();
        assert!(bytes == saved(&expected), "{}", String::from_utf8_lossy(&bytes));
        assert_eq!(
            fs::read(machine.path("/etc/max7219fs/config.toml.old")).unwrap(),
            saved(HAND_EDITED)
        );
        assert_eq!(
            machine.sh("stat -c '%a %G' /etc/max7219fs/* | xargs"),
            "640 max7219 640 max7219"
        );
        assert_eq!(machine.shown("zones/volts/text"), "12.6");
        assert_eq!(machine.shown("panels/sign/pages/date/clock"), "%d.%m");
        wait_for("the clock", || {
            eight_digits(&machine)[..6] == segments(&machine.sh("date -u +%H-%M-"))
        });
    }
}

#[test]
#[ignore = "needs root"]
fn the_look_of_the_clock_follows_the_module() {
    let machine = Machine::running();
    for (module, format) in [
        ("--digits 8", "%H-%M-%S"),
        ("--digits 6", "%H:%M:%S"),
        ("--digits 4", "%H%:%M"),
        ("--kind 16seg", "%H%M"),
        ("--kind matrix --chips 4", "%H%:%M"),
        ("--chips 3", "%H%:%M"),
        ("--chips 2", "%H%M"),
        ("--chips 4 --rows 2", "%H%n%M"),
        ("--chips 16", "%H%:%M"),
    ] {
        machine.sh(&format!("max7219fs-setup --yes {module}"));
        assert_eq!(machine.shown("pages/clock/clock"), format, "{module}");
    }
    // On 64x16, digits that are 7 LEDs high are doubled.
    assert_eq!(ink(&machine.shown("preview")).lines().count(), 14);

    let said = stderr(&machine.run("max7219fs-setup --yes --kind bargraph"));
    assert_contains(&said, &["cannot show a clock", "echo 50 > /run/max7219/bar"]);
    assert_eq!(machine.sh("ls /run/max7219/pages"), "");
}

#[test]
#[ignore = "needs root"]
fn unattended_it_takes_the_systems_language_and_opens_no_port() {
    let machine = Machine::running();
    machine.sh("echo 'LANG=\"en_US.UTF-8\"' > /etc/default/locale; echo Hi > /run/max7219/text");
    machine.sh("cd /run/max7219; mkdir pages/long; printf '%02000d\\n' 0 > pages/long/text");
    machine.sh("LANG=de_DE.UTF-8 max7219fs-setup --yes");
    assert_eq!(
        [machine.shown("locale"), machine.shown("pages/clock/clock")],
        ["en_US", "%-I-%M-%S"]
    );
    assert_eq!(machine.state_of("max7219fs-web"), "disabled inactive");
    assert_eq!(machine.sh("ss -Hltn"), "");

    // What was on the display has moved to the disk, large content included, and left nothing behind.
    assert_eq!(
        [machine.shown("text"), machine.shown("pages/long/text")],
        ["Hi".into(), "0".repeat(2000)]
    );
    assert_eq!(
        machine.sh("ls /var/lib/max7219fs /run/max7219fs | xargs"),
        "/run/max7219fs: /var/lib/max7219fs: state.toml state.toml.d"
    );
}

#[test]
#[ignore = "needs root and script"]
fn a_clock_that_is_there_already_stays() {
    let machine = Machine::configured("clock = '%H.%M' # mine\n");
    assert!(
        !Terminal::converse(&machine, "--no-identify", answers(&[]))
            .succeeded()
            .was_asked("clock?")
    );
    assert_eq!(machine.read(CONFIG), "clock = '%H.%M' # mine\n");

    // One that a phone has added counts too, and a date does not.
    machine
        .sh("cd /run/max7219; echo %d.%m > clock; mkdir pages/web-1; echo %R > pages/web-1/clock");
    machine.sh("max7219fs-setup --yes");
    assert_eq!(machine.sh("ls /run/max7219/pages"), "web-1");
    machine.sh("rmdir /run/max7219/pages/web-1; max7219fs-setup --yes");
    assert_eq!(machine.sh("ls /run/max7219/pages"), "clock");
}

#[test]
#[ignore = "needs root and script"]
fn the_clock_goes_to_the_first_panel_that_can_show_it() {
    let machine =
        Machine::configured("panel = [{name = 'level', kind = 'bargraph'}, {name = 'digits'}]");
    machine.sh("max7219fs-setup --yes");
    assert_eq!(machine.shown("panels/digits/pages/clock/clock"), "%H-%M-%S");
}

#[test]
#[ignore = "needs root and script"]
fn another_bus_is_offered_and_an_overlay_is_warned_of() {
    let machine = Machine::bare();
    machine.sh("ln -s $SPIDEV /dev/spidev1.0; echo 'quiet overlayroot=tmpfs' > /run/cmdline");
    machine.sh("mount --bind /run/cmdline /proc/cmdline");
    let replies =
        answers(&[("SPI is off", "no"), ("1) /dev/spidev1.0", "2"), ("\"2\" is not", "1")]);
    let outcome = Terminal::converse(&machine, "--no-identify", replies).succeeded();
    assert_contains(&outcome.questions[0], &["a reboot will forget"]);
    assert_contains(&machine.shown("status"), &["device=/dev/spidev1.0"]);
    wait_for_the_time_on_digits(&machine);
}
