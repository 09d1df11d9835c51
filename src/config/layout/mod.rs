//! The panels, zones and pages, checked against each other.
//!
//! - This file reads the `[[zone]]` and `[[page]]` tables, and `panels` the `[[panel]]` tables.
//! - `preset` reads the settings that any of them starts with, and `content` the content.
//! - `decorations` reads their icons and progress bars.
//! - `font` and `image` load the files that the options name.

mod content;
mod decorations;
mod font;
mod image;
mod panels;
mod preset;

use std::ops::Range;

use self::preset::PresetTarget;
use super::preset_keys::ContentKey;
use super::sources::file::Document;
use super::sources::section::{ConfigError, Origin, Section, within};
use crate::clock::DimmingSchedule;
use crate::display::{Capabilities, ConfiguredPage, Layout, MAX_PAGES, Preset, Zone};
use crate::panel::Rect;
use crate::refusal::{Quoted, Refusal};
use crate::render::font::FontChoice;
use crate::syntax::{name, value};

const MAX_ZONES: usize = 1024;

/// The layout of `document`, as `flags` and the settings `assigned` with `--set` change it.
pub fn parse(
    document: &Document,
    flags: &Section,
    assigned: &Section,
) -> Result<Layout, ConfigError> {
    let panels = panels::parse(document, flags, assigned)?;
    let options = document.top.clone().overridden_by(flags);
    let extras = font::extras(&options, &panels)?.into();
    let dimming = options.optional("dimming", DimmingSchedule::parse)?.unwrap_or_default();
    let mut layout = Layout { panels, zones: Vec::new(), pages: Vec::new(), extras, dimming };
    // Whether an icon fits depends on the glyphs, so icons come only now.
    for panel in 0..layout.panels.len() {
        let mut section = Section::default();
        for later in panels::sections_of(panel, document, flags, assigned) {
            section = section.overridden_by(&later);
        }
        let preset = layout.panels[panel].preset.clone();
        layout.panels[panel].preset = decorations::add_to(preset, &section, &layout, panel)?;
    }
    for section in &document.zones {
        let zone = parse_zone(section, &layout)?;
        for (earlier, earlier_section) in layout.zones.iter().zip(&document.zones) {
            if earlier.panel == zone.panel && earlier.rect.overlaps(&zone.rect) {
                return Err(section.error("zone", overlap(&zone, earlier, &earlier_section.origin)));
            }
        }
        if layout.zones.len() == MAX_ZONES {
            return Err(section.error("zone", format!("the limit is {MAX_ZONES} zones")));
        }
        let preset = zone.preset.clone();
        let index = layout.zones.len();
        layout.zones.push(zone);
        let area = layout.panels.len() + index;
        layout.zones[index].preset = decorations::add_to(preset, section, &layout, area)?;
    }
    for section in &document.pages {
        if layout.pages.len() == MAX_PAGES {
            return Err(section.error("page", format!("the limit is {MAX_PAGES} pages")));
        }
        let page = parse_page(section, &layout)?;
        layout.pages.push(page);
    }
    Ok(layout)
}

/// Says that `zone` overlaps the `earlier` one, which was given at `origin`.
fn overlap(zone: &Zone, earlier: &Zone, origin: &Origin) -> String {
    let cause = format!("{} overlaps {}", Quoted(&zone.name), Quoted(&earlier.name));
    match origin {
        Origin::File { line, .. } => format!("{cause} of line {line}"),
        Origin::Flag | Origin::Assignment => cause,
    }
}

