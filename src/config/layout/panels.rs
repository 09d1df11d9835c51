//! The panels of the chain, each with what it starts with.

use super::preset::{self, PresetTarget};
use crate::config::geometry;
use crate::config::options::{OPTIONS, Scope};
use crate::config::sources::file::Document;
use crate::config::sources::section::{ConfigError, Section};
use crate::display::{Capabilities, NamedPanel, SETTINGS, medium};
use crate::render::Medium;

/// The panels of `document`. Like the files at the root, `flags` address the first panel. Settings
/// at the top of the file and in `assigned`, which is `--set`, reach every panel that they suit.
pub fn parse(
    document: &Document,
    flags: &Section,
    assigned: &Section,
) -> Result<Vec<NamedPanel>, ConfigError> {
    let mut panels = with_default_settings(document, flags)?;
    let nothing = Section::default();
    let table = |index: usize| document.panels.get(index).unwrap_or(&nothing);
    // A setting is final before the next is read, since a scale has to suit the font that wins.
    for setting in SETTINGS.iter() {
        let apply = |section: &Section, named: &mut NamedPanel| {
            preset::apply(section, setting, &destination(named), &mut named.preset.settings)
        };
        share(&mut panels, |named| apply(&document.top, named))?;
        panels.iter_mut().enumerate().try_for_each(|(index, named)| apply(table(index), named))?;
        share(&mut panels, |named| apply(assigned, named))?;
        apply(flags, &mut panels[0])?;
    }

    let command_line = assigned.clone().under(flags);
    for (index, named) in panels.iter_mut().enumerate() {
        let sections: &[_] =
            if index == 0 { &[&document.top, table(0), &command_line] } else { &[table(index)] };
        let settings = named.preset.settings.clone();
        named.preset = preset::with_content(settings, sections, &destination(named))?;
    }
    Ok(panels)
}

/// The panels, with every setting at its default.
fn with_default_settings(
    document: &Document,
    flags: &Section,
) -> Result<Vec<NamedPanel>, ConfigError> {
    if document.panels.is_empty() {
        return Ok(vec![NamedPanel::new(
            None,
            geometry::parse(&document.top.clone().under(flags), 0)?,
        )]);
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
            None => geometry::parse(&section.clone().under(flags), 0)?,
            Some(last) => geometry::parse(section, last.panel.chips.end)?,
        };
        panels.push(NamedPanel::new(Some(name), panel));
    }
    Ok(panels)
}

fn destination(named: &NamedPanel) -> PresetTarget {
    let rect = named.panel.extent();
    let fit = Capabilities {
        medium: medium(&named.panel),
        height: rect.height,
        fonts: vec![named.preset.settings.font.clone()],
    };
    PresetTarget { fit, rect, panel_height: rect.height }
}

/// Lets `apply` give a setting to the panels that it suits. One that suits none is an error.
fn share(
    panels: &mut [NamedPanel],
    apply: impl FnMut(&mut NamedPanel) -> Result<(), ConfigError>,
) -> Result<(), ConfigError> {
    // A matrix's complaint says more than that of segments, which have no use for some settings.
    let mut takers = Vec::from_iter(panels);
    takers.sort_by_key(|named| medium(&named.panel) != Medium::Matrix);
    let outcomes = takers.into_iter().map(apply);
    outcomes
        .reduce(|first, other| first.or_else(|error| other.map_err(|_| error)))
        .unwrap_or(Ok(()))
}
