//! Where a path really leads.

use std::path::{Path, PathBuf};
use std::{fs, io};

/// As many links as the kernel would follow.
const MAX_LINKS: usize = 40;

/// `path` made absolute and free of links. It need not exist, and its last component is not
/// entered, since that may be a mount that is dead or hung.
pub fn resolve(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        let Some(parent) = path.parent() else { break };
        let Some(name) = path.file_name() else { break };
        let parent = parent.canonicalize().unwrap_or_else(|_| parent.to_owned());
        path = parent.join(name);
        match fs::read_link(&path) {
            Ok(target) => path = parent.join(target),
            Err(_) => break,
        }
    }
    Ok(path)
}
