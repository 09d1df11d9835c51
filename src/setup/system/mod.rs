//! What setup reads and changes in the machine.

pub mod program;
pub mod undo;
