//! The files that take a stream of lines.
//!
//! `line_sink` gathers the lines, in the same way for all of them. A `line_file` says what they
//! mean:
//!
//! - In `content` and `single_value`, each line replaces the last.
//! - In `queue`, each waits for its turn.
//! - In `timer`, each starts one, or acts on the one that is there.
//! - In `when`, each is a schedule or a skip.

mod content;
mod line_file;
mod line_sink;
mod queue;
mod single_value;
mod timer;
mod when;

pub use self::content::{BAR, CLOCK, NUMBER, TEXT};
pub use self::line_file::LineFile;
pub use self::line_sink::LineSink;
pub use self::queue::QueueFile;
pub use self::single_value::{DIMMING, ICON_LINE, PROGRESS};
pub use self::timer::TimerFile;
pub use self::when::WhenFile;
