//! How long the kernel may keep what it has been told, before it asks again.

use std::time::Duration;

use crate::fs::tree::node::{Node, Role};

/// For what does not go out of date.
const LONG: Duration = Duration::from_secs(24 * 60 * 60);

/// For what a restart with another configuration changes, on a mount that is kept.
const SHORT: Duration = Duration::from_secs(1);

/// How long a name leads to `node`. Only a page's name ever comes to mean another node, because
/// inode numbers are made from paths. One that has gone shows as an error from its attributes.
pub fn of_name(node: &Node) -> Duration {
    // A page that is removed by one of its paths must vanish from the other too.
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
