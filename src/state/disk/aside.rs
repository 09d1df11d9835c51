//! Keeps the last few state files that were of no use.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::atomic::sibling;
use super::attachments::Attachments;

/// How many are kept.
const KEPT: usize = 3;

/// Renames `path` to `.oldN`, with a higher N than any before, and gives that name.
pub fn set_aside(path: &Path) -> io::Result<PathBuf> {
    let name = |number: u64| sibling(path, &format!(".old{number}"));
    let prefix = format!("{}.old", path.file_name().unwrap_or_default().to_string_lossy());
    let entries = fs::read_dir(path.with_file_name("."))?.flatten();
    let mut numbers = Vec::from_iter(entries.filter_map(|entry| {
        entry.file_name().to_string_lossy().strip_prefix(&prefix)?.parse::<u64>().ok()
    }));
    numbers.sort_unstable();
    let aside = name(numbers.last().map_or(1, |last| last.saturating_add(1)));
    fs::rename(path, &aside)?;
    let _ = fs::rename(Attachments::directory_of(path), Attachments::directory_of(&aside));
    for old in numbers.into_iter().rev().skip(KEPT - 1).map(name) {
        let _ = (fs::remove_dir_all(Attachments::directory_of(&old)), fs::remove_file(old));
    }
    Ok(aside)
}
