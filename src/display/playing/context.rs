//! Where and when content is played.

use std::time::Instant;

use super::scroll_beat::Beats;
use crate::clock::{WallClock, ZoneChoice};
use crate::display::screen::Screen;

/// What all areas of a display keep time by.
pub struct Clocks {
    /// The time of day.
    pub wall: WallClock,
    /// The `timezone` at the top of the mount.
    pub root_zone: ZoneChoice,
    /// The moments at which scrolls take their steps.
    pub beats: Beats,
}

impl Clocks {
    /// The clock that `dimming` and every `when` go by, as it reads at `now`.
    pub fn root(&self, now: Instant) -> WallClock {
        self.wall.at(now).in_zone(&self.root_zone)
    }

    pub fn at<'a>(&'a self, screen: &'a Screen, now: Instant) -> Context<'a> {
        Context { screen, clocks: self, now }
    }
}

/// One area at one moment. A parameter of this type is called `at`.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub screen: &'a Screen,
    pub clocks: &'a Clocks,
    pub now: Instant,
}
