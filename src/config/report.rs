//! A layout in words, for `--check`.

use super::geometry::describe;
use super::{Backend, Config};
use crate::chip::DIGITS;
use crate::chip::plan::REGISTERS;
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

    /// What the bus is too slow for, at its clock. Motion and refresh may take half of its time.
    pub fn warnings(&self) -> Vec<String> {
        let (Backend::Spi { speed_hz, .. } | Backend::Gpio { speed_hz, .. }) = self.backend else {
            return Vec::new();
        };
        let (layout, speed_hz) = (&self.layout, u64::from(speed_hz));
        let presets = (0..layout.areas())
            .map(|area| layout.preset_of(area))
            .chain(layout.pages.iter().map(|page| &page.preset));
        let fastest_step =
            presets.map(|preset| preset.settings.scroll_step_ms).filter(|&step| step > 0).min();
        let tasks = [
            ("a scroll step", "scroll_step_ms", DIGITS, fastest_step.unwrap_or(0)),
            ("a refresh", "refresh-ms", REGISTERS, self.refresh_ms),
        ];
        let warning = |(task, key, latches, period): (&str, &str, usize, u32)| {
            let takes = (16_000 * (latches * layout.chips()) as u64).div_ceil(speed_hz);
            (period > 0 && 2 * takes > period.into()).then(|| {
                format!("{task} takes the bus {takes} ms, so it comes every {} ms at best, and {key} is {period}; raise the speed, or {key}", 2 * takes)
            })
        };
        tasks.into_iter().filter_map(warning).collect()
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
