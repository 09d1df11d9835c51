//! Writes that the kernel cuts into pieces. It turns a refusal of any but the first into a short write.

use std::fs::File;
use std::io::{IoSlice, Write};

use crate::support::*;

/// A PNG of 8×8 pixels, which a private chunk of `padding` bytes makes large.
pub fn png(padding: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut writer = png::Encoder::new(&mut bytes, 8, 8).write_header().unwrap();
    writer.write_chunk(png::chunk::ChunkType(*b"paDd"), &vec![b'p'; padding]).unwrap();
    let stripes: [u8; 64] = std::array::from_fn(|index| if index % 2 == 0 { 255 } else { 0 });
    writer.write_image_data(&stripes).unwrap();
    writer.finish().unwrap();
    bytes
}

/// The same with pixels that cannot be unpacked, which only the decoder finds out.
pub fn damaged_png(padding: usize) -> Vec<u8> {
    let mut bytes = png(padding);
    let pixels = bytes.windows(4).rposition(|name| name == b"IDAT").unwrap() + 4;
    bytes[pixels..pixels + 4].fill(0xFF);
    bytes
}

/// Writes `rest` with `writev`, ten bytes to a slice, and leaves in it what was not accepted.
/// The kernel makes a piece of every few slices, however short they are.
pub fn write_in_slices(file: &mut File, rest: &mut &[u8]) -> Result<(), i32> {
    while !rest.is_empty() {
        let slices = Vec::from_iter(rest.chunks(10).map(IoSlice::new));
        let count = file.write_vectored(&slices).map_err(|error| error.raw_os_error().unwrap())?;
        *rest = &rest[count..];
    }
    Ok(())
}

/// Closes `file`, and gives the errno that dropping it would ignore.
pub fn close(file: File) -> Result<(), i32> {
    nix::unistd::close(file).map_err(|errno| errno as i32)
}

#[test]
fn a_large_damaged_picture_fails_in_its_writer_who_can_go_on_with_a_good_one() {
    let daemon = Daemon::start("--kind matrix --chips 4");
    let mut file = daemon.open("image");
    let error = file.write_all(&damaged_png(270_000)).unwrap_err();
    assert_eq!((error.raw_os_error(), daemon.sent()), (Some(libc::EINVAL), vec![]));
    assert_contains(&daemon.read("error"), &["image: ", "cannot be decoded"]);
    file.write_all(&png(270_000)).unwrap();
    assert_eq!(close(file), Ok(()));
    assert_eq!(daemon.read("image"), "png 8x8 1 frame\n");
    assert_eq!(daemon.log().matches("warning").count(), 1, "{}", daemon.log());
}

#[test]
fn a_damaged_picture_in_many_slices_fails_however_often_its_end_is_repeated() {
    let daemon = Daemon::start("--kind matrix --chips 4");
    let picture = damaged_png(1000);
    let mut file = daemon.open("image");
    let mut rest = &picture[..];
    for _ in 0..3 {
        assert_eq!(write_in_slices(&mut file, &mut rest), Err(libc::EINVAL));
    }
    assert!(rest.len() < picture.len());
}

#[test]
fn a_writer_that_ignores_a_short_write_hears_from_close() {
    let daemon = Daemon::start("--kind matrix --chips 4");
    let blank_lines = "\n".repeat(200_000);
    for (name, bytes, errno) in [
        ("image", damaged_png(270_000), libc::EINVAL),
        ("queue", (blank_lines + &"x\n".repeat(1025)).into_bytes(), libc::ENOSPC),
    ] {
        let mut file = daemon.open(name);
        assert!(file.write(&bytes).unwrap() < bytes.len());
        assert_eq!(close(file), Err(errno), "{name}");
    }
}

#[test]
fn a_writer_that_has_heard_of_a_full_queue_gets_in_once_there_is_room() {
    let daemon = Daemon::start("--set hold_ms=3600000");
    daemon.write("queue", "x\n".repeat(1024));
    let lines = "\n".repeat(200_000) + "1\n2\n";
    let mut file = daemon.open("queue");
    let rest = &lines.as_bytes()[file.write(lines.as_bytes()).unwrap()..];
    assert_eq!(file.write(rest).unwrap_err().raw_os_error(), Some(libc::ENOSPC));
    daemon.write("queue", "\x0c");
    file.write_all(rest).unwrap();
    assert_eq!((close(file), daemon.read("pending")), (Ok(()), "2\n".to_owned()));
}

#[test]
fn a_value_counts_whole_wherever_the_kernel_cuts_it() {
    const PIECE: usize = 128 * 1024;
    let daemon = Daemon::start("");
    let mut memory = vec![b'\n'; 3 * PIECE];
    // A write that begins with a page of memory is cut after exactly one piece.
    let start = memory.as_ptr().align_offset(PIECE);
    let bytes = &mut memory[start..start + PIECE + 9];
    for (name, value, outcome, shown) in
        [("intensity", b"16", Err(libc::EINVAL), "4\n"), ("power", b"no", Ok(()), "0\n")]
    {
        bytes[PIECE - 1..PIECE + 1].copy_from_slice(value);
        assert_eq!(daemon.try_write(name, &bytes), outcome, "{name}");
        assert_eq!(daemon.read(name), shown);
    }
}

#[test]
#[ignore = "needs Python"]
fn pythons_write_bytes_raises_the_errno() {
    let daemon = Daemon::start("--kind matrix --chips 4");
    std::fs::write(daemon.scratch.path().join("damaged"), damaged_png(270_000)).unwrap();
    let script =
        "from pathlib import Path; Path('image').write_bytes(Path('../damaged').read_bytes())";
    assert_contains(&stderr(&daemon.run("python3", script)), &["Errno 22"]);
}