fn parse_zone(section: &Section, layout: &Layout) -> Result<Zone, ConfigError> {
    let name = section.name(layout.zones.iter().map(|zone| zone.name.as_str()))?;
    let is_in_the_only_panel = layout.panels.len() == 1 && !section.has("panel");
    let panel = if is_in_the_only_panel { 0 } else { named_panel(section, layout)? };
    let whole = layout.panels[panel].panel.extent();
    let columns = span(section, "x", "width", whole.width)?;
    let rows = span(section, "y", "height", whole.height)?;
    let rect = Rect { x: columns.start, y: rows.start, width: columns.len(), height: rows.len() };

    let mut preset = preset_within(section, layout, panel, rect)?;
    // For an area, a configured `auto` stands for the normal font, whatever its panel has.
    if preset.settings.font_may_shrink {
        preset.settings.font = FontChoice::Normal;
    }
    let key_of_panel_content = layout.preset_of(panel).content.as_ref().and_then(ContentKey::of);
    if let (Some(_), Some(key @ (ContentKey::Clock | ContentKey::Timer))) =
        (&preset.content, key_of_panel_content)
    {
        let kind = key.name();
        let cause =
            format!("its content would stop the {kind} of its panel; give the {kind} a zone too");
        return Err(section.error("zone", cause));
    }
    Ok(Zone { name, panel, rect, group: section.group()?, preset })
}

fn parse_page(section: &Section, layout: &Layout) -> Result<ConfiguredPage, ConfigError> {
    let area = area_of_page(section, layout)?;
    let name = section.name(layout.pages_of(area).map(|page| page.name.as_str()))?;
    name::check_page(&name).map_err(|refusal| section.error("name", refusal))?;
    let preset = preset_within(section, layout, area, layout.rect_of(area))?;
    let preset = decorations::add_to(preset, section, layout, area)?;
    Ok(ConfiguredPage { name, area, preset })
}

/// The zone or the panel that a `[[page]]` names, or else the first panel.
fn area_of_page(section: &Section, layout: &Layout) -> Result<usize, ConfigError> {
    if section.has("zone") {
        if section.has("panel") {
            return Err(section.error("zone", "it cannot go with panel; choose one"));
        }
        let names: Vec<&str> = layout.zones.iter().map(|zone| zone.name.as_str()).collect();
        let zone = index_of_name(section, "zone", &names)?;
        return Ok(layout.panels.len() + zone);
    }
    if section.has("panel") { named_panel(section, layout) } else { Ok(0) }
}

/// What `section` gives to a zone or a page that covers `rect`. For the settings that it does not
/// give, those of the area `parent` count.
fn preset_within(
    section: &Section,
    layout: &Layout,
    parent: usize,
    rect: Rect,
) -> Result<Preset, ConfigError> {
    let panel = &layout.panels[layout.panel_of(parent)].panel;
    let target = PresetTarget {
        capabilities: Capabilities { height: rect.height, ..layout.capabilities(parent) },
        rect,
        panel_height: panel.extent().height,
    };
    let settings = preset::settings(section, &layout.inherited_settings(parent), &target)?;
    content::preset_with(settings, std::slice::from_ref(section), &target)
}

/// The panel that the key `panel` of `section` names.
fn named_panel(section: &Section, layout: &Layout) -> Result<usize, ConfigError> {
    let names: Vec<&str> = layout.panels.iter().filter_map(|named| named.name.as_deref()).collect();
    index_of_name(section, "panel", &names)
}

/// Where the value of `key` stands among `names`, which are those of the `[[key]]` tables.
fn index_of_name(section: &Section, key: &str, names: &[&str]) -> Result<usize, ConfigError> {
    if names.is_empty() {
        return Err(section.error(key, format!("there is no [[{key}]] table; leave this key out")));
    }
    section.required(key, |wanted| {
        let index = names.iter().position(|name| *name == wanted);
        index.ok_or_else(|| value::refuse(wanted, &format!("one of {}", names.join(", "))))
    })
}

/// The columns of a zone, from the keys `x` and `width`, or its rows, from `y` and `height`. `whole`
/// is how many its panel has. By default a zone reaches from one edge of the panel to the other.
fn span(
    section: &Section,
    start_key: &str,
    length_key: &str,
    whole: usize,
) -> Result<Range<usize>, ConfigError> {
    let with_reason = |refusal: Refusal| {
        Refusal::invalid(format!("{refusal}, since the panel's {length_key} is {whole}"))
    };
    let parse_start = within(0..=whole - 1);
    let start =
        section.optional(start_key, |text| parse_start(text).map_err(with_reason))?.unwrap_or(0);
    let rest = whole - start;
    let parse_length = within(1..=rest);
    let length = section
        .optional(length_key, |text| parse_length(text).map_err(with_reason))?
        .unwrap_or(rest);
    Ok(start..start + length)
}
