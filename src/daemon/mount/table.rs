//! Our mounts, as the kernel lists them. Looking there touches none, so it cannot hang.

use std::ffi::OsString;
use std::fs;
use std::os::unix::ffi::OsStringExt;
use std::path::{Path, PathBuf};

/// What the table gives as the source of our mounts. One that `mount` has made has the source of its
/// line in fstab, and this as its subtype.
pub const NAME: &str = "max7219fs";

/// Where a line of the table has the device number, counted from 0.
const DEVICE_FIELD: usize = 2;

/// Where a line of the table has the mount point, counted from 0.
const MOUNT_POINT_FIELD: usize = 4;

/// A mount of ours, as the table has it.
pub struct ListedMount {
    pub path: PathBuf,
    /// Its device number, such as `0:52`. This tells mounts apart better than their ids do: the
    /// kernel reuses an id at once, but not the device of a filesystem that is still in use.
    pub device: String,
    /// The user that mounted it.
    pub user: u32,
    /// That user's group.
    pub group: u32,
}

/// The topmost mount on `path`, if it is ours.
pub fn ours_on(path: &Path) -> Option<ListedMount> {
    let lines = read_lines();
    let topmost = lines.iter().rfind(|line| mount_point(line).as_deref() == Some(path))?;
    parse_ours(topmost)
}

/// The first mount of `device`. Later ones are bind mounts.
pub fn first_of(device: &str) -> Option<ListedMount> {
    let lines = read_lines();
    lines.iter().filter_map(|line| parse_ours(line)).find(|mount| mount.device == device)
}

/// A line for each mount, the oldest first. They are bytes, since a path need not be UTF-8.
fn read_lines() -> Vec<Vec<u8>> {
    let table = fs::read("/proc/self/mountinfo").unwrap_or_default();
    table.split(|&byte| byte == b'\n').map(<[u8]>::to_vec).collect()
}

fn mount_point(line: &[u8]) -> Option<PathBuf> {
    let field = line.split(|&byte| byte == b' ').nth(MOUNT_POINT_FIELD)?;
    Some(unescaped(field))
}

/// `None` if the line is about another filesystem. One of ours looks like this:
/// `61 29 0:52 / /run/max7219 rw - fuse max7219fs rw,user_id=0,group_id=0`.
fn parse_ours(line: &[u8]) -> Option<ListedMount> {
    let path = mount_point(line)?;
    let line = String::from_utf8_lossy(line);
    let (_, filesystem) = line.split_once(" - ")?;
    let fields: Vec<&str> = filesystem.split(' ').collect();
    let [kind, source, options] = fields[..] else { return None };
    if source != NAME && kind.strip_prefix("fuse.") != Some(NAME) {
        return None;
    }
    Some(ListedMount {
        path,
        device: line.split(' ').nth(DEVICE_FIELD)?.to_owned(),
        user: number_after("user_id=", options).unwrap_or(0),
        group: number_after("group_id=", options).unwrap_or(0),
    })
}

fn number_after(key: &str, options: &str) -> Option<u32> {
    let digits = options.split(',').find_map(|option| option.strip_prefix(key))?;
    digits.parse().ok()
}

/// The table writes white space and backslashes as a backslash and three octal digits.
fn unescaped(field: &[u8]) -> PathBuf {
    let mut pieces = field.split(|&byte| byte == b'\\');
    let mut path = pieces.next().unwrap_or_default().to_vec();
    for piece in pieces {
        let Some((digits, rest)) = piece.split_at_checked(3) else { continue };
        let mut byte = 0;
        for digit in digits {
            byte = (byte << 3) | (digit & 0b111);
        }
        path.push(byte);
        path.extend_from_slice(rest);
    }
    OsString::from_vec(path).into()
}
