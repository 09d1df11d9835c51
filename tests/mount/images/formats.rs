//! Files that are valid, or that browsers take for valid, in all their variants.

use std::fs;
use std::io::Write;

use gif::{Encoder, Frame, Repeat};

use super::{FACE, M4, assert_each_shows_the_face, face, pillow, wire};
use crate::support::*;

/// What Pillow sees in each file that `task` makes must be what the LEDs show.
fn assert_agrees_with_pillow(task: &str, count: usize) {
    let daemon = Daemon::start("--kind matrix");
    let listing = pillow(&daemon, task);
    let expectations = Vec::from_iter(listing.split_terminator("\n\n"));
    assert_eq!(expectations.len(), count);
    for expectation in expectations {
        let (name, rows) = expectation.split_once('\n').unwrap();
        let file = fs::read(daemon.scratch.path().join(name)).unwrap();
        assert_eq!(daemon.try_write("image", file), Ok(()), "{name}: {}", daemon.read("error"));
        assert_eq!(ink(&daemon.read("preview")), ink(rows), "{name}");
    }
}

#[test]
#[ignore = "needs Pillow and ImageMagick"]
fn thousands_of_small_gifs_and_pngs_agree_with_pillow() {
    assert_agrees_with_pillow("small", 2400);
}

#[test]
#[ignore = "needs Pillow"]
fn a_webp_is_turned_as_its_tag_says() {
    assert_agrees_with_pillow("turned_webp ...... .####. .#.... .##... ......", 16);
}

#[test]
#[ignore = "needs Pillow"]
fn a_png_is_turned_as_its_tag_says_before_or_after_its_pixels() {
    assert_agrees_with_pillow("turned ...... .####. .#.... .##... ......", 16);
}

/// Puts `extra` before the first frame of a GIF, between two frames, and before its trailer.
fn with_extra(gif: &[u8], extra: &[u8]) -> Vec<u8> {
    let mut padded = Vec::new();
    for (index, &byte) in gif.iter().enumerate() {
        if gif[index..].starts_with(b"!\xf9\x04") || index == gif.len() - 1 {
            padded.extend(extra);
        }
        padded.push(byte);
    }
    padded
}

#[test]
fn a_gif_shows_despite_what_a_browser_skips() {
    let daemon = Daemon::start(M4);
    let gif = walking_square([9999; 4]);
    let plain_text = b"!\x01\x0c\0\0\0\0\x08\0\x08\0\x08\x08\x01\0\x02Hi\0";
    for extra in [&b"\0"[..], b"\0\0\0", b"!\x77\x03abc\x01;\0", b"!\x77\0", plain_text] {
        daemon.write("text", "\n");
        daemon.write("image", with_extra(&gif, extra));
        assert_eq!(daemon.read("image"), "gif 32x8 4 frames\n");
        assert_eq!(ink(&wire(&daemon)), "####\n".repeat(4));
    }
}

#[test]
fn stray_bytes_after_a_frame_of_a_gif_are_skipped() {
    let daemon = Daemon::start(M4);
    let gif = walking_square([9999; 4]);
    let trailer = gif.len() - 1;
    let last_frame = gif.windows(3).rposition(|bytes| bytes == b"!\xf9\x04").unwrap();
    for stray in [&b"x"[..], b"\r\n", b"\xff\0\xff", b"Hello, world!", b"x!\xf9"] {
        for stray_gif in [
            [&gif[..trailer], stray, b";"].concat(),
            [&gif[..last_frame], stray, &gif[last_frame..]].concat(),
            [&gif[..trailer], stray].concat(),
        ] {
            fs::write(daemon.scratch.path().join("stray.gif"), stray_gif).unwrap();
            for copy in ["cp $SCRATCH/stray.gif image", "dd if=$SCRATCH/stray.gif of=image bs=1"] {
                let shown = daemon.sh(&format!("echo > text; {copy}; cat image"));
                assert_eq!(shown, "gif 32x8 4 frames\n", "{}", stray.escape_ascii());
                assert_eq!(ink(&wire(&daemon)), "####\n".repeat(4));
            }
        }
    }
}

/// The face in strips of four columns, which begin at `lefts`.
fn face_in_tiles(lefts: [u16; 2], delay: u16, loops: bool) -> Vec<u8> {
    let mut encoder = Encoder::new(Vec::new(), 8, 8, &[0, 0, 0, 255, 255, 255]).unwrap();
    if loops {
        encoder.set_repeat(Repeat::Infinite).unwrap();
    }
    for left in lefts {
        let pixels = FACE.iter().flat_map(|row| row.bytes().skip(left.into()).take(4));
        let indices = Vec::from_iter(pixels.map(|pixel| u8::from(pixel == b'#')));
        let tile = Frame::from_indexed_pixels(4, 8, indices, None);
        encoder.write_frame(&Frame { left, delay, ..tile }).unwrap();
    }
    encoder.into_inner().unwrap()
}

