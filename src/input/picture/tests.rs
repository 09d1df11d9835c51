use super::*;

fn read(bytes: &[u8]) -> Result<Vec<Bitmap>, Refusal> {
    let mut reader = PictureReader::new(Size { width: 32, height: 8 });
    let mut pictures = reader.feed(bytes)?;
    pictures.extend(reader.finish());
    match reader.cut_off() {
        Some(refusal) => Err(refusal),
        None => Ok(pictures),
    }
}

#[test]
fn every_format_gives_the_same_picture() {
    for bytes in [
        &b"P1 3 2 1 0 1 0 1 1\n"[..],
        b"\xef\xbb\xbfP1\r\n# made by hand\r\n3#w\r\n2\r\n101 # first row\r\n011",
        b"\n P1 3 2\n101011\n\n# the end\n\x1a",
        b"P4 3 2\n\xbf\x7f",
        b"P4\x0b3\x0c2#comment\n\xa0\x60\n",
        b"P2 3 2 255 127 128 0 255 1 12",
        b"P5 3 2 255\n\x7f\x80\x0a\xff\x20\x00",
        b"P5 3 2 65535\n\x7f\xff\x80\x00\0\0\xff\xff\0\xff\0\0",
        b"P3 3 2 1  1 0 0  0 1 0  0 0 1  1 1 1  1 0 1  0 0 0",
        b"P6 3 2 255\n\xff\0\0\0\xff\0\0\0\xff\xff\xff\0\x7f\x7f\x7f\0\0\0",
    ] {
        assert_eq!(
            read(bytes),
            Ok(vec![Bitmap::from_drawing(&["#.#", ".##"])]),
            "{}",
            bytes.escape_ascii()
        );
    }
}

#[test]
fn a_raw_raster_may_look_like_white_space_or_a_comment() {
    assert_eq!(read(b"P4 8 2\n\n#").unwrap(), [Bitmap::from_drawing(&["....#.#.", "..#...##"])]);
}

#[test]
fn pictures_follow_each_other() {
    let expected = ["#", ".", "#"].map(|row| Bitmap::from_drawing(&[row]));
    assert_eq!(read(b"P4 1 1\n\x80P1 1 1 0\r\n\nP5 1 1 9\n\x04").unwrap(), expected);
}

#[test]
fn each_fault_is_named() {
    for (bytes, errno, words) in [
        (&b"P1 8 9\n"[..], libc::EINVAL, "8x9 and the display 32x8"),
        (b"P4 65537 ", libc::EFBIG, "65536"),
        (b"P4 99999999999999999999", libc::EFBIG, "65536"),
        (b"P1 0 1\n", libc::EINVAL, "width is 0"),
        (b"P1 1 0\n", libc::EINVAL, "height is 0"),
        (b"P1 8x8", libc::EINVAL, "\"x\" where a number belongs"),
        (b"P2 1 1 0\n", libc::EINVAL, "maximum value is 0"),
        (b"P2 1 2 9 9 10\n", libc::EINVAL, "10 in row 2 of 2"),
        (b"P2 1 1 255 999", libc::EINVAL, "999 in row 1 of 1"),
        (b"P1 2 1 1 2", libc::EINVAL, "\"2\" in row 1 of 1"),
        (b"P1 2 1 1 0 1", libc::EINVAL, "follows the picture's last pixel"),
        (b"P4 8 3\n\xff", libc::EINVAL, "cut off in row 2 of 3"),
        (b"P4 8", libc::EINVAL, "cut off in its header"),
        (b"\x89PNG\r\n", libc::EINVAL, "write it to image"),
        (b"P4\r\n8 1\r\n\xff", libc::EINVAL, "follows the picture's last pixel"),
        (b"P4 8 99999999999999", libc::EINVAL, "8x4294967295 or more"),
        (b"GIF89a", libc::EINVAL, "GIF"),
        (b"\xff\xd8\xff\xe0", libc::EINVAL, "JPEG"),
        (b"hello", libc::EINVAL, "no picture"),
    ] {
        let refusal = read(bytes).unwrap_err();
        assert!(
            refusal.errno == errno && refusal.cause.contains(words),
            "{}: {refusal:?}",
            bytes.escape_ascii()
        );
    }
}

#[test]
fn after_a_refusal_only_a_new_picture_is_heard() {
    let mut reader = PictureReader::new(Size { width: 8, height: 1 });
    let first = reader.feed(b"P4 8 2\n").unwrap_err();
    assert_eq!(reader.feed(b"\xff\xff"), Err(first.told_to(Audience::CallerOnly)));
    assert_eq!(reader.feed(b"P1 1 1 1").unwrap(), [Bitmap::from_drawing(&["#"])]);
}
