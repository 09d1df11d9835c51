//! Tells a picture's format from its first bytes.

/// Formats that people will try. A `?` stands for any byte.
pub const SIGNATURES: [(&[u8], &str); 17] = [
    (b"\x89PNG", "PNG"),
    (b"GIF8", "GIF"),
    (b"\xFF\xD8\xFF", "JPEG"),
    (b"BM", "BMP"),
    // BMP again, up to the three zeros in its header's length. Two letters alone also turn up among
    // the pixels of other pictures.
    (b"BM?????????????\0\0\0", "BMP"),
    (b"RIFF????WEBP", "WebP"),
    (b"RIFF", "AVI or WAV"),
    (b"P7", "PAM"),
    (b"II*\0", "TIFF"),
    (b"MM\0*", "TIFF"),
    (b"\0\0\x01\0", "ICO"),
    (b"\0\0\0?ftypavi", "AVIF"),
    (b"\0\0\0?ftyp", "HEIC or MP4"),
    (b"<svg", "SVG"),
    (b"<?xml", "SVG"),
    (b"%PDF", "PDF"),
    (b"#define", "XBM"),
];

/// What the first bytes of a file say.
#[derive(Debug, PartialEq, Eq)]
pub enum Guess {
    /// The name of its format.
    Known(&'static str),
    /// More of them may yet tell.
    TooShort,
    /// It is none of [`SIGNATURES`].
    Unknown,
}

/// Whether `bytes` match `signature`, up to the end of the shorter one.
fn agrees(bytes: &[u8], signature: &[u8]) -> bool {
    bytes.iter().zip(signature).all(|(byte, wanted)| byte == wanted || *wanted == b'?')
}

/// Whether `bytes` begin with the whole of `signature`.
pub fn begins(bytes: &[u8], signature: &[u8]) -> bool {
    bytes.len() >= signature.len() && agrees(bytes, signature)
}

/// The format of the file that begins with `bytes`.
pub fn guess(bytes: &[u8]) -> Guess {
    match SIGNATURES.iter().find(|(signature, _)| agrees(bytes, signature)) {
        Some((signature, name)) if bytes.len() >= signature.len() => Guess::Known(name),
        Some(_) => Guess::TooShort,
        None => Guess::Unknown,
    }
}

/// What has been written to a file that takes both.
#[derive(Debug, PartialEq, Eq)]
pub enum LineOrImage {
    Line,
    Image,
}

/// Tells a line from an image file by its first `bytes`; `None` if that takes more of them.
///
/// A signature is not enough, since `BMW` and `GIF8` are lines. But the header of every binary
/// format soon has a zero byte, which no line has.
pub fn line_or_image(bytes: &[u8]) -> Option<LineOrImage> {
    const LONGEST_HEADER: usize = 64;
    let header = &bytes[..bytes.len().min(LONGEST_HEADER)];
    let is_whole_line = header.ends_with(b"\n") || header.ends_with(b"\r");
    match guess(header) {
        Guess::Unknown => Some(LineOrImage::Line),
        Guess::Known("PNG" | "JPEG" | "SVG" | "PDF") => Some(LineOrImage::Image),
        Guess::Known(_) if header.contains(&0) => Some(LineOrImage::Image),
        // A large GIF with a palette of greys can go further than that without a zero.
        Guess::Known("GIF") if header.len() == LONGEST_HEADER => Some(LineOrImage::Image),
        Guess::Known(_) | Guess::TooShort if is_whole_line || header.len() == LONGEST_HEADER => {
            Some(LineOrImage::Line)
        }
        Guess::Known(_) | Guess::TooShort => None,
    }
}

/// What to do about a picture in the format `name`, which no file takes.
pub fn advice(name: &str) -> String {
    // Given several pictures, ImageMagick would write a PNG file for each, under other names.
    format!(
        "this file's format is {name}, and image takes PNG, GIF, JPEG, WebP, BMP and PNM; \
         convert it with ImageMagick: convert 'FILE[0]' png:image"
    )
}
