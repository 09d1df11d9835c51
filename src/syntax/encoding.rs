//! Text as people save it: UTF-8, UTF-16 with a byte-order mark, or else Windows-1252.

use std::borrow::Cow;
use std::ops::Range;

/// The byte-order mark in UTF-8.
pub const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

/// The byte-order marks in UTF-16.
const BIG_ENDIAN_MARK: [u8; 2] = [0xFE, 0xFF];
const LITTLE_ENDIAN_MARK: [u8; 2] = [0xFF, 0xFE];

/// In UTF-16, these units are the first half of a character.
const HIGH_SURROGATES: Range<u16> = 0xD800..0xDC00;

/// Bytes 0x80 to 0x9F, where Windows-1252 differs from Latin-1.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// Turns a stream that starts with a UTF-16 mark into UTF-8, and passes any other through.
#[derive(Clone, Debug, Default)]
pub enum Transcoder {
    /// Nothing has come yet.
    #[default]
    Start,
    /// One byte has come, which may be half a mark.
    HalfMark(u8),
    /// The stream is not UTF-16.
    Bytes,
    /// The stream is UTF-16.
    Utf16(Utf16),
}

impl Transcoder {
    /// The bytes that `chunk` completes.
    pub fn feed<'a>(&mut self, chunk: &'a [u8]) -> Cow<'a, [u8]> {
        let Some((&byte, rest)) = chunk.split_first() else { return chunk.into() };
        match self {
            Self::Bytes => chunk.into(),
            Self::Utf16(utf16) => utf16.feed(chunk).into(),
            Self::Start if byte == BIG_ENDIAN_MARK[0] || byte == LITTLE_ENDIAN_MARK[0] => {
                *self = Self::HalfMark(byte);
                self.feed(rest)
            }
            Self::Start => {
                *self = Self::Bytes;
                chunk.into()
            }
            Self::HalfMark(held_back) => {
                let held_back = *held_back;
                let big_endian = [held_back, byte] == BIG_ENDIAN_MARK;
                let little_endian = [held_back, byte] == LITTLE_ENDIAN_MARK;
                if big_endian || little_endian {
                    *self = Self::Utf16(Utf16 { big_endian, ..Utf16::default() });
                    self.feed(rest)
                } else {
                    *self = Self::Bytes;
                    [&[held_back], chunk].concat().into()
                }
            }
        }
    }

    /// A first byte that is held back until the second tells what it is.
    pub fn undecided(&self) -> &[u8] {
        match self {
            Self::HalfMark(byte) => std::slice::from_ref(byte),
            Self::Start | Self::Bytes | Self::Utf16(_) => &[],
        }
    }
}

/// What a UTF-16 stream carries from one chunk to the next.
#[derive(Clone, Debug, Default)]
pub struct Utf16 {
    big_endian: bool,
    odd_byte: Option<u8>,
    high_surrogate: Option<u16>,
}

impl Utf16 {
    fn feed(&mut self, chunk: &[u8]) -> Vec<u8> {
        let mut units = Vec::new();
        if let Some(unit) = self.high_surrogate.take() {
            units.push(unit);
        }
        for &byte in chunk {
            match self.odd_byte.take() {
                None => self.odd_byte = Some(byte),
                Some(first) if self.big_endian => units.push(u16::from_be_bytes([first, byte])),
                Some(first) => units.push(u16::from_le_bytes([first, byte])),
            }
        }
        if units.last().is_some_and(|unit| HIGH_SURROGATES.contains(unit)) {
            self.high_surrogate = units.pop();
        }
        String::from_utf16_lossy(&units).into_bytes()
    }
}

/// Reads `bytes` as UTF-8 if they are mostly that, and as Windows-1252 if not.
///
/// They are mostly UTF-8 if they have more valid multibyte characters than bad bytes. A character
/// that is cut off at the end, as `cut -c` leaves it, is then dropped and does not count.
pub fn decode_line(bytes: &[u8]) -> Cow<'_, str> {
    let bytes = bytes.strip_prefix(UTF8_MARK).unwrap_or(bytes);
    if let Ok(text) = std::str::from_utf8(bytes) {
        return text.into();
    }
    let mut text = String::new();
    let mut multibyte = 0;
    let mut bad = 0;
    for chunk in without_cut_off_end(bytes).utf8_chunks() {
        multibyte += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        bad += chunk.invalid().len();
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(windows_1252));
    }
    if multibyte > bad { text.into() } else { bytes.iter().copied().map(windows_1252).collect() }
}

