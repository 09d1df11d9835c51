//! The display together with the link to its chips. This is what the daemon's threads share.
//!
//! All content that is written to a file comes through [`Device::show_all`]. `journal` records
//! what was refused, and `status` says how the bus and the state file are doing. `writes` tells
//! streams from single writes, for the state file. `overview_watch` tells when that file changes.

mod journal;
mod overview_watch;
mod status;
mod writes;

use std::io;
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::time::{Instant, SystemTime};

use parking_lot::FairMutex;

use self::journal::Journal;
use self::overview_watch::OverviewWatch;
use self::status::Saving;
use self::writes::WriteCounter;
pub use self::writes::{Part, RegisterName, Writes};
use crate::bus::Bus;
use crate::chip::Registers;
use crate::clock::WallClock;
use crate::display::{Content, Display, Icon, SlotId};
use crate::link::Link;
use crate::refusal::Refusal;
use crate::ticker::earliest;

/// The device as threads share it. One lock lies around all of it, so that no reader or writer
/// sees half an update. It is fair, so that neither a flood of writes nor motion starves the other.
pub type Shared = FairMutex<Device>;

/// How far a write has come on its way to the chips.
#[must_use]
pub enum Delivery {
    /// The chips have it.
    Done,
    /// The bus is slow, and has yet to send the update with this number.
    Pending(u64),
}

/// What is kept for the thread that saves the state.
struct Watcher {
    /// Wakes that thread.
    sender: SyncSender<()>,
    counter: WriteCounter,
}

/// A display with its chips.
pub struct Device {
    /// What is shown.
    pub display: Display,
    /// The way to the chips.
    pub link: Link,
    /// What was refused.
    pub journal: Journal,
    pub overview_watch: OverviewWatch,
    /// The lines of `status` that never change.
    fixed_status: String,
    /// `None` if there is no state file.
    watcher: Option<Watcher>,
    saving: Saving,
    /// How often `saving` has changed.
    saving_changes: u64,
}

impl Device {
    /// Initialises the chips to show `display`. `bus_status` has `key=value` lines about the bus.
    pub fn start(
        mut display: Display,
        bus: Box<dyn Bus>,
        refresh_ms: u32,
        bus_status: &str,
        now: Instant,
    ) -> io::Result<Self> {
        display.settle(now);
        let link = Link::start(bus, display.output(), refresh_ms, now)?;
        let fixed_status = format!(
            "{bus_status}chips={}\nrefresh_ms={refresh_ms}\nversion={}\n",
            display.layout().chips(),
            env!("CARGO_PKG_VERSION")
        );
        Ok(Self {
            display,
            link,
            journal: Journal::new(now),
            overview_watch: OverviewWatch::default(),
            fixed_status,
            watcher: None,
            saving: Saving::NoStateFile,
            saving_changes: 0,
        })
    }

    /// A channel that has a message whenever content or settings may have changed. Scrolling,
    /// blinking, ticks and turns are no such change.
    pub fn watch(&mut self) -> Receiver<()> {
        let (sender, receiver) = mpsc::sync_channel(1);
        self.watcher = Some(Watcher { sender, counter: WriteCounter::default() });
        receiver
    }

    fn tell_watcher(&self) {
        if let Some(watcher) = &self.watcher {
            // If the channel is full, the watcher has been told already.
            let _ = watcher.sender.try_send(());
        }
    }

    /// Takes note of a write to `part`, which decides how soon that is saved.
    pub fn note_write(&mut self, part: Part, now: Instant) {
        if let Some(watcher) = &mut self.watcher {
            watcher.counter.note(part, now);
        }
    }

    /// How the display has been written, for the thread that saves the state.
    pub fn take_writes(&mut self, now: Instant) -> Writes {
        match &mut self.watcher {
            Some(watcher) => watcher.counter.report(&self.display, now),
            None => Writes::default(),
        }
    }

    /// Checks `content`, puts it into `slot`, and sends it to the chips.
    pub fn show(
        &mut self,
        slot: SlotId,
        content: Content,
        now: Instant,
    ) -> Result<Delivery, Refusal> {
        self.show_all(slot, vec![content], now)
    }