#[test]
fn a_gif_in_tiles_is_one_picture_unless_they_wait_loop_or_overlap() {
    let daemon = Daemon::start(M4);
    for lefts in [[0, 4], [4, 0]] {
        daemon.write("text", "\n");
        daemon.write("image", face_in_tiles(lefts, 0, false));
        assert_eq!(daemon.read("image"), "gif 8x8 1 frame\n");
        assert_eq!(ink(&wire(&daemon)), face());
    }
    for (lefts, delay, loops) in [([0, 4], 1, false), ([0, 4], 0, true), ([0, 3], 0, false)] {
        daemon.write("image", face_in_tiles(lefts, delay, loops));
        assert_eq!(daemon.read("image"), "gif 8x8 2 frames\n", "{lefts:?} {delay} {loops}");
    }
}

#[test]
#[ignore = "needs Pillow"]
fn pillows_animation_with_no_delay_and_no_loop_plays() {
    let daemon = Daemon::start(M4);
    daemon.sh("python3 -c \"from PIL import Image
frames = [Image.new('L', (8, 8)) for _ in range(3)]
for x, frame in enumerate(frames): frame.putpixel((2 * x + 1, 3), 255)
frames[0].save('image', 'GIF', save_all=True, append_images=frames[1:])\"");
    assert_eq!(daemon.read("image"), "gif 8x8 3 frames\n");
}

#[test]
fn a_gif_with_no_trailer_shows_when_its_writer_closes() {
    let daemon = Daemon::start(M4);
    let gif = walking_square([9999; 4]);
    let without_trailer = &gif[..gif.len() - 1];
    let mut file = daemon.open("image");
    file.write_all(without_trailer).unwrap();
    assert!(daemon.sent().is_empty());
    drop(file);
    wait_for("the animation", || daemon.read("image") == "gif 32x8 4 frames\n");

    fs::write(daemon.scratch.path().join("short.gif"), without_trailer).unwrap();
    let script = "echo > text; cp $SCRATCH/short.gif image; cat image";
    assert_eq!(daemon.sh(script), "gif 32x8 4 frames\n");
    assert_eq!(ink(&wire(&daemon)), "####\n".repeat(4));
}

/// A daemon with the face as `face.png`, in gold on black.
fn with_face() -> Daemon {
    let daemon = Daemon::start(M4);
    let picture = pbm(8, 8, |x, y| &FACE[y][x..=x] == "#");
    fs::write(daemon.scratch.path().join("face.pbm"), picture).unwrap();
    daemon.sh("cd $SCRATCH; convert face.pbm -colorspace sRGB +level-colors gold,black face.png");
    daemon
}

#[test]
#[ignore = "needs Pillow, ImageMagick, ffmpeg and Netpbm"]
fn every_kind_of_bmp_shows() {
    let daemon = with_face();
    daemon.sh("cd $SCRATCH; mkdir made; cd made; large='convert ../face.png -scale 300%'
         for version in bmp bmp2 bmp3; do
             $large -type truecolor $version:$version-24.bmp; $large -type palette $version:$version-palette.bmp
         done
         $large -transparent black -type truecoloralpha clear.bmp
         for bits in RGB555 RGB565 ARGB1555 ARGB4444; do $large -type truecolor -define bmp:subtype=$bits $bits.bmp; done
         for format in bgra bgr24 rgb565le rgb555le rgb444le pal8 gray; do
             ffmpeg -v error -i bmp-24.bmp -sws_dither none -pix_fmt $format ffmpeg-$format.bmp
         done
         ffmpeg -v error -i ../face.pbm -pix_fmt monob ffmpeg-monob.bmp
         for bits in 1 4 8 24; do for system in windows os2; do
             pngtopnm ../face.png | ppmtobmp -quiet -$system -bpp $bits > netpbm-$system-$bits.bmp
         done; done
         python3 -c \"from PIL import Image
for mode in ['1', 'L', 'P', 'RGB', 'RGBA']: Image.open('../face.pbm').convert(mode).save(f'pillow-{mode}.bmp')\"");
    assert_each_shows_the_face(&daemon, "made", 32);
    assert_eq!(daemon.read("image"), "bmp 8x8 1 frame\n");
}

