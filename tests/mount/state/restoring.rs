//! What a start makes of a saved state.

use std::fs;
use std::rc::Rc;

use rustix::process::Signal;
use tempfile::TempDir;

use super::{animation, saved, start};
use crate::support::*;
use crate::zones::METER_AND_TICKER;

const LOGO_PAGES: &str = r#"
[[page]]
name = "logo"
panel = "ticker"
image = "logo.pbm"

[[page]]
name = "gone"
panel = "ticker"
image = "logo.pbm"
"#;

/// The first frame of the animation in the state of 0.2.0.
const SQUARE: [u8; 8] = [0, 0, 0x3C, 0x3C, 0x3C, 0x3C, 0, 0];

/// The state that version 0.2.0 wrote, and the options that it ran with. Those files must never be
/// edited.
fn written_by_0_2_0() -> Rc<TempDir> {
    let logo = pbm(64, 16, |x, y| (4..12).contains(&y) && (8..56).contains(&x) && x % 16 < 8);
    let scratch = scratch(&[
        ("config", &format!("{METER_AND_TICKER}{LOGO_PAGES}")),
        ("logo.pbm", &logo),
        ("state", include_str!("../state-format-2.toml")),
    ]);
    let attachments = scratch.path().join("state.d");
    fs::create_dir(&attachments).unwrap();
    fs::write(attachments.join("1"), include_str!("../state-format-2.toml.d/1")).unwrap();
    fs::write(attachments.join("2"), include_str!("../state-format-2.toml.d/2")).unwrap();
    scratch
}

#[test]
fn format_2_as_0_2_0_wrote_it_opens_whole() {
    let scratch = written_by_0_2_0();
    // The second start reads what this version has made of it.
    for _ in 0..2 {
        let mut daemon = start(&scratch, "--config config");
        assert!(!daemon.log().contains("warning"), "{}", daemon.log());
        let chips = daemon.chips();
        assert_eq!(chips.register(0x0A), [9, 9, 3, 9, 9]);
        // The first line of the queue in the left zone, and 12.5 in the right one.
        assert_eq!(chips.digits(0), [0, 0, 0, 0x30, 0x30, 0xED, 0x5B, 0]);
        assert!((1..5).any(|chip| chips.digits(chip) == SQUARE), "{chips:x?}");
        assert_eq!(
            daemon.sh("cd zones; cat volts/{text,align} amps/{clock,hold_ms,queue} | xargs"),
            "12.5 left %Y 3600000 2 3\n"
        );
        let ticker = |script: &str| daemon.sh(&format!("cd panels/ticker; ({script}) | xargs"));
        assert_eq!(
            ticker("cat text font page; ls pages"),
            "Own small walk bars empty logo long walk\n"
        );
        assert_eq!(
            ticker("cd pages; cat bars/bar logo/text long/scroll walk/{image,duration_ms}"),
            "25 50 Over bounce gif 32x8 24 frames 0\n"
        );
        assert_eq!(daemon.read("panels/ticker/pages/long/text"), daemon.sh("seq -s ' ' 400"));
        daemon.stop(Signal::TERM);
    }
}

/// Version 0.1.0 wrote this file, after register writes over a text. It must never be edited.
#[test]
fn raw_registers_as_0_1_0_wrote_them_outlast_the_text_of_the_options() {
    let scratch = scratch(&[("state", include_str!("registers-by-0.1.0.toml"))]);
    for _ in 0..2 {
        let mut daemon = start(&scratch, "--chips 2 --text Hello --intensity 2");
        assert!(!daemon.log().contains("warning"), "{}", daemon.log());
        let chips = daemon.chips();
        assert_eq!(chips.digits(0), [0x5B, 0x5B, 0x6F, 0, 0x22, 0x33, 0x6D, 0x22]);
        assert_eq!(chips.digits(1), [0, 0, 0, 0, 0, 0x5E, 0x05, 7]);
        assert_eq!(chips.register(0x09), [0, 0xFF]);
        assert_eq!(chips.register(0x0A), [11, 2]);
        assert_eq!(chips.register(0x0F), [0, 1]);
        assert_eq!(daemon.read("text"), "\n");
        daemon.stop(Signal::TERM);
    }
}

/// Version 0.2.0 wrote this file, after a write to each of its settings. It must never be edited.
const ALL_SETTINGS: &str = include_str!("settings-by-0.2.0.toml");

/// The options that it ran with.
const ALL_SETTINGS_ARGS: &str = "--kind matrix --chips 8 --rows 2 --clock %H:%M --set hold_ms=900";

#[test]
fn every_setting_as_0_2_0_wrote_it_is_back_and_later_ones_have_their_defaults() {
    let scratch = scratch(&[("state", ALL_SETTINGS)]);
    for _ in 0..2 {
        let mut daemon = start(&scratch, ALL_SETTINGS_ARGS);
        assert!(!daemon.log().contains("warning"), "{}", daemon.log());
        for (files, values) in [
            ("clock align font scale wrap", "%H:%M right small 2 1"),
            ("invert polarity blink_ms", "1 white 3600000"),
            ("scroll scroll_step_ms transition transition_ms", "bounce 70 wipe 321"),
            ("hold_ms duration_ms timeout_ms pages/dots/hold_ms", "1234 3600000 7200000 900"),
            ("priority repeat timezone locale icon progress timer dimming", "normal 0 system C"),
        ] {
            assert_eq!(daemon.sh(&format!("cat {files} | xargs")).trim(), values);
        }
        assert_eq!(daemon.sh("sed -n 3,4p pages/dots/matrix.pbm | cut -c -5"), "1 0 1\n0 1 0\n");
        daemon.stop(Signal::TERM);
    }
}

