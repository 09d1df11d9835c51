//! The panels of the chain, each with what it starts with.

use super::content;
use super::preset::{self, PresetTarget};
use crate::config::geometry;
use crate::config::options::geometry_keys;
use crate::config::sources::file::Document;
use crate::config::sources::section::{ConfigError, Section};
use crate::display::{Capabilities, NamedPanel, SETTINGS, Setting, medium};
use crate::render::Medium;
use crate::render::font::FontChoice;

/// The panels of `document`. Like the files at the root of the mount, `flags` are for the first
/// panel. The settings at the top of the file, and those `assigned` with `--set`, go to every panel
/// that they suit.
pub fn parse(
    document: &Document,
    flags: &Section,
    assigned: &Section,
) -> Result<Vec<NamedPanel>, ConfigError> {
    let mut panels = with_default_settings(document, flags)?;
    // A later source overrides an earlier one. The outer loop is over the settings, so that `font`
    // has its final value by the time that `scale` is checked against it.
    for setting in SETTINGS {
        apply_where_it_suits(&document.top, setting, &mut panels)?;
        for (table, named) in document.panels.iter().zip(&mut panels) {
            apply(table, setting, named)?;
        }
        apply_where_it_suits(assigned, setting, &mut panels)?;
        apply(flags, setting, &mut panels[0])?;
    }

    for (index, named) in panels.iter_mut().enumerate() {
        let sections = sections_of(index, document, flags, assigned);
        let settings = named.preset.settings.clone();
        named.preset = content::preset_with(settings, &sections, &target_of(named))?;
    }
    Ok(panels)
}

/// The sections that may give content and decorations to the panel with this `index`. A later one
/// wins.
pub fn sections_of(
    index: usize,
    document: &Document,
    flags: &Section,
    assigned: &Section,
) -> Vec<Section> {
    let table = document.panels.get(index).cloned().unwrap_or_default();
    if index > 0 {
        return vec![table];
    }
    vec![document.top.clone(), table, assigned.clone().overridden_by(flags)]
}

/// The panels, with every setting at its default and no content.
fn with_default_settings(
    document: &Document,
    flags: &Section,
) -> Result<Vec<NamedPanel>, ConfigError> {
    if document.panels.is_empty() {
        let options = document.top.clone().overridden_by(flags);
        return Ok(vec![NamedPanel::new(None, geometry::parse(&options, 0)?)]);
    }
    forbid_geometry(&document.top)?;
    let mut panels: Vec<NamedPanel> = Vec::new();
    for section in &document.panels {
        let name = section.name(panels.iter().filter_map(|named| named.name.as_deref()))?;
        let panel = match panels.last() {
            None => geometry::parse(&section.clone().overridden_by(flags), 0)?,
            Some(previous) => geometry::parse(section, previous.panel.chips.end)?,
        };
        panels.push(NamedPanel::new(Some(name), panel));
    }
    Ok(panels)
}

/// Refuses a panel's geometry at the `top` of a file that has `[[panel]]` tables.
fn forbid_geometry(top: &Section) -> Result<(), ConfigError> {
    for key in geometry_keys() {
        if top.has(key) {
            let cause = "this file has [[panel]] tables; move the key into one of them";
            return Err(top.error(key, cause));
        }
    }
    Ok(())
}

fn target_of(named: &NamedPanel) -> PresetTarget {
    let rect = named.panel.extent();
    let capabilities = Capabilities {
        medium: medium(&named.panel),
        height: rect.height,
        fonts: vec![named.preset.settings.font.clone()],
        configured_font: FontChoice::Normal,
    };
    PresetTarget { capabilities, rect, panel_height: rect.height }
}

/// Gives a panel the value that `section` has for `setting`, if any.
fn apply(section: &Section, setting: &Setting, named: &mut NamedPanel) -> Result<(), ConfigError> {
    preset::apply(section, setting, &target_of(named), &mut named.preset.settings)
}

/// Gives the value to each panel that it suits. It is an error if it suits none.
fn apply_where_it_suits(
    section: &Section,
    setting: &Setting,
    panels: &mut [NamedPanel],
) -> Result<(), ConfigError> {
    // Like content, a setting that is not inherited is for the first panel alone.
    let panels = if setting.is_inherited { panels } else { &mut panels[..1] };
    // The first error is the one that is reported, so matrices go first. Their errors say more
    // than those of segments, which have no use for some settings.
    let mut matrices_first: Vec<&mut NamedPanel> = panels.iter_mut().collect();
    matrices_first.sort_by_key(|named| medium(&named.panel) != Medium::Matrix);

    let mut suits_any = false;
    let mut first_error = None;
    for named in matrices_first {
        match apply(section, setting, named) {
            Ok(()) => suits_any = true,
            Err(error) => first_error = first_error.or(Some(error)),
        }
    }
    match first_error {
        Some(error) if !suits_any => Err(error),
        _ => Ok(()),
    }
}
