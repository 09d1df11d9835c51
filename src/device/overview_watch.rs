//! Counts the changes of `overview`, for `poll`. It compares the file with what it was, but only while
//! someone has it open, and only after the display has settled. A frame of scrolling does not settle.

use std::time::{Duration, Instant};

use super::Device;
use crate::clock::WallClock;
use crate::view::Overview;

#[derive(Default)]
pub struct OverviewWatch {
    /// `None` while nobody has the file open.
    last: Option<LastLook>,
    changes: u64,
}

struct LastLook {
    overview: Overview,
    /// The clock that its timers go by.
    wall: WallClock,
    has_bus_failed: bool,
    /// When daylight saving next changes `utc_offset`. Nothing else may happen then.
    next_offset: Option<Instant>,
}

impl OverviewWatch {
    pub fn changes(&self) -> u64 {
        self.changes
    }

    /// When the file changes with no write, and with nothing due in the display.
    pub fn due(&self) -> Option<Instant> {
        self.last.as_ref()?.next_offset
    }
}

impl Device {
    pub fn overview(&self, now: Instant) -> Overview {
        Overview::of(&self.display, self.link.fault().is_some(), now)
    }

    /// Has to follow each request and each tick, before `poll` is answered.
    pub fn watch_overview(&mut self, is_open: bool, now: Instant) {
        let has_settled = self.display.take_settled();
        if !is_open {
            self.overview_watch.last = None;
            return;
        }
        let has_bus_failed = self.link.fault().is_some();
        if let Some(last) = &self.overview_watch.last {
            let has_new_offset = last.next_offset.is_some_and(|due| due <= now);
            if !has_settled && !has_new_offset && last.has_bus_failed == has_bus_failed {
                return;
            }
        }

        let overview = self.overview(now);
        if let Some(last) = &mut self.overview_watch.last {
            last.overview.let_time_pass(&last.wall, now);
            self.overview_watch.changes += u64::from(last.overview != overview);
        }
        let wall = self.display.root_clock(now);
        let next_offset = wall.zone.following(wall.timestamp).next().and_then(|jump| {
            let wait = Duration::try_from(jump.timestamp().duration_since(wall.timestamp)).ok()?;
            now.checked_add(wait)
        });
        self.overview_watch.last = Some(LastLook { overview, wall, has_bus_failed, next_offset });
    }
}
