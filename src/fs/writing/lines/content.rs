//! The files in which each line replaces the content.

use std::time::Instant;

use super::line_file::{Destination, LineFile, Provisional};
use crate::clock::ClockFormat;
use crate::device::Device;
use crate::display::Content;
use crate::input::levels;
use crate::input::lines::{Batch, Break, LineReader};
use crate::refusal::Refusal;
use crate::syntax::text::is_blank;

/// A kind of content that is written as a line.
pub struct ContentFile {
    /// `None` for a line that changes nothing.
    parse: fn(&str) -> Result<Option<Content>, Refusal>,
    /// The same for a line that may yet go on.
    parse_unfinished: fn(&str) -> Result<Option<Content>, Refusal>,
}

pub static TEXT: ContentFile = ContentFile { parse: text, parse_unfinished: text };

pub static BAR: ContentFile = ContentFile {
    parse: |line| levels::parse(line).map(bar),
    parse_unfinished: |line| levels::parse_unfinished(line).map(bar),
};

pub static CLOCK: ContentFile = ContentFile {
    parse: |line| ClockFormat::parse(line).map(|format| Some(format.into())),
    parse_unfinished: |line| ClockFormat::parse_unfinished(line).map(|format| Some(format.into())),
};

fn text(line: &str) -> Result<Option<Content>, Refusal> {
    Ok(Some(Content::Text(line.into())))
}

fn bar(levels: Vec<f64>) -> Option<Content> {
    (!levels.is_empty()).then(|| Content::Bar(levels.into()))
}

impl LineFile for ContentFile {
    fn check(
        &self,
        device: &Device,
        writer: &Destination,
        batch: &Batch,
        reader: &LineReader,
    ) -> Result<(), Refusal> {
        let mut bytes = 0;
        let mut check = |content: Option<Content>| {
            let Some(content) = content else { return Ok(()) };
            bytes = content.bytes().max(bytes);
            device.display.check(writer.slot.area, &content)
        };
        for line in batch.lines.iter().filter(|line| !is_blank(line)) {
            check((self.parse)(line)?)?;
        }
        if reader.is_mid_line() {
            check((self.parse_unfinished)(&reader.unfinished(Break::Pause).unwrap_or_default())?)?;
        }
        device.display.check_room_in(writer.slot, bytes)
    }

    fn shows_unfinished(&self, line: &str, reason: Break) -> bool {
        (self.parse)(line).map_or(reason == Break::Close, |content| content.is_some())
    }

    fn put(
        &self,
        device: &mut Device,
        writer: &mut Destination,
        batch: Batch,
        now: Instant,
    ) -> Result<(), Refusal> {
        let line = batch.lines.into_iter().rfind(|line| !is_blank(line)).unwrap_or_default();
        let content = (self.parse)(&line);
        writer.provisional = Some(Provisional { text: line.into(), ticket: None });
        let Some(content) = content? else { return Ok(()) };
        device.display.show(writer.slot, content, now);
        device.commit(now)
    }
}
