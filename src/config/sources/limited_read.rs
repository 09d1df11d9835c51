//! Reads the files that options name.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// At most `limit` bytes of a file and one more, so that a device or a huge file is soon refused.
pub fn read_up_to(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
