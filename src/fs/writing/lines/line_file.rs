//! What a file has to say about the lines that are written to it.

use std::sync::Arc;
use std::time::Instant;

use crate::device::Device;
use crate::display::{SlotId, Ticket};
use crate::input::lines::{Batch, Break, LineReader};
use crate::refusal::Refusal;

/// An unfinished line that has been put on the display.
pub struct Provisional {
    pub text: Arc<str>,
    /// Its place, if it was queued.
    pub ticket: Option<Ticket>,
}

/// Where one open file writes to, and what it has shown there of its unfinished line.
pub struct Destination {
    pub slot: SlotId,
    pub provisional: Option<Provisional>,
}

/// The meaning of lines in one kind of file.
pub trait LineFile: Sync {
    /// Cuts the file's bytes into lines.
    fn reader(&self) -> LineReader {
        LineReader::default()
    }

    /// Finds all that is wrong with a write before any of it counts. That includes the line that
    /// is unfinished in `reader`, since shells ignore an error from `close`.
    fn check(
        &self,
        device: &Device,
        writer: &Destination,
        batch: &Batch,
        reader: &LineReader,
    ) -> Result<(), Refusal>;

    /// Whether an unfinished `line` shows now, or waits for more.
    fn shows_unfinished(&self, line: &str, reason: Break) -> bool;

    /// Acts on `batch`, whose first line may continue the provisional one. The last line that it
    /// acts on becomes the provisional one.
    fn put(
        &self,
        device: &mut Device,
        writer: &mut Destination,
        batch: Batch,
        now: Instant,
    ) -> Result<(), Refusal>;
}
