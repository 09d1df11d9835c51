//! Works out whether removing some files would let a save succeed on a full disk.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use rustix::fs::{AtFlags, CWD, StatxAttributes, StatxFlags, statvfs, statx};

use super::atomic;

/// The unit in which `stat` counts the blocks of a file.
const STAT_BLOCK_BYTES: u64 = 512;

/// What a save needs, and what it would have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct FreeSpace {
    needed_bytes: u64,
    available_bytes: u64,
}

impl FreeSpace {
    /// The space for new files of these `lengths` beside the state file `path`, once the files
    /// `removed` have gone. `None` if removing them might not help.
    pub fn estimate(path: &Path, lengths: &[usize], removed: &[PathBuf]) -> Option<Self> {
        let disk = statvfs(atomic::parent(path)).ok()?;
        // Root can fill ext4 beyond what others may use. What is freed then goes to root's reserve.
        let is_reserve_in_use = disk.f_bavail == 0 && disk.f_bfree > 0;
        if is_reserve_in_use || is_irreplaceable(path) {
            return None;
        }
        let block_bytes = disk.f_frsize.max(1);
        let mut space = Self { needed_bytes: 0, available_bytes: disk.f_bavail * block_bytes };
        for &length in lengths {
            space.needed_bytes += (length as u64).next_multiple_of(block_bytes);
        }
        for file in removed {
            let Ok(file) = fs::symlink_metadata(file) else { continue };
            // A file with a second name keeps its blocks.
            if file.nlink() == 1 {
                space.available_bytes += file.blocks() * STAT_BLOCK_BYTES;
            }
        }
        Some(space)
    }

    pub fn is_enough(self) -> bool {
        self.needed_bytes <= self.available_bytes
    }
}

/// Whether `path` cannot be replaced by renaming. A file that is bind-mounted into a container
/// cannot.
fn is_irreplaceable(path: &Path) -> bool {
    let fixed = StatxAttributes::MOUNT_ROOT | StatxAttributes::IMMUTABLE | StatxAttributes::APPEND;
    let file = statx(CWD, path, AtFlags::empty(), StatxFlags::empty());
    file.is_ok_and(|file| file.stx_attributes.intersects(fixed))
}
