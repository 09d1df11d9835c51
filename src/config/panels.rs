//! The panels of the chain, each with what it starts with.

use super::file::Document;
use super::options::{OPTIONS, Scope};
use super::panel;
use super::preset::{self, Venue};
use super::section::{ConfigError, Section};
use crate::display::{Fit, NamedPanel, Preset, SETTINGS, Settings, medium};
use crate::panel::Panel;
use crate::render::Medium;

/// The panels of `document`. Like the files at the root, `flags` address the first panel. Settings
/// at the top of the file and in `assigned`, which is `--set`, reach every panel that they suit.
pub(super) fn parse(
    document: &Document,
    flags: &Section,
    assigned: &Section,
) -> Result<Vec<NamedPanel>, ConfigError> {
    let mut panels = geometry(document, flags)?;
    let nothing = Section::default();
    let table = |index: usize| document.panels.get(index).unwrap_or(&nothing);
    share(&document.top, &mut panels)?;
    for (index, named) in panels.iter_mut().enumerate() {
        named.preset.settings =
            preset::settings(table(index), &named.preset.settings, &venue(named))?;
    }
    share(assigned, &mut panels)?;
    let first = &mut panels[0];
    first.preset.settings = preset::settings(flags, &first.preset.settings, &venue(first))?;

    let command_line = assigned.clone().under(flags);
    for (index, named) in panels.iter_mut().enumerate() {
        let sections: &[_] =
            if index == 0 { &[&document.top, table(0), &command_line] } else { &[table(index)] };
        named.preset.content = preset::content(sections, &venue(named))?;
    }
    Ok(panels)
}

/// The panels, with every setting at its default.
fn geometry(document: &Document, flags: &Section) -> Result<Vec<NamedPanel>, ConfigError> {
    let plain = |name, panel: Panel| {
        let preset = Preset { settings: Settings::new(medium(&panel)), content: None };
        NamedPanel { name, panel, preset }
    };
    if document.panels.is_empty() {
        return Ok(vec![plain(None, panel::parse(&document.top.clone().under(flags), 0)?)]);
    }
    let mut misplaced = OPTIONS
        .iter()
        .filter(|spec| spec.scope == Scope::Panel && !preset::keys().contains(&spec.name));
    if let Some(spec) = misplaced.find(|spec| document.top.has(spec.name)) {
        let cause = "this file has [[panel]] tables; move the key into one of them";
        return Err(document.top.error(spec.name, cause));
    }
    let mut panels: Vec<NamedPanel> = Vec::new();
    for section in &document.panels {
        let name = section.name(panels.iter().filter_map(|named| named.name.as_deref()))?;
        let panel = match panels.last() {
            None => panel::parse(&section.clone().under(flags), 0)?,
            Some(last) => panel::parse(section, last.panel.chips.end)?,
        };
        panels.push(plain(Some(name), panel));
    }
    Ok(panels)
}

fn venue(named: &NamedPanel) -> Venue {
    let rect = named.panel.extent();
    let fit = Fit {
        medium: medium(&named.panel),
        height: rect.height,
        fonts: vec![named.preset.settings.font.clone()],
    };
    Venue { fit, rect, panel_height: rect.height }
}

/// Gives each setting of `section` to the panels that it suits. One that suits none is an error.
fn share(section: &Section, panels: &mut [NamedPanel]) -> Result<(), ConfigError> {
    for setting in SETTINGS.iter().filter(|setting| section.has(setting.name)) {
        // A matrix's complaint says more than that of segments, which have no use for some settings.
        let mut takers = Vec::from_iter(panels.iter_mut());
        takers.sort_by_key(|named| medium(&named.panel) != Medium::Matrix);
        let outcomes = takers.into_iter().map(|named| {
            preset::apply(section, setting, &venue(named), &mut named.preset.settings)
        });
        outcomes
            .reduce(|first, other| first.or_else(|error| other.map_err(|_| error)))
            .transpose()?;
    }
    Ok(())
}
