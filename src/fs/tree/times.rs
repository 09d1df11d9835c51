//! When each file last accepted a write.

use std::collections::HashMap;
use std::time::SystemTime;

use super::node::{Node, Role};
use crate::display::SlotId;
use crate::fs::file_kind::Target;

/// Names a node by what it is about. Its path would not do, since the first panel's files have two.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    target: Target,
    /// `None` for the directory of a page, and for the `pages` of an area.
    file: Option<&'static str>,
}

impl Key {
    /// `None` for a directory that never changes.
    fn of(node: &Node) -> Option<Self> {
        if let Some(file) = node.file {
            return Some(Self { target: node.directory.target(file)?, file: Some(file.name) });
        }
        let slot = match node.directory.role {
            Role::Page(slot) => slot,
            Role::Pages(area) => SlotId::own(area),
            Role::Root { .. } | Role::List | Role::Chip(_) | Role::Area(_) => return None,
        };
        Some(Self { target: Target::of_slot(slot), file: None })
    }
}

pub struct Times {
    started: SystemTime,
    written: HashMap<Key, SystemTime>,
}

impl Times {
    pub fn new(started: SystemTime) -> Self {
        Self { started, written: HashMap::new() }
    }

    /// A file that has had no write is as old as its page, or else as the daemon.
    pub fn modified(&self, node: &Node) -> SystemTime {
        if let Some(time) = self.written(node) {
            return time;
        }
        self.written(&Node::of_directory(&node.directory)).unwrap_or(self.started)
    }

    fn written(&self, node: &Node) -> Option<SystemTime> {
        self.written.get(&Key::of(node)?).copied()
    }

    pub fn note(&mut self, node: &Node, time: SystemTime) {
        if let Some(key) = Key::of(node) {
            self.written.insert(key, time);
        }
    }

    pub fn forget_page(&mut self, page: SlotId) {
        self.written.retain(|key, _| key.target.slot != page);
    }
}
