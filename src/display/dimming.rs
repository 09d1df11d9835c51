//! Sets the brightness, and switches the chips off and on, by the schedule of `dimming`.

use std::ops::Range;
use std::time::{Duration, Instant};

use super::Display;
use super::registers::Register;
use crate::chip::Registers;
use crate::clock::{DimmingSchedule, Level, Occurrence};

pub struct Dimmer {
    schedule: DimmingSchedule,
    /// The entry that began last.
    in_force: Option<Occurrence>,
    /// When the next entry begins.
    next: Option<Instant>,
    /// For each chip, whether it is off because of the schedule, and not because of a write.
    switched_off: Vec<bool>,
}

impl Dimmer {
    /// With no schedule.
    pub fn new(chips: usize) -> Self {
        Self {
            schedule: DimmingSchedule::default(),
            in_force: None,
            next: None,
            switched_off: vec![false; chips],
        }
    }

    pub fn due(&self) -> Option<Instant> {
        self.next
    }

    /// Takes note that the power of `chips` has been written. That holds until the next entry.
    pub fn yield_power(&mut self, chips: Range<usize>) {
        self.switched_off[chips].fill(false);
    }

    /// Switches on those chips of `chain` that the schedule has switched off.
    pub fn lift(&self, chain: &mut [Registers]) {
        for (chip, &is_switched_off) in chain.iter_mut().zip(&self.switched_off) {
            chip.power |= is_switched_off;
        }
    }
}

impl Display {
    pub fn dimming(&self) -> &DimmingSchedule {
        &self.dimmer.schedule
    }

    /// Replaces the schedule, whose entry in force acts at once. One with no entries leaves the
    /// chips as they are.
    pub fn set_dimming(&mut self, schedule: DimmingSchedule, now: Instant) {
        // Chips that are on for an alarm stay on.
        if self.must_lift_dimming() {
            self.dimmer.lift(&mut self.chain);
        }
        self.dimmer = Dimmer { schedule, ..Dimmer::new(self.chain.len()) };
        self.find_dimming_entry(now);
        self.apply_dimming_entry();
    }

    /// Lets the next entry act, if its time has come.
    pub fn advance_dimming(&mut self, now: Instant) {
        if self.dimmer.next.is_some_and(|next| next <= now) {
            let before = self.dimmer.in_force;
            self.find_dimming_entry(now);
            if self.dimmer.in_force != before {
                self.apply_dimming_entry();
            }
        }
    }

    /// Follows a step of the clock or a change of the zone. An entry acts only if it is another one.
    pub fn follow_clock_in_dimming(&mut self, now: Instant) {
        let entry = |dimmer: &Dimmer| dimmer.in_force.map(|occurrence| occurrence.entry);
        let before = entry(&self.dimmer);
        self.find_dimming_entry(now);
        if entry(&self.dimmer) != before {
            self.apply_dimming_entry();
        }
    }

    /// Works out which entry is in force, and when the next begins. That goes by the root's zone.
    fn find_dimming_entry(&mut self, now: Instant) {
        let wall = self.clocks.wall.in_zone(&self.areas[0].own.settings().timezone);
        let timestamp = wall.timestamp(now);
        self.dimmer.in_force = self.dimmer.schedule.in_force(timestamp, &wall.zone);
        self.dimmer.next = self.dimmer.schedule.next_change(timestamp, &wall.zone).map(|next| {
            now + Duration::try_from(next.duration_since(timestamp)).unwrap_or_default()
        });
    }

    fn apply_dimming_entry(&mut self) {
        let Some(Occurrence { entry, .. }) = self.dimmer.in_force else { return };
        let chips = 0..self.chain.len();
        match entry.level {
            Level::Brightness(intensity) => {
                self.write_register(chips.clone(), Register::Intensity(intensity));
                self.write_register(chips, Register::Power(true));
            }
            Level::Off => {
                self.write_register(chips, Register::Power(false));
                self.dimmer.switched_off.fill(true);
            }
        }
    }

    /// Whether the schedule has switched chips off, and something shows that must be seen even so.
    pub fn must_lift_dimming(&self) -> bool {
        let is_off = self.dimmer.switched_off.contains(&true);
        is_off && (0..self.areas.len()).any(|index| self.shows_alarm(index))
    }

    /// Whether something urgent, or a timer that has reached zero, is in view in an area.
    fn shows_alarm(&self, index: usize) -> bool {
        let area = &self.areas[index];
        if self.is_under_panel(index) || area.queue.showing().is_some() {
            return false;
        }
        let slot = area.pages.showing().map_or(&area.own, |page| &page.slot);
        slot.has_reached_zero() || self.shows_urgent(index)
    }

    /// The registers as a restart should find them. What the schedule has switched off is on there,
    /// so that it does not stay off for good if the schedule is taken out of the configuration.
    pub fn chain_to_save(&self) -> Vec<Registers> {
        let mut chain = self.chain.clone();
        self.dimmer.lift(&mut chain);
        chain
    }
}
