//! Where and when content is played.

use std::time::Instant;

use super::scroll_beat::Beats;
use crate::clock::WallClock;
use crate::display::screen::Screen;

/// What all areas of a display keep time by.
pub struct Clocks {
    /// The time of day.
    pub wall: WallClock,
    /// The moments at which scrolls take their steps.
    pub beats: Beats,
}

impl Clocks {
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
