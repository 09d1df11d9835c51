//! The keys that give an area or a page its first content.

use super::image;
use super::preset::PresetTarget;
use crate::clock::{ClockFormat, Timer};
use crate::config::preset_keys::ContentKey;
use crate::config::sources::section::{ConfigError, Section};
use crate::display::{Content, Preset, Settings, check_image};
use crate::image::Room;
use crate::input::lines::MAX_LINE;
use crate::refusal::Refusal;
use crate::syntax::text;

/// The key for content that `section` has, if any. It may have only one.
fn key_given_in(section: &Section) -> Result<Option<ContentKey>, ConfigError> {
    let given: Vec<ContentKey> =
        ContentKey::ALL.into_iter().filter(|key| section.has(key.name())).collect();
    if let [first, second, ..] = given[..] {
        let cause = format!(
            "it cannot go with {}; to have them take turns, give one a [[page]]",
            first.name()
        );
        return Err(section.error(second.name(), cause));
    }
    Ok(given.first().copied())
}

/// A preset with `settings`, and with the content of the last of `sections` that has any.
pub fn preset_with(
    settings: Settings,
    sections: &[Section],
    target: &PresetTarget,
) -> Result<Preset, ConfigError> {
    let mut last_given = None;
    for section in sections {
        if let Some(key) = key_given_in(section)? {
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

/// The value of `key` as a line; an empty one if it has none. As in a write to the file of that name,
/// the last line that is not blank counts.
pub fn last_line(section: &Section, key: &str) -> Result<String, ConfigError> {
    let value = section.text(key).unwrap_or_default();
    let mut lines_from_last = value.rsplit(['\n', '\r']).map(text::clean);
    let line = lines_from_last.find(|line| !text::is_blank(line)).unwrap_or_default();
    if line.len() > MAX_LINE {
        return Err(section.error(key, format!("the limit is {MAX_LINE} bytes")));
    }
    Ok(line)
}

/// The content that `parse` makes of the value of `key`.
fn from_line(
    section: &Section,
    key: ContentKey,
    target: &PresetTarget,
    parse: fn(&str) -> Result<Content, Refusal>,
) -> Result<Option<Content>, ConfigError> {
    let line = last_line(section, key.name())?;
    if line.is_empty() {
        return Ok(None);
    }
    let refused = |refusal: Refusal| section.error(key.name(), refusal);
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
    check_image(target.capabilities.medium)
        .map_err(|refusal| section.unusable_file(key, &path, refusal))?;
    let loaded = image::load(section, key, Room::whole(target.rect.size()))?;
    preset.content = Some(Content::Image(loaded.image.into()));
    preset.image_checksum = Some(loaded.checksum);
    Ok(())
}
