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

/// The device as threads share it. One lock lies around everything, bus included, so that no
/// reader or writer sees half an update. It is fair, because on a slow bus the next scroll step is
/// always due, and would starve writers.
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
        Ok(Self { display, link, journal: Journal::new(now), facts, watcher: None })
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

    /// Brings the chips up to date after a write.
    pub fn commit(&mut self, now: Instant) -> Result<(), Refusal> {
        self.changed();
        self.link.update(self.display.output(now), now)
    }

    /// Does what is due by `now`.
    pub fn tick(&mut self, now: Instant) {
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

    /// What the system's clock says at `now`.
    pub fn time_of_day(&self, now: Instant) -> SystemTime {
        self.display.wall_clock().timestamp(now).try_into().unwrap_or(SystemTime::UNIX_EPOCH)
    }

    /// When [`Self::tick`] next has work.
    pub fn due(&self) -> Option<Instant> {
        earliest([self.display.due(), self.link.due()])
    }

    /// Leaves the chips dark and shut down.
    pub fn blank(&mut self, now: Instant) {
        let dark = |chip: &Registers| Registers {
            power: false,
            ..Registers::dark(chip.intensity, chip.scan_limit)
        };
        // The link logs a fault, and there is nobody else to tell.
        let _ = self.link.update(self.link.chain().iter().map(dark).collect(), now);
    }

    /// Holds nothing that changes with every frame, so that polling it is of use.
    pub fn status(&self) -> String {
        let bus =
            self.link.fault().map_or("ok".to_owned(), |cause| format!("error\nbus_error={cause}"));
        format!("bus={bus}\nbus_faults={}\n{}", self.link.faults(), self.facts)
    }
}
