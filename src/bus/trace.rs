//! A record of everything that goes over another bus.

use std::fmt::Write as _;
use std::fs::File;
use std::io::{self, Write as _};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::{Bus, explained};

/// Appends each latch that was sent to a file, as a line of hexadecimal words in wire order.
pub struct Traced {
    bus: Box<dyn Bus>,
    path: PathBuf,
    file: File,
    /// Whether the last write to the file failed. Only the first of a run of failures is logged.
    failing: bool,
}

impl Traced {
    /// Opens the file at `path`, and creates it if need be.
    pub fn open(bus: Box<dyn Bus>, path: &Path) -> io::Result<Self> {
        let file = File::options().append(true).create(true).open(path).map_err(|error| {
            explained(&error, format!("cannot open the trace file {}: {error}", path.display()))
        })?;
        Ok(Self { bus, path: path.to_owned(), file, failing: false })
    }
}

impl Bus for Traced {
    fn send(&mut self, latches: &[&[u8]]) -> io::Result<()> {
        self.bus.send(latches)?;
        let mut lines = String::new();
        for latch in latches {
            for word in latch.chunks_exact(2) {
                let _ = write!(lines, "{:02X}{:02X} ", word[0], word[1]);
            }
            lines.pop();
            lines.push('\n');
        }
        // A trace that cannot be written, as on a full disk, must not stop the display.
        match self.file.write_all(lines.as_bytes()) {
            Ok(()) => self.failing = false,
            Err(error) => {
                if !self.failing {
                    log::warn!("cannot write the trace file {}: {error}", self.path.display());
                }
                self.failing = true;
            }
        }
        Ok(())
    }

    fn reopen(&mut self) -> io::Result<()> {
        self.bus.reopen()
    }

    fn restore(&mut self) -> io::Result<()> {
        self.bus.restore()
    }

    fn time_for(&self, bytes: usize) -> Duration {
        self.bus.time_for(bytes)
    }
}
