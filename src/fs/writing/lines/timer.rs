//! The file `timer`. Unlike other content, a line here may act on what the last one has started.

use std::time::Instant;

use super::line_file::{LineFile, OpenFile, Provisional};
use crate::clock::{Timer, TimerRequest};
use crate::device::{Delivery, Device};
use crate::display::{Content, Display, SlotId};
use crate::fs::writing::clearing::clear;
use crate::input::lines::{Batch, Break, Dialect, LineReader};
use crate::refusal::Refusal;
use crate::syntax::text::is_blank;

pub struct TimerFile;

/// The timer that `id` would have after `lines`. `None` if they are all empty.
fn timer_after(
    lines: &[String],
    display: &Display,
    id: SlotId,
    now: Instant,
) -> Result<Option<Timer>, Refusal> {
    let slot = display.existing_slot(id)?;
    let wall = display.wall_clock().in_zone(&slot.settings().timezone);
    let mut result = None;
    for line in lines.iter().filter(|line| !is_blank(line)) {
        let present = result.as_ref().or(slot.timer());
        result = Some(match (TimerRequest::parse(line)?, present) {
            (TimerRequest::Pause, Some(timer)) => timer.paused(&wall, now)?,
            (TimerRequest::Resume, Some(timer)) => timer.resumed(&wall, now)?,
            (TimerRequest::Start(_), _) | (_, None) => Timer::parse(line)?,
        });
    }
    Ok(result)
}

impl LineFile for TimerFile {
    fn dialect(&self) -> Dialect {
        Dialect::Numbers
    }

    fn check(
        &self,
        device: &Device,
        open: &OpenFile,
        batch: &Batch,
        reader: &LineReader,
    ) -> Result<(), Refusal> {
        let mut lines = batch.lines.clone();
        if let Some(beginning) = reader.unfinished(Break::Pause) {
            TimerRequest::check_unfinished(&beginning)?;
            if TimerRequest::parse(&beginning).is_ok() {
                lines.push(beginning);
            }
        }
        let display = &device.display;
        // Whether a line is refused does not depend on the time, so any moment will do.
        match timer_after(&lines, display, open.slot, display.wall_clock().instant)? {
            Some(timer) => display.check_write(open.slot, &Content::Timer(timer.into())),
            None => Ok(()),
        }
    }

    fn takes_unfinished(&self, _: &Display, _: SlotId, line: &str, reason: Break) -> bool {
        reason == Break::Close || TimerRequest::parse(line).is_ok()
    }

    fn put(
        &self,
        device: &mut Device,
        open: &mut OpenFile,
        mut batch: Batch,
        now: Instant,
    ) -> Result<Delivery, Refusal> {
        let outcome = timer_after(&batch.lines, &device.display, open.slot, now);
        let last_line = batch.lines.pop().unwrap_or_default();
        open.provisional = Some(Provisional { text: last_line.into(), ticket: None });
        match outcome? {
            Some(timer) => device.show(open.slot, Content::Timer(timer.into()), now),
            None => clear(device, open.slot, |content| matches!(content, Content::Timer(_)), now),
        }
    }
}
