//! The register files, and the datasheet's bytes.

use crate::support::*;

#[test]
fn start_flushes_then_ends_the_test_and_leaves_shutdown_last() {
    let daemon = Daemon::start("--chips 2 --intensity 9");
    let trace = daemon.trace();
    assert_eq!(
        (&trace[..2], &trace[13..]),
        (&latches("0000 0000\n0F00 0F00")[..], &latches("0C01 0C01")[..])
    );
    let mut between = trace[2..13].to_vec();
    between.sort();
    let expected = [0x100, 0x200, 0x300, 0x400, 0x500, 0x600, 0x700, 0x800, 0x900, 0xA09, 0xB07];
    assert_eq!(between, expected.map(|word| vec![word; 2]));
}

#[test]
fn each_register_file_sends_its_word_and_reads_back() {
    let daemon = Daemon::start("");
    for (file, value, word, reads) in [
        ("decode", "0xff", 0x09FF, "0xff"),
        ("digit0", "5.", 0x0185, "0x85"),
        ("digit7", "blank", 0x080F, "0x0f"),
        ("decode", "none", 0x0900, "0x00"),
        ("digit3", "01100011", 0x0463, "0x63"),
        ("intensity", "8", 0x0A08, "8"),
        ("intensity", "100%", 0x0A0F, "15"),
        ("scan_limit", "05", 0x0B05, "5"),
        ("power", "OFF", 0x0C00, "0"),
        ("test", "yes", 0x0F01, "1"),
    ] {
        daemon.sh(&format!("echo {value} > {file}"));
        assert_eq!(daemon.sent(), [[word]], "{value} > {file}");
        assert_eq!(daemon.read(file), format!("{reads}\n"));
        daemon.sh(&format!("cat {file} > $SCRATCH/value; cat $SCRATCH/value > {file}"));
        assert!(daemon.sent().is_empty(), "no change sends nothing");
    }
}

#[test]
fn the_root_has_chip_0s_digits_and_every_chips_controls() {
    let daemon = Daemon::start("--chips 3");
    daemon.sh("echo 0x11 > digit0; echo 0x22 > chips/2/digit1; echo 7 > chips/1/intensity; echo 7 > intensity");
    assert_eq!(
        daemon.sent(),
        latches("0000 0000 0111\n0222 0000 0000\n0000 0A07 0000\n0A07 0000 0A07")
    );
    daemon.sh("echo 1 > chips/2/intensity");
    assert_eq!(daemon.sh("cat intensity chips/2/intensity chips/0/digit0"), "7\n1\n0x11\n");
}

#[test]
fn of_several_values_the_last_counts_and_one_bad_one_refuses_all() {
    let daemon = Daemon::start("");
    daemon.write("intensity", "\u{feff} 1\r\n\r\n2 \r\n");
    daemon.write("intensity", "\n");
    assert_eq!(daemon.try_write("intensity", "3\n99\n4\n"), Err(libc::EINVAL));
    assert_eq!(daemon.sent(), [[0x0A02]]);
}

#[test]
fn a_low_scan_limit_is_obeyed_with_a_warning() {
    let daemon = Daemon::start("");
    daemon.write("scan_limit", "3");
    assert!(!daemon.log().contains("RSET"));
    daemon.write("chips/0/scan_limit", "2");
    assert_contains(&daemon.log(), &["chips/0/scan_limit", "RSET"]);
    assert_eq!(daemon.sent(), [[0x0B03], [0x0B02]]);
}

#[test]
fn preview_follows_decode_scan_limit_power_and_test() {
    let daemon = Daemon::start("--digits 5");
    daemon.sh("echo all > decode; echo 5. > digit0; echo blank > digit1; echo H > digit2; echo 3 > scan_limit");
    let shown = drawing(&["     _           _  ", "    | | |_|     |_  ", "    |_| | |      _|."]);
    assert_eq!(daemon.read("preview"), shown);
    assert_eq!(daemon.sh("echo 0 > power; cat preview").trim(), "");
    assert_eq!(daemon.sh("echo 1 > test; tail -n 1 preview"), "|_|.".repeat(5) + "\n");
    assert_eq!(daemon.sh("echo 0 > test; echo 1 > power; cat preview"), shown);
}

#[test]
fn an_idle_display_is_refreshed_with_all_thirteen_registers() {
    let daemon = Daemon::start("--refresh-ms 10 --text 7");
    wait_for("two refreshes", || daemon.trace().len() >= 14 + 2 * 13);
    for refresh in daemon.trace()[14..40].chunks(13) {
        let mut words = refresh.concat();
        words.sort();
        assert_eq!(
            words,
            [
                0x170, 0x200, 0x300, 0x400, 0x500, 0x600, 0x700, 0x800, 0x900, 0xA04, 0xB07, 0xC01,
                0xF00
            ]
        );
    }
}