/// So a user who has tried none of the later features can go back to 0.2.0.
#[test]
fn without_later_features_the_state_is_saved_as_0_2_0_saved_it() {
    let scratch = scratch(&[("state", ALL_SETTINGS)]);
    let mut daemon = start(&scratch, ALL_SETTINGS_ARGS);
    daemon.write("hold_ms", "4321");
    daemon.stop(Signal::TERM);
    // The registers differ, since 0.2.0 saved the clock's pixels in them.
    let without_chips = |state: &str| {
        let lines: Vec<&str> = state.lines().filter(|line| !line.starts_with("chips")).collect();
        lines.join("\n")
    };
    assert_eq!(
        without_chips(&saved(&daemon)),
        without_chips(&ALL_SETTINGS.replace("1234", "4321"))
    );
}

#[test]
fn what_0_2_0_saved_over_a_configured_image_outlasts_another_size() {
    let scratch = written_by_0_2_0();
    let shorter = METER_AND_TICKER.replace("chips = 4", "chips = 1");
    fs::write(scratch.path().join("config"), shorter + LOGO_PAGES).unwrap();
    let daemon = start(&scratch, "--config config");
    assert_eq!(
        daemon.sh("cd panels/ticker/pages; (cat logo/text; ls) | xargs"),
        "Over bars empty logo long walk\n"
    );
}

#[test]
fn content_whose_attachment_is_lost_is_dark() {
    let scratch = scratch(&[]);
    let mut first = start(&scratch, "--kind matrix --chips 4");
    first.write("image", animation(40));
    first.write("intensity", "9");
    assert_ne!(ink(&first.read("preview")), "");
    first.stop(Signal::TERM);
    fs::remove_dir_all(scratch.path().join("state.d")).unwrap();
    let second = start(&scratch, "--kind matrix --chips 4");
    assert_contains(&second.log(), &["missing or damaged"]);
    assert!((0..4).all(|chip| second.chips().digits(chip) == [0; 8]));
    assert_eq!(second.chips().register(0x0A), [9; 4]);
}

#[test]
fn the_frame_that_0_2_0_left_in_the_registers_goes_with_its_attachment() {
    let scratch = written_by_0_2_0();
    let state = include_str!("../state-format-2.toml").replace("text = \"Own\"", "attachment = 7");
    fs::write(scratch.path().join("state"), state).unwrap();
    let daemon = start(&scratch, "--config config");
    daemon.sh("cd panels/ticker; rmdir pages/*");
    assert!((1..5).all(|chip| daemon.chips().digits(chip) == [0; 8]));
}

#[test]
fn writes_over_a_configured_image_last_until_its_file_changes() {
    let pages = "[[page]]\nname = 'a'\nimage = 'logo'\n[[page]]\nname = 'b'\nimage = 'logo'\n";
    let scratch = scratch(&[
        ("config", &format!("kind = 'matrix'\nimage = 'logo'\n{pages}")),
        ("logo", &pbm(128, 16, |x, y| x % 32 > 2 * y)),
    ]);
    let session = |chips: usize, script: &str| {
        let mut daemon = start(&scratch, &format!("--config config --chips {chips}"));
        let seen = daemon.sh(&format!("(cat text; ls pages) | xargs; {script}"));
        daemon.stop(Signal::TERM);
        seen
    };
    assert_eq!(session(2, "echo Hi > text; rmdir pages/a"), "a b\n");
    assert_eq!(session(4, ":"), "Hi b\n");

    // The image that nobody wrote over is fitted to the new size.
    let fresh = Daemon::with_files(
        &[("logo", &pbm(128, 16, |x, y| x % 32 > 2 * y))],
        "--kind matrix --chips 8 --image logo",
    );
    assert_eq!(session(8, "cat pages/b/matrix.pbm"), format!("Hi b\n{}", fresh.read("matrix.pbm")));

    fs::write(scratch.path().join("logo"), pbm(128, 16, |x, y| x % 32 < 2 * y)).unwrap();
    assert_eq!(session(4, ":"), "a b\n");
}

#[test]
fn a_held_turn_of_dark_own_content_stays_dark() {
    for own in [":", "echo > text"] {
        let scratch = scratch(&[]);
        let mut daemon = start(&scratch, "");
        daemon.sh(&format!(
            "{own}; mkdir pages/a; echo 8 > pages/a/text; echo 0 > duration_ms; echo . > page"
        ));
        for _ in 0..2 {
            daemon.stop(Signal::TERM);
            daemon = start(&scratch, "");
            assert_eq!(daemon.read("page"), ".\n");
            assert_eq!(daemon.chips().digits(0), [0; 8]);
        }
        daemon.write("page", "next");
        assert_eq!(daemon.chips().digits(0), [0, 0, 0, 0, 0, 0, 0, 0x7F]);
    }
}
