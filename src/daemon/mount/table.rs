//! Our mounts, as the kernel lists them. Looking there touches none, so it cannot hang.

use std::ffi::OsString;
use std::fs;
use std::os::unix::ffi::OsStringExt;
use std::path::{Path, PathBuf};

/// What the table gives as the source of our mounts.
pub const SOURCE: &str = "max7219fs";

/// A mount of ours.
pub struct ListedMount {
    pub path: PathBuf,
    /// The kernel reuses a mount's id at once, but not the device of a filesystem still in use.
    pub device: String,
    /// The user and the group that mounted it.
    pub owner: (u32, u32),
}

/// Every mount from the first on, with its entry if it is ours.
fn all() -> Vec<(PathBuf, Option<ListedMount>)> {
    let table = fs::read("/proc/self/mountinfo").unwrap_or_default();
    let mount = |line: &[u8]| {
        let path = unescaped(line.split(|&byte| byte == b' ').nth(4)?);
        Some((path.clone(), entry(path, &String::from_utf8_lossy(line))))
    };
    table.split(|&byte| byte == b'\n').filter_map(mount).collect()
}

fn entry(path: PathBuf, line: &str) -> Option<ListedMount> {
    let [_, SOURCE, options] = Vec::from_iter(line.split_once(" - ")?.1.split(' '))[..] else {
        return None;
    };
    let number = |key| options.split(',').find_map(|option| option.strip_prefix(key)?.parse().ok());
    let owner = (number("user_id=").unwrap_or(0), number("group_id=").unwrap_or(0));
    Some(ListedMount { path, device: line.split(' ').nth(2)?.to_owned(), owner })
}

/// The table writes white space and backslashes as a backslash and three octal digits.
fn unescaped(field: &[u8]) -> PathBuf {
    let mut pieces = field.split(|&byte| byte == b'\\');
    let mut path = pieces.next().unwrap_or_default().to_vec();
    for (code, rest) in pieces.filter_map(|piece| piece.split_at_checked(3)) {
        path.push(code.iter().fold(0, |byte, digit| byte << 3 | digit & 7));
        path.extend_from_slice(rest);
    }
    OsString::from_vec(path).into()
}

/// The topmost mount on `path`, if it is ours.
pub fn ours_on(path: &Path) -> Option<ListedMount> {
    all().into_iter().rfind(|(place, _)| place == path)?.1
}

/// The first mount of `device`. Later ones are bind mounts.
pub fn first_of(device: &str) -> Option<ListedMount> {
    all().into_iter().filter_map(|(_, entry)| entry).find(|entry| entry.device == device)
}
