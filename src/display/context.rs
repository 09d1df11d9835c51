//! Where and when content is played.

use std::time::Instant;

use super::beat::Beats;
use super::stage::Stage;
use crate::clock::WallClock;

/// What all areas of a display keep time by.
pub(super) struct Clocks {
    pub wall: WallClock,
    pub beats: Beats,
}

/// One area at one moment.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub stage: &'a Stage,
    pub clocks: &'a Clocks,
    pub now: Instant,
}
