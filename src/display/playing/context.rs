//! Where and when content is played.

use std::time::Instant;

use super::scroll_beat::Beats;
use crate::clock::WallClock;
use crate::display::screen::Screen;

/// What all areas of a display keep time by.
pub struct Clocks {
    pub wall: WallClock,
    pub beats: Beats,
}

/// One area at one moment.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub screen: &'a Screen,
    pub clocks: &'a Clocks,
    pub now: Instant,
}
