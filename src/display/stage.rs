//! What all areas of a display draw on, and keep time by.

use super::playing::context::Clocks;
use crate::chip::Registers;

pub struct Stage {
    /// The registers as they were written, with nothing laid over them.
    pub chain: Vec<Registers>,
    pub clocks: Clocks,
    /// What was painted last, which is where a transition starts. At first it has no chips.
    pub frame: Frame,
}

/// The registers with pages, queues, blinking and transitions laid over them.
#[derive(Default)]
pub struct Frame {
    /// As the zones have painted it, before their panels cover or invert them.
    pub under_panels: Vec<Registers>,
    /// What the chips are to hold.
    pub whole: Vec<Registers>,
}
