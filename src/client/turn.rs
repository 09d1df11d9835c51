//! Lets those who change one directory take turns, even if they are different programs.
//!
//! Two forms for one page would otherwise mix their fields. And a refused one would remove the page
//! that it has made, with what the other has written there.
//!
//! The directory may not exist yet, so it cannot hold the lock. A turn is a lock on one byte of its
//! area's file `page`. The kernel keeps those locks by itself, and ends them with their owner.

use std::os::fd::OwnedFd;
use std::thread::sleep;
use std::time::Duration;

use nix::fcntl::{FcntlArg, fcntl};
use rustix::fs::{FlockOperation, OFlags, flock};
use rustix::io::Errno;

use super::error::Error;
use super::mount::Mount;
use super::path::FilePath;

/// A call that waited for a lock could not be given a deadline.
const RETRY_TIME: Duration = Duration::from_millis(1);

/// It lasts until it is dropped.
pub struct Turn {
    _locked_file: Option<OwnedFd>,
}

impl Mount {
    /// Waits until nobody else changes `directory`.
    pub(super) fn take_turn(&self, directory: &FilePath) -> Result<Turn, Error> {
        let (mut area, within) = directory.split_at_area();
        // The first panel's files are at the root too. Panels are listed in their order.
        if area.parent().name() == "panels" {
            let first = self.entries(&area.parent()).unwrap_or_default().into_iter().next();
            if first == Some(format!("{}/", area.name())) {
                area = FilePath::default();
            }
        }
        let Ok(file) = self.open_file(&format!("{}/page", area.text()), OFlags::WRONLY) else {
            // Then the change fails too, and says why.
            return Ok(Turn { _locked_file: None });
        };
        let lock = libc::flock {
            l_type: libc::F_WRLCK as _,
            l_whence: libc::SEEK_SET as _,
            l_start: place_of(&within).into(),
            l_len: 1,
            l_pid: 0,
        };
        self.wait_while(|| fcntl(&file, FcntlArg::F_OFD_SETLK(&lock)) == Err(nix::Error::EAGAIN))?;
        Ok(Turn { _locked_file: Some(file) })
    }

    /// Waits until nobody else repeats a refused request to read its sentence in `error`.
    pub(super) fn take_turn_for_error(&self) -> Result<Turn, Error> {
        let file = self.open_file("error", OFlags::RDONLY)?;
        self.wait_while(|| {
            flock(&file, FlockOperation::NonBlockingLockExclusive) == Err(Errno::WOULDBLOCK)
        })?;
        Ok(Turn { _locked_file: Some(file) })
    }

    fn wait_while(&self, is_taken: impl Fn() -> bool) -> Result<(), Error> {
        while is_taken() {
            self.check_deadline()?;
            sleep(RETRY_TIME);
        }
        Ok(())
    }
}

/// The byte for a directory: its FNV-1a hash, cut to fit a 32-bit offset. Every release must choose
/// the same. Two directories that share one merely wait for each other.
fn place_of(path: &str) -> i32 {
    let mut hash: u32 = 0x811C_9DC5;
    for byte in path.bytes() {
        hash = (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    }
    (hash >> 2) as i32
}
