//! `icon`, `progress` and `font` `auto`.

use std::fs;
use std::io::Write;

use rustix::process::Signal;

use crate::state::start;
use crate::support::*;

const M4: &str = "--kind matrix --chips 4";

/// It is askew, so that a mirrored one shows.
pub const FLAG: [&str; 8] = [
    "#####...", "#######.", "#####...", "#.......", "#.......", "#.......", "#.......", "#......#",
];

/// A red-on-black GIF with these frames, which each last ten minutes.
fn gif_of(frames: &[&[&str]]) -> Vec<u8> {
    animation_of(frames, 60_000)
}

/// The same, with frames that each last `delay` hundredths of a second.
pub fn animation_of(frames: &[&[&str]], delay: u16) -> Vec<u8> {
    let width = frames[0][0].len() as u16;
    let height = frames[0].len() as u16;
    let mut encoder = gif::Encoder::new(Vec::new(), width, height, &[0, 0, 0, 255, 0, 0]).unwrap();
    for rows in frames {
        let pixels: Vec<u8> = rows.concat().bytes().map(|pixel| u8::from(pixel == b'#')).collect();
        let mut frame = gif::Frame::from_indexed_pixels(width, height, pixels, None);
        frame.delay = delay;
        encoder.write_frame(&frame).unwrap();
    }
    encoder.into_inner().unwrap()
}

/// What the chips of four blocks in a row show.
fn wire(daemon: &Daemon) -> String {
    drawn(&Build::all(4, 1)[0].view(&daemon.chips()))
}

/// These `columns` of a drawing.
pub fn columns(picture: &str, columns: std::ops::Range<usize>) -> String {
    picture.lines().map(|row| format!("{}\n", &row[columns.clone()])).collect()
}

/// What a plain area of this `width` shows after `script`. It is a zone on four blocks.
fn alone(width: usize, script: &str) -> String {
    let daemon = Daemon::configured(format!(
        "kind = 'matrix'\nchips = 4\nscroll_step_ms = 0\n[[zone]]\nname = 'z'\nwidth = {width}"
    ));
    daemon.sh(&format!("cd zones/z; {script}"));
    columns(&daemon.read("preview"), 0..width)
}

#[test]
fn content_is_aligned_in_what_a_picture_leaves() {
    let daemon = Daemon::start(&format!("{M4} --set scroll_step_ms=0"));
    daemon.write("icon", gif_of(&[&FLAG]));
    assert_eq!((daemon.sent(), daemon.read("icon")), (vec![], "gif 8x8 1 frame\n".to_owned()));
    for script in [
        "echo Hi > text",
        "echo right > align; echo Hi > text",
        "echo A long headline > text",
        "echo 20 50 100 > bar",
        "echo right > align; echo %%1 > clock",
        "echo right > align; printf '90\\npause\\n' | cat > timer",
    ] {
        daemon.sh(script);
        let shown = wire(&daemon);
        assert_eq!(columns(&shown, 0..8), drawing(&FLAG), "{script}");
        assert_eq!(columns(&shown, 8..9), ".\n".repeat(8), "{script}");
        assert_eq!(columns(&shown, 9..32), alone(23, script), "{script}");
    }
}

#[test]
fn a_line_is_an_icon_even_if_it_begins_like_a_picture() {
    let daemon = Daemon::start(&format!("{M4} --text 1"));
    for line in ["⛅", "NY", "P1", "BMW", "BM", "GIF", "G"] {
        let expected = alone(32, &format!("echo left > align; echo {line} > text"));
        let width = expected.lines().filter_map(|row| row.rfind('#')).max().unwrap() + 1;
        for writer in ["echo", "printf"] {
            daemon.sh(&format!("echo > icon; {writer} {line} > icon"));
            assert_eq!(daemon.read("icon"), format!("{line}\n"));
            assert_eq!(columns(&wire(&daemon), 0..width + 1), columns(&expected, 0..width + 1));
        }
    }
    daemon.write("icon", "\n");
    assert_eq!((wire(&daemon), daemon.read("icon")), (alone(32, "echo 1 > text"), "\n".to_owned()));
}

