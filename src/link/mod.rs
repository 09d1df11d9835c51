//! Keeps the chips equal to what they should hold, through noise and a slow or failing bus.
//!
//! An update that the bus can take within 2 ms is sent at once. A longer one waits until the
//! timekeeper takes it as a [`Burst`] and sends it with nothing locked, so that no read waits for
//! the bus. `burst` has that type, and this file has all the rest.

mod burst;

use std::collections::VecDeque;
use std::time::{Duration, Instant};
use std::{io, mem};

pub use self::burst::Burst;
use self::burst::Update;
use crate::bus::Bus;
use crate::chip::plan::Latches;
use crate::chip::{DIGITS, Registers};
use crate::refusal::{Audience, Refusal};
use crate::throttle::Throttle;
use crate::ticker::Ticker;

/// How often a lost device is looked for.
const RETRY: Duration = Duration::from_millis(500);

/// Up to this long, sending at once is cheaper than handing over to another thread.
const BRIEF: Duration = Duration::from_millis(2);

/// A frame in which every digit changes takes a word of two bytes for each.
const FRAME_BYTES_PER_CHIP: usize = 2 * DIGITS;

/// The bus is down.
struct Fault {
    cause: String,
    /// When to try the device again.
    retry: Instant,
    /// Whether the log has been told, and so should also be told when the bus is back.
    logged: bool,
}

/// The chips, as far as one can know them over a bus that only writes.
pub struct Link {
    /// `None` while a burst has it.
    bus: Option<Box<dyn Bus>>,
    /// What the chips hold, or will once the burst or the bus is back.
    sent: Vec<Registers>,
    /// The updates that have not been sent yet, the oldest first.
    waiting: VecDeque<Update>,
    /// The memory of the last update's chain and latches, which the next one uses again.
    spare_chain: Vec<Registers>,
    latches: Latches,
    /// The number of the newest update. They are counted from 1.
    newest: u64,
    /// The number of the last update that has been sent or given up.
    finished: u64,
    /// The time of a frame in which every digit changes.
    frame_time: Duration,
    /// Until then, motion and refresh leave the bus to writers.
    rests_until: Instant,
    /// When to send every register again. `None` if the refresh is switched off.
    refresh: Option<Ticker>,
    /// `Some` while the bus is down.
    fault: Option<Fault>,
    faults: u64,
    fault_changes: u64,
    led_changes: u64,
    intensity_changes: u64,
    throttle: Throttle,
}

impl Link {
    /// Brings chips in any state to `chain`.
    pub fn start(
        mut bus: Box<dyn Bus>,
        chain: &[Registers],
        refresh_ms: u32,
        now: Instant,
    ) -> io::Result<Self> {
        bus.send(&Latches::start(chain).as_slices())?;
        Ok(Self {
            frame_time: bus.time_for(FRAME_BYTES_PER_CHIP * chain.len()),
            bus: Some(bus),
            sent: chain.to_vec(),
            waiting: VecDeque::new(),
            spare_chain: Vec::new(),
            latches: Latches::default(),
            newest: 0,
            finished: 0,
            rests_until: now,
            refresh: Ticker::every(refresh_ms, now),
            fault: None,
            faults: 0,
            fault_changes: 0,
            led_changes: 0,
            intensity_changes: 0,
            throttle: Throttle::new(now),
        })
    }

    /// What the chips hold, or soon will.
    pub fn chain(&self) -> &[Registers] {
        match self.waiting.back() {
            Some(update) => &update.chain,
            None => &self.sent,
        }
    }

    /// Why the bus is down, if it is.
    pub fn fault(&self) -> Option<&str> {
        self.fault.as_ref().map(|fault| fault.cause.as_str())
    }

    /// How often the bus has gone down.
    pub fn faults(&self) -> u64 {
        self.faults
    }

    /// Goes up whenever [`Self::fault`] changes.
    pub fn fault_changes(&self) -> u64 {
        self.fault_changes
    }

    /// Goes up whenever an LED goes on or off.
    pub fn led_changes(&self) -> u64 {
        self.led_changes
    }

    /// Goes up whenever the intensity of chip 0 changes.
    pub fn intensity_changes(&self) -> u64 {
        self.intensity_changes
    }

    /// How long the bus takes for a frame in which every digit changes.
    pub fn frame_time(&self) -> Duration {
        self.frame_time
    }

