//! Keeps the chips equal to what they should hold, through noise and a slow or failing bus.
//!
//! What takes no time to speak of is sent at once. All else waits until the timekeeper takes it as
//! a [`Burst`] and sends it with nothing locked, so that no read waits for the bus.

mod burst;

use std::collections::VecDeque;
use std::io;
use std::time::{Duration, Instant};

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

struct Fault {
    cause: String,
    retry: Instant,
    logged: bool,
}

/// The chips, as far as one can know them over a bus that only writes.
pub struct Link {
    /// `None` while a burst has it.
    bus: Option<Box<dyn Bus>>,
    /// What the chips hold, or will once the burst or the bus is back.
    sent: Vec<Registers>,
    waiting: VecDeque<Update>,
    /// The numbers of the last update, and of the last that has been sent or given up.
    numbered: u64,
    finished: u64,
    /// The time of a frame in which every digit changes.
    frame_time: Duration,
    /// Until then the bus is left to writers.
    rests_until: Instant,
    refresh: Option<Ticker>,
    fault: Option<Fault>,
    faults: u64,
    fault_changes: u64,
    led_changes: u64,
    throttle: Throttle,
}

impl Link {
    /// Brings chips in any state to `chain`.
    pub fn start(
        mut bus: Box<dyn Bus>,
        chain: Vec<Registers>,
        refresh_ms: u32,
        now: Instant,
    ) -> io::Result<Self> {
        bus.send(&Latches::start(&chain).frames())?;
        Ok(Self {
            frame_time: bus.time_for(2 * DIGITS * chain.len()),
            bus: Some(bus),
            sent: chain,
            waiting: VecDeque::new(),
            numbered: 0,
            finished: 0,
            rests_until: now,
            refresh: Ticker::every(refresh_ms, now),
            fault: None,
            faults: 0,
            fault_changes: 0,
            led_changes: 0,
            throttle: Throttle::new(now),
        })
    }

    /// What the chips hold, or soon will.
    pub fn chain(&self) -> &[Registers] {
        self.waiting.back().map_or(&self.sent, |update| &update.chain)
    }