#[test]
fn a_picture_may_come_in_pieces_and_a_line_may_follow_it() {
    let daemon = Daemon::start(&format!("{M4} --text 1"));
    let gif = gif_of(&[&FLAG, &["........"; 8]]);
    let mut file = daemon.open("icon");
    for piece in [&gif[..12], &gif[12..13], &gif[13..]] {
        file.write_all(piece).unwrap();
    }
    assert_eq!(daemon.read("icon"), "gif 8x8 2 frames\n");
    fs::write(daemon.scratch.path().join("a.gif"), gif).unwrap();
    assert_eq!(daemon.sh("{ echo A; cat $SCRATCH/a.gif; echo B; } > icon; cat icon"), "B\n");
    assert!(
        !daemon
            .run("sh", "head -c 30 $SCRATCH/a.gif > $SCRATCH/cut; cp $SCRATCH/cut icon")
            .status
            .success()
    );
    assert_eq!(daemon.read("icon"), "B\n");
}

#[test]
fn a_picture_is_fitted_to_a_square_of_the_areas_height() {
    let tall = Daemon::start("--kind matrix --chips 16 --rows 2 --text 1");
    tall.write("icon", gif_of(&[&FLAG]));
    assert_eq!(columns(&tall.read("preview"), 0..16), enlarged(&drawing(&FLAG), 2, 2));

    let daemon = Daemon::start(&format!("{M4} --text 1"));
    let banner = enlarged("#.####.#\n.#....#.\n", 4, 4);
    daemon.write("icon", gif_of(&[&banner.lines().collect::<Vec<_>>()]));
    assert_eq!(ink(&columns(&wire(&daemon), 0..9)), "#.####.#\n.#....#.\n");
}

#[test]
fn an_icon_that_leaves_too_little_is_refused_or_hidden() {
    let daemon = Daemon::start("--kind matrix --chips 3 --text 1 --font small");
    daemon.write("icon", "NYC\n");
    let before = daemon.read("preview");
    daemon.sent();
    for line in ["Tokyo\n", "Tokyo"] {
        assert_eq!(daemon.try_write("icon", line), Err(libc::EINVAL));
        assert_contains(&daemon.read("error"), &["\"Tokyo\" is too wide", "8 of the 24 columns"]);
    }
    assert!(daemon.sent().is_empty());
    daemon.write("font", "normal");
    daemon.wait_to_look_like("--kind matrix --chips 3 --text 1");
    daemon.write("font", "auto");
    assert_eq!((daemon.read("preview"), daemon.read("icon")), (before, "NYC\n".to_owned()));

    let one_block = Daemon::start("--kind matrix");
    assert_eq!(one_block.try_write("icon", gif_of(&[&FLAG])), Err(libc::EINVAL));
}

#[test]
fn progress_replaces_the_bottom_row_of_the_contents_part() {
    let daemon = Daemon::start(&format!("{M4} --text gy"));
    let above = |picture: String| picture[..33 * 7].to_owned();
    let bottom = |picture: String| picture[33 * 7..33 * 8 - 1].to_owned();
    let plain = above(wire(&daemon));
    for (line, lit) in [("0", 0), ("0.01", 1), ("25 %", 8), ("50,0", 16), ("99.9", 31), ("250", 32)]
    {
        daemon.write("progress", format!("{line}\r\n"));
        assert_eq!(daemon.read("progress"), format!("{line}\n"));
        assert_eq!(bottom(wire(&daemon)), format!("{:.<32}", "#".repeat(lit)), "{line}");
        assert_eq!(above(wire(&daemon)), plain);
    }
    daemon.write("icon", gif_of(&[&FLAG]));
    assert_eq!(bottom(wire(&daemon)), format!("{}.{}", FLAG[7], "#".repeat(23)));
    daemon.sent();
    for line in ["half\n", "10 20\n", "half"] {
        assert_eq!(daemon.try_write("progress", line), Err(libc::EINVAL));
        assert_contains(&daemon.read("error"), &["one percentage"]);
    }
    assert!(daemon.sent().is_empty());
}

#[test]
fn they_are_no_content_and_some_content_has_the_whole_area() {
    let daemon = Daemon::start(M4);
    daemon
        .sh("mkdir pages/a; for d in . pages/a; do echo X > $d/icon; echo 50 > $d/progress; done");
    assert_eq!((daemon.sent(), daemon.read("page")), (vec![], ".\n".to_owned()));
    let decorated = daemon.showing("1");
    for script in [
        "echo > text",
        "echo P1 2 1 11 > matrix.pbm",
        "echo 0 > scroll_step_ms; echo 3600000 > hold_ms; echo Hi > queue",
    ] {
        daemon.sh(script);
        assert_eq!(wire(&daemon), alone(32, script), "{script}");
    }
    daemon.write("queue", "\x0c");
    daemon.write("image", gif_of(&[&FLAG]));
    assert_eq!(ink(&wire(&daemon)), drawing(&FLAG));
    assert_eq!(daemon.showing("1"), decorated);
}

