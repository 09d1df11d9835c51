//! Reads the files that options name.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// Reads a file, but at most `limit + 1` bytes, so that a device or a huge file is not read to its
/// end. A result that is longer than `limit` tells the caller that the file is too large.
pub fn read_up_to(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
