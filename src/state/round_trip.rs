//! A restart for tests, with no disk and no time in between.

use std::time::Instant;

use super::capture::capture;
use super::catalogue::Catalogue;
use super::format::SavedState;
use super::restore::restore;
use crate::display::Display;

/// `display` as the next daemon would find it, if that had the same options.
pub fn restarted(display: &Display, now: Instant) -> Display {
    const INTENSITY: u8 = 4;
    let state = capture(display, INTENSITY, usize::MAX, &Catalogue::default(), now);
    let file = toml::to_string(&state.saved).unwrap();
    let saved = SavedState::parse(file.as_bytes()).unwrap();
    let wall = display.wall_clock().at(now);
    restore(&saved, display.layout(), INTENSITY, &wall, &mut |_| None).unwrap().display
}
