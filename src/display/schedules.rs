//! Keeps the pages' schedules in step with the clock, and carries out skips. All of them go by the
//! `timezone` at the top of the mount, as `dimming` does.

use std::time::Instant;

use jiff::SignedDuration;

use super::Display;
use super::attendance::Skip;
use super::slot::SlotId;
use crate::clock::ZoneChoice;

impl Display {
    /// Makes a page rest for this `length`, or with `None` until its next span.
    pub fn skip(&mut self, id: SlotId, length: Option<SignedDuration>, now: Instant) {
        // The timekeeper may not have come by yet for a span that has just begun or ended.
        let wall = self.root_clock(now);
        let Some(slot) = self.areas[id.area].slot_mut(id.page) else { return };
        slot.follow_schedule(&wall);
        if !slot.attendance().may_skip() {
            return;
        }
        let from = wall.timestamp;
        let skip = match length {
            Some(length) => Skip::Snoozed { from, until: from.checked_add(length).unwrap_or(from) },
            None => Skip::Stopped(from),
        };
        slot.set_skip(Some(skip), &wall);
    }

    /// Brings back the skip that a page had before a restart.
    pub fn recall_skip(&mut self, id: SlotId, skip: Skip, now: Instant) {
        let wall = self.root_clock(now);
        if let Some(slot) = self.areas[id.area].slot_mut(id.page) {
            slot.set_skip(Some(skip), &wall);
        }
    }

    /// Follows each write to a setting at the top of the mount. Most leave the zone as it is.
    pub(super) fn set_root_zone(&mut self, zone: ZoneChoice, now: Instant) {
        let zone_before = self.root_clock(now).zone;
        self.stage.clocks.root_zone = zone;
        if self.root_clock(now).zone != zone_before {
            self.follow_root_clock(now);
        }
    }

    /// Follows a step of the clock, or a new time zone.
    pub(super) fn follow_root_clock(&mut self, now: Instant) {
        let wall = self.root_clock(now);
        for area in &mut self.areas {
            for (_, slot) in area.pages.slots_mut() {
                slot.follow_schedule(&wall);
            }
        }
        self.dimmer.follow_clock(wall, &mut self.stage.chain);
    }
}