    /// Like [`Self::show`] for the frames of one write, which the chips get one after the other.
    /// Only the last one stays, so that is the one that is checked.
    ///
    /// After EIO the content is kept, and shows when the bus is back. Any other refusal has changed
    /// nothing.
    pub fn show_all(
        &mut self,
        slot: SlotId,
        frames: Vec<Content>,
        now: Instant,
    ) -> Result<Delivery, Refusal> {
        let Some(last) = frames.last() else { return Ok(Delivery::Done) };
        self.display.check_write(slot, last)?;
        if let Some(watcher) = &mut self.watcher {
            watcher.counter.note_content(slot, last, now);
        }
        let mut sent = Ok(());
        for (index, frame) in frames.into_iter().enumerate() {
            self.display.show(slot, frame, now);
            self.display.settle(now);
            // The first frame begins an update, and the others are added to it.
            if index == 0 {
                sent = self.link.update(self.display.output(), now);
            } else if sent.is_ok() {
                sent = self.link.append(self.display.output(), now);
            }
        }
        self.tell_watcher();
        sent?;
        Ok(self.delivery())
    }

    /// Checks `icon`, gives it to `slot`, and sends the result to the chips. `None` removes an icon.
    pub fn set_icon(
        &mut self,
        slot: SlotId,
        icon: Option<Icon>,
        now: Instant,
    ) -> Result<Delivery, Refusal> {
        if let Some(icon) = &icon {
            self.display.check_icon(slot, icon)?;
        }
        self.display.decorate(slot, now, |decorations| decorations.icon = icon);
        self.note_write(Part::Icon(slot), now);
        self.commit(now)
    }

    /// Brings the chips up to date after any other change to the display.
    pub fn commit(&mut self, now: Instant) -> Result<Delivery, Refusal> {
        self.tell_watcher();
        self.display.settle(now);
        self.link.update(self.display.output(), now)?;
        Ok(self.delivery())
    }

    fn delivery(&self) -> Delivery {
        match self.link.unsent() {
            Some(number) => Delivery::Pending(number),
            None => Delivery::Done,
        }
    }

    /// Does what is due by `now`.
    pub fn tick(&mut self, now: Instant) {
        if self.link.is_resting(now) {
            return;
        }
        // A queued line must not run out while nobody can see it.
        if self.link.fault().is_some() {
            for area in 0..self.display.layout().areas() {
                self.display.queue_mut(area).rewind();
            }
            self.display.settle(now);
        }
        self.display.advance(now);
        self.link.tick(self.display.output(), now);
        if self.display.take_changed() {
            self.tell_watcher();
        }
    }

    /// When [`Self::tick`] next has work.
    pub fn due(&self) -> Option<Instant> {
        let due = earliest([self.display.due(), self.link.due(), self.overview_watch.due()])?;
        Some(self.link.after_rest(due))
    }

    /// Follows a step of the system's clock, or a change of its time zone.
    pub fn set_wall_clock(&mut self, wall: WallClock) {
        self.display.set_wall_clock(wall);
        // The time of the last save has moved too. If it stayed in the past, a later start would
        // take the saved content for older than it is.
        self.tell_watcher();
    }

    /// What the system's clock says at `now`.
    pub fn time_of_day(&self, now: Instant) -> SystemTime {
        let timestamp = self.display.wall_clock().timestamp(now);
        timestamp.try_into().unwrap_or(SystemTime::UNIX_EPOCH)
    }

    /// Leaves the chips dark and shut down.
    pub fn blank(&mut self, now: Instant) {
        let mut chain = Vec::new();
        for chip in self.link.chain() {
            let dark = Registers::dark(chip.intensity, chip.scan_limit);
            chain.push(Registers { power: false, ..dark });
        }
        // The link logs a fault, and there is nobody else to tell.
        let _ = self.link.update(&chain, now);
        self.link.flush(now);
    }
}
