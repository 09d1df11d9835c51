//! Panels and zones, checked against each other.

use super::file::Document;
use super::options::{OPTIONS, Scope};
use super::panel;
use super::section::{ConfigError, Origin, Section, within};
use crate::display::{Layout, NamedPanel, Zone};
use crate::input::value;
use crate::panel::Rect;
use crate::refusal::{Quoted, Refusal};

const MAX_NAME_BYTES: usize = 64;
const MAX_ZONES: usize = 1024;

/// The layout of `document`. Like the files at the root, `flags` address the first panel.
pub(super) fn parse(document: &Document, flags: &Section) -> Result<Layout, ConfigError> {
    let mut layout = Layout { panels: Vec::new(), zones: Vec::new() };
    if document.panels.is_empty() {
        let (panel, font) = panel::parse(&document.top.clone().under(flags), 0)?;
        layout.panels.push(NamedPanel { name: None, panel, font });
    } else if let Some(spec) =
        OPTIONS.iter().find(|spec| spec.scope == Scope::Panel && document.top.has(spec.name))
    {
        return Err(document
            .top
            .error(spec.name, "this file has [[panel]] tables; move the key into one of them"));
    }
    for section in &document.panels {
        let name = name(section, layout.panels.iter().filter_map(|named| named.name.as_deref()))?;
        let section =
            if layout.panels.is_empty() { &section.clone().under(flags) } else { section };
        let (panel, font) = panel::parse(section, layout.chips())?;
        layout.panels.push(NamedPanel { name: Some(name), panel, font });
    }
    for section in &document.zones {
        let zone = zone(section, &layout)?;
        let mut earlier = layout.zones.iter().zip(&document.zones);
        if let Some((other, its)) =
            earlier.find(|(other, _)| other.panel == zone.panel && other.rect.overlaps(&zone.rect))
        {
            let place = if let Origin::Line(_, line) = its.origin {
                format!(" of line {line}")
            } else {
                String::new()
            };
            return Err(section.error(
                "zone",
                format!("{} overlaps {}{place}", Quoted(&zone.name), Quoted(&other.name)),
            ));
        } else if layout.zones.len() == MAX_ZONES {
            return Err(section.error("zone", format!("the limit is {MAX_ZONES} zones")));
        }
        layout.zones.push(zone);
    }
    Ok(layout)
}

/// A name that makes a directory which needs no quoting in a shell.
fn name<'a>(
    section: &Section,
    mut taken: impl Iterator<Item = &'a str>,
) -> Result<String, ConfigError> {
    section.required("name", |name| {
        let plain = name.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c))
            && !name.starts_with(['.', '-']);
        if !plain || !(1..=MAX_NAME_BYTES).contains(&name.len()) {
            Err(value::refuse(
                name,
                "up to 64 letters, digits, _, - and ., beginning with neither - nor .",
            ))
        } else if taken.any(|other| other == name) {
            Err(Refusal::invalid(format!("{} is taken already", Quoted(name))))
        } else {
            Ok(name.to_owned())
        }
    })
}

fn zone(section: &Section, layout: &Layout) -> Result<Zone, ConfigError> {
    let name = name(section, layout.zones.iter().map(|zone| &*zone.name))?;
    let names: Vec<&str> = layout.panels.iter().filter_map(|named| named.name.as_deref()).collect();
    let panel = match layout.panels.len() {
        1 if !section.has("panel") => 0,
        _ if names.is_empty() => {
            return Err(section.error("panel", "there is no [[panel]] table; leave this key out"));
        }
        _ => section.required("panel", |wanted| {
            names
                .iter()
                .position(|name| *name == wanted)
                .ok_or_else(|| value::refuse(wanted, &format!("one of {}", names.join(", "))))
        })?,
    };
    let whole = layout.panels[panel].panel.extent();
    let (x, width) = span(section, "x", "width", whole.width)?;
    let (y, height) = span(section, "y", "height", whole.height)?;
    Ok(Zone { name, panel, rect: Rect { x, y, width, height }, group: section.group()? })
}

/// Start and length along an axis of the panel that is `whole` long; by default, to its end.
fn span(
    section: &Section,
    start: &str,
    length: &str,
    whole: usize,
) -> Result<(usize, usize), ConfigError> {
    let inside = |range| {
        move |text: &str| {
            within(range)(text).map_err(|refusal| {
                Refusal::invalid(format!("{refusal}, since the panel's {length} is {whole}"))
            })
        }
    };
    let start = section.optional(start, inside(0..=whole - 1))?.unwrap_or(0);
    Ok((start, section.optional(length, inside(1..=whole - start))?.unwrap_or(whole - start)))
}
