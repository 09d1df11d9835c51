//! The files that take a stream of lines. [`LineSink`] gathers the lines, and a [`LineFile`] says
//! what they mean.

mod content;
mod line_file;
mod line_sink;
mod queue;

pub use self::content::{BAR, CLOCK, TEXT};
pub use self::line_file::LineFile;
pub use self::line_sink::LineSink;
pub use self::queue::QueueFile;
