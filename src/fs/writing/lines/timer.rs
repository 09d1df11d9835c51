//! The file `timer`. Unlike other content, a line here may act on what the last one has started.

use std::time::Instant;

use super::line_file::{LineFile, OpenFile, Provisional};
use crate::clock::{Timer, TimerRequest};
use crate::device::{Delivery, Device};
use crate::display::{Content, Display, SlotId};
use crate::fs::writing::clearing::clear;
use crate::input::lines::{Batch, Break, Dialect, LineReader};
use crate::refusal::{Quoted, Refusal};
use crate::syntax::text::is_blank;

pub struct TimerFile;

/// What some lines make of a slot's timer.
struct Outcome {
    /// `None` if they change nothing.
    timer: Option<Timer>,
    /// Whether one of them has taken a countdown to zero.
    has_run_out: bool,
}

fn outcome_of(
    lines: &[String],
    display: &Display,
    id: SlotId,
    now: Instant,
) -> Result<Outcome, Refusal> {
    let slot = display.existing_slot(id)?;
    let wall = display.wall_clock().in_zone(&slot.settings().timezone);
    let mut outcome = Outcome { timer: None, has_run_out: false };
    for line in lines.iter().filter(|line| !is_blank(line)) {
        let present = outcome.timer.as_ref().or(slot.timer());
        if let Some(timer) = Timer::after(line, present, &wall, now)? {
            let is_add = matches!(TimerRequest::parse(line), Ok(TimerRequest::Add(_)));
            outcome = Outcome {
                has_run_out: is_add && timer.is_finished(&wall, now),
                timer: Some(timer),
            };
        }
    }
    Ok(outcome)
}

fn is_relative(line: &str) -> bool {
    TimerRequest::parse(line).is_ok_and(TimerRequest::is_relative)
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
        match outcome_of(&lines, display, open.slot, display.wall_clock().instant)?.timer {
            Some(timer) => display.check_write(open.slot, &Content::Timer(timer.into())),
            None => Ok(()),
        }
    }

    fn takes_unfinished(&self, _: &Display, _: SlotId, line: &str, reason: Break) -> bool {
        match TimerRequest::parse(line) {
            // `add 1` could not be taken back if it went on as `add 10m`.
            Ok(TimerRequest::Add(_)) | Err(_) => reason == Break::Close,
            Ok(_) => true,
        }
    }

    fn put(
        &self,
        device: &mut Device,
        open: &mut OpenFile,
        mut batch: Batch,
        now: Instant,
    ) -> Result<Delivery, Refusal> {
        let last_line = batch.lines.last().map_or("", String::as_str);
        let provisional =
            open.provisional.replace(Provisional { text: last_line.into(), ticket: None });
        if batch.lines.iter().all(|line| is_blank(line)) {
            return clear(device, open.slot, |content| matches!(content, Content::Timer(_)), now);
        }
        // What was carried out before its line had ended must not count twice.
        if let Some(done) = provisional.filter(|done| is_relative(&done.text)) {
            if batch.lines.remove(0).trim() != done.text.trim() {
                let cause = format!(
                    "{} has been done already; give a line in one write",
                    Quoted(&done.text)
                );
                return Err(Refusal::invalid(cause));
            }
        }

        let Outcome { timer, has_run_out } =
            outcome_of(&batch.lines, &device.display, open.slot, now)?;
        let Some(timer) = timer else { return Ok(Delivery::Done) };
        let mut delivery = device.show(open.slot, Content::Timer(timer.into()), now);
        if has_run_out {
            // It ends as if time had done that, and so takes the turn.
            device.display.recall_end(open.slot, false, now);
            device.display.advance(now);
            delivery = device.commit(now);
        }
        // After EIO, Python writes the same line again. So such a writer is not told of the bus.
        let is_taken = delivery.as_ref().err().is_none_or(Refusal::keeps_content);
        if is_taken && batch.lines.iter().any(|line| is_relative(line)) {
            return Ok(Delivery::Done);
        }
        delivery
    }
}
