//! Saves a text in the way that its file was saved: the same encoding, and the same line ends.

use crate::syntax::encoding::{UTF8_MARK, decode_document, windows_1252};
use crate::syntax::text::BYTE_ORDER_MARK;

/// The bytes of `text`, saved as the `original` was. If that encoding cannot spell it, they are UTF-8.
pub fn encode_like(original: &[u8], text: &str) -> Vec<u8> {
    // This also finds the line ends of UTF-16, which has NUL bytes between them.
    let line_end = match (original.contains(&b'\r'), original.contains(&b'\n')) {
        (true, true) => "\r\n",
        (true, false) => "\r",
        (false, _) => "\n",
    };
    let lines = text.replace('\n', line_end);
    let marked = format!("{BYTE_ORDER_MARK}{lines}");
    let bytes = match original {
        [0xFF, 0xFE, ..] => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        [0xFE, 0xFF, ..] => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ if original.starts_with(UTF8_MARK) => marked.into_bytes(),
        _ if std::str::from_utf8(original).is_ok() => lines.as_bytes().to_vec(),
        _ => lines.chars().filter_map(byte_in_windows_1252).collect(),
    };
    if decode_document(&bytes) == text { bytes } else { lines.into_bytes() }
}

fn byte_in_windows_1252(c: char) -> Option<u8> {
    (0..=u8::MAX).find(|&byte| windows_1252(byte) == c)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The bytes are what `iconv` and `unix2dos` make of `€` and of `€`, `ü`, each on a line.
    #[test]
    fn the_encoding_and_the_line_ends_stay() {
        for (original, changed) in [
            (&b"\xe2\x82\xac\n"[..], &b"\xe2\x82\xac\n\xc3\xbc\n"[..]),
            (b"\xef\xbb\xbf\xe2\x82\xac\r\n", b"\xef\xbb\xbf\xe2\x82\xac\r\n\xc3\xbc\r\n"),
            (b"\xff\xfe\xac\x20\r\0\n\0", b"\xff\xfe\xac\x20\r\0\n\0\xfc\0\r\0\n\0"),
            (b"\xfe\xff\x20\xac\0\n", b"\xfe\xff\x20\xac\0\n\0\xfc\0\n"),
            (b"\x80\r\n\n", b"\x80\r\n\xfc\r\n"),
            (b"\x80\r", b"\x80\r\xfc\r"),
        ] {
            assert_eq!(encode_like(original, "€\nü\n"), changed, "{original:x?}");
        }
    }

    #[test]
    fn what_the_encoding_cannot_spell_makes_it_utf_8() {
        assert_eq!(encode_like(b"\x80\n", "€\nя\n"), "€\nя\n".as_bytes());
    }
}
