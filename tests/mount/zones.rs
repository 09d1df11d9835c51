//! Mixed chains, and several programs at once.

use std::collections::HashSet;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;

use crate::support::*;

pub const METER_AND_TICKER: &str = r#"
[[panel]]
name = "meter"
kind = "7seg"

[[panel]]
name = "ticker"
kind = "matrix"
chips = 4

[[zone]]
name = "volts"
panel = "meter"
x = 4
width = 4

[[zone]]
name = "amps"
panel = "meter"
width = 4
"#;

#[test]
fn volts_amps_and_a_ticker_do_not_disturb_each_other() {
    let daemon = Daemon::configured(METER_AND_TICKER);
    daemon.sh(
        "echo 1 > panels/ticker/scroll_step_ms; echo 11.11 > zones/volts/text; echo 2.222 > zones/amps/text
         echo News that is too long to fit > panels/ticker/text",
    );
    let mut history = daemon.trace();
    daemon.sent();
    daemon.sh(
        "for i in $(seq 100); do echo 77.77; echo 11.11; sleep 0.001; done > zones/volts/text & volts=$!
         for i in $(seq 100); do echo 3.333 > zones/amps/text; echo 2.222 > zones/amps/text; done & amps=$!
         for i in $(seq 100); do echo News that is too long to f$((i % 10))t; done > panels/ticker/text
         wait $volts; wait $amps",
    );
    let mut frames = HashSet::new();
    wait_for("the ticker to go on scrolling", || {
        frames.insert(daemon.read("panels/ticker/matrix.pbm")) && frames.len() > 20
    });

    // At no latch did a digit hold anything but one of its own writer's two values.
    let allowed = [
        [0xED, 0xF9],
        [0x6D, 0x79],
        [0x6D, 0x79],
        [0x6D, 0x79],
        [0x30, 0x70],
        [0xB0, 0xF0],
        [0x30, 0x70],
        [0x30, 0x70],
    ];
    for latch in daemon.sent() {
        let [address, data] = latch[4].to_be_bytes();
        assert!(address == 0 || allowed[8 - usize::from(address)].contains(&data), "{latch:x?}");
        history.push(latch);
    }
    assert_eq!(Chips::after(5, &history).digits(0), allowed.map(|values| values[0]));
    assert_eq!(
        daemon.sh("cat zones/*/text panels/ticker/text"),
        "2.222\n11.11\nNews that is too long to f0t\n"
    );
}

#[test]
fn a_queued_line_interrupts_a_running_clock_which_returns_with_the_current_time() {
    let daemon = Daemon::start("");
    let shown = || daemon.chips().digits(0);
    let mut clock = daemon.open("text");
    let mut tick =
        |time: &str| std::io::Write::write_all(&mut clock, format!("{time}\n").as_bytes()).unwrap();
    tick("11");
    daemon.write("queue", "HELP\n");
    tick("12");
    tick("17");
    wait_for("the clock", || shown() == [0, 0, 0, 0, 0, 0, 0x30, 0x70]);
    assert_eq!(
        daemon.sent(),
        latches("0130\n0230\n0167\n020E\n034F\n0437\n0170\n0230\n0300\n0400")
    );
}

#[test]
fn each_directory_has_its_own_content_settings_and_sizes() {
    let daemon = Daemon::configured(METER_AND_TICKER);
    assert_eq!(daemon.list("zones/amps"), daemon.files_of_an_area());
    assert_eq!(daemon.list("panels/ticker"), daemon.files_of_an_area());
    assert_eq!(
        daemon.sh("cat {panels/*,zones/amps}/{size,num_chars} | xargs"),
        "8x8 32x8 8 0 8x8 4\n"
    );
    daemon.sh("echo left > zones/volts/align; echo 1 > zones/volts/text; echo 7 > zones/amps/text");
    assert_eq!(daemon.chips().digits(0), [0, 0, 0, 0x70, 0x30, 0, 0, 0]);
    daemon.sh("echo 42 > text");
    assert_eq!(daemon.sh("cat panels/meter/text zones/*/text"), "42\n\n\n");
}

#[test]
fn a_zone_that_splits_registers_leaves_its_neighbours_alone() {
    let daemon = Daemon::configured(
        "kind = 'matrix'\nchips = 2\n[[zone]]\nname = 'z'\nx = 5\ny = 2\nwidth = 6\nheight = 2",
    );
    daemon.write("matrix.pbm", pbm(16, 8, |_, _| true));
    daemon.sent();
    daemon.write("zones/z/matrix.pbm", "P1 6 2 000000 100001");
    assert_eq!(daemon.sent(), latches("03F8 031F\n04FC 043F"));
    assert_eq!(daemon.try_write("zones/z/matrix.pbm", "P1 6 3 "), Err(libc::EINVAL));
    assert_contains(&daemon.read("error"), &["zones/z/matrix.pbm", "6x3", "6x2"]);
}

#[test]
fn a_picture_in_a_zone_of_digits_stays_in_their_registers() {
    let daemon = Daemon::configured(METER_AND_TICKER);
    daemon.write("zones/amps/matrix.pbm", pbm(8, 8, |_, _| true));
    assert_eq!(daemon.chips().digits(0), [0xFF, 0xFF, 0xFF, 0xFF, 0, 0, 0, 0]);
}

#[test]
#[ignore = "needs root, to act as other users"]
fn a_zone_belongs_to_its_group() {
    let daemon = Daemon::configured(format!("group = 4242\n{METER_AND_TICKER}group = 4343"));
    fs::set_permissions(daemon.scratch.path(), fs::Permissions::from_mode(0o755)).unwrap();
    let script =
        "cd $SCRATCH/mnt/zones; for zone in *; do echo 1 > $zone/text && echo $zone; done; true";
    let writable = |group| {
        stdout(&output(daemon.command("sh -c").arg(script).current_dir("/").uid(4000).gid(group)))
    };
    assert_eq!([4242, 4343, 4444].map(writable), ["volts\n", "amps\n", ""]);
}
