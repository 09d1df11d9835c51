//! The files in which a line sets one value that is no content, and an empty line removes it.

use std::time::Instant;

use super::line_file::{LineFile, OpenFile};
use crate::clock::DimmingSchedule;
use crate::device::{Delivery, Device};
use crate::display::{Display, Icon, Progress, SlotId};
use crate::input::lines::{Batch, Break, Dialect, LineReader};
use crate::refusal::Refusal;

/// Refuses a line for a slot.
type Check = fn(&Display, SlotId, &str) -> Result<(), Refusal>;

/// Acts on a line. An empty one removes the value.
type Put = fn(&mut Device, SlotId, &str, Instant) -> Result<Delivery, Refusal>;

pub struct SingleValueFile {
    dialect: Dialect,
    check: Check,
    /// Refuses the beginning of a line only if no ending could mend it.
    check_unfinished: Check,
    put: Put,
}

pub static ICON_LINE: SingleValueFile = SingleValueFile {
    dialect: Dialect::Text,
    check: check_icon,
    check_unfinished: check_icon,
    put: |device, slot, line, now| device.set_icon(slot, Icon::from_line(line), now),
};

pub static PROGRESS: SingleValueFile = SingleValueFile {
    dialect: Dialect::Numbers,
    check: |_, _, line| Progress::parse(line).map(drop),
    check_unfinished: |_, _, line| Progress::check_unfinished(line),
    put: |device, slot, line, now| {
        let progress = Progress::parse(line)?;
        device.display.decorate(slot, now, |decorations| decorations.progress = progress);
        device.commit(now)
    },
};

pub static DIMMING: SingleValueFile = SingleValueFile {
    dialect: Dialect::Schedule,
    check: |_, _, line| DimmingSchedule::parse(line).map(drop),
    check_unfinished: |_, _, line| DimmingSchedule::check_unfinished(line),
    put: |device, _, line, now| {
        device.display.set_dimming(DimmingSchedule::parse(line)?, now);
        device.commit(now)
    },
};

fn check_icon(display: &Display, slot: SlotId, line: &str) -> Result<(), Refusal> {
    match Icon::from_line(line) {
        Some(icon) => display.check_icon(slot, &icon),
        None => Ok(()),
    }
}

impl LineFile for SingleValueFile {
    fn dialect(&self) -> Dialect {
        self.dialect
    }

    fn check(
        &self,
        device: &Device,
        open: &OpenFile,
        batch: &Batch,
        reader: &LineReader,
    ) -> Result<(), Refusal> {
        for line in &batch.lines {
            (self.check)(&device.display, open.slot, line)?;
        }
        match reader.unfinished(Break::Pause) {
            Some(beginning) => (self.check_unfinished)(&device.display, open.slot, &beginning),
            None => Ok(()),
        }
    }

    fn takes_unfinished(&self, display: &Display, slot: SlotId, line: &str, reason: Break) -> bool {
        // After a pause, the rest may still mend it. At a close, it has to be refused.
        reason == Break::Close || (self.check)(display, slot, line).is_ok()
    }

    fn put(
        &self,
        device: &mut Device,
        open: &mut OpenFile,
        batch: Batch,
        now: Instant,
    ) -> Result<Delivery, Refusal> {
        let line = open.take_last_line(batch);
        (self.put)(device, open.slot, &line, now)
    }
}