    /// The number of the last update, unless that has been sent.
    pub fn unsent(&self) -> Option<u64> {
        if self.has_finished(self.newest) { None } else { Some(self.newest) }
    }

    /// Whether the update with this `number` has been sent, or given up.
    pub fn has_finished(&self, number: u64) -> bool {
        number <= self.finished
    }

    /// What a writer is told once its update has finished.
    pub fn outcome(&self) -> Result<(), Refusal> {
        let Some(cause) = self.fault() else { return Ok(()) };
        let cause = format!("{cause}; what was written is kept, and shows when the device is back");
        Err(Refusal::new(libc::EIO, cause).told_to(Audience::ErrorFile))
    }

    /// Brings the chips to `chain`, by sending what differs. Updates that still wait are out of
    /// date, and are dropped. If sending fails, the chips get `chain` when the bus is back.
    pub fn update(&mut self, chain: &[Registers], now: Instant) -> Result<(), Refusal> {
        let was_down = self.fault.is_some();
        // The new update takes over a refresh from those that it replaces.
        let refreshes = self.waiting.iter().any(|update| update.refreshes);
        let chain = self.copy_of(chain);
        self.add(Update { chain, refreshes, is_unattended: false });
        let outdated = self.waiting.len().saturating_sub(1);
        self.waiting.drain(..outdated);
        self.send_if_brief(now);
        if was_down {
            self.recover(now);
        }
        self.outcome()
    }

    /// Like [`Self::update`], but the updates that wait are kept and go first. This is for the
    /// later frames of one write.
    pub fn append(&mut self, chain: &[Registers], now: Instant) -> Result<(), Refusal> {
        let chain = self.copy_of(chain);
        self.add(Update { chain, refreshes: false, is_unattended: false });
        // Many brief frames would add up to a long wait, so only a bus that takes no time gets them
        // now.
        if self.frame_time.is_zero() {
            self.send_if_brief(now);
        }
        self.outcome()
    }

    /// Whether [`Self::tick`] has to wait. Motion and refresh leave the bus free half of the time.
    pub fn is_resting(&self, now: Instant) -> bool {
        now < self.rests_until || self.waiting.iter().any(|update| update.is_unattended)
    }

    /// The time `due`, put off until the rest is over.
    pub fn after_rest(&self, due: Instant) -> Instant {
        due.max(self.rests_until)
    }

    /// Like [`Self::update`] for a change that nobody waits for, and also refreshes if that is due.
    pub fn tick(&mut self, chain: &[Registers], now: Instant) {
        if chain != self.chain() {
            let chain = self.copy_of(chain);
            self.add(Update { chain, refreshes: false, is_unattended: true });
            self.send_if_brief(now);
        }
        let refresh_is_due = match &mut self.refresh {
            Some(refresh) => refresh.ticks(now) > 0,
            None => false,
        };
        if refresh_is_due {
            match self.waiting.back_mut() {
                Some(update) => update.refreshes = true,
                None => {
                    let chain = self.copy_of(chain);
                    self.add(Update { chain, refreshes: true, is_unattended: true });
                }
            }
            self.send_if_brief(now);
        }
        if self.fault.as_ref().is_some_and(|fault| now >= fault.retry) {
            self.recover(now);
        }
    }

    /// When [`Self::tick`] next has work of its own.
    pub fn due(&self) -> Option<Instant> {
        match &self.fault {
            Some(fault) => Some(fault.retry),
            None => self.refresh.as_ref().map(Ticker::due),
        }
    }

    /// Whether [`Self::take_burst`] has one.
    pub fn has_burst(&self) -> bool {
        self.bus.is_some() && !self.waiting.is_empty()
    }

    /// The next burst. It has to come back through [`Self::finish_burst`].
    pub fn take_burst(&mut self) -> Option<Burst> {
        if !self.has_burst() {
            return None;
        }
        self.plan_latches();
        self.planned_burst()
    }

