//! What a service owes systemd: readiness, signs of life, and giving up its privilege.

use std::io;
use std::os::fd::OwnedFd;
use std::time::Instant;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::thread::{CapabilitySet, CapabilitySets, set_capabilities};
use sd_notify::NotifyState;

use crate::ticker::Ticker;

/// How often the watchdog is fed in the time after which systemd would kill the daemon.
const FEEDINGS_PER_TIMEOUT: u128 = 3;

/// Tells systemd, if it listens. If it cannot be told, its own timeouts take over.
pub(super) fn notify(state: NotifyState<'_>) {
    let _ = sd_notify::notify(&[state]);
}

/// Gives up the capability that was needed to mount, and any other; true if there was one.
/// Capabilities belong to a thread, so this must run while there is only one. Root keeps its
/// own, since it has to unmount with no help from a service manager.
pub(super) fn drop_capabilities() -> io::Result<bool> {
    if rustix::process::geteuid().is_root()
        || rustix::thread::capabilities(None)?.permitted.is_empty()
    {
        return Ok(false);
    }
    // The ambient set empties with these.
    let none = CapabilitySet::empty();
    set_capabilities(None, CapabilitySets { effective: none, permitted: none, inheritable: none })?;
    Ok(true)
}

/// Tells systemd's watchdog that the daemon is alive, which is called feeding it.
///
/// The feeding stops in two cases:
/// - A transfer hangs, or a request hangs while it holds the device's lock. The timekeeper, which
///   does the feeding, then hangs too.
/// - The thread that serves requests is stuck elsewhere. Requests then wait at two checks in a row,
///   and none has been served in between.
///
/// It does not read our own mount. If that hung, the reading thread could not be killed, and
/// would keep the connection open for ever.
pub(super) struct Watchdog {
    ticker: Ticker,
    fuse: OwnedFd,
    /// The count of served requests at the last look, if requests were waiting then.
    backlog_at: Option<u64>,
}

impl Watchdog {
    /// `None` unless systemd has asked for one. `fuse` is the connection to the kernel.
    pub fn new(fuse: OwnedFd, now: Instant) -> Option<Self> {
        let timeout = sd_notify::watchdog_enabled()?;
        let period_ms =
            u32::try_from(timeout.as_millis() / FEEDINGS_PER_TIMEOUT).unwrap_or(u32::MAX);
        let ticker = Ticker::every(period_ms.max(1), now)?;
        Some(Self { ticker, fuse, backlog_at: None })
    }

    /// Feeds it if that is due, and says when to come again. `served` counts the requests so far.
    pub fn tick(&mut self, served: impl FnOnce() -> u64, now: Instant) -> Instant {
        if self.ticker.ticks(now) > 0 {
            let backlog_at = if self.has_waiting_requests() { Some(served()) } else { None };
            let is_stuck = backlog_at.is_some() && backlog_at == self.backlog_at;
            if !is_stuck {
                notify(NotifyState::Watchdog);
            }
            self.backlog_at = backlog_at;
        }
        self.ticker.due()
    }

    fn has_waiting_requests(&self) -> bool {
        let mut connection = [PollFd::new(&self.fuse, PollFlags::IN)];
        let no_wait = Timespec::default();
        poll(&mut connection, Some(&no_wait)) == Ok(1)
    }
}
