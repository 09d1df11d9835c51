//! How long the kernel may keep what it has been told, before it asks again.

use std::time::Duration;

use crate::fs::tree::node::{Node, Role};

/// For what does not go out of date.
const LONG: Duration = Duration::from_secs(24 * 60 * 60);

/// For what a restart with another configuration changes, on a mount that is kept.
const SHORT: Duration = Duration::from_secs(1);

/// How long the kernel may remember that a name leads to `node`.
///
/// Inode numbers are made from paths, so only a page's name can ever lead to another node. If any
/// other node has gone, the kernel finds that out when it asks for its attributes.
pub fn of_name(node: &Node) -> Duration {
    // The first panel's pages are also at the root. Removed in one place, they must go in both.
    let is_page = node.file.is_none() && matches!(node.directory.role, Role::Page(_));
    if is_page { Duration::ZERO } else { LONG }
}

/// How long the attributes of `node` last.
pub fn of_attributes(node: &Node) -> Duration {
    // This makes the kernel ask at each open, which is where `sendfile` gets a file's size from.
    if node.file.is_some() {
        return Duration::ZERO;
    }
    match node.directory.role {
        // A daemon that takes a mount over tells the kernel to forget these.
        Role::Root { .. } => LONG,
        Role::List | Role::Chip(_) | Role::Area(_) => SHORT,
        Role::Pages(_) | Role::Page(_) => Duration::ZERO,
    }
}
