//! Large and hostile files for `image`.

use std::fs;
use std::io::Write;

use rustix::process::{Resource, Rlimit, prlimit};

use crate::abuse::heap_kibibytes;
use crate::support::*;

/// A daemon that would die of more than `mebibytes`.
fn capped(mebibytes: u64) -> Daemon {
    let daemon = Daemon::configured(
        "kind = 'matrix'\nchips = 4\n[[zone]]\nname = 'a'\nwidth = 24\ntext = '1'\n[[zone]]\nname = 'b'\nx = 24",
    );
    cap(&daemon, mebibytes);
    daemon
}

fn cap(daemon: &Daemon, mebibytes: u64) {
    let limit = Some(mebibytes << 20);
    prlimit(Some(daemon.pid()), Resource::Data, Rlimit { current: limit, maximum: limit }).unwrap();
}

/// The signature and the header of a PNG. Its checksum is not looked at before the end.
fn png_header(width: u32, height: u32) -> Vec<u8> {
    [
        &b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"[..],
        &width.to_be_bytes(),
        &height.to_be_bytes(),
        b"\x08\x06\0\0\0crc!",
    ]
    .concat()
}

/// The beginning of a WebP that says that it has a mebibyte.
fn webp_start(chunks: &[u8]) -> Vec<u8> {
    [b"RIFF\0\0\x10\0WEBP", chunks].concat()
}

/// The beginning of a WebP with this many empty frames. Its width and height are `side` plus one.
fn webp_frames(side: u32, frames: usize) -> Vec<u8> {
    let side = &side.to_le_bytes()[..3];
    let frames = b"ANMF\0\0\0\0".repeat(frames);
    webp_start(&[b"VP8X\x0a\0\0\0\x02\0\0\0", side, side, &frames].concat())
}

const GIF_FRAME: &[u8] = b",\0\0\0\0\x01\0\x01\0\0\x02\x02D\x01\0";

#[test]
fn a_header_past_a_limit_is_refused_at_once() {
    let daemon = capped(72);
    for (bytes, words) in [
        (png_header(40_000, 40_000), "40000x40000"),
        (png_header(u32::MAX, 1), "25 million"),
        ([png_header(8, 8), b"\0\0\0\x08acTL\0\0\x10\x01".to_vec()].concat(), "4096 frames"),
        (b"GIF89a\xff\xff\xff\xff\0".to_vec(), "65535x65535"),
        (b"\xff\xd8\xff\xc0\0\x11\x08\x13\x89\x13\x88".to_vec(), "5000x5001"),
        (b"P6 6000 6000 255\n".to_vec(), "6000x6000"),
        (b"RIFF\0\0\0\x01WEBP".to_vec(), "16 MiB"),
        (webp_start(b"VP8 \0\x01\0\0...\x9d\x01\x2a\x89\x13\x88\x13"), "5001x5000"),
        (webp_start(b"VP8L\0\x01\0\0\x2f\xff\xff\xff\x0f....."), "16384x16384"),
        (webp_frames(0xFF_FFFF, 0), "16777216x16777216"),
        (webp_frames(7, 4097), "4096 frames"),
        (webp_frames(4999, 11), "250 million"),
        // 200 bytes that would unpack to a gigabyte.
        ([b"GIF89a\x88\x13\x88\x13\0\0\0", &GIF_FRAME.repeat(11)[..]].concat(), "250 million"),
    ] {
        assert_eq!(daemon.try_write("zones/a/image", bytes), Err(libc::EFBIG), "{words}");
        assert_contains(&daemon.read("error"), &[words]);
    }
    assert_eq!((daemon.sent(), daemon.read("zones/a/text")), (vec![], "1\n".to_owned()));
}

#[test]
fn an_endless_gif_is_refused() {
    let daemon = capped(96);
    let comment = [&b"!\xfe\xff"[..], &[b'x'; 255], b"\0"].concat();
    for (block, words) in [(GIF_FRAME, "4096 frames"), (&comment, "16 MiB")] {
        let (mut file, blocks) = (daemon.open("zones/a/image"), block.repeat(400));
        file.write_all(b"GIF89a\x01\0\x01\0\0\0\0").unwrap();
        let error = (0..200).find_map(|_| file.write_all(&blocks).err()).unwrap();
        assert_eq!(error.raw_os_error(), Some(libc::EFBIG));
        assert_contains(&daemon.read("error"), &[words]);
    }
    assert!(daemon.sent().is_empty());
}

#[test]
fn a_picture_for_which_there_is_no_memory_is_refused() {
    let daemon = capped(72);
    assert_eq!(daemon.try_write("zones/a/image", huge_gif(1)), Err(libc::ENOMEM));
    assert_eq!(daemon.read("zones/a/text"), "1\n");
}

/// A few bytes that make `frames` frames of 25 million pixels.
pub fn huge_gif(frames: usize) -> Vec<u8> {
    let header = b"GIF89a\x88\x13\x88\x13\x80\0\0\0\0\0\xff\xff\xff";
    [header, &GIF_FRAME.repeat(frames)[..], b";"].concat()
}