    /// Takes note of how sending `burst` went.
    pub fn finish_burst(&mut self, burst: Burst, outcome: io::Result<()>, now: Instant) {
        if burst.is_unattended {
            // Rest for as long as the burst took, which leaves the bus free half of the time.
            self.rests_until = self.rests_until.max(now) + burst.time();
        }
        self.frame_time = burst.bus.time_for(FRAME_BYTES_PER_CHIP * self.sent.len());
        self.bus = Some(burst.bus);
        self.latches = burst.latches;
        self.finished = burst.number;
        if let Err(error) = outcome {
            let sentence = format!("{error}; trying again until the device is back");
            let logged = self.throttle.log(log::Level::Error, &sentence, now);
            self.faults += 1;
            self.fault_changes += 1;
            self.fault = Some(Fault { cause: error.to_string(), retry: now + RETRY, logged });
            self.give_up_waiting();
        }
    }

    /// Sends all that waits, however long that takes.
    pub fn flush(&mut self, now: Instant) {
        while let Some(mut burst) = self.take_burst() {
            let outcome = burst.send();
            self.finish_burst(burst, outcome, now);
        }
    }

    fn copy_of(&mut self, chain: &[Registers]) -> Vec<Registers> {
        let mut copy = mem::take(&mut self.spare_chain);
        chain.clone_into(&mut copy);
        copy
    }

    fn add(&mut self, update: Update) {
        if looks_different(self.chain(), &update.chain) {
            self.led_changes += 1;
        }
        if self.chain()[0].intensity != update.chain[0].intensity {
            self.intensity_changes += 1;
        }
        self.waiting.push_back(update);
        self.newest += 1;
        if self.fault.is_some() {
            self.give_up_waiting();
        }
    }

    /// Drops the updates that wait. The newest is what the chips get when the bus is back.
    fn give_up_waiting(&mut self) {
        if let Some(last) = self.waiting.pop_back() {
            self.sent = last.chain;
        }
        self.waiting.clear();
        self.finished = self.newest;
    }

    /// Works out the latches for the oldest update that waits.
    fn plan_latches(&mut self) {
        let Some(update) = self.waiting.front() else { return };
        if update.refreshes {
            self.latches.plan_refresh(&update.chain);
        } else {
            self.latches.plan_update(&self.sent, &update.chain);
        }
    }

    /// Takes the oldest update that waits, its latches and the bus.
    fn planned_burst(&mut self) -> Option<Burst> {
        let Update { chain, refreshes, is_unattended } = self.waiting.pop_front()?;
        self.spare_chain = mem::replace(&mut self.sent, chain);
        let latches = mem::take(&mut self.latches);
        // Those that still wait are the newest updates, and this is the one before them.
        let number = self.newest - self.waiting.len() as u64;
        let bus = self.bus.take()?;
        Some(Burst { bus, latches, refreshes, is_unattended, number })
    }

    /// Sends the update that waits, if it is the only one and takes no longer than [`BRIEF`].
    fn send_if_brief(&mut self, now: Instant) {
        if self.waiting.len() != 1 {
            return;
        }
        self.plan_latches();
        let Some(bus) = &self.bus else { return };
        if bus.time_for(self.latches.bytes()) > BRIEF {
            return;
        }
        let Some(mut burst) = self.planned_burst() else { return };
        let outcome = burst.send();
        let ended = now + burst.time();
        self.finish_burst(burst, outcome, ended);
    }

    /// Tries to open the bus again after a fault. Whatever took it away may have taken the chips'
    /// power too, so they start afresh.
    fn recover(&mut self, now: Instant) {
        let Some(fault) = self.fault.take() else { return };
        let Some(bus) = &mut self.bus else { return };
        match restart(bus.as_mut(), &self.sent) {
            Ok(()) => {
                if fault.logged {
                    log::info!("the bus is back, and everything has been sent again");
                }
                self.fault_changes += 1;
            }
            Err(error) => {
                let cause = error.to_string();
                if cause != fault.cause {
                    self.fault_changes += 1;
                }
                self.fault = Some(Fault { cause, retry: now + RETRY, logged: fault.logged });
            }
        }
    }
}

/// Opens `bus` again, and brings chips in any state to `chain`.
fn restart(bus: &mut dyn Bus, chain: &[Registers]) -> io::Result<()> {
    bus.reopen()?;
    bus.send(&Latches::start(chain).as_slices())
}

/// Whether any LED is lit in one chain and dark in the other.
fn looks_different(old: &[Registers], new: &[Registers]) -> bool {
    // Comparing the registers is quicker, and settles it for most chips.
    old.iter().zip(new).any(|(old, new)| old != new && old.lit() != new.lit())
}

#[cfg(test)]
mod tests;
