//! `image`, with pictures as real programs make them.

mod backdrops;
mod formats;
mod gallery;
mod limits;
pub mod process;
mod webp;

use std::collections::HashSet;
use std::fs;
use std::io::Write;

use rustix::process::Signal;

use crate::state::{saved, start};
use crate::support::*;

const M4: &str = "--kind matrix --chips 4";

/// It is askew, so that a mirrored one shows.
const FACE: [&str; 8] = [
    "..####..", ".######.", "##o##o##", "########", "#o######", "##oooo##", ".######.", "..####..",
];

fn face() -> String {
    drawing(&FACE).replace('o', ".")
}

/// Runs a task of support/pictures.py.
fn pillow(daemon: &Daemon, task: &str) -> String {
    daemon.sh(&format!(
        "python3 '{}/tests/mount/support/pictures.py' {task}",
        env!("CARGO_MANIFEST_DIR")
    ))
}

/// What the chips of four blocks in a row show.
fn wire(daemon: &Daemon) -> String {
    drawn(&Build::all(4, 1)[0].view(&daemon.chips()))
}

fn assert_each_shows_the_face(daemon: &Daemon, directory: &str, at_least: usize) {
    let files = daemon.sh(&format!("ls $SCRATCH/{directory}/*"));
    assert!(files.lines().count() >= at_least);
    let centred = String::from_iter(face().lines().map(|row| format!("{row:.^32}\n")));
    let wrong = files.lines().filter_map(|file| {
        daemon.sh(&format!("echo > text; cp {file} image"));
        (wire(daemon) != centred).then(|| format!("{file}\n{}", wire(daemon)))
    });
    let wrong = String::from_iter(wrong);
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
#[ignore = "needs Pillow"]
fn the_subject_lights_in_any_colour_on_any_background_in_any_format() {
    let daemon = Daemon::start(M4);
    pillow(&daemon, &format!("stills '{}'", FACE.join("' '")));
    assert_each_shows_the_face(&daemon, "stills", 64);
}

#[test]
#[ignore = "needs ImageMagick, ffmpeg and Netpbm"]
fn imagemagick_and_ffmpeg_pictures_work_as_they_come() {
    let daemon = Daemon::start(M4);
    fs::write(daemon.scratch.path().join("face.pbm"), pbm(8, 8, |x, y| &FACE[y][x..=x] == "#"))
        .unwrap();
    daemon.sh(
        "cd $SCRATCH; mkdir made; cd made; large='convert ../face.pbm -scale 1600%'
         cp ../face.pbm .; $large -interlace PNG interlaced.png; convert ../face.pbm -interlace PNG small-interlaced.png
         $large -interlace GIF interlaced.gif; $large -depth 16 png48:deep.png; $large -transparent white png64:deep-clear.png
         $large -transparent white png8:palette.png; $large -colorspace CMYK cmyk.jpg; $large -interlace JPEG progressive.jpg
         $large -depth 16 deep.ppm; $large -compress none plain.pgm; $large -colors 4 -depth 2 two-bit.png
         for format in png gif jpg apng webp; do ffmpeg -v error -i deep.png ffmpeg.$format; done
         $large -transparent white lossy.webp; $large -define webp:lossless=true lossless.webp
         cat ffmpeg.jpg ../face.pbm > trailing.jpg; { cat ffmpeg.png; echo junk; } > trailing.png",
    );
    assert_each_shows_the_face(&daemon, "made", 21);
    daemon.sh("echo > text; convert $SCRATCH/face.pbm png:image");
    assert_eq!(
        (ink(&wire(&daemon)), daemon.read("image")),
        (face(), "png 8x8 1 frame\n".to_owned())
    );
}

#[test]
#[ignore = "needs Pillow"]
fn a_jpeg_is_turned_as_its_tag_says() {
    let daemon = Daemon::start(M4);
    let upright = pillow(
        &daemon,
        "orientations ........ .#####.. .#...... .###.... .#...... ........ ........ ........",
    );
    let shown =
        (1..=8).map(|tag| ink(&daemon.sh(&format!("cp $SCRATCH/{tag}.jpg image; cat preview"))));
    let (shown, upright) =
        (Vec::from_iter(shown), Vec::from_iter(upright.split_terminator("\n\n").map(ink)));
    assert_eq!(shown, upright);
}

#[test]
#[ignore = "needs Pillow, ImageMagick and ffmpeg"]
fn an_animations_frames_are_those_that_pillow_puts_together() {
    let maker = Daemon::start("");
    pillow(&maker, "animations");
    let files = maker.sh(
        "cd $SCRATCH/animations; convert black-1.gif -coalesce -layers optimize magick.gif
         convert clear-2.gif -coalesce -layers optimize magick-clear.gif
         ffmpeg -v error -i black-1.gif ffmpeg.gif; ffmpeg -v error -i black-1.gif ffmpeg.apng; ls $PWD/*",
    );
    assert_eq!(files.lines().count(), 30);
    for file in files.lines() {
        // Pillow 13 leaves scraps where an APNG restores frame after frame, so ffmpeg reads those.
        let reference = if file.contains("-2-") {
            maker.sh(&format!("ffmpeg -v error -i {file} -y $SCRATCH/again.apng"));
            "again.apng"
        } else {
            file
        };
        let expected = pillow(&maker, &format!("frames {reference}"));
        let expected =
            Vec::from_iter(expected.split_inclusive("\n\n").map(|frame| &frame[..33 * 8]));
        let daemon = Daemon::start(M4);
        daemon.sh(&format!("cp {file} image"));
        assert!(
            daemon.read("image").ends_with(&format!(" 32x8 {} frames\n", expected.len())),
            "{file}"
        );
        wait_for(file, || {
            let trace = daemon.trace();
            let seen = HashSet::<String>::from_iter(
                (14..=trace.len())
                    .map(|end| drawn(&Build::all(4, 1)[0].view(&Chips::after(4, &trace[..end])))),
            );
            expected.iter().all(|frame| seen.contains(*frame))
        });
    }
}

#[test]
#[ignore = "needs qrencode, zbarimg and ImageMagick"]
fn a_qr_code_can_be_read_from_the_leds() {
    let daemon = Daemon::start("--kind matrix --chips 16 --rows 4 --set invert=1");
    // The second is 33 modules wide with its margin.
    for message in ["max7219fs", "WIFI:S:home;P:7219;;"] {
        let read = daemon.sh(&format!(
            "qrencode -o $SCRATCH/code.png '{message}'; cp $SCRATCH/code.png image
             (echo P1 32 32; tr '#.' 01 < preview) | convert - -scale 800% $SCRATCH/seen.png; zbarimg -q --raw --nodbus $SCRATCH/seen.png"
        ));
        assert_eq!(read, format!("{message}\n"));
    }
}

/// A picture of this size with a black ellipse that touches its edges.
fn ellipse(width: usize, height: usize) -> String {
    let from_middle = |at: usize, length: usize| (2.0 * at as f64 + 1.0) / length as f64 - 1.0;
    pbm(width, height, |x, y| from_middle(x, width).hypot(from_middle(y, height)) <= 1.0)
}

#[test]
fn a_larger_picture_is_shrunk_in_proportion_but_not_below_eight_rows() {
    let daemon = Daemon::start("--kind matrix --chips 8 --rows 2 --set scroll_step_ms=0");
    // The last is 80 wide at eight rows, and cut off.
    for (size, shown) in [
        ((101, 101), (16, 16)),
        ((301, 101), (32, 11)),
        ((10, 6), (10, 6)),
        ((53, 211), (4, 16)),
        ((501, 50), (32, 8)),
    ] {
        daemon.write("image", ellipse(size.0, size.1));
        let lit = ink(&daemon.read("preview"));
        assert_eq!((lit.find('\n').unwrap(), lit.lines().count()), shown, "{size:?}");
    }
    daemon.sh("echo 0 > hold_ms; echo 1 > scroll_step_ms");
    let first = daemon.read("preview");
    wait_for("the scroll", || daemon.read("preview") != first);
}

#[test]
fn pixel_art_comes_back_exactly_and_is_placed_and_enlarged_by_the_settings() {
    let daemon =
        Daemon::start("--kind matrix --chips 8 --rows 2 --set align=left --set polarity=white");
    daemon.write("image", pbm(56, 56, |x, y| &FACE[y / 7][x / 7..=x / 7] == "#"));
    let rows = String::from_iter(face().lines().map(|row| format!("{row:.<32}\n")));
    let margin = format!("{:.<32}\n", "").repeat(4);
    assert_eq!(daemon.read("preview"), format!("{margin}{rows}{margin}"));
    for (scale, across, down) in [("auto", 2, 2), ("3x1", 3, 1)] {
        daemon.write("scale", scale);
        assert_eq!(ink(&daemon.read("preview")), enlarged(&face(), across, down));
    }
}

#[test]
fn thin_lines_do_not_vanish_and_a_logos_lettering_lights_beside_its_sign() {
    let daemon = Daemon::start(M4);
    daemon.write("image", pbm(403, 403, |x, y| x == 180 || y == 220));
    assert_eq!(
        ink(&wire(&daemon)),
        "...#....\n".repeat(4) + "########\n" + &"...#....\n".repeat(3)
    );
    let colour = |x| {
        ["255 255 255 ", "255 200 0 ", "255 200 0 ", "255 255 255 ", "0 0 0 ", "255 255 255 "][x]
    };
    daemon.write(
        "image",
        format!("P3 6 3 255 {0}{1}{0}", colour(0).repeat(6), String::from_iter((0..6).map(colour))),
    );
    assert_eq!(ink(&wire(&daemon)), "##.#\n");
}

#[test]
fn a_large_dark_middle_within_a_thin_bright_rim_stays_dark() {
    let (daemon, rim) =
        (Daemon::start("--kind matrix --chips 4 --rows 2"), |at: usize| at.min(15 - at));
    let colour =
        |n: usize| ["255 255 255 ", "255 200 0 ", "0 0 0 "][rim(n % 16).min(rim(n / 16)).min(2)];
    daemon.write("image", format!("P3 16 16 255 {}", String::from_iter((0..256).map(colour))));
    assert_eq!(daemon.read("preview").matches('#').count(), 14 * 14 - 12 * 12);
}

#[test]
fn it_shows_with_the_write_that_completes_it_and_a_cut_off_one_never() {
    let (daemon, gif) = (Daemon::start(M4), walking_square([9999; 4]));
    let (most, last) = gif.split_at(gif.len() - 1);
    fs::write(daemon.scratch.path().join("cut.gif"), &gif[..gif.len() - 2]).unwrap();
    assert!(!daemon.run("sh", "cp $SCRATCH/cut.gif image").status.success());
    wait_for("the sentence", || daemon.read("error").contains("image: the picture is cut off"));
    let mut file = daemon.open("image");
    for byte in most.chunks(1) {
        file.write_all(byte).unwrap();
    }
    assert!(daemon.sent().is_empty());
    file.write_all(last).unwrap();
    assert_eq!(
        daemon.sent(),
        latches(
            "033C 0000 0000 0000\n043C 0000 0000 0000\n053C 0000 0000 0000\n063C 0000 0000 0000"
        )
    );
    assert_eq!(daemon.read("image"), "gif 32x8 4 frames\n");
}

#[test]
fn other_formats_and_damage_are_refused_by_name() {
    let (daemon, mut damaged) = (Daemon::start(&format!("{M4} --text 1")), walking_square([1; 4]));
    damaged[39..42].fill(0xFF);
    for (bytes, words) in [
        (&b"RIFF\0\0\0\0WEBP"[..], "WEBP"),
        (b"II*\0", "TIFF"),
        (b"\0\0\0\x1cftypheic", "HEIC"),
        (b"<?xml version", "SVG"),
        (b"/home/pi/cat.gif\n", "as cp does"),
        (&damaged, "cannot be decoded"),
    ] {
        assert_eq!(daemon.try_write("image", bytes), Err(libc::EINVAL), "{words}");
        assert_contains(&daemon.read("error"), &["image: ", words]);
    }
    assert!(daemon.sent().is_empty());
    assert_eq!(Daemon::start("").try_write("image", "P1 1 1 1"), Err(libc::EINVAL));
}

#[test]
fn an_animation_from_the_options_or_in_a_page_plays_on_after_a_restart() {
    let scratch = scratch(&[(
        "config",
        "kind = 'matrix'\nchips = 4\n[[page]]\nname = 'a'\nimage = 'walk.gif'",
    )]);
    fs::write(scratch.path().join("walk.gif"), walking_square([2; 4])).unwrap();
    let plays = |daemon: &Daemon| {
        let mut frames = HashSet::new();
        wait_for("four frames", || frames.insert(daemon.read("preview")) && frames.len() == 4);
    };
    let mut first = start(&scratch, "--config config");
    plays(&first);
    first.sh(
        "rmdir pages/a; mkdir pages/b; cp $SCRATCH/walk.gif pages/b/image; echo 4321 > hold_ms",
    );
    wait_for("the state file", || saved(&first).contains("4321"));
    first.stop(Signal::KILL);
    let second = start(&scratch, "--config config");
    assert_eq!(second.sh("ls pages; cat pages/b/image"), "b\ngif 32x8 4 frames\n");
    plays(&second);
    plays(&Daemon::start(&format!("{M4} --image {}", scratch.path().join("walk.gif").display())));
}
