//! The files in which each line replaces the content.

use std::time::Instant;

use super::line_file::{LineFile, OpenFile, Provisional};
use crate::clock::ClockFormat;
use crate::device::{Delivery, Device};
use crate::display::{Content, Display, SlotId};
use crate::fs::writing::clearing::{Clears, clear};
use crate::input::levels;
use crate::input::lines::{Batch, Break, Dialect, LineReader};
use crate::input::number::Number;
use crate::refusal::Refusal;
use crate::syntax::text::is_blank;

/// A kind of content that is written as a line.
pub struct ContentFile {
    dialect: Dialect,
    /// What an empty line clears. With `None` it darkens the area, even where registers have lit it.
    clears_only: Option<Clears>,
    /// Reads a line. It gives `None` for one that changes nothing.
    parse: fn(&str) -> Result<Option<Content>, Refusal>,
    /// Reads the beginning of a line, and refuses only what no ending could mend.
    parse_unfinished: fn(&str) -> Result<Option<Content>, Refusal>,
}

pub static TEXT: ContentFile =
    ContentFile { dialect: Dialect::Text, clears_only: None, parse: text, parse_unfinished: text };

pub static NUMBER: ContentFile = ContentFile {
    dialect: Dialect::Text,
    clears_only: Some(|content| matches!(content, Content::Number(_))),
    parse: |line| Ok(Some(Content::Number(Number::parse(line)?.into()))),
    // What has no line end yet never shows, and is checked once it has one.
    parse_unfinished: |_| Ok(None),
};

pub static BAR: ContentFile = ContentFile {
    dialect: Dialect::Numbers,
    clears_only: Some(|content| matches!(content, Content::Bar(_))),
    parse: |line| levels::parse(line).map(bar),
    parse_unfinished: |line| levels::parse_unfinished(line).map(bar),
};

pub static CLOCK: ContentFile = ContentFile {
    dialect: Dialect::Text,
    clears_only: Some(|content| matches!(content, Content::Clock(_))),
    parse: |line| ClockFormat::parse(line).map(clock),
    parse_unfinished: |line| ClockFormat::parse_unfinished(line).map(clock),
};

fn text(line: &str) -> Result<Option<Content>, Refusal> {
    Ok(Some(Content::Text(line.into())))
}

fn bar(levels: Vec<f64>) -> Option<Content> {
    if levels.is_empty() { None } else { Some(Content::Bar(levels.into())) }
}

fn clock(format: ClockFormat) -> Option<Content> {
    Some(format.into())
}

impl LineFile for ContentFile {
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
        let display = &device.display;
        let mut most_bytes = 0;
        let mut check = |content: Option<Content>| {
            let Some(content) = content else { return Ok(()) };
            most_bytes = most_bytes.max(content.bytes());
            display.check(open.slot.area, &content)
        };
        for line in batch.lines.iter().filter(|line| !is_blank(line)) {
            check((self.parse)(line)?)?;
        }
        if reader.is_mid_line() {
            let beginning = reader.unfinished(Break::Pause).unwrap_or_default();
            check((self.parse_unfinished)(&beginning)?)?;
        }
        display.check_room(most_bytes, display.existing_slot(open.slot)?.content_bytes())
    }

    fn takes_unfinished(&self, _: &Display, _: SlotId, line: &str, reason: Break) -> bool {
        match (self.parse)(line) {
            Ok(content) => content.is_some(),
            // After a pause, the rest may still mend it. At a close, it has to be refused.
            Err(_) => reason == Break::Close,
        }
    }

    fn put(
        &self,
        device: &mut Device,
        open: &mut OpenFile,
        batch: Batch,
        now: Instant,
    ) -> Result<Delivery, Refusal> {
        // Empty lines clear only if the write has no others.
        let line = batch.lines.into_iter().rfind(|line| !is_blank(line)).unwrap_or_default();
        open.provisional = Some(Provisional { text: line.as_str().into(), ticket: None });
        if let Some(clears) = self.clears_only {
            if is_blank(&line) {
                return clear(device, open.slot, clears, now);
            }
        }
        match (self.parse)(&line)? {
            Some(content) => device.show(open.slot, content, now),
            None => Ok(Delivery::Done),
        }
    }
}
