//! The keys that give an area or a page its first content.

use std::time::Instant;

use super::preset::PresetTarget;
use crate::clock::{ClockFormat, Timer};
use crate::config::sources::limited_read::read_up_to;
use crate::config::sources::section::{ConfigError, Section};
use crate::display::{Content, Preset, Settings, check_image};
use crate::image_process;
use crate::input::image::{ImageReader, limits};
use crate::input::lines::MAX_LINE;
use crate::refusal::Refusal;
use crate::syntax::text;

/// A key that gives content. Each is also a flag in [`crate::config::options`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ContentKey {
    Text,
    Clock,
    Timer,
    Image,
}

impl ContentKey {
    /// In the order in which error messages list them.
    pub const ALL: [Self; 4] = [Self::Text, Self::Clock, Self::Image, Self::Timer];

    pub fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Clock => "clock",
            Self::Timer => "timer",
            Self::Image => "image",
        }
    }

    /// The key that gives such `content`; `None` if only a write to the mount can.
    pub fn of(content: &Content) -> Option<Self> {
        match content {
            Content::Text(_) => Some(Self::Text),
            Content::Clock(_) => Some(Self::Clock),
            Content::Timer(_) => Some(Self::Timer),
            Content::Image(_) => Some(Self::Image),
            Content::Picture(_) | Content::Bar(_) => None,
        }
    }

    /// The key that `section` has, if any. It may have only one.
    fn given_in(section: &Section) -> Result<Option<Self>, ConfigError> {
        let given: Vec<Self> =
            Self::ALL.into_iter().filter(|key| section.has(key.name())).collect();
        if let [first, second, ..] = given[..] {
            let cause = format!(
                "it cannot go with {}; to have them take turns, give one a [[page]]",
                first.name()
            );
            return Err(section.error(second.name(), cause));
        }
        Ok(given.first().copied())
    }
}

/// A preset with `settings`, and with the content of the last of `sections` that has any.
pub fn preset_with(
    settings: Settings,
    sections: &[&Section],
    target: &PresetTarget,
) -> Result<Preset, ConfigError> {
    let mut last_given = None;
    for section in sections {
        if let Some(key) = ContentKey::given_in(section)? {
            last_given = Some((section, key));
        }
    }
    let mut preset = Preset::empty(settings);
    let Some((section, key)) = last_given else { return Ok(preset) };
    match key {
        ContentKey::Text => {
            preset.content = from_line(section, key, target, parse_text)?;
        }
        ContentKey::Clock => {
            preset.content = from_line(section, key, target, parse_clock)?;
        }
        ContentKey::Timer => {
            preset.content = from_line(section, key, target, parse_timer)?;
        }
        ContentKey::Image => load_image(section, target, &mut preset)?,
    }
    Ok(preset)
}

fn parse_text(line: &str) -> Result<Content, Refusal> {
    Ok(Content::Text(line.into()))
}

fn parse_clock(line: &str) -> Result<Content, Refusal> {
    ClockFormat::parse(line).map(Content::from)
}

fn parse_timer(line: &str) -> Result<Content, Refusal> {
    Ok(Content::Timer(Timer::parse(line)?.into()))
}

/// The content that `parse` makes of the value of `key`. As in a write to the file of that name, the
/// last line that is not blank counts.
fn from_line(
    section: &Section,
    key: ContentKey,
    target: &PresetTarget,
    parse: fn(&str) -> Result<Content, Refusal>,
) -> Result<Option<Content>, ConfigError> {
    let refused = |refusal: Refusal| section.error(key.name(), refusal);
    let value = section.text(key.name()).unwrap_or_default();
    let mut lines_from_last = value.rsplit(['\n', '\r']).map(text::clean);
    let Some(line) = lines_from_last.find(|line| !text::is_blank(line)) else { return Ok(None) };
    if line.len() > MAX_LINE {
        return Err(refused(Refusal::invalid(format!("the limit is {MAX_LINE} bytes"))));
    }
    let content = parse(&line).map_err(refused)?;
    content.check(target.capabilities.medium, target.rect.width).map_err(refused)?;
    Ok(Some(content))
}

/// Gives `preset` the image that `section` names, and the checksum of its file.
fn load_image(
    section: &Section,
    target: &PresetTarget,
    preset: &mut Preset,
) -> Result<(), ConfigError> {
    let key = ContentKey::Image.name();
    let path = section.path(key)?.unwrap_or_default();
    let refused = |refusal: Refusal| section.unusable_file(key, &path, refusal);
    check_image(target.capabilities.medium).map_err(refused)?;
    let bytes = read_up_to(&path, limits::MAX_BYTES)
        .map_err(|error| section.unusable_file(key, &path, error))?;
    preset.content = Some(decode_image(&bytes, target).map_err(refused)?);

    let mut crc = flate2::Crc::new();
    crc.update(&bytes);
    preset.image_checksum = Some(crc.sum());
    Ok(())
}

fn decode_image(bytes: &[u8], target: &PresetTarget) -> Result<Content, Refusal> {
    let mut reader = ImageReader::default();
    let file = match reader.feed(bytes)? {
        Some(file) => file,
        None => reader.finish().ok_or_else(|| Refusal::invalid("the file is empty or cut off"))?,
    };
    let area = (target.rect.width, target.rect.height);
    // This gets more time than a written image. No writer waits for it, and a Pi is slow while it boots.
    let deadline = Instant::now() + 10 * image_process::PATIENCE;
    Ok(Content::Image(image_process::decode(file, area, deadline)?.into()))
}
