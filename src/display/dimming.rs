//! Sets the brightness, and switches the chips off and on, by the schedule of `dimming`.

use std::ops::Range;
use std::time::{Duration, Instant};

use crate::chip::Registers;
use crate::clock::{DimmingEntry, DimmingSchedule, Level, Occurrence, WallClock};

pub struct Dimmer {
    schedule: DimmingSchedule,
    /// The clock in the zone that the schedule goes by.
    wall: WallClock,
    /// The entry that began last.
    in_force: Option<Occurrence>,
    /// When the next entry begins.
    next: Option<Instant>,
    /// For each chip, whether it is off because of the schedule, and not because of a write.
    switched_off: Vec<bool>,
}

impl Dimmer {
    /// The entry in force acts at once. A schedule with no entries leaves `chain` as it is.
    pub fn start(schedule: DimmingSchedule, wall: WallClock, chain: &mut [Registers]) -> Self {
        let switched_off = vec![false; chain.len()];
        let mut dimmer =
            Self { schedule, wall: wall.clone(), in_force: None, next: None, switched_off };
        dimmer.follow_clock(wall, chain);
        dimmer
    }

    pub fn schedule(&self) -> &DimmingSchedule {
        &self.schedule
    }

    pub fn due(&self) -> Option<Instant> {
        self.next
    }

    /// Lets the next entry act, if its time has come.
    pub fn advance(&mut self, chain: &mut [Registers], now: Instant) {
        if self.next.is_some_and(|next| next <= now) {
            let before = self.in_force;
            self.find_entry(now);
            if self.in_force != before {
                self.act(before.map(|occurrence| occurrence.entry), chain);
            }
        }
    }

    /// Follows a step of the clock or a change of the zone. An entry acts only if it is another one.
    pub fn follow_clock(&mut self, wall: WallClock, chain: &mut [Registers]) {
        let now = wall.instant;
        self.advance(chain, now);
        let before = self.entry();
        self.wall = wall;
        self.find_entry(now);
        if self.entry() != before {
            self.act(before, chain);
        }
    }

    fn entry(&self) -> Option<DimmingEntry> {
        self.in_force.map(|occurrence| occurrence.entry)
    }

    /// Works out which entry is in force, and when the next begins.
    fn find_entry(&mut self, now: Instant) {
        let timestamp = self.wall.timestamp(now);
        self.in_force = self.schedule.in_force(timestamp, &self.wall.zone);
        self.next = self.schedule.next_change(timestamp, &self.wall.zone).map(|next| {
            now + Duration::try_from(next.duration_since(timestamp)).unwrap_or_default()
        });
    }

    /// Applies the entry in force, which has taken over from the one `before`.
    fn act(&mut self, before: Option<DimmingEntry>, chain: &mut [Registers]) {
        let Some(entry) = self.entry() else { return };
        let is_off = entry.level == Level::Off;
        // An alert lights the chips during `off`. So if a start or a step of the clock has passed
        // over the brightness before the `off`, that is made up for.
        let brightness = self.schedule.last_brightness(entry);
        let has_acted = brightness == before.and_then(|old| self.schedule.last_brightness(old));
        for chip in chain {
            chip.power = !is_off;
            if let Some(DimmingEntry { level: Level::Brightness(level), .. }) = brightness {
                if !is_off || !has_acted {
                    chip.intensity = level;
                }
            }
        }
        self.switched_off.fill(is_off);
    }

    /// Takes note that the power of `chips` has been written. That holds until the next entry.
    pub fn yield_power(&mut self, chips: Range<usize>) {
        self.switched_off[chips].fill(false);
    }

    /// Whether the schedule keeps any chip switched off.
    pub fn is_off(&self) -> bool {
        self.next.is_some() && self.switched_off.contains(&true)
    }

    /// Switches on those chips of `chain` that the schedule has switched off.
    pub fn lift(&self, chain: &mut [Registers]) {
        for (chip, &is_switched_off) in chain.iter_mut().zip(&self.switched_off) {
            chip.power |= is_switched_off;
        }
    }
}
