//! Keeps the chips equal to what they should hold, through noise and a failing bus.

use std::io;
use std::time::{Duration, Instant};

use crate::bus::Bus;
use crate::chip::Registers;
use crate::chip::plan::Latches;
use crate::refusal::{Audience, Refusal};
use crate::throttle::Throttle;
use crate::ticker::Ticker;

/// How often a lost device is looked for.
const RETRY: Duration = Duration::from_millis(500);

struct Fault {
    cause: String,
    retry: Instant,
    logged: bool,
}

/// The chips, as far as one can know them over a bus that only writes.
pub struct Link {
    bus: Box<dyn Bus>,
    /// What the chips hold, or will once the bus is back.
    chain: Vec<Registers>,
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
            bus,
            chain,
            refresh: Ticker::every(refresh_ms, now),
            fault: None,
            faults: 0,
            fault_changes: 0,
            led_changes: 0,
            throttle: Throttle::new(now),
        })
    }

    /// What the chips hold, or will once the bus is back.
    pub fn chain(&self) -> &[Registers] {
        &self.chain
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

    /// Sends what differs. If that fails, `chain` is still what the chips get when the bus is back.
    pub fn update(&mut self, chain: Vec<Registers>, now: Instant) -> Result<(), Refusal> {
        let was_down = self.fault.is_some();
        self.change_to(chain, now);
        if was_down {
            self.recover(now);
        }
        self.fault().map_or(Ok(()), |cause| {
            let cause =
                format!("{cause}; what was written is kept, and shows when the device is back");
            Err(Refusal::new(libc::EIO, cause).told_to(Audience::ErrorFile))
        })
    }

    /// Like [`Self::update`] for a change that nobody waits for, and also refreshes if that is due.
    pub fn tick(&mut self, chain: Vec<Registers>, now: Instant) {
        self.change_to(chain, now);
        if self.refresh.as_mut().is_some_and(|refresh| refresh.ticks(now) > 0) {
            self.send(&Latches::refresh(&self.chain), now);
        }
        if self.fault.as_ref().is_some_and(|fault| now >= fault.retry) {
            self.recover(now);
        }
    }

    /// When [`Self::tick`] next has work of its own.
    pub fn due(&self) -> Option<Instant> {
        self.fault.as_ref().map(|fault| fault.retry).or(self.refresh.as_ref().map(Ticker::due))
    }

    fn change_to(&mut self, chain: Vec<Registers>, now: Instant) {
        self.led_changes += u64::from(
            self.chain.iter().zip(&chain).any(|(old, new)| old != new && old.lit() != new.lit()),
        );
        let latches = Latches::update(&self.chain, &chain);
        self.chain = chain;
        self.send(&latches, now);
    }

    fn send(&mut self, latches: &Latches, now: Instant) {
        let frames = latches.frames();
        if self.fault.is_some() || frames.is_empty() {
            return;
        }
        if let Err(error) = self.bus.send(&frames) {
            let logged = self.throttle.log(
                log::Level::Error,
                &format!("{error}; trying again until the device is back"),
                now,
            );
            (self.faults, self.fault_changes) = (self.faults + 1, self.fault_changes + 1);
            self.fault = Some(Fault { cause: error.to_string(), retry: now + RETRY, logged });
        }
    }

    /// Whatever took the bus away may have taken the chips' power too, so they start afresh.
    fn recover(&mut self, now: Instant) {
        let Some(fault) = self.fault.take() else { return };
        match self.bus.reopen().and_then(|()| self.bus.send(&Latches::start(&self.chain).frames()))
        {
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