#[test]
fn files_that_fill_the_daemons_own_memory_are_refused() {
    let daemon = capped(48);
    let start = [b"P5 4000 4000 255\n".to_vec(), vec![0; 15 << 20]].concat();
    let mut errnos = Vec::new();
    let mut files = Vec::from_iter((0..4).map(|_| daemon.open("zones/a/image")));
    for file in &mut files {
        let error = start.chunks(1 << 16).find_map(|chunk| file.write_all(chunk).err());
        errnos.push(error.and_then(|error| error.raw_os_error()));
    }
    assert_eq!(errnos, [None, Some(libc::ENOMEM), Some(libc::ENOMEM), Some(libc::ENOMEM)]);
    assert_eq!(daemon.read("zones/a/text"), "1\n");
}

#[test]
#[ignore = "needs Pillow"]
fn the_largest_files_of_each_format_show_or_are_refused_under_any_cap() {
    let maker = Daemon::start("");
    let files = super::pillow(&maker, "largest");
    assert_eq!(files.lines().count(), 12);
    for mebibytes in [48, 61, 128] {
        let daemon = Daemon::start("--kind matrix --chips 4 --state state.toml");
        cap(&daemon, mebibytes);
        for file in files.lines() {
            let bytes = fs::read(maker.scratch.path().join(file)).unwrap();
            let shows = shows_or_is_refused(&daemon, "image", &bytes);
            let is_too_large = mebibytes < 64 && (file == "photo.jpg" || file == "square.webp");
            assert!(!(shows && is_too_large), "the cap has no effect on {file}");
            if file.ends_with(".webp") && mebibytes == 61 {
                shows_or_is_refused(&daemon, "icon", &bytes);
                daemon.write("icon", "\n");
            }
        }
        daemon.write("image", walking_square([9999; 4]));
        assert_eq!(ink(&daemon.read("preview")), "####\n".repeat(4));
    }
    for option in ["--image", "--icon"] {
        let check =
            format!("'{BINARY}' --check --kind matrix --chips 4 {option} $SCRATCH/square.webp");
        let output = maker.run("sh", &format!("ulimit -d {}; {check}", 61 << 10));
        assert_eq!(output.status.code(), Some(2));
        assert_contains(&stderr(&output), &[option, "not enough memory"]);
    }
}

/// Whether `file` takes `bytes`. If not, it must say why and change nothing.
fn shows_or_is_refused(daemon: &Daemon, file: &str, bytes: &[u8]) -> bool {
    let before = daemon.showing("Hi");
    let Err(errno) = daemon.try_write(file, bytes) else {
        assert_contains(&daemon.read(file), &[" frame"]);
        return true;
    };
    // A busy machine may also run out of time, in a build that is not optimised.
    let words = if errno == libc::ETIMEDOUT { "20 s" } else { "not enough memory" };
    assert_contains(&daemon.read("error"), &[words]);
    assert_eq!(daemon.read("preview"), before);
    false
}

fn is_decoding(daemon: &Daemon) -> bool {
    let mut threads =
        fs::read_dir(format!("/proc/{}/task", daemon.pid().as_raw_nonzero())).unwrap().flatten();
    threads.any(|thread| {
        fs::read_to_string(thread.path().join("comm")).is_ok_and(|name| name == "image\n")
    })
}

#[test]
#[ignore = "needs Pillow"]
fn large_photos_hold_up_nobody_and_their_memory_goes_back() {
    let daemon = capped(320);
    daemon.sh(
        "python3 -c \"from PIL import Image; import os; os.chdir(os.environ['SCRATCH'])
photo = Image.radial_gradient('L').convert('RGB')
photo.resize((4000, 3000)).save('12.jpg', progressive=True); photo.resize((5000, 5000)).save('25.jpg', progressive=True, subsampling=0)
photo.resize((1600, 1200)).save('2.png')\"
         cd zones; mkdir a/pages/{1,2,3}; echo 5 > b/scroll_step_ms; echo 0 > b/hold_ms; echo Scrolling > b/text",
    );
    let before = heap_kibibytes(&daemon);
    let script = "cd zones/a/pages; cp $SCRATCH/12.jpg 1/image & cp $SCRATCH/25.jpg 2/image & cp $SCRATCH/2.png 3/image & wait";
    let mut writers = Job::start(daemon.command("sh -c").arg(script));
    wait_for("the decoder", || is_decoding(&daemon));
    let latches = daemon.trace().len();
    daemon.write("intensity", "9");
    wait_for("the scroll", || daemon.trace().len() > latches + 9);
    assert!(!writers.has_ended(), "the others had to wait for the decoder");
    wait_for("the photos", || writers.has_ended() && !is_decoding(&daemon));
    assert_eq!(
        daemon.sh("cat zones/a/pages/*/image"),
        "jpeg 4000x3000 1 frame\njpeg 5000x5000 1 frame\npng 1600x1200 1 frame\n"
    );
    let after = heap_kibibytes(&daemon);
    assert!(after < before + 2048, "the heap grew from {before} to {after} KiB");
}
