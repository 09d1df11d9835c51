//! Reads a file that has a token or a password, however it was saved.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// What follows is not read.
const MOST_BYTES: usize = 4096;

/// The text of a file in UTF-8, or in the UTF-16 that Windows PowerShell writes.
pub fn read(path: &Path) -> io::Result<String> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MOST_BYTES as u64).read_to_end(&mut bytes)?;
    let Some(utf16) = bytes.strip_prefix(b"\xFF\xFE") else {
        return Ok(String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').to_owned());
    };
    let units: Vec<u16> =
        utf16.chunks_exact(2).map(|pair| u16::from_le_bytes([pair[0], pair[1]])).collect();
    Ok(String::from_utf16_lossy(&units))
}
