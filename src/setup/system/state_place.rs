//! Moves the saved state from memory to the disk, or back.

use std::ffi::OsStr;
use std::io;
use std::path::Path;

use super::program;
use super::service::{DISPLAY, DisplayService, systemctl};
use super::undo::{Undo, with_suffix};

const DROP_IN: &str = "/etc/systemd/system/max7219fs.service.d/max7219fs-setup.conf";

const DROP_IN_TEXT: &str = "\
# Made by max7219fs-setup. It keeps what is on the display through a power cut.
[Service]
StateDirectory=max7219fs
Environment=STATE=/var/lib/max7219fs/state.toml
";

/// Whether it is setup that has put the state on the disk.
pub fn has_drop_in() -> bool {
    Path::new(DROP_IN).exists()
}

/// Leaves the display stopped, with a copy of its state where the next start will look for it.
pub fn move_state(old: &DisplayService, to_disk: bool, undo: &mut Undo) -> io::Result<()> {
    if to_disk {
        undo.replace(Path::new(DROP_IN), DROP_IN_TEXT.as_bytes())?;
    } else {
        undo.remove(Path::new(DROP_IN))?;
    }
    systemctl(&["daemon-reload"])?;
    let new = DisplayService::find()?;
    if new.keeps_state() != to_disk {
        return Err(io::Error::other(format!(
            "a drop-in of yours puts the state in {}; change that with `systemctl edit max7219fs`",
            new.state.display()
        )));
    }

    // systemd gives this directory to the service's user. It would make it at the stop, unrecorded.
    undo.make_directory(&new.state.with_file_name(""))?;
    // Only a stop saves everything, streams included.
    DISPLAY.stop()?;
    if !old.state.exists() {
        return Ok(());
    }
    // The file, and the directory that has its large content.
    for suffix in ["", ".d"] {
        let from = with_suffix(&old.state, suffix);
        let to = with_suffix(&new.state, suffix);
        undo.remove(&to)?;
        undo.by_deleting(&to);
        if from.exists() {
            // The files are the daemon's, so root follows no link among them.
            program::run("cp", &[OsStr::new("--archive"), from.as_os_str(), to.as_os_str()])?;
            undo.delete_at_the_end(&from);
        }
    }
    Ok(())
}