/// `bytes` without the beginning of a UTF-8 character at their end.
pub fn without_cut_off_end(bytes: &[u8]) -> &[u8] {
    let Some(last_chunk) = bytes.utf8_chunks().last() else { return bytes };
    let end = last_chunk.invalid();
    // An error without a length means that more bytes could have made a valid character.
    let is_cut_off = std::str::from_utf8(end).is_err_and(|error| error.error_len().is_none());
    if is_cut_off { &bytes[..bytes.len() - end.len()] } else { bytes }
}

/// The character that Windows-1252 has for `byte`.
pub fn windows_1252(byte: u8) -> char {
    let latin_1 = char::from(byte);
    let Some(index) = byte.checked_sub(0x80) else { return latin_1 };
    WINDOWS_1252.chars().nth(index.into()).unwrap_or(latin_1)
}

/// Reads a whole document in any of the encodings, with every line end made an LF.
pub fn decode_document(bytes: &[u8]) -> String {
    decode_lines(&transcode(bytes))
}

/// Like [`decode_document`], up to the first NUL. A C program may write all of its buffer, with
/// anything in what follows the string.
pub fn decode_up_to_nul(bytes: &[u8]) -> String {
    let mut bytes = transcode(bytes);
    if let Some(nul) = end_of_string(&bytes) {
        bytes.truncate(nul);
    }
    decode_lines(&bytes)
}

/// The place of the NUL that ends a C string. UTF-16 with no byte-order mark has a NUL after each
/// digit, and has none: 12 must not be taken for 1.
pub fn end_of_string(bytes: &[u8]) -> Option<usize> {
    let is_utf_16 =
        bytes.len() >= 4 && bytes.chunks(2).all(|unit| matches!(unit, [1..=u8::MAX, 0]));
    if is_utf_16 { None } else { bytes.iter().position(|&byte| byte == 0) }
}

fn transcode(bytes: &[u8]) -> Vec<u8> {
    let mut transcoder = Transcoder::default();
    [&transcoder.feed(bytes), transcoder.undecided()].concat()
}

fn decode_lines(bytes: &[u8]) -> String {
    decode_line(bytes).replace("\r\n", "\n").replace('\r', "\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The bytes are what `iconv` makes of the text.
    #[test]
    fn every_encoding_gives_the_same_text() {
        for bytes in [
            &b"\xe2\x82\xac\xc3\xbc\r\n"[..],
            b"\xef\xbb\xbf\xe2\x82\xac\xc3\xbc\r",
            b"\xff\xfe\xac\x20\xfc\x00\x0a\x00",
            b"\xfe\xff\x20\xac\x00\xfc\x00\x0a",
            b"\x80\xfc\n",
        ] {
            assert_eq!(decode_document(bytes), "€ü\n", "{bytes:x?}");
        }
        assert_eq!(decode_document(b"\x93\x9f\xa0\x94"), "“Ÿ\u{a0}”");
    }

    #[test]
    fn one_bad_byte_does_not_spoil_the_line() {
        for (bytes, text) in [
            (&b"Gr\xc3\xbc\xc3\x9fe aus K\xc3"[..], "Grüße aus K"),
            (b"\xc3\xa4 \xf0\x9f\x98", "ä "),
            (b"Gr\xc3\xbc\xc3\x9fe 21\xb0C", "Grüße 21°C"),
            // ß and “ together happen to be valid UTF-8.
            (b"\x84Gru\xdf\x93", "„Gruß“"),
            (b"caf\xe9", "café"),
        ] {
            assert_eq!(decode_line(bytes), text);
        }
    }

    #[test]
    fn half_a_mark_is_a_letter() {
        assert_eq!(decode_document(b"\xff"), "ÿ");
        assert_eq!(decode_document(b"\xfeu"), "þu");
    }

    #[test]
    fn a_surrogate_pair_may_arrive_byte_by_byte() {
        let mut transcoder = Transcoder::default();
        let bytes = b"\xff\xfe\x3d\xd8\x00\xde".chunks(1);
        let text: Vec<u8> = bytes.flat_map(|byte| transcoder.feed(byte).into_owned()).collect();
        assert_eq!(text, "😀".as_bytes());
    }
}
