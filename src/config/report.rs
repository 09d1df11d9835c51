//! The output of `--check`: the layout in words, and warnings if the bus is too slow for it.

use super::{Config, KeyValue, describe};
use crate::chip::DIGITS;
use crate::chip::plan::REGISTERS;
use crate::display::{Layout, NamedPanel, Zone, medium};
use crate::panel::{Panel, Rect};
use crate::render::Medium;

/// What one latch sends to each chip.
const BITS_PER_WORD: u64 = 16;

/// Something that the daemon sends again and again.
struct RepeatedTransfer {
    /// What a warning calls it.
    name: &'static str,
    /// The key that sets its period.
    key: &'static str,
    latches: usize,
    /// 0 if it is never sent.
    period_ms: u32,
}

impl Config {
    /// What these options come to.
    pub fn report(&self) -> String {
        let mut text = format!("mount point: {}\n", self.mountpoint.display());
        text += &format!("bus: {}\n", self.backend.in_words());
        for panel in 0..self.layout.panels.len() {
            text += &panel_with_its_parts(&self.layout, panel);
        }
        text
    }

    /// A sentence for each thing that the bus is too slow for.
    pub fn warnings(&self) -> Vec<String> {
        let Some(speed_hz) = self.backend.speed_hz() else { return Vec::new() };
        let scrolling = RepeatedTransfer {
            name: "a scroll step",
            key: "scroll_step_ms",
            latches: DIGITS,
            period_ms: fastest_scroll_step_ms(&self.layout),
        };
        let refresh = RepeatedTransfer {
            name: "a refresh",
            key: "refresh-ms",
            latches: REGISTERS,
            period_ms: self.refresh_ms,
        };

        let mut warnings = Vec::new();
        for RepeatedTransfer { name, key, latches, period_ms } in [scrolling, refresh] {
            let bits = BITS_PER_WORD * (latches * self.layout.chips()) as u64;
            let takes_ms = (1000 * bits).div_ceil(speed_hz.into());
            // Motion and refresh may take only half of the bus's time.
            let shortest_period_ms = 2 * takes_ms;
            if period_ms > 0 && shortest_period_ms > period_ms.into() {
                warnings.push(format!("{name} takes the bus {takes_ms} ms, so it comes every {shortest_period_ms} ms at best, and {key} is {period_ms}; raise the speed, or {key}"));
            }
        }
        warnings
    }
}

/// The shortest `scroll_step_ms` of any area or page; 0 if nothing scrolls.
fn fastest_scroll_step_ms(layout: &Layout) -> u32 {
    let of_areas = (0..layout.areas()).map(|area| layout.preset_of(area));
    let of_pages = layout.pages.iter().map(|page| &page.preset);
    let steps = of_areas.chain(of_pages).map(|preset| preset.settings.scroll_step_ms);
    steps.filter(|&step| step > 0).min().unwrap_or(0)
}

/// A line for the panel, followed by one for each of its pages and zones.
fn panel_with_its_parts(layout: &Layout, index: usize) -> String {
    let named = &layout.panels[index];
    let mut text = panel_line(named);
    text += &page_lines(layout, index, "  ");
    for (number, zone) in layout.zones.iter().enumerate() {
        if zone.panel == index {
            let area = layout.panels.len() + number;
            text += &zone_line(zone, &named.panel);
            text += &page_lines(layout, area, "    ");
        }
    }
    text
}

fn panel_line(named: &NamedPanel) -> String {
    let panel = &named.panel;
    let title = match &named.name {
        Some(name) => format!("panel {name}"),
        None => "panel".to_owned(),
    };
    let size = size_in_words(panel, panel.extent());
    let first = panel.chips.start;
    let last = panel.chips.end - 1;
    let chips =
        if first == last { format!("chip {first}") } else { format!("chips {first} to {last}") };
    let mut keys: Vec<String> = describe(panel).iter().map(KeyValue::to_string).collect();
    if medium(panel) == Medium::Matrix {
        keys.push(format!("font = \"{}\"", named.preset.settings.font_name()));
    }
    format!("{title}: {size} on {chips} ({})\n", keys.join(", "))
}

fn zone_line(zone: &Zone, panel: &Panel) -> String {
    let size = size_in_words(panel, zone.rect);
    let Rect { x, y, .. } = zone.rect;
    let group = match zone.group {
        Some(group) => format!(", for group {group}"),
        None => String::new(),
    };
    format!("  zone {}: {size} at x = {x}, y = {y}{group}\n", zone.name)
}

fn page_lines(layout: &Layout, area: usize, indent: &str) -> String {
    let mut text = String::new();
    for page in layout.pages_of(area) {
        text += &format!("{indent}page {}\n", page.name);
    }
    text
}

/// The size of a part of `panel`, with its unit.
pub fn size_in_words(panel: &Panel, rect: Rect) -> String {
    match medium(panel) {
        Medium::Segments(_) => format!("{} characters", rect.width),
        Medium::Matrix | Medium::Bargraph => format!("{}x{} pixels", rect.width, rect.height),
    }
}
