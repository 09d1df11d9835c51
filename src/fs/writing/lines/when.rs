//! The file `when`. A line is a schedule, which is a setting, or else a skip, which is not.

use std::time::Instant;

use super::line_file::{LineFile, OpenFile};
use crate::clock::WhenRequest;
use crate::device::{Delivery, Device};
use crate::display::{Display, Settings, SlotId};
use crate::input::lines::{Batch, Break, Dialect, LineReader};
use crate::refusal::Refusal;

pub struct WhenFile;

/// Reads `line` for the page `id`. As in any setting, `default` is what was configured.
fn request(line: &str, display: &Display, id: SlotId) -> Result<WhenRequest, Refusal> {
    let slot = display.existing_slot(id)?;
    if line.trim().eq_ignore_ascii_case("default") {
        return Ok(WhenRequest::Schedule(slot.configured().when.clone()));
    }
    let request = WhenRequest::parse(line)?;
    if matches!(request, WhenRequest::Skip) && slot.settings().when.is_always() {
        return Err(Refusal::invalid(
            "this page has no schedule, and so no next span; give skip a length, as in skip 9m",
        ));
    }
    Ok(request)
}

impl LineFile for WhenFile {
    fn dialect(&self) -> Dialect {
        Dialect::Schedule
    }

    fn check(
        &self,
        device: &Device,
        open: &OpenFile,
        batch: &Batch,
        reader: &LineReader,
    ) -> Result<(), Refusal> {
        for line in &batch.lines {
            request(line, &device.display, open.slot)?;
        }
        match reader.unfinished(Break::Pause) {
            Some(beginning) if !"default".starts_with(&beginning.trim().to_lowercase()) => {
                WhenRequest::check_unfinished(&beginning)
            }
            Some(_) | None => Ok(()),
        }
    }

    /// A skip waits for its end, since `skip` could not be taken back if it went on as `skip 9m`.
    fn takes_unfinished(&self, display: &Display, id: SlotId, line: &str, reason: Break) -> bool {
        reason == Break::Close || matches!(request(line, display, id), Ok(WhenRequest::Schedule(_)))
    }

    fn put(
        &self,
        device: &mut Device,
        open: &mut OpenFile,
        batch: Batch,
        now: Instant,
    ) -> Result<Delivery, Refusal> {
        let line = open.take_last_line(batch);
        let display = &mut device.display;
        match request(&line, display, open.slot)? {
            WhenRequest::Schedule(when) => {
                let settings =
                    Settings { when, ..display.existing_slot(open.slot)?.settings().clone() };
                display.configure(open.slot, settings, now);
            }
            WhenRequest::Skip => display.skip(open.slot, None, now),
            WhenRequest::Snooze(length) => display.skip(open.slot, Some(length), now),
        }
        device.commit(now)
    }
}
