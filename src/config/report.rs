//! A layout in words, for `--check`.

use super::panel::describe;
use super::{Backend, Config};
use crate::display::{Layout, medium};
use crate::panel::{Panel, Rect};
use crate::render::Medium;

impl Config {
    /// What these options come to.
    pub fn report(&self) -> String {
        let place = self.backend.option().map(|(_, place)| place).unwrap_or_default();
        let bus = match &self.backend {
            Backend::Spi { speed_hz, .. } => format!("{place} at {speed_hz} Hz"),
            Backend::Gpio { speed_hz, .. } => format!("the lines {place} at up to {speed_hz} Hz"),
            Backend::Simulator => "the simulator".to_owned(),
        };
        format!(
            "mount point: {}\nbus: {bus}\n{}",
            self.mountpoint.display(),
            lines(&self.layout).concat()
        )
    }
}

/// A line for each panel, followed by one for each of its pages and zones.
fn lines(layout: &Layout) -> Vec<String> {
    let mut lines = Vec::new();
    for (index, named) in layout.panels.iter().enumerate() {
        let panel = &named.panel;
        let name = named.name.as_ref().map_or(String::new(), |name| format!(" {name}"));
        let mut keys: Vec<String> =
            describe(panel).into_iter().map(|(key, value)| format!("{key} = {value}")).collect();
        if medium(panel) == Medium::Matrix {
            keys.push(format!("font = \"{}\"", named.preset.settings.font.name()));
        }
        let (first, last) = (panel.chips.start, panel.chips.end - 1);
        let chips = if first == last {
            format!("chip {first}")
        } else {
            format!("chips {first} to {last}")
        };
        lines.push(format!(
            "panel{name}: {} on {chips} ({})\n",
            size(panel, panel.extent()),
            keys.join(", ")
        ));
        lines.extend(pages(layout, index, "  "));
        let zones = (layout.panels.len()..).zip(&layout.zones);
        for (area, zone) in zones.filter(|(_, zone)| zone.panel == index) {
            let group = zone.group.map_or(String::new(), |group| format!(", for group {group}"));
            lines.push(format!(
                "  zone {}: {} at x = {}, y = {}{group}\n",
                zone.name,
                size(panel, zone.rect),
                zone.rect.x,
                zone.rect.y
            ));
            lines.extend(pages(layout, area, "    "));
        }
    }
    lines
}

fn pages(layout: &Layout, area: usize, indent: &str) -> Vec<String> {
    layout.pages_of(area).map(|page| format!("{indent}page {}\n", page.name)).collect()
}

fn size(panel: &Panel, rect: Rect) -> String {
    match medium(panel) {
        Medium::Segments(_) => format!("{} characters", rect.width),
        Medium::Matrix | Medium::Line => format!("{}x{} pixels", rect.width, rect.height),
    }
}
