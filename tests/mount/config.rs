//! `--config` and `--check`.

use std::process::{Command, Output};

use crate::support::*;
use crate::zones::METER_AND_TICKER;

pub fn check(configuration: impl AsRef<[u8]>, flags: &[&str]) -> Output {
    let scratch = tempfile::tempdir().unwrap();
    std::fs::write(scratch.path().join("my.toml"), configuration).unwrap();
    output(
        Command::new(BINARY)
            .current_dir(scratch.path())
            .args(["--check", "--config", "my.toml"])
            .args(flags),
    )
}

#[test]
fn check_prints_the_layout() {
    let expected = drawing(&[
        "mount point: /run/max7219",
        "bus: /dev/spidev0.0 at 1000000 Hz",
        "panel meter: 8 characters on chip 0 (kind = \"7seg\", chips = 1, digits = 8)",
        "  zone volts: 4 characters at x = 4, y = 0",
        "  zone amps: 4 characters at x = 0, y = 0",
        "panel ticker: 32x8 pixels on chips 1 to 4 (kind = \"matrix\", chips = 4, wiring = \"fc16\", font = \"normal\")",
    ]);
    assert_eq!(stdout(&check(METER_AND_TICKER, &[])), expected);
}

#[test]
fn keys_are_the_options_and_flags_win() {
    let file = "mountpoint = '/a'\nspeed = '8M'\nsimulate = true\nkind = 'matrix'\nchips = 0x10\nreverse_chips = true\nrotate = 90";
    assert_contains(
        &stdout(&check(file, &[])),
        &["/a\n", "simulator", "8x128", "reverse-chips = true"],
    );
    assert_contains(
        &stdout(&check(file, &["--chips", "2", "--device", "/d", "/b"])),
        &["/b\n", "/d at 8000000 Hz", "8x16"],
    );
    assert_contains(
        &stdout(&check(METER_AND_TICKER, &["--chips", "2"])),
        &["16 characters", "chips 2 to 5"],
    );
}

#[test]
fn however_it_was_saved_a_configuration_is_the_same() {
    let clean = format!("# Küche\ntext = \"21°\"\n{METER_AND_TICKER}");
    let windows = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
    let expected = Daemon::configured(&clean).trace();
    assert_eq!(Chips::after(5, &expected).digits(0)[5..], [0x6D, 0x30, 0x63]);
    for bytes in [
        windows.clone().into_bytes(),
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        clean.chars().map(|c| c as u8).collect(),
        clean.replace('\n', "\r").into_bytes(),
        clean.replace(" = ", "\u{a0}=\u{a0}").into_bytes(),
        format!("\n{}\x1a", clean.replace('\n', " \t\n\n ")).into_bytes(),
    ] {
        assert_eq!(Daemon::configured(&bytes).trace(), expected, "{}", bytes.escape_ascii());
    }
}

#[test]
fn each_mistake_names_its_line() {
    let zones = |tail: &str| format!("{METER_AND_TICKER}[[zone]]\n{tail}");
    for (file, words) in [
        (
            "chips = 4\n\nbrightness = 3".to_owned(),
            &["my.toml, line 3", "\"brightness\"", "unknown key", "intensity"][..],
        ),
        ("kind = 'matrix'\nchips = 5\nrows = 2".into(), &["line 3", "5 chips do not fill 2 rows"]),
        ("\nkind = matrix".into(), &["line 2", "kind = matrix"]),
        ("\ntext = “hi”".into(), &["line 2", "“hi”"]),
        ("no-batch = true\nno_batch = false".into(), &["line 2", "twice"]),
        ("\nmountpoint = '~/led'".into(), &["line 2", "full path"]),
        ("\ncheck = true".into(), &["line 2", "command line"]),
        ("\n[panel]\nname = 'a'".into(), &["line 2", "[[panel]]"]),
        ("\n[[panel]]\nkind = 'matrix'".into(), &["line 2", "name"]),
        ("[[panel]]\nname = 'a'\nintensity = 3".into(), &["line 3", "above the first"]),
        ("chips = 2\n[[panel]]\nname = 'a'".into(), &["line 1", "[[panel]]"]),
        (
            "[[panel]]\nname = 'a'\nchips = 1024\n[[panel]]\nname = 'b'".into(),
            &["line 4", "1025", "1024"],
        ),
        ("segments = ['a', 'b']".into(), &["line 1", "2 names"]),
        ("segments = 'a,a,b,c,d,e,f,g'".into(), &["line 1", "dp is missing"]),
        (
            zones("name = 'ohms'\npanel = 'meter'\nx = 3\nwidth = 1"),
            &["line 21", "\"ohms\" overlaps \"amps\" of line 17"],
        ),
        (zones("name = '../up'"), &["line 22", "\"../up\""]),
        (zones("name = 'amps'"), &["line 22", "taken"]),
        (zones("name = 'z'\npanel = 'tikker'"), &["line 23", "meter, ticker"]),
        (
            zones("name = 'z'\npanel = 'ticker'\nx = 30\nwidth = 3"),
            &["line 25", "1 to 2", "width is 32"],
        ),
        ("c\0h\0i\0p\0s\0".into(), &["UTF-16", "UTF-8"]),
    ] {
        let output = check(&file, &[]);
        assert_eq!(output.status.code(), Some(2), "{file}");
        assert_contains(&stderr(&output), words);
    }
}

#[test]
fn an_endless_file_is_refused() {
    assert_contains(&stderr(&run(&["--check", "--config", "/dev/zero"])), &["1 MiB"]);
    assert_contains(
        &stderr(&run(&["--check", "--kind", "matrix", "--font", "/dev/zero"])),
        &["32 MiB"],
    );
}
