//! What a kind of file has to say about the lines that are written to it.

use std::sync::Arc;
use std::time::Instant;

use crate::device::{Delivery, Device};
use crate::display::{Display, SlotId, Ticket};
use crate::input::lines::{Batch, Break, Dialect, LineReader};
use crate::refusal::Refusal;
use crate::syntax::text::is_blank;

/// A line that is on the display although its writer may still add to it.
pub struct Provisional {
    pub text: Arc<str>,
    /// Its place, if it was queued.
    pub ticket: Option<Ticket>,
}

/// One open file that takes lines.
pub struct OpenFile {
    /// Where its lines go.
    pub slot: SlotId,
    /// What it has shown there of its unfinished line.
    pub provisional: Option<Provisional>,
}

impl OpenFile {
    /// The line that counts in a file with one value, which becomes the provisional one. An empty
    /// line counts only if the write has no others.
    pub fn take_last_line(&mut self, batch: Batch) -> String {
        let line = batch.lines.into_iter().rfind(|line| !is_blank(line)).unwrap_or_default();
        self.provisional = Some(Provisional { text: line.as_str().into(), ticket: None });
        line
    }
}

/// The meaning of lines in one kind of file.
pub trait LineFile: Sync {
    /// How the file's bytes are cut into lines.
    fn dialect(&self) -> Dialect;

    /// Finds all that is wrong with a write before any of it counts. That includes the line that
    /// is unfinished in `reader`, since shells ignore an error from `close`.
    fn check(
        &self,
        device: &Device,
        open: &OpenFile,
        batch: &Batch,
        reader: &LineReader,
    ) -> Result<(), Refusal>;

    /// Whether an unfinished `line` is acted on at this break, or waits for more.
    fn takes_unfinished(&self, display: &Display, slot: SlotId, line: &str, reason: Break) -> bool;

    /// Acts on `batch`, whose first line may complete the provisional one. The last line that it
    /// acts on becomes the provisional one. The caller clears that if the line was whole.
    fn put(
        &self,
        device: &mut Device,
        open: &mut OpenFile,
        batch: Batch,
        now: Instant,
    ) -> Result<Delivery, Refusal>;
}
