//! The panels of a chain and the zones within them.

use std::sync::Arc;

use super::arranging::{check_icon, text};
use super::content::Content;
use super::screen::{Screen, medium};
use super::settings::Settings;
use super::settings::capabilities::Capabilities;
use super::style::Decorations;
use crate::chip::Registers;
use crate::clock::DimmingSchedule;
use crate::panel::{Panel, Rect};
use crate::refusal::Refusal;
use crate::render::font::Extras;

/// A checked description of the whole display. Its areas are numbered: panels, then zones.
#[derive(Clone, Debug)]
pub struct Layout {
    /// From the host outwards; at least one.
    pub panels: Vec<NamedPanel>,
    /// No two overlap.
    pub zones: Vec<Zone>,
    /// The pages that are there from the start.
    pub pages: Vec<ConfiguredPage>,
    /// The glyphs that every font gets.
    pub extras: Arc<Extras>,
    /// The schedule that it starts with.
    pub dimming: DimmingSchedule,
}

/// What the options give an area or a page to start with.
#[derive(Clone, Debug)]
pub struct Preset {
    /// Its settings, which are also what `default` restores.
    pub settings: Settings,
    /// What it shows at first.
    pub content: Option<Content>,
    /// The CRC-32 of the file, if the content is an image. Unlike the content, it does not depend
    /// on the area's size.
    pub image_checksum: Option<u32>,
    pub decorations: Decorations,
    /// The same as `image_checksum`, for an icon that is an image.
    pub icon_checksum: Option<u32>,
}

impl Preset {
    /// With these settings, and no content.
    pub fn empty(settings: Settings) -> Self {
        Self {
            settings,
            content: None,
            image_checksum: None,
            decorations: Decorations::default(),
            icon_checksum: None,
        }
    }
}

/// A page from the configuration.
#[derive(Clone, Debug)]
pub struct ConfiguredPage {
    /// The name of its directory.
    pub name: String,
    /// The area that it belongs to.
    pub area: usize,
    /// What it starts with.
    pub preset: Preset,
}

/// A panel, with what the options say of it besides its geometry.
#[derive(Clone, Debug)]
pub struct NamedPanel {
    /// `None` for a display that is one panel and has no `[[panel]]` table.
    pub name: Option<String>,
    /// The geometry.
    pub panel: Panel,
    /// What it starts with.
    pub preset: Preset,
}

/// A part of a panel with content of its own.
#[derive(Clone, Debug)]
pub struct Zone {
    /// The name of its directory.
    pub name: String,
    /// An index into [`Layout::panels`].
    pub panel: usize,
    /// Its place in that panel.
    pub rect: Rect,
    /// The group that may write to it, if not the display's.
    pub group: Option<u32>,
    /// What it starts with.
    pub preset: Preset,
}

impl NamedPanel {
    /// With no content, and every setting at its default.
    pub fn new(name: Option<String>, panel: Panel) -> Self {
        let preset = Preset::empty(Settings::new(medium(&panel)));
        Self { name, panel, preset }
    }
}

impl Layout {
    /// One nameless panel.
    pub fn of(panel: Panel) -> Self {
        Self {
            panels: vec![NamedPanel::new(None, panel)],
            zones: Vec::new(),
            pages: Vec::new(),
            extras: Arc::default(),
            dimming: DimmingSchedule::default(),
        }
    }

    /// How many panels and zones it has.
    pub fn areas(&self) -> usize {
        self.panels.len() + self.zones.len()
    }

    /// The zone that `area` is; `None` for a panel.
    pub fn zone(&self, area: usize) -> Option<&Zone> {
        let index = area.checked_sub(self.panels.len())?;
        Some(&self.zones[index])
    }

    /// The number of the panel that `area` is, or lies in.
    pub fn panel_of(&self, area: usize) -> usize {
        self.zone(area).map_or(area, |zone| zone.panel)
    }

    /// The place of `area` in its panel.
    pub fn rect_of(&self, area: usize) -> Rect {
        match self.zone(area) {
            Some(zone) => zone.rect,
            None => self.panels[area].panel.extent(),
        }
    }

    /// The LEDs of `area`.
    pub fn screen(&self, area: usize) -> Screen {
        let panel = &self.panels[self.panel_of(area)].panel;
        Screen::new(panel, self.rect_of(area), self.extras.clone())
    }

    /// What `area` starts with.
    pub fn preset_of(&self, area: usize) -> &Preset {
        match self.zone(area) {
            Some(zone) => &zone.preset,
            None => &self.panels[area].preset,
        }
    }

    /// The name of `area`; `None` for a display's only panel, if that has no table.
    pub fn name(&self, area: usize) -> Option<&str> {
        match self.zone(area) {
            Some(zone) => Some(&zone.name),
            None => self.panels[area].name.as_deref(),
        }
    }

    /// The numbers of the zones that lie in `area`. Only a panel has any.
    pub fn zones_of(&self, area: usize) -> Vec<usize> {
        (self.panels.len()..self.areas()).filter(|&zone| self.panel_of(zone) == area).collect()
    }

    /// The configured pages of `area`.
    pub fn pages_of(&self, area: usize) -> impl Iterator<Item = &ConfiguredPage> {
        self.pages.iter().filter(move |page| page.area == area)
    }

    /// The configured page of `area` that is called `name`.
    pub fn page(&self, area: usize, name: &str) -> Option<&ConfiguredPage> {
        self.pages_of(area).find(|page| page.name == name)
    }

    /// The settings that a zone or a page in `area` has unless it is given others.
    pub fn inherited_settings(&self, area: usize) -> Settings {
        let panel = &self.panels[self.panel_of(area)].panel;
        self.preset_of(area).settings.inherited(medium(panel))
    }

    /// What the page `name` of `area` starts with, whether it is configured or not.
    pub fn page_preset(&self, area: usize, name: &str) -> Preset {
        match self.page(area, name) {
            Some(page) => page.preset.clone(),
            None => Preset::empty(self.inherited_settings(area)),
        }
    }

    /// What the settings of `area` have to suit.
    pub fn capabilities(&self, area: usize) -> Capabilities {
        let named = &self.panels[self.panel_of(area)];
        let own_font = self.preset_of(area).settings.font.clone();
        let font_of_panel = named.preset.settings.font.clone();
        Capabilities {
            medium: medium(&named.panel),
            height: self.rect_of(area).height,
            fonts: vec![own_font.clone(), font_of_panel],
            configured_font: own_font,
        }
    }

    /// Refuses the icon of `preset`, if it has one that is too wide for `area`.
    pub fn check_icon(&self, area: usize, preset: &Preset) -> Result<(), Refusal> {
        let Some(icon) = &preset.decorations.icon else { return Ok(()) };
        check_icon(icon, &self.screen(area), &preset.settings)
    }

    /// Whether `area` shows all of `message` at once, with these `settings`.
    pub fn fits(&self, area: usize, message: &str, settings: &Settings) -> bool {
        text::arrange(message, None, &self.screen(area), settings).fits()
    }

    /// The registers of all chips, with no LED lit.
    pub fn dark_chain(&self, intensity: u8) -> Vec<Registers> {
        let mut chain = Vec::new();
        for NamedPanel { panel, .. } in &self.panels {
            for chip in 0..panel.chips.len() {
                chain.push(Registers::dark(intensity, panel.scan_limit(chip)));
            }
        }
        chain
    }

    /// The length of the chain.
    pub fn chips(&self) -> usize {
        self.panels.iter().map(|named| named.panel.chips.len()).sum()
    }
}
