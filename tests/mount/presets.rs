//! Settings, content and pages in the configuration and the flags.

use crate::config::check;
use crate::support::*;
use crate::zones::METER_AND_TICKER;

#[test]
fn a_configuration_alone_gives_time_and_date_in_turn() {
    for kind in ["--kind 7seg", "--kind matrix --chips 4"] {
        let keys = kind.replace("--kind ", "kind = '").replace(" --chips 4", "'\nchips = '4");
        let daemon = Daemon::configured(format!(
            "{keys}'\nclock = '%H:%M'\nduration_ms = 200\n[[page]]\nname = 'date'\nclock = '%d.%m'"
        ));
        let plain = Daemon::start(kind);
        for format in ["%d.%m", "%H:%M", "%d.%m"] {
            wait_for(format, || {
                plain.sh(&format!("date +{format} > text; cat preview")) == daemon.read("preview")
            });
        }
    }
}

#[test]
fn settings_reach_from_the_top_to_panels_zones_and_pages() {
    let file = METER_AND_TICKER
        .replace("kind = \"7seg\"", "hold-ms = 20")
        .replace("x = 4", "x = 4\nHold_MS = 30.0");
    let pages = "[[page]]\nname = 'a'\nzone = 'volts'\ninvert = true\n[[page]]\nname = 'a'\npanel = 'ticker'\ntext = 'Hi'\nfont = 'normal'";
    let daemon = Daemon::configured(format!(
        "hold_ms = 10\ntransition = 'up'\nfont = 'small'\ntext = '7'\n{file}{pages}"
    ));
    let read = |files: &str| daemon.sh(&format!("cat {files} | xargs")).trim().to_owned();
    assert_eq!(
        read("{panels/{ticker,meter},zones/{amps,volts,volts/pages/a}}/hold_ms"),
        "10 20 20 30 30"
    );
    assert_eq!(
        read("panels/{meter,ticker}/transition panels/ticker/{.,pages/a}/font"),
        "none up small normal"
    );
    assert_eq!(read("panels/meter/text panels/ticker/{text,pages/a/text,page}"), "7 Hi a");
    daemon.sh("cd zones/volts/pages; mkdir b; echo 0 > a/invert; echo default | tee {a,b}/invert");
    assert_eq!(read("zones/volts/pages/{a,b}/invert"), "1 0");
}

#[test]
fn flags_win_and_their_content_replaces_the_files() {
    let scratch = scratch(&[(
        "config",
        "[[panel]]\nname = 'a'\ntext = 'file'\nalign = 'left'\nblink_ms = 7",
    )]);
    let daemon = Daemon::start_in(scratch, |command| {
        command.args("--simulate --config config --clock %Y --set align=center --set hold-ms=5 --set hold_ms=6".split(' '))
    });
    assert_eq!(daemon.sh("cat text clock align blink_ms hold_ms"), "\n%Y\ncenter\n7\n6\n");
}

#[test]
fn each_mistake_names_its_place() {
    let page = |keys: &str| format!("[[page]]\nname = 'a'\n{keys}");
    let many = String::from_iter((0..257).map(|n| format!("[[page]]\nname = 'p{n}'\n")));
    for (file, flags, words) in [
        ("text = 'a'\nclock = '%H'".to_owned(), "", &["line 2", "cannot go with text"][..]),
        ("\nclock = '%K'".into(), "", &["line 2", "\"%K\""]),
        ("\ntransition = 'up'".into(), "", &["line 2", "segments"]),
        ("kind = 'bargraph'\nclock = '%H'".into(), "", &["line 2", "bargraph"]),
        (
            "clock = '%H'\n[[zone]]\nname = 'z'\ntext = '1'".into(),
            "",
            &["line 2", "stop the clock"],
        ),
        (page("hold_ms = -1"), "", &["line 3", "hold_ms", "0 to 3600000"]),
        (page("zone = 'z'"), "", &["line 3", "no [[zone]] table"]),
        (page("chips = 2"), "", &["line 3", "unknown key", "duration_ms"]),
        (page(&page("")), "", &["line 4", "taken"]),
        ("[[page]]\nname = 'next'".into(), "", &["line 2", "\"next\""]),
        (many, "", &["line 513", "256 pages"]),
        (String::new(), "--set colour=red", &["--set", "colour=red", "transition"]),
        (String::new(), "--set invert", &["--set", "NAME=VALUE"]),
        (String::new(), "--set invert=2", &["--set invert", "on or off"]),
        (String::new(), "--text a --clock %H", &["--clock", "cannot go with text"]),
    ] {
        let output = check(&file, &Vec::from_iter(flags.split_whitespace()));
        assert_eq!(output.status.code(), Some(2), "{file} {flags}");
        assert_contains(&stderr(&output), words);
    }
}

#[test]
fn a_scale_has_to_suit_the_font_that_wins() {
    let daemon = Daemon::start("--kind matrix --chips 8 --rows 2 --font small --set scale=3");
    assert_eq!(daemon.sh("cat font scale"), "small\n3\n");
    let panel = "[[panel]]\nname = 'a'\nkind = 'matrix'\nchips = 2\nrows = 2\nfont = 'small'";
    assert_eq!(Daemon::configured(format!("scale = 3\n{panel}")).read("scale"), "3\n");
}

#[test]
fn ten_million_milliseconds_are_not_binary() {
    let daemon = Daemon::configured("timeout_ms = 10_000_000");
    let script =
        "echo 11000000 > duration_ms; echo default > timeout_ms; cat {timeout,duration}_ms";
    assert_eq!(daemon.sh(script), "10000000\n11000000\n");
}

#[test]
fn a_key_that_has_slipped_into_a_page_is_sent_back_up() {
    let scratch = scratch(&[("config", "[[page]]\nname = 'a'\nkind = 'matrix'\nchips = 4")]);
    let outcome = run(&["--check", "--config", scratch.path().join("config").to_str().unwrap()]);
    assert_contains(
        &String::from_utf8_lossy(&outcome.stderr),
        &["line 3", "kind", "move it above"],
    );
}
