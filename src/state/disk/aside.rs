//! Keeps a state that a start cannot use, or not all of it, under another name. The last few stay.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::atomic::{self, Syncing, sibling};
use super::attachments::Attachments;

/// How many such states are kept.
const KEPT: usize = 3;

/// Renames `path` to `path.oldN`, with a higher N than any before, and returns that name.
pub fn set_aside(path: &Path) -> io::Result<PathBuf> {
    keep_with(rename, path)
}

/// The same with a copy, so that a crash before the next save still finds a state. If no copy can
/// be made, it renames after all, since that needs no room.
pub fn copy_aside(path: &Path) -> io::Result<PathBuf> {
    keep_with(copy, path).or_else(|_| set_aside(path))
}

fn keep_with(transfer: fn(&Path, &Path) -> io::Result<()>, path: &Path) -> io::Result<PathBuf> {
    let earlier = numbers_in_use(path)?;
    let highest = earlier.last().copied().unwrap_or(0);
    let aside = old_name(path, highest.saturating_add(1));
    // A copy that has failed may have left attachments under this name.
    let _ = fs::remove_dir_all(Attachments::directory_of(&aside));
    transfer(path, &aside)?;

    for &number in earlier.iter().rev().skip(KEPT - 1) {
        let surplus = old_name(path, number);
        let _ = fs::remove_dir_all(Attachments::directory_of(&surplus));
        let _ = fs::remove_file(surplus);
    }
    Ok(aside)
}

fn rename(path: &Path, aside: &Path) -> io::Result<()> {
    fs::rename(path, aside)?;
    let _ = fs::rename(Attachments::directory_of(path), Attachments::directory_of(aside));
    Ok(())
}

fn copy(path: &Path, aside: &Path) -> io::Result<()> {
    let originals = Attachments::of(path);
    let mut copies = Attachments::of(aside);
    for number in originals.numbers() {
        // A draft has a number too, but no such file.
        if originals.path(number).exists() {
            copies.write(number, &fs::read(originals.path(number))?)?;
        }
    }
    copies.sync()?;
    atomic::replace(aside, &fs::read(path)?, Syncing::AtOnce)?;
    atomic::sync_directory(atomic::parent(aside))
}

fn old_name(path: &Path, number: u64) -> PathBuf {
    sibling(path, &format!(".old{number}"))
}

/// The N of each `path.oldN` that exists, lowest first.
fn numbers_in_use(path: &Path) -> io::Result<Vec<u64>> {
    let prefix = format!("{}.old", path.file_name().unwrap_or_default().to_string_lossy());
    let mut numbers = Vec::new();
    for entry in fs::read_dir(path.with_file_name("."))?.flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        let Some(digits) = name.strip_prefix(&prefix) else { continue };
        if let Ok(number) = digits.parse() {
            numbers.push(number);
        }
    }
    numbers.sort_unstable();
    Ok(numbers)
}
