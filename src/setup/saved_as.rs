//! Saves a text in the way that its file was saved: the same encoding, and the same line ends.

use crate::syntax::encoding::{decode_document, windows_1252};

const ENCODINGS: [fn(&str) -> Vec<u8>; 5] = [
    |text| text.as_bytes().to_vec(),
    |text| format!("\u{feff}{text}").into_bytes(),
    |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
    |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    |text| text.chars().filter_map(byte_in_windows_1252).collect(),
];

/// The bytes of `text`, in the way that gives the `original` bytes from their text. If no way does,
/// or if that way cannot spell `text`, they are UTF-8.
pub fn encode_like(original: &[u8], text: &str) -> Vec<u8> {
    let original_text = decode_document(original);
    for line_end in ["\n", "\r\n", "\r"] {
        for encode in ENCODINGS {
            if encode(&original_text.replace('\n', line_end)) != original {
                continue;
            }
            let bytes = encode(&text.replace('\n', line_end));
            if decode_document(&bytes) == text {
                return bytes;
            }
        }
    }
    text.as_bytes().to_vec()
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
