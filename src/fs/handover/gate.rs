//! Lets the thread that reads requests stop between two of them. What it has not read stays with
//! the kernel for the next daemon, whereas what it has read and not answered would fail.

use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

/// Open at first.
#[derive(Default)]
pub struct Gate {
    closing: AtomicBool,
    closed: AtomicBool,
}

impl Gate {
    /// Makes the thread stop after the next `statfs` request. The caller then has to send one, since
    /// the thread may be asleep until a request comes.
    pub fn begin_closing(&self) {
        self.closing.store(true, Ordering::SeqCst);
    }

    /// Whether the thread has stopped.
    pub fn is_closed(&self) -> bool {
        self.closed.load(Ordering::SeqCst)
    }

    /// Returns at once while the gate is open, and never once it is closing.
    pub fn pass(&self) {
        while self.closing.load(Ordering::SeqCst) {
            self.closed.store(true, Ordering::SeqCst);
            thread::park();
        }
    }
}
