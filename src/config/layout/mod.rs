//! Zones and pages, checked against the panels and each other.
//!
//! - This file reads the `[[zone]]` and `[[page]]` tables, and `panels` the `[[panel]]` tables.
//! - `preset` reads the settings and the content that any of them starts with.
//! - `font` loads the files that `font` and `glyphs` name.

mod font;
mod panels;
pub mod preset;

use self::preset::PresetTarget;
use super::sources::file::Document;
use super::sources::section::{ConfigError, Origin, Section, within};
use crate::display::{Capabilities, ConfiguredPage, Content, Layout, MAX_PAGES, Preset, Zone};
use crate::panel::Rect;
use crate::refusal::{Quoted, Refusal};
use crate::syntax::{name, value};

const MAX_ZONES: usize = 1024;

/// The layout of `document`, as `flags` and the settings `assigned` with `--set` change it.
pub fn parse(
    document: &Document,
    flags: &Section,
    assigned: &Section,
) -> Result<Layout, ConfigError> {
    let panels = panels::parse(document, flags, assigned)?;
    let extras = font::extras(&document.top.clone().under(flags), &panels)?.into();
    let mut layout = Layout { panels, zones: Vec::new(), pages: Vec::new(), extras };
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
    for section in &document.pages {
        if layout.pages.len() == MAX_PAGES {
            return Err(section.error("page", format!("the limit is {MAX_PAGES} pages")));
        }
        layout.pages.push(page(section, &layout)?);
    }
    Ok(layout)
}

fn zone(section: &Section, layout: &Layout) -> Result<Zone, ConfigError> {
    let name = section.name(layout.zones.iter().map(|zone| &*zone.name))?;
    let panel = if layout.panels.len() == 1 && !section.has("panel") {
        0
    } else {
        panel_named(section, layout)?
    };
    let whole = layout.panels[panel].panel.extent();
    let (x, width) = span(section, "x", "width", whole.width)?;
    let (y, height) = span(section, "y", "height", whole.height)?;
    let rect = Rect { x, y, width, height };
    let preset = preset_within(section, layout, panel, rect)?;
    if let (Some(_), Some(Content::Clock(_))) =
        (&preset.content, &layout.panels[panel].preset.content)
    {
        let cause = "its content would stop the clock of its panel; give the clock a zone too";
        return Err(section.error("zone", cause));
    }
    Ok(Zone { name, panel, rect, group: section.group()?, preset })
}

fn page(section: &Section, layout: &Layout) -> Result<ConfiguredPage, ConfigError> {
    let area = match (section.has("panel"), section.has("zone")) {
        (false, false) => 0,
        (true, false) => panel_named(section, layout)?,
        (false, true) => {
            layout.panels.len()
                + place_among(section, "zone", layout.zones.iter().map(|zone| &*zone.name))?
        }
        (true, true) => return Err(section.error("zone", "it cannot go with panel; choose one")),
    };
    let name = section.name(layout.pages_of(area).map(|page| &*page.name))?;
    name::check_page(&name).map_err(|refusal| section.error("name", refusal))?;
    Ok(ConfiguredPage {
        name,
        area,
        preset: preset_within(section, layout, area, layout.rect_of(area))?,
    })
}

/// What `section` gives to `rect`, which otherwise takes the settings of the area `parent`.
fn preset_within(
    section: &Section,
    layout: &Layout,
    parent: usize,
    rect: Rect,
) -> Result<Preset, ConfigError> {
    let panel = layout.panel_of(parent);
    let inherited = layout.preset_of(parent);
    let panel_height = layout.panels[panel].panel.extent().height;
    let destination = PresetTarget {
        fit: Capabilities { height: rect.height, ..layout.capabilities(parent) },
        rect,
        panel_height,
    };
    let settings = preset::settings(section, &inherited.settings, &destination)?;
    preset::with_content(settings, &[section], &destination)
}

fn panel_named(section: &Section, layout: &Layout) -> Result<usize, ConfigError> {
    place_among(section, "panel", layout.panels.iter().filter_map(|named| named.name.as_deref()))
}

/// Which of `names`, those of the `[[key]]` tables, `section` gives for `key`.
fn place_among<'a>(
    section: &Section,
    key: &str,
    names: impl Iterator<Item = &'a str>,
) -> Result<usize, ConfigError> {
    let names = Vec::from_iter(names);
    if names.is_empty() {
        return Err(section.error(key, format!("there is no [[{key}]] table; leave this key out")));
    }
    section.required(key, |wanted| {
        let place = names.iter().position(|name| *name == wanted);
        place.ok_or_else(|| value::refuse(wanted, &format!("one of {}", names.join(", "))))
    })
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
