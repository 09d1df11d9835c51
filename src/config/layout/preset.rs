//! The settings that the options give an area or a page.

use super::font;
use crate::config::sources::section::{ConfigError, Section};
use crate::display::{Capabilities, SETTINGS, Setting, Settings};
use crate::panel::Rect;

/// The area that a preset is for. Its settings and its content have to suit this.
pub struct PresetTarget {
    pub capabilities: Capabilities,
    pub rect: Rect,
    /// The height of its panel, which limits a font.
    pub panel_height: usize,
}

/// The `inherited` settings, with those that `section` gives in their place.
pub fn settings(
    section: &Section,
    inherited: &Settings,
    target: &PresetTarget,
) -> Result<Settings, ConfigError> {
    let mut settings = inherited.clone();
    for setting in SETTINGS {
        apply(section, setting, target, &mut settings)?;
    }
    Ok(settings)
}

/// Stores in `settings` the value that `section` has for `setting`, if any.
pub fn apply(
    section: &Section,
    setting: &Setting,
    target: &PresetTarget,
    settings: &mut Settings,
) -> Result<(), ConfigError> {
    if !section.has(setting.name) {
        return Ok(());
    }
    let inherited = settings.clone();
    let store = |value: &str| setting.store(value, &target.capabilities, &inherited, settings);
    let outcome = section.required(setting.name, store);
    // A font that is not known by its name is taken as a path. Only the options may give one.
    if setting.name == "font" && (outcome.is_err() || font::is_a_file_called_bold(section)?) {
        settings.font = font::load(section, target.panel_height)?;
        settings.font_may_shrink = false;
        return Ok(());
    }
    outcome
}
