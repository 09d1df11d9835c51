//! Switches the web service on or off, and prints its link.

use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};
use std::{fs, io};

use super::service::WEB;
use super::undo::Undo;
use crate::interruption::Interruption;

/// The unit names this file too.
const TOKEN_FILE: &str = "/var/lib/max7219fs-web/token";

/// Just after a boot, the server may have to wait for randomness to make its token of.
const PATIENCE: Duration = Duration::from_secs(60);

pub fn set_serving(wanted: bool, undo: &mut Undo, interruption: &Interruption) -> io::Result<()> {
    WEB.set_enabled(wanted, undo)?;
    WEB.set_running(wanted, undo)?;
    if wanted { wait_until_it_listens(interruption) } else { Ok(()) }
}

/// systemd calls the server active before it has tried its port, which another program may have.
fn wait_until_it_listens(interruption: &Interruption) -> io::Result<()> {
    let deadline = Instant::now() + PATIENCE;
    while WEB.is_active()? && Instant::now() < deadline {
        if Path::new(TOKEN_FILE).exists() && listens(&WEB.property("MainPID")?) {
            return Ok(());
        }
        interruption.sleep(Duration::from_millis(100))?;
    }
    Err(WEB.has_not_started())
}

/// Whether the `process` has one of the sockets that the kernel lists as listening.
fn listens(process: &str) -> bool {
    const STATE_COLUMN: usize = 3;
    const INODE_COLUMN: usize = 9;
    const LISTENING: &str = "0A";

    let process = Path::new("/proc").join(process);
    let mut open_files = Vec::new();
    for descriptor in fs::read_dir(process.join("fd")).into_iter().flatten().flatten() {
        open_files.extend(fs::read_link(descriptor.path()));
    }
    for table in ["net/tcp", "net/tcp6"] {
        for line in fs::read_to_string(process.join(table)).unwrap_or_default().lines() {
            let columns: Vec<&str> = line.split_whitespace().collect();
            let Some(inode) = columns.get(INODE_COLUMN) else { continue };
            let is_its_own = open_files.contains(&format!("socket:[{inode}]").into());
            if is_its_own && columns[STATE_COLUMN] == LISTENING {
                return true;
            }
        }
    }
    false
}

/// Prints the link and its QR code on standard output.
pub fn print_link() -> io::Result<()> {
    let address = WEB.variable("LISTEN")?;
    let mut command = Command::new("max7219fs-web");
    command.args(["--link", "--token-file", TOKEN_FILE, "--listen", &address]);
    if command.status()?.success() {
        Ok(())
    } else {
        Err(io::Error::other("all is set up, but the link cannot be shown"))
    }
}
