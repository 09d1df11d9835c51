//! A directory or a file, and its inode number.
//!
//! Numbers are made from names, so that one never comes to mean another file: not when a page is
//! removed, and not when the configuration changes.
//!
//! The kernel knows a node by its inode number, and keeps that from one daemon to the next. Programs
//! are shown a shorter one, the serial number: a 32-bit program without large-file support gets
//! EOVERFLOW from `stat` and `readdir` for any that needs more than 32 bits.

use std::sync::Arc;

use crate::device::Device;
use crate::display::SlotId;
use crate::fs::file_kind::{FileKind, Place, Target};

/// An inode number has 12 bits for the file, and 40 for the directory. That is few enough for
/// JavaScript's numbers.
const FILE_BITS: u32 = 12;
const DIRECTORY_BITS: u32 = 40;

/// A serial number has 32 bits, which leaves room for this many directories. The limits on chips,
/// zones and pages allow a few thousand.
pub const DIRECTORY_SERIALS: u64 = 1 << (32 - FILE_BITS);

/// The number of the root, which FUSE wants to have inode 1.
pub const ROOT: u64 = 0;

/// What a directory stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A chain of this many chips.
    Root(usize),
    /// `chips`, `panels` or `zones`.
    List,
    Chip(usize),
    Area(usize),
    /// The `pages` of an area.
    Pages(usize),
    Page(SlotId),
}

pub struct Directory {
    pub number: u64,
    /// Below [`DIRECTORY_SERIALS`]. No other directory has it for as long as this one exists.
    pub serial: u64,
    pub parent: u64,
    /// From the mount point, with a slash at its end; empty for the root.
    pub path: String,
    pub role: Role,
    /// The group that may write here.
    pub group: Option<u32>,
}

impl Directory {
    /// The number of the directory at `path`. Pages of one name differ in their ids.
    pub fn number_for(path: &str, role: Role) -> u64 {
        let id = if let Role::Page(slot) = role { slot.page.map_or(0, |page| page.0) } else { 0 };
        hash(path.bytes().chain(id.to_le_bytes()), DIRECTORY_BITS)
    }

    pub fn name(&self) -> &str {
        self.path.rsplit('/').nth(1).unwrap_or_default()
    }

    /// What `file` addresses here; `None` if this directory does not have it.
    pub fn target(&self, file: &FileKind) -> Option<Target> {
        let of_chips = |chips| Target { chips, ..Target::default() };
        let of_slot = |slot| Target { slot, ..Target::default() };
        Some(match (self.role, file.place) {
            (Role::Root(_), Place::Digits) => of_chips(0..1),
            (Role::Root(chips), Place::Chips) => of_chips(0..chips),
            (Role::Root(_), _) => of_slot(SlotId::own(0)),
            (Role::Chip(chip), Place::Digits | Place::Chips) => of_chips(chip..chip + 1),
            (Role::Area(area), Place::Slots | Place::Areas) => of_slot(SlotId::own(area)),
            (Role::Page(slot), Place::Slots) => of_slot(slot),
            _ => return None,
        })
    }
}

/// A directory, or a file in it.
#[derive(Clone)]
pub struct Node {
    pub directory: Arc<Directory>,
    pub file: Option<&'static FileKind>,
}

/// A file with what it addresses.
#[derive(Clone)]
pub struct Address {
    pub file: &'static FileKind,
    pub target: Target,
    pub node: Node,
}

impl Address {
    /// A number that changes when the file does, if it is one that wakes `poll`.
    pub fn version(&self, device: &Device) -> Option<u64> {
        self.file.version.map(|version| version(device, self.target.slot.area))
    }
}

impl Node {
    pub fn inode(&self) -> u64 {
        1 + (self.directory.number << FILE_BITS) + self.file.map_or(0, file_number)
    }

    /// What `stat` and a listing give as its inode number.
    pub fn serial(&self) -> u64 {
        let file = self.file.map_or(0, file_number);
        let serial = (self.directory.serial << FILE_BITS) + file;
        // The C library takes an entry with the number 0 for a deleted one.
        serial.max(1)
    }

    /// The numbers of the directory and the file in `inode`. The file's is 0 if there is none.
    pub fn split(inode: u64) -> (u64, u64) {
        let number = inode.wrapping_sub(1);
        (number >> FILE_BITS, number % (1 << FILE_BITS))
    }

    /// `None` for a directory.
    pub fn address(&self) -> Option<Address> {
        let file = self.file?;
        Some(Address { file, target: self.directory.target(file)?, node: self.clone() })
    }

    /// The path from the mount point.
    pub fn path(&self) -> String {
        match (self.file, &*self.directory.path) {
            (Some(file), path) => format!("{path}{}", file.name),
            (None, "") => ".".to_owned(),
            (None, path) => path.trim_end_matches('/').to_owned(),
        }
    }

    /// Whether it is a directory that comes and goes, or one in which they do.
    pub fn is_changeable(&self) -> bool {
        self.file.is_none() && matches!(self.directory.role, Role::Pages(_) | Role::Page(_))
    }

    /// Whether it is a file in which a write can leave a line or a picture unfinished.
    pub fn is_stream(&self) -> bool {
        self.file.is_some_and(|file| file.accepts.is_stream())
    }

    /// The permission bits, which the kernel enforces.
    pub fn mode(&self) -> u16 {
        let writers = if self.directory.group.is_some() { 0o220 } else { 0o200 };
        match self.file {
            Some(file) if file.is_writable() => 0o444 | writers,
            Some(_) => 0o444,
            None if self.is_changeable() => 0o555 | writers,
            None => 0o555,
        }
    }
}

pub fn file_number(file: &FileKind) -> u64 {
    hash(file.name.bytes(), FILE_BITS)
}

/// FNV-1a, as a number from 1 to below 2 to the power of `bits`. Later versions must keep it.
fn hash(bytes: impl Iterator<Item = u8>, bits: u32) -> u64 {
    let hash = bytes.fold(0xCBF2_9CE4_8422_2325, |hash: u64, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01B3)
    });
    1 + hash % ((1 << bits) - 1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fs::table::FILES;

    #[test]
    fn no_two_files_have_one_number() {
        let numbers = std::collections::BTreeSet::from_iter(FILES.iter().map(file_number));
        assert_eq!(numbers.len(), FILES.len());
        assert!(!numbers.contains(&1), "that is the serial number of the root");
    }
}
