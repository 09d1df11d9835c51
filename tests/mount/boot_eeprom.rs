//! The boot EEPROM of a Raspberry Pi 5, which looks like any other SPI device.
//!
//! A board is played by a mount namespace with a /sys and a /dev of its own. Its nodes have the
//! numbers of /dev/null and /dev/zero, so they can be opened and are no real bus.

use std::process::Command;

use crate::support::*;

/// Where a Pi 5 has the controllers of its EEPROM and of its header.
const EEPROM: &str = "soc@107c000000/107d004000.spi";
const HEADER: &str = "axi/1000120000.pcie/1f00050000.spi";
/// The bus 10 of a Qualcomm board.
const OTHER_BOARD: &str = "soc@0/ac0000.geniqup/a88000.spi";

/// `add CONTROLLER BUS MINOR` gives the board a node.
const BOARD: &str = r#"
    mount -t tmpfs none /sys; mount -t tmpfs none /dev; mount -t tmpfs none /run
    mknod /dev/null c 1 3; mkdir -p /sys/dev/char /sys/class/spidev /run/udev/rules.d
    add() {
        device=devices/platform/$1/spi_master/spi$2/spi$2.0/spidev/spidev$2.0
        mkdir -p /sys/$device; touch /sys/devices/platform/$1/uevent
        printf 'MAJOR=1\nMINOR=%s\nDEVNAME=spidev%s.0\n' $3 $2 > /sys/$device/uevent
        ln -s /sys/class/spidev /sys/$device/subsystem
        ln -s ../../$device /sys/class/spidev/; ln -s ../../$device /sys/dev/char/1:$3
        mknod /dev/spidev$2.0 c 1 $3
    }
"#;

/// All that `script` prints on a board whose bus 10 has this `controller`.
fn on_board(controller: &str, script: &str) -> String {
    let script = format!("{BOARD} add {controller} 10 5; {script} 2>&1 || true");
    let rules = concat!(env!("CARGO_MANIFEST_DIR"), "/systemd/70-max7219fs.rules");
    let mut command = Command::new("unshare");
    command.args(["--mount", "sh", "-ec", &script]).env("DAEMON", BINARY).env("RULES", rules);
    stdout(&output(&mut command))
}

#[test]
#[ignore = "needs root"]
fn the_daemon_neither_suggests_nor_opens_it() {
    let message = on_board(EEPROM, "$DAEMON /run/led");
    assert!(message.contains("raspi-config") && !message.contains("spidev10"), "{message}");
    for device in ["/dev/spidev10.0", "/dev/leds"] {
        let script = format!("ln -s spidev10.0 /dev/leds; $DAEMON --device {device} /run/led");
        assert_contains(&on_board(EEPROM, &script), &["boot EEPROM", "/dev/spidev0.0"]);
    }
}

#[test]
#[ignore = "needs root"]
fn on_another_board_that_node_is_suggested_and_opened() {
    assert_contains(&on_board(OTHER_BOARD, "$DAEMON /run/led"), &["has /dev/spidev10.0."]);
    // This is the answer to the first ioctl.
    let message = on_board(OTHER_BOARD, "$DAEMON --device /dev/spidev10.0 /run/led");
    assert_contains(&message, &["not a usable spidev"]);
}

#[test]
#[ignore = "needs root and udev"]
fn udev_grants_every_node_but_that() {
    for (controller, node, is_granted) in [
        (EEPROM, "spidev10.0", false),
        (EEPROM, "spidev0.0", true),
        (OTHER_BOARD, "spidev10.0", true),
    ] {
        let script = format!(
            "add {HEADER} 0 3; cp $RULES /run/udev/rules.d; mount -t tmpfs none /etc/udev
             SYSTEMD_DEVICE_VERIFY_SYSFS=0 udevadm test /sys/class/spidev/{node}"
        );
        let report = on_board(controller, &script);
        // That is set where the rule takes an earlier entry away.
        assert_contains(&report, &["MAX7219FS_BUS=1"]);
        let grant = format!("setfacl -m u:max7219fs:rw /dev/{node}");
        assert_eq!(report.contains(&grant), is_granted, "{report}");
        assert_eq!(report.contains("SYSTEMD_WANTS=max7219fs-device"), is_granted, "{report}");
    }
}
