//! WebP: lossy, lossless and animated.

use std::collections::BTreeSet;
use std::fs;
use std::io::Write;

use image_webp::{ColorType, WebPEncoder};

use super::{FACE, M4, face, pillow, wire};
use crate::support::*;

/// The face in white on black, without loss.
fn face_file() -> Vec<u8> {
    let greys = Vec::from_iter(FACE.concat().bytes().map(|pixel| 255 * u8::from(pixel == b'#')));
    let mut file = Vec::new();
    WebPEncoder::new(&mut file).encode(&greys, 8, 8, ColorType::L8).unwrap();
    file
}

#[test]
fn it_shows_with_its_last_byte_and_another_may_follow() {
    let (daemon, webp) = (Daemon::start(M4), face_file());
    let (most, last) = webp.split_at(webp.len() - 1);
    let mut file = daemon.open("image");
    for byte in most.chunks(1) {
        file.write_all(byte).unwrap();
    }
    assert!(daemon.sent().is_empty());
    file.write_all(last).unwrap();
    assert_eq!(ink(&wire(&daemon)), face());
    assert_eq!(daemon.read("image"), "webp 8x8 1 frame\n");
    file.write_all(&[webp, walking_square([9999; 4])].concat()).unwrap();
    assert_eq!(daemon.read("image"), "gif 32x8 4 frames\n");
}

#[test]
fn the_icon_and_the_options_take_it_and_matrix_pbm_says_where_it_goes() {
    let daemon = Daemon::start(&format!("{M4} --text ."));
    daemon.write("icon", face_file());
    assert_eq!(daemon.read("icon"), "webp 8x8 1 frame\n");
    let beside_text = wire(&daemon);
    let left_block = String::from_iter(beside_text.lines().map(|row| format!("{}\n", &row[..8])));
    assert_eq!(left_block, face());
    daemon.write("icon", "RIFF\n");
    assert_eq!(daemon.read("icon"), "RIFF\n");

    let path = daemon.scratch.path().join("face.webp");
    fs::write(&path, face_file()).unwrap();
    let path = path.display();
    assert_eq!(wire(&Daemon::start(&format!("{M4} --text . --icon {path}"))), beside_text);
    assert_eq!(ink(&wire(&Daemon::start(&format!("{M4} --image {path}")))), face());

    assert_eq!(daemon.try_write("matrix.pbm", face_file()), Err(libc::EINVAL));
    assert_contains(&daemon.read("error"), &["WebP", "write it to image"]);
}

#[test]
fn damage_and_other_riff_files_are_refused() {
    let daemon = Daemon::start(&format!("{M4} --text 1"));
    let changed = |place: usize, byte: u8| {
        let mut file = face_file();
        file[place] = byte;
        file
    };
    for (bytes, words) in [
        (changed(17, 0x7F), "damaged at byte 12"),
        (changed(15, b'?'), "no pixels"),
        (changed(20, 0), "cannot be decoded"),
        (b"RIFF\0\0\0\0WEBP".to_vec(), "no length"),
        (b"RIFF\x24\0\0\0AVI LIST".to_vec(), "AVI"),
    ] {
        assert_eq!(daemon.try_write("image", bytes), Err(libc::EINVAL), "{words}");
        assert_contains(&daemon.read("error"), &[words]);
    }
    assert!(daemon.sent().is_empty());
}

#[test]
#[ignore = "needs ImageMagick and ffmpeg"]
fn animations_come_straight_from_imagemagick_and_ffmpeg() {
    let daemon = Daemon::start(M4);
    fs::write(daemon.scratch.path().join("face.webp"), face_file()).unwrap();
    let convert = "convert -delay 999 $SCRATCH/face.webp -scale 800% \\( +clone -flip \\)";
    for command in [
        format!("{convert} webp:image"),
        format!("{convert} webp:- | cat - $SCRATCH/face.webp > image"),
        format!("{convert} gif:- | ffmpeg -v error -i - -fps_mode passthrough -f webp -y image"),
    ] {
        let shown = daemon.sh(&format!("echo > text; {command}; cat image"));
        assert_eq!(shown, "webp 64x64 2 frames\n", "{command}");
        assert_eq!(ink(&wire(&daemon)), face(), "{command}");
    }
}

#[test]
#[ignore = "needs Pillow"]
fn frames_are_blended_cleared_and_turned_as_libwebp_does_it() {
    let daemon = Daemon::start("--kind matrix");
    let listing = pillow(&daemon, "webp_animations");
    let names = Vec::from_iter(listing.lines());
    assert_eq!(names.len(), 24);
    for name in names {
        let frames = pillow(&daemon, &format!("frames {name}"));
        let expected = Vec::from_iter(frames.split_inclusive("\n\n").map(|frame| &frame[..9 * 8]));
        daemon.sh(&format!("cp $SCRATCH/{name} image"));
        assert_eq!(daemon.read("image"), "webp 8x8 4 frames\n");
        let mut unseen = BTreeSet::from_iter(expected.iter().copied());
        wait_for(name, || {
            let shown = daemon.read("preview");
            assert!(expected.contains(&shown.as_str()), "{name} shows as\n{shown}");
            unseen.remove(shown.as_str());
            unseen.is_empty()
        });
    }
}
