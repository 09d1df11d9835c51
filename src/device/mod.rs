//! The heart of the daemon: the display, the link to its chips, and the record of refusals.

mod journal;

use std::io;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::time::{Instant, SystemTime};

use parking_lot::FairMutex;

use self::journal::Journal;
use crate::bus::Bus;
use crate::chip::Registers;
use crate::display::Display;
use crate::link::Link;
use crate::refusal::Refusal;
use crate::ticker::earliest;

/// The device as threads share it. One lock lies around all of it, so that no reader or writer
/// sees half an update. It is fair, so that neither a flood of writes nor motion starves the other.
pub type Shared = FairMutex<Device>;

/// A display with its chips.
pub struct Device {
    /// What is shown.
    pub display: Display,
    /// The way to the chips.
    pub link: Link,
    /// What was refused.
    pub journal: Journal,
    /// The lines of `status` that never change.
    facts: String,
    watcher: Option<SyncSender<()>>,
    awaited: Option<u64>,
    /// `None` with no state file.
    saving: Option<Result<(), String>>,
    saving_changes: u64,
}

impl Device {
    /// Initialises the chips to show `display`. `facts` are `key=value` lines about the bus.
    pub fn start(
        mut display: Display,
        bus: Box<dyn Bus>,
        refresh_ms: u32,
        facts: &str,
        now: Instant,
    ) -> io::Result<Self> {
        let link = Link::start(bus, display.output(now), refresh_ms, now)?;
        let facts = format!(
            "{facts}chips={}\nrefresh_ms={refresh_ms}\nversion={}\n",
            display.layout().chips(),
            env!("CARGO_PKG_VERSION")
        );
        Ok(Self {
            display,
            link,
            journal: Journal::new(now),
            facts,
            watcher: None,
            awaited: None,
            saving: None,
            saving_changes: 0,
        })
    }

    /// A channel that has a message whenever content or settings may have changed. Scrolling,
    /// blinking, ticks and turns are no such change.
    pub fn watch(&mut self) -> Receiver<()> {
        let (sender, receiver) = mpsc::sync_channel(1);
        self.watcher = Some(sender);
        receiver
    }

    fn changed(&self) {
        if let Some(watcher) = &self.watcher {
            let _ = watcher.try_send(());
        }
    }

    /// Brings the chips up to date after a write. On a slow bus that is only begun, and the
    /// writer's reply has to wait: see [`Self::take_awaited`].
    pub fn commit(&mut self, now: Instant) -> Result<(), Refusal> {
        let outcome = self.commit_unawaited(now);
        self.awaited = self.link.unsent();
        outcome
    }

    /// Like [`Self::commit`] for a further frame of the same write, which is not to replace the last.
    pub fn commit_next(&mut self, now: Instant) -> Result<(), Refusal> {
        let outcome = self.link.append(self.display.output(now), now);
        self.awaited = self.link.unsent();
        outcome
    }

    /// Like [`Self::commit`] for a write that does not promise that the chips have it.
    pub fn commit_unawaited(&mut self, now: Instant) -> Result<(), Refusal> {
        self.changed();
        self.link.update(self.display.output(now), now)
    }

    /// Whether the reply to the present request has to wait for the bus.
    pub fn is_awaiting(&self) -> bool {
        self.awaited.is_some()
    }

    /// The number of the update that the last request's reply has to wait for, if any.
    pub fn take_awaited(&mut self) -> Option<u64> {
        self.awaited.take()
    }

    /// Does what is due by `now`.
    pub fn tick(&mut self, now: Instant) {
        if self.link.is_resting(now) {
            return;
        }
        // A line that nobody can see has not had its turn.
        if self.link.fault().is_some() {
            self.display.rewind_queues(now);
        }
        self.display.advance(now);
        self.link.tick(self.display.output(now), now);
        if self.display.take_changed() {
            self.changed();
        }
    }

    /// Takes note of whether the state file could be saved, or why not.
    pub fn note_saving(&mut self, outcome: Result<(), String>) {
        self.saving_changes += u64::from(self.saving.as_ref() != Some(&outcome));
        self.saving = Some(outcome);
    }

    /// Goes up whenever [`Self::status`] changes.
    pub fn status_changes(&self) -> u64 {
        self.link.fault_changes() + self.saving_changes
    }

    /// What the system's clock says at `now`.
    pub fn time_of_day(&self, now: Instant) -> SystemTime {
        self.display.wall_clock().timestamp(now).try_into().unwrap_or(SystemTime::UNIX_EPOCH)
    }

    /// When [`Self::tick`] next has work.
    pub fn due(&self) -> Option<Instant> {
        earliest([self.display.due(), self.link.due()]).map(|due| self.link.after_rest(due))
    }

    /// Leaves the chips dark and shut down.
    pub fn blank(&mut self, now: Instant) {
        let dark = |chip: &Registers| Registers {
            power: false,
            ..Registers::dark(chip.intensity, chip.scan_limit)
        };
        // The link logs a fault, and there is nobody else to tell.
        let _ = self.link.update(self.link.chain().iter().map(dark).collect(), now);
        self.link.flush(now);
    }

    /// Holds nothing that changes with every frame, so that polling it is of use.
    pub fn status(&self) -> String {
        let bus =
            self.link.fault().map_or("ok".to_owned(), |cause| format!("error\nbus_error={cause}"));
        let state = match &self.saving {
            None => String::new(),
            Some(Ok(())) => "state=ok\n".to_owned(),
            Some(Err(cause)) => format!("state=error\nstate_error={cause}\n"),
        };
        format!("bus={bus}\nbus_faults={}\n{state}{}", self.link.faults(), self.facts)
    }
}