#[test]
#[ignore = "needs ImageMagick"]
fn run_length_encoded_and_top_down_bmps_are_read_as_imagemagick_reads_them() {
    let daemon = Daemon::start(M4);
    // Each has a run, pixels as they are, a jump, and the end of a row.
    let eight_bits =
        b"\0\0\x01\0\x04\x01\0\0\0\x05\0\x01\0\x01\x01\0\0\x02\0\x01\x02\x01\0\0\x08\0\0\0\0\x01";
    let four_bits =
        b"\0\0\x01\0\x05\x10\0\0\0\x05\x01\x01\x10\0\0\x02\0\x01\x02\x11\0\0\x08\0\0\0\0\x01";
    let rows = b"\0\0\0\0\x7c\0\0\0\x40\0\0\0\x60\0\0\0\0\0\0\0";
    for (bits, compression, height, pixels) in
        [(8, 1, 5, &eight_bits[..]), (4, 2, 5, four_bits), (1, 0, -5, rows), (1, 0, 5, rows)]
    {
        let length = pixels.len() as i32;
        let fields = [62 + length, 0, 62, 40, 8, height, (bits << 16) | 1, compression, length];
        let resolution_and_colours = [0, 0, 2, 0, 0, 0xFF_FFFF];
        let mut file = b"BM".to_vec();
        file.extend(fields.into_iter().chain(resolution_and_colours).flat_map(i32::to_le_bytes));
        file.extend(pixels);
        fs::write(daemon.scratch.path().join("made.bmp"), &file).unwrap();
        let expected = daemon.sh(
            "convert $SCRATCH/made.bmp -compress none pbm:- | tail -n +3 | tr -d ' ' | tr 01 '#.'",
        );
        assert!(expected.matches('#').count() >= 8, "{expected}");
        daemon.write("image", &file);
        assert_eq!(ink(&wire(&daemon)), ink(&expected), "{bits} bits, {height} rows");
    }
}

#[test]
#[ignore = "needs ImageMagick"]
fn a_webcams_jpeg_shows_without_its_huffman_tables() {
    let daemon = with_face();
    daemon
        .sh("cd $SCRATCH; convert face.png -scale 1600% -define jpeg:optimize-coding=false a.jpg");
    let mut jpeg = fs::read(daemon.scratch.path().join("a.jpg")).unwrap();
    let mut removed = 0;
    while let Some(start) = jpeg.windows(3).position(|bytes| bytes == b"\xff\xc4\0") {
        jpeg.drain(start..start + 2 + usize::from(jpeg[start + 3]));
        removed += 1;
    }
    assert_eq!(removed, 4);
    daemon.write("image", jpeg);
    assert_eq!(ink(&wire(&daemon)), face());
}

#[test]
fn rare_kinds_of_jpeg_and_bmp_are_refused_by_name_from_their_header() {
    let daemon = Daemon::start(&format!("{M4} --text 1"));
    let jpeg = |marker: u8, bits: u8| {
        [&b"\xff\xd8\xff"[..], &[marker, 0, 17, bits], b"\x13\x88\x13\x88"].concat()
    };
    let bmp_of_png = [0, 0, 54, 40, 8, 8, 1, 5, 0, 0, 0, 0, 0].map(u32::to_le_bytes);
    for (bytes, words) in [
        (jpeg(0xC3, 8), "lossless"),
        (jpeg(0xC9, 8), "arithmetic"),
        (jpeg(0xC5, 8), "hierarchical"),
        (jpeg(0xC1, 12), "12-bit"),
        ([b"BM", bmp_of_png.as_flattened()].concat(), "compression 5"),
        (b"BMW is a maker of cars\n".to_vec(), "no BMP's header"),
    ] {
        assert_eq!(daemon.try_write("image", bytes), Err(libc::EINVAL), "{words}");
        assert_contains(&daemon.read("error"), &[words]);
    }
    assert!(daemon.sent().is_empty());
}

#[test]
#[ignore = "needs ImageMagick"]
fn the_advice_for_another_format_works_on_a_file_of_several_pictures() {
    let daemon = with_face();
    daemon.sh("cd $SCRATCH; convert face.png -scale 800% -define icon:auto-resize=64,32,16 a.ico
         convert -delay 9999 face.png \\( +clone -flip \\) a.tiff");
    for file in ["a.ico", "a.tiff"] {
        assert!(!daemon.run("sh", &format!("cp $SCRATCH/{file} image")).status.success());
        let error = daemon.read("error");
        let (_, advice) = error.split_once("ImageMagick: ").unwrap();
        let path = daemon.scratch.path().join(file);
        daemon.sh(&format!("echo > text; {}", advice.replace("FILE", path.to_str().unwrap())));
        assert_eq!(ink(&wire(&daemon)), face(), "{file}");
        assert_contains(&daemon.read("image"), &[" 1 frame"]);
    }
}
