//! When each file last accepted a write.

use std::collections::HashMap;
use std::time::SystemTime;

use super::node::{Node, Role};
use crate::display::SlotId;
use crate::fs::file_kind::Target;

/// A file by what it addresses and its name, since the first panel's have two paths. A page is its
/// file with no name, and `pages` its area's.
type Key = (Target, &'static str);

pub struct Times {
    started: SystemTime,
    written: HashMap<Key, SystemTime>,
}

fn key(node: &Node) -> Option<Key> {
    let of_slot = |slot| (Target { slot, ..Target::default() }, "");
    match (node.file, node.directory.role) {
        (Some(file), _) => Some((node.directory.target(file)?, file.name)),
        (None, Role::Page(slot)) => Some(of_slot(slot)),
        (None, Role::Pages(area)) => Some(of_slot(SlotId::own(area))),
        (None, _) => None,
    }
}

impl Times {
    pub fn new(started: SystemTime) -> Self {
        Self { started, written: HashMap::new() }
    }

    /// A file that has had no write is as old as its page, or the daemon.
    pub fn modified(&self, node: &Node) -> SystemTime {
        let written = |node: &Node| self.written.get(&key(node)?).copied();
        let directory = Node { file: None, ..node.clone() };
        written(node).or_else(|| written(&directory)).unwrap_or(self.started)
    }

    pub fn note(&mut self, node: &Node, time: SystemTime) {
        self.written.extend(key(node).map(|key| (key, time)));
    }

    pub fn forget_page(&mut self, page: SlotId) {
        self.written.retain(|(target, _), _| target.slot != page);
    }
}