    /// Why the bus is down, if it is.
    pub fn fault(&self) -> Option<&str> {
        self.fault.as_ref().map(|fault| &*fault.cause)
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

    /// How long the bus takes for a frame in which every digit changes.
    pub fn frame_time(&self) -> Duration {
        self.frame_time
    }

    /// The number of the last update, unless that has been sent.
    pub fn unsent(&self) -> Option<u64> {
        (self.numbered > self.finished).then_some(self.numbered)
    }

    /// Whether the update with this `number` has been sent, or given up.
    pub fn has_finished(&self, number: u64) -> bool {
        number <= self.finished
    }

    /// What a writer is told once its update has finished.
    pub fn outcome(&self) -> Result<(), Refusal> {
        self.fault().map_or(Ok(()), |cause| {
            let cause =
                format!("{cause}; what was written is kept, and shows when the device is back");
            Err(Refusal::new(libc::EIO, cause).told_to(Audience::ErrorFile))
        })
    }

    /// Sends what differs, in place of any states that still wait: they are out of date. If that
    /// fails, `chain` is still what the chips get when the bus is back.
    pub fn update(&mut self, chain: Vec<Registers>, now: Instant) -> Result<(), Refusal> {
        let was_down = self.fault.is_some();
        let refreshes = self.waiting.iter().any(|update| update.refreshes);
        self.add(Update { chain, refreshes, is_unattended: false });
        self.waiting.drain(..self.waiting.len().saturating_sub(1));
        self.send_if_brief(now);
        if was_down {
            self.recover(now);
        }
        self.outcome()
    }

    /// Like [`Self::update`] for a further frame of one write, which follows those that wait.
    pub fn append(&mut self, chain: Vec<Registers>, now: Instant) -> Result<(), Refusal> {
        self.add(Update { chain, refreshes: false, is_unattended: false });
        // Many brief frames would add up.
        if self.frame_time.is_zero() {
            self.send_if_brief(now);
        }
        self.outcome()
    }

    /// Whether [`Self::tick`] has to wait. Motion and refresh leave the bus free half of the time.
    pub fn is_resting(&self, now: Instant) -> bool {
        now < self.rests_until || self.waiting.iter().any(|update| update.is_unattended)
    }

    /// The first moment from `due` on at which it is not resting.
    pub fn after_rest(&self, due: Instant) -> Instant {
        due.max(self.rests_until)
    }

    /// Like [`Self::update`] for a change that nobody waits for, and also refreshes if that is due.
    pub fn tick(&mut self, chain: Vec<Registers>, now: Instant) {
        if chain != self.chain() {
            self.add(Update { chain, refreshes: false, is_unattended: true });
            self.send_if_brief(now);
        }
        if self.refresh.as_mut().is_some_and(|refresh| refresh.ticks(now) > 0) {
            match self.waiting.back_mut() {
                Some(update) => update.refreshes = true,
                None => self.add(Update {
                    chain: self.sent.clone(),
                    refreshes: true,
                    is_unattended: true,
                }),
            }
            self.send_if_brief(now);
        }
        if self.fault.as_ref().is_some_and(|fault| now >= fault.retry) {
            self.recover(now);
        }
    }

    /// When [`Self::tick`] next has work of its own.
    pub fn due(&self) -> Option<Instant> {
        self.fault.as_ref().map(|fault| fault.retry).or(self.refresh.as_ref().map(Ticker::due))
    }

    /// Whether [`Self::take_burst`] has one.
    pub fn has_burst(&self) -> bool {
        self.bus.is_some() && !self.waiting.is_empty()
    }

    /// The next burst. It has to come back through [`Self::finish_burst`].
    pub fn take_burst(&mut self) -> Option<Burst> {
        let latches = self.next_latches()?;
        self.burst_of(latches)
    }

    /// Takes note of how sending `burst` went.
    pub fn finish_burst(&mut self, burst: Burst, outcome: io::Result<()>, now: Instant) {
        if burst.is_unattended {
            self.rests_until = self.rests_until.max(now) + burst.time();
        }
        self.frame_time = burst.bus.time_for(2 * DIGITS * self.sent.len());
        (self.bus, self.finished) = (Some(burst.bus), burst.number);
        if let Err(error) = outcome {
            let sentence = format!("{error}; trying again until the device is back");
            let logged = self.throttle.log(log::Level::Error, &sentence, now);
            (self.faults, self.fault_changes) = (self.faults + 1, self.fault_changes + 1);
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

    fn add(&mut self, update: Update) {
        let differs = |(old, new): (&Registers, &Registers)| old != new && old.lit() != new.lit();
        self.led_changes += u64::from(self.chain().iter().zip(&update.chain).any(differs));
        self.waiting.push_back(update);
        self.numbered += 1;
        if self.fault.is_some() {
            self.give_up_waiting();
        }
    }

    fn give_up_waiting(&mut self) {
        if let Some(last) = self.waiting.drain(..).next_back() {
            self.sent = last.chain;
        }
        self.finished = self.numbered;
    }

    fn next_latches(&self) -> Option<Latches> {
        let update = self.waiting.front().filter(|_| self.bus.is_some())?;
        Some(if update.refreshes {
            Latches::refresh(&update.chain)
        } else {
            Latches::update(&self.sent, &update.chain)
        })
    }

    fn burst_of(&mut self, latches: Latches) -> Option<Burst> {
        let Update { chain, refreshes, is_unattended } = self.waiting.pop_front()?;
        self.sent = chain;
        let number = self.numbered - self.waiting.len() as u64;
        Some(Burst { bus: self.bus.take()?, latches, refreshes, is_unattended, number })
    }

    fn send_if_brief(&mut self, now: Instant) {
        let is_brief = |latches: &Latches| {
            self.bus.as_ref().is_some_and(|bus| bus.time_for(latches.bytes()) <= BRIEF)
        };
        let latches =
            self.next_latches().filter(|latches| self.waiting.len() == 1 && is_brief(latches));
        if let Some(mut burst) = latches.and_then(|latches| self.burst_of(latches)) {
            let (outcome, ended) = (burst.send(), now + burst.time());
            self.finish_burst(burst, outcome, ended);
        }
    }

    /// Whatever took the bus away may have taken the chips' power too, so they start afresh.
    fn recover(&mut self, now: Instant) {
        let (Some(fault), Some(bus)) = (self.fault.take(), &mut self.bus) else { return };
        match bus.reopen().and_then(|()| bus.send(&Latches::start(&self.sent).frames())) {
            Ok(()) if fault.logged => {
                log::info!("the bus is back, and everything has been sent again")
            }
            Ok(()) => {}
            Err(error) => {
                self.fault = Some(Fault { cause: error.to_string(), retry: now + RETRY, ..fault })
            }
        }
        self.fault_changes += u64::from(self.fault() != Some(&fault.cause));
    }
}

#[cfg(test)]
mod tests;
