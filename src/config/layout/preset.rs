//! The settings and the content that the options give an area or a page.

use std::path::Path;
use std::time::Instant;

use super::font;
use crate::clock::ClockFormat;
use crate::config::sources::limited_read::read_up_to;
use crate::config::sources::section::{ConfigError, Section};
use crate::display::{Capabilities, Content, Preset, SETTINGS, Setting, Settings, check_image};
use crate::image_process;
use crate::input::image::{ImageReader, limits};
use crate::input::lines::MAX_LINE;
use crate::panel::Rect;
use crate::refusal::Refusal;
use crate::syntax::text;

/// The keys that give content.
pub const CONTENT_KEYS: [&str; 3] = ["text", "clock", "image"];

/// The area that options are for.
pub struct PresetTarget {
    pub fit: Capabilities,
    pub rect: Rect,
    /// The height of its panel, which limits a font.
    pub panel_height: usize,
}

/// The keys of all settings and content.
pub fn keys() -> Vec<&'static str> {
    SETTINGS.iter().map(|setting| setting.name).chain(CONTENT_KEYS).collect()
}

/// `inherited`, with the settings of `section` in place of its own.
pub fn settings(
    section: &Section,
    inherited: &Settings,
    destination: &PresetTarget,
) -> Result<Settings, ConfigError> {
    let mut settings = inherited.clone();
    for setting in SETTINGS.iter() {
        apply(section, setting, destination, &mut settings)?;
    }
    Ok(settings)
}

/// Stores the value that `section` has for `setting`, if any.
pub fn apply(
    section: &Section,
    setting: &Setting,
    destination: &PresetTarget,
    settings: &mut Settings,
) -> Result<(), ConfigError> {
    if !section.has(setting.name) {
        return Ok(());
    }
    let inherited = settings.clone();
    match section.required(setting.name, |value| {
        setting.store(value, &destination.fit, &inherited, settings)
    }) {
        // The options, unlike a write, may name a font by its path.
        Err(_) if setting.name == "font" => {
            font::load(section, destination.panel_height).map(|font| settings.font = font)
        }
        outcome => outcome,
    }
}

/// `settings`, and the content of the last of `sections` that has any.
pub fn with_content(
    settings: Settings,
    sections: &[&Section],
    destination: &PresetTarget,
) -> Result<Preset, ConfigError> {
    let mut winner = None;
    for section in sections {
        let mut given = CONTENT_KEYS.into_iter().filter(|key| section.has(key));
        match (given.next(), given.next()) {
            (Some(first), Some(second)) => {
                let cause = format!(
                    "it cannot go with {first}; to have them take turns, give one a [[page]]"
                );
                return Err(section.error(second, cause));
            }
            (Some(key), None) => winner = Some((section, key)),
            (None, _) => {}
        }
    }
    let Some((section, key)) = winner else { return Ok(Preset::empty(settings)) };
    if key == "image" {
        let path = section.path(key)?.unwrap_or_default();
        let unusable = |refusal| section.unusable_file(key, &path, refusal);
        let bytes = read_image(&path, destination).map_err(unusable)?;
        let content = image_content(&bytes, destination).map_err(unusable)?;
        let mut crc = flate2::Crc::new();
        crc.update(&bytes);
        return Ok(Preset { settings, content: Some(content), image_checksum: Some(crc.sum()) });
    }
    let content = line_content(key, &section.text(key).unwrap_or_default(), destination)
        .map_err(|refusal| section.error(key, refusal))?;
    Ok(Preset { settings, content, image_checksum: None })
}

/// As in a write to the file `key`, the last line that is not blank counts.
fn line_content(
    key: &str,
    lines: &str,
    destination: &PresetTarget,
) -> Result<Option<Content>, Refusal> {
    let line = lines.rsplit(['\n', '\r']).map(text::clean).find(|line| !text::is_blank(line));
    let Some(line) = line else { return Ok(None) };
    if line.len() > MAX_LINE {
        return Err(Refusal::invalid(format!("the limit is {MAX_LINE} bytes")));
    }
    let content = match key {
        "clock" => ClockFormat::parse(&line)?.into(),
        _ => Content::Text(line.into()),
    };
    content.check(destination.fit.medium, destination.rect.width)?;
    Ok(Some(content))
}

fn read_image(path: &Path, destination: &PresetTarget) -> Result<Vec<u8>, Refusal> {
    check_image(destination.fit.medium)?;
    read_up_to(path, limits::MAX_BYTES).map_err(|error| Refusal::invalid(error.to_string()))
}

fn image_content(bytes: &[u8], destination: &PresetTarget) -> Result<Content, Refusal> {
    let mut reader = ImageReader::default();
    let file = reader.feed(bytes)?.or_else(|| reader.finish());
    let file = file.ok_or_else(|| Refusal::invalid("the file is empty or cut off"))?;
    let area = (destination.rect.width, destination.rect.height);
    // Nobody waits in a write for this one, and a Pi is slow while it boots.
    let deadline = Instant::now() + 10 * image_process::PATIENCE;
    Ok(Content::Image(image_process::decode(file, area, deadline)?.into()))
}
