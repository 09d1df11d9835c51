//! The files that take a stream of lines. [`LineSink`] gathers the lines, and a [`LineFile`] says
//! what they mean.

mod content;
mod meaning;
mod queue;
mod sink;

pub(super) use content::{BAR, CLOCK, TEXT};
pub(super) use meaning::LineFile;
pub(super) use queue::QueueFile;
pub(super) use sink::LineSink;
