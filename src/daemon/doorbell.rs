//! How other threads wake the one that keeps time, or tell it to stop.
//!
//! A channel would do, but this is quicker. After a sleep, each page of code that runs has to be
//! found again by the processor, and that is most of what a scroll step costs. A channel's wait goes
//! through five such pages in the standard library and libc. A bare futex goes through none.

use std::io;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Instant;

use parking_lot::Mutex;
use rustix::thread::futex::{self, Flags, Timespec};

const SILENT: u32 = 0;
const RUNG: u32 = 1;

#[derive(Default)]
pub struct Doorbell {
    state: AtomicU32,
    /// Why the daemon has to stop, once it has to. The first reason counts.
    stop: Mutex<Option<io::Result<()>>>,
}

impl Doorbell {
    /// Ends the present wait, or else the next one.
    pub fn ring(&self) {
        self.state.store(RUNG, Ordering::SeqCst);
        // This fails only for a bad address.
        let _ = futex::wake(&self.state, Flags::PRIVATE, 1);
    }

    /// Rings, and makes the daemon stop with this `outcome`.
    pub fn stop(&self, outcome: io::Result<()>) {
        self.stop.lock().get_or_insert(outcome);
        self.ring();
    }

    /// Sleeps until `deadline`, a ring or a signal. Gives the outcome if the daemon has to stop.
    pub fn wait(&self, deadline: Option<Instant>) -> Option<io::Result<()>> {
        let patience = deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        let timeout = patience.and_then(|patience| Timespec::try_from(patience).ok());
        // It returns at once if the bell has rung already. Whatever ends it, the caller looks again.
        let _ = futex::wait(&self.state, Flags::PRIVATE, SILENT, timeout.as_ref());
        if self.state.swap(SILENT, Ordering::SeqCst) == SILENT {
            return None;
        }
        self.stop.lock().take()
    }
}