#[test]
fn segments_take_both_and_show_neither() {
    for args in ["--text 12", "--kind 16seg --text 12", "--kind bargraph"] {
        let daemon = Daemon::start(args);
        daemon.write("icon", "A long name\n");
        daemon.write("icon", gif_of(&[&FLAG]));
        daemon.write("progress", "40\n");
        assert_eq!(daemon.sh("cat icon progress"), "gif 8x8 1 frame\n40\n");
        assert!(daemon.sent().is_empty(), "{args}");
    }
}

#[test]
fn font_auto_is_small_only_where_that_saves_scrolling() {
    let daemon = Daemon::start(&format!("{M4} --set scroll_step_ms=0 --font auto"));
    assert_eq!(daemon.read("font"), "auto\n");
    for (text, font) in [("12:34", "normal"), ("12:34:56", "small"), ("A long headline", "normal")]
    {
        assert_eq!(
            daemon.showing(text),
            alone(32, &format!("echo {font} > font; echo {text} > text"))
        );
    }
    daemon.write("icon", "NY\n");
    let small = "echo small > font; echo NY > icon; echo 12:34 > text";
    assert_eq!(daemon.showing("12:34"), alone(32, small));
    daemon.sh("echo > icon; printf '1:29:59\\npause\\n' | cat > timer");
    assert_eq!(daemon.read("preview"), alone(32, "echo small > font; echo 1:29:59 > text"));
}

const CONFIGURED: &str = "kind = 'matrix'\nchips = 4\ntext = '1'\nicon = 'flag.GIF'\nprogress = 50
    [[page]]\nname = 'a'\n[[page]]\nname = 'b'\nicon = 'NY'\nprogress = '7%'";

const ALL: &str = "cat {.,pages/a,pages/b}/{icon,progress}";

#[test]
fn in_the_configuration_they_belong_to_their_table_alone() {
    let scratch = scratch(&[("config", CONFIGURED)]);
    fs::write(scratch.path().join("flag.GIF"), gif_of(&[&FLAG])).unwrap();
    let daemon = start(&scratch, "--config config");
    assert_eq!(daemon.sh(ALL), "gif 8x8 1 frame\n50\n\n\nNY\n7%\n");
    assert_eq!(columns(&wire(&daemon), 0..8), drawing(&FLAG));
    for (flag, words) in [
        ("--icon=Amsterdam", "--icon: \"Amsterdam\" is too wide"),
        ("--icon=no.png", "no.png"),
        ("--set=progress=x", "one percentage"),
    ] {
        let output = run(&["--check", "--kind=matrix", "--chips=4", flag]);
        assert_eq!(output.status.code(), Some(2));
        assert_contains(&stderr(&output), &[words]);
    }
}

#[test]
fn what_was_written_is_kept_until_the_configuration_changes() {
    let scratch = scratch(&[("config", CONFIGURED)]);
    fs::write(scratch.path().join("flag.GIF"), gif_of(&[&FLAG])).unwrap();
    let mut daemon = start(&scratch, "--config config");
    // This is too large to stand in the state file itself.
    daemon.write("pages/a/icon", gif_of(&[&FLAG[..]; 40]));
    daemon.sh("echo > icon; echo 60 > progress; echo LA > pages/b/icon; echo > pages/b/progress");
    let written = daemon.sh(ALL);
    daemon.stop(Signal::TERM);
    let mut daemon = start(&scratch, "--config config");
    assert_eq!(daemon.sh(ALL), written);
    daemon.stop(Signal::TERM);

    fs::write(scratch.path().join("config"), CONFIGURED.replace("NY", "SF").replace("50", "5"))
        .unwrap();
    fs::write(scratch.path().join("flag.GIF"), gif_of(&[&FLAG, &FLAG])).unwrap();
    let daemon = start(&scratch, "--config config");
    assert_eq!(daemon.sh(ALL), "gif 8x8 2 frames\n5\ngif 8x8 40 frames\n\nSF\n\n");
}
