//! The panels of a chain and the zones within them.

use std::sync::Arc;

use super::content::Content;
use super::screen::medium;
use super::settings::Settings;
use super::settings::table::Capabilities;
use crate::panel::{Panel, Rect};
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
}

/// What the options give an area or a page to start with.
#[derive(Clone, Debug)]
pub struct Preset {
    /// Its settings, which are also what `default` restores.
    pub settings: Settings,
    /// What it shows.
    pub content: Option<Content>,
    /// The CRC-32 of the file, if the content is an image. Unlike the content, it does not depend
    /// on the area's size.
    pub image_checksum: Option<u32>,
}

impl Preset {
    /// With these settings, and no content.
    pub fn empty(settings: Settings) -> Self {
        Self { settings, content: None, image_checksum: None }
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
        }
    }

    /// How many panels and zones it has.
    pub fn areas(&self) -> usize {
        self.panels.len() + self.zones.len()
    }

    /// The panel that `area` is or lies in, its place there, and what it starts with.
    pub fn area(&self, area: usize) -> (usize, Rect, &Preset) {
        match area.checked_sub(self.panels.len()).map(|zone| &self.zones[zone]) {
            Some(zone) => (zone.panel, zone.rect, &zone.preset),
            None => (area, self.panels[area].panel.extent(), &self.panels[area].preset),
        }
    }

    /// The name of `area`; `None` for a display's only panel, if that has no table.
    pub fn name(&self, area: usize) -> Option<&str> {
        match area.checked_sub(self.panels.len()) {
            Some(zone) => Some(&self.zones[zone].name),
            None => self.panels[area].name.as_deref(),
        }
    }

    /// The configured pages of `area`.
    pub fn pages_of(&self, area: usize) -> impl Iterator<Item = &ConfiguredPage> {
        self.pages.iter().filter(move |page| page.area == area)
    }

    /// The configured page of `area` that is called `name`.
    pub fn page(&self, area: usize, name: &str) -> Option<&ConfiguredPage> {
        self.pages_of(area).find(|page| page.name == name)
    }

    /// What the page `name` of `area` starts with, whether it is configured or not.
    pub fn page_preset(&self, area: usize, name: &str) -> Preset {
        let inherited = || Preset::empty(self.area(area).2.settings.clone());
        self.page(area, name).map_or_else(inherited, |page| page.preset.clone())
    }

    /// What the settings of `area` have to suit.
    pub fn capabilities(&self, area: usize) -> Capabilities {
        let (panel, rect, preset) = self.area(area);
        let named = &self.panels[panel];
        let fonts = [preset, &named.preset].map(|preset| preset.settings.font.clone());
        Capabilities { medium: medium(&named.panel), fonts: fonts.into(), height: rect.height }
    }

    /// The length of the chain.
    pub fn chips(&self) -> usize {
        self.panels.iter().map(|named| named.panel.chips.len()).sum()
    }
}
