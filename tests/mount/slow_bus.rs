//! A bus that takes its wire time. The benchmark has the times; these tests have what must not wait.

use std::fs;
use std::io::Write;
use std::thread;

use crate::config::check;
use crate::refusals::large::{png, write_in_slices};
use crate::support::*;

fn slow(flags: &str) -> (FakeSpidev, Daemon) {
    let spidev = FakeSpidev::new();
    spidev.set("slow", true);
    let daemon = spidev.daemon(&format!("--kind matrix {flags}"));
    (spidev, daemon)
}

fn filled(chips: usize, byte: u8) -> Vec<u8> {
    [format!("P4 {} 8\n", 8 * chips).into_bytes(), vec![byte; 8 * chips]].concat()
}

#[test]
fn a_write_returns_once_the_chips_have_it_and_reads_and_the_queue_do_not_wait() {
    let (spidev, daemon) = slow("--chips 64 --speed 100k");
    spidev.set("hang", true);
    let path = daemon.path("matrix.pbm");
    let writer = thread::spawn(move || fs::write(path, filled(64, 0xFF)));
    wait_for("the picture", || daemon.read("preview").starts_with('#'));
    daemon.sh("ls -l . chips/*; cat status matrix.pbm; echo 1 > queue; printf '\\f' > queue; mkdir pages/a");
    assert!(!writer.is_finished() && daemon.sent().is_empty());
    spidev.set("hang", false);
    writer.join().unwrap().unwrap();
    assert_eq!(daemon.chips().register(8), [0xFF; 64]);
}

#[test]
fn a_write_that_has_waited_for_the_bus_hears_of_its_fault_and_counts_once() {
    let (spidev, daemon) = slow("--chips 4 --speed 20k");
    let (mut file, picture) = (daemon.open("matrix.pbm"), filled(4, 0x0F));
    file.write_all(&picture[..20]).unwrap();
    spidev.set("gone", true);
    assert_eq!(file.write(&picture[20..]).unwrap_err().raw_os_error(), Some(libc::EIO));
    assert_contains(&daemon.read("error"), &["matrix.pbm: ", "kept"]);
    spidev.set("gone", false);
    file.write_all(&picture[20..]).unwrap();
    assert_eq!(daemon.chips().register(8), [0x0F; 4]);
}

#[test]
fn a_fault_in_a_later_piece_of_a_write_reaches_the_writer() {
    let spaces = vec![b' '; 200_000];
    // The bus is fast enough for the writer's own thread at the first speed, and not at the second.
    for speed in ["8M", "20k"] {
        for (file, bytes) in [
            ("image", png(270_000)),
            ("matrix.pbm", [&spaces[..], &filled(4, 0x0F)].concat()),
            ("intensity", [&spaces[..], b"9\n"].concat()),
        ] {
            let (spidev, daemon) = slow(&format!("--chips 4 --speed {speed}"));
            spidev.set("gone", true);
            assert_eq!(daemon.try_write(file, bytes), Err(libc::EIO), "{file} at {speed}");
            assert_contains(&daemon.read("error"), &[file, "kept"]);
        }
    }
}

#[test]
fn an_image_in_short_pieces_meets_the_fault_until_the_bus_is_back() {
    let (spidev, daemon) = slow("--chips 4 --speed 20k");
    let picture = png(1000);
    let mut file = daemon.open("image");
    let mut rest = &picture[..];
    spidev.set("gone", true);
    assert_eq!(write_in_slices(&mut file, &mut rest), Err(libc::EIO));
    spidev.set("gone", false);
    assert_eq!(write_in_slices(&mut file, &mut rest), Ok(()));
    assert_eq!(daemon.read("image"), "png 8x8 1 frame\n");
    assert_ne!(daemon.chips().register(4), [0; 4]);
}

#[test]
fn one_write_gets_only_the_frames_that_the_bus_sends_in_150_ms() {
    // A frame takes at least 5.12 ms. On a busy machine the bus can seem so slow that only the last
    // frame is sent, and then another daemon is tried.
    wait_for("more than one frame", || {
        let (_spidev, daemon) = slow("--chips 4 --speed 100k");
        daemon.write("matrix.pbm", Vec::from_iter((0..=255).flat_map(|byte| filled(4, byte))));
        let frames = Vec::from_iter(daemon.sent().chunks(8).map(|frame| frame[0][0] as u8));
        assert!((1..=29).contains(&frames.len()), "{frames:?}");
        assert_eq!(frames, Vec::from_iter((256 - frames.len()..256).map(|byte| byte as u8)));
        frames.len() >= 2
    });
}

#[test]
fn the_leds_go_dark_at_the_end() {
    let (_spidev, mut daemon) = slow("--chips 64 --speed 100k --text Hello");
    daemon.stop(rustix::process::Signal::TERM);
    assert_eq!(daemon.chips().register(0x0C), [0; 64]);
}

#[test]
fn check_warns_of_what_cannot_be_kept_up() {
    let warnings =
        |flags: &str| stderr(&check("kind = 'matrix'", &Vec::from_iter(flags.split(' '))));
    assert_eq!(warnings("--chips 64"), "");
    assert_contains(
        &warnings("--chips 64 --speed 100k"),
        &["warning: a scroll step takes the bus 82 ms", "every 164 ms"],
    );
    assert_contains(
        &warnings("--chips 1024 --refresh-ms 400"),
        &["132 ms", "a refresh takes the bus 213 ms"],
    );
}
