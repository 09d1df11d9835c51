//! One directory, or one file in it.

use std::sync::Arc;

use super::numbers::{self, NO_FILE, Parts};
use crate::device::Device;
use crate::display::SlotId;
use crate::fs::file_kind::{FileKind, Place, Target};

/// What a directory stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The mount point, for a chain of this many chips.
    Root {
        chips: usize,
    },
    /// `chips`, `panels` or `zones`.
    List,
    Chip(usize),
    Area(usize),
    /// The `pages` of an area.
    Pages(usize),
    Page(SlotId),
}

pub struct Directory {
    /// Its part of an inode number.
    pub number: u64,
    /// Its part of a serial number. No other directory has that for as long as this one exists.
    pub serial: u64,
    /// The number of its parent.
    pub parent: u64,
    /// From the mount point, with a slash at its end; empty for the root.
    pub path: String,
    pub role: Role,
    /// The group that may write here.
    pub group: Option<u32>,
}

impl Directory {
    pub fn name(&self) -> &str {
        let path = self.path.trim_end_matches('/');
        path.rsplit('/').next().unwrap_or_default()
    }

    /// What `file` is about here; `None` if this directory does not have it.
    pub fn target(&self, file: &FileKind) -> Option<Target> {
        let place = file.place;
        match self.role {
            Role::Root { chips } => Some(match place {
                Place::Digits => Target::of_chips(0..1),
                Place::Chips => Target::of_chips(0..chips),
                Place::Slots | Place::Areas | Place::Root => Target::of_slot(SlotId::own(0)),
                Place::Pages => return None,
            }),
            Role::Chip(chip) if matches!(place, Place::Digits | Place::Chips) => {
                Some(Target::of_chips(chip..chip + 1))
            }
            Role::Area(area) if matches!(place, Place::Slots | Place::Areas) => {
                Some(Target::of_slot(SlotId::own(area)))
            }
            Role::Page(slot) if matches!(place, Place::Slots | Place::Pages) => {
                Some(Target::of_slot(slot))
            }
            Role::Chip(_) | Role::Area(_) | Role::Page(_) | Role::List | Role::Pages(_) => None,
        }
    }
}

/// A directory, or a file in it.
#[derive(Clone)]
pub struct Node {
    pub directory: Arc<Directory>,
    /// `None` for the directory itself.
    pub file: Option<&'static FileKind>,
}

/// A node that is a file, with the part of the display that it is about.
#[derive(Clone)]
pub struct Address {
    pub file: &'static FileKind,
    pub target: Target,
    pub node: Node,
}

impl Address {
    /// A number that changes when the file does, if it is one that wakes `poll`.
    pub fn change_count(&self, device: &Device) -> Option<u64> {
        let count = self.file.change_count?;
        Some(count(device, self.target.slot))
    }
}

impl Node {
    pub fn of_directory(directory: &Arc<Directory>) -> Self {
        Self { directory: directory.clone(), file: None }
    }

    /// `None` if `directory` does not have `file`.
    pub fn of_file(directory: &Arc<Directory>, file: &'static FileKind) -> Option<Self> {
        directory.target(file)?;
        Some(Self { directory: directory.clone(), file: Some(file) })
    }

    fn file_number(&self) -> u64 {
        self.file.map_or(NO_FILE, |file| file.number)
    }

    /// What the kernel knows it by.
    pub fn inode(&self) -> u64 {
        numbers::inode(Parts { directory: self.directory.number, file: self.file_number() })
    }

    /// What `stat` and a listing give as its inode number.
    pub fn serial(&self) -> u64 {
        numbers::serial(self.directory.serial, self.file_number())
    }

    /// `None` for a directory.
    pub fn address(&self) -> Option<Address> {
        let file = self.file?;
        let target = self.directory.target(file)?;
        Some(Address { file, target, node: self.clone() })
    }

    /// The path from the mount point.
    pub fn path(&self) -> String {
        let directory = &self.directory.path;
        match self.file {
            Some(file) => format!("{directory}{}", file.name),
            None if directory.is_empty() => ".".to_owned(),
            None => directory.trim_end_matches('/').to_owned(),
        }
    }

    /// Whether it is a file in which a write can leave a line or a picture unfinished.
    pub fn is_stream(&self) -> bool {
        self.file.is_some_and(FileKind::is_stream)
    }

    /// The permission bits, which the kernel enforces.
    pub fn mode(&self) -> u16 {
        let writers = if self.directory.group.is_some() { 0o220 } else { 0o200 };
        // Pages are made in `pages`, and `rm -r` has to unlink the files of a page.
        let has_pages = matches!(self.directory.role, Role::Pages(_) | Role::Page(_));
        match self.file {
            Some(file) if file.is_writable() => 0o444 | writers,
            Some(_) => 0o444,
            None if has_pages => 0o555 | writers,
            None => 0o555,
        }
    }
}
