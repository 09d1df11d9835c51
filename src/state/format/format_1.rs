//! The state file's first format, and its migration.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::Deserialize;

use super::content::SavedContent;
use super::fingerprint::{chips_of_panel, panel_of_zone};
use super::unusable::Unusable;
use super::{FORMAT, SavedArea, SavedPanel, SavedSlot, SavedState, SavedValues};

/// A whole state file of format 1.
#[derive(Deserialize)]
pub struct Format1 {
    /// The fingerprints of the panels, then of the zones.
    layout: Vec<String>,
    chips: Vec<String>,
    start: Format1Options,
    area: Vec<Format1Area>,
}

/// What the options gave.
#[derive(Deserialize)]
struct Format1Options {
    intensity: u8,
    text: Option<Arc<str>>,
    /// One for each panel.
    fonts: Vec<String>,
}

#[derive(Deserialize)]
struct Format1Area {
    align: String,
    scroll_step_ms: u32,
    blink_ms: u32,
    invert: bool,
    polarity: String,
    font: String,
    queue: Vec<Arc<str>>,
    content: Option<SavedContent>,
}

impl Format1 {
    /// The same state in the present format.
    pub fn migrate(mut self) -> Result<SavedState, Unusable> {
        let missing = || Unusable::Damaged("chips or areas are missing".to_owned());
        if self.area.len() != self.layout.len() {
            return Err(missing());
        }
        let mut saved = SavedState {
            format: FORMAT,
            configured_intensity: self.start.intensity,
            last_page: 0,
            configured_dimming: String::new(),
            dimming: String::new(),
            clock: None,
            last_save: None,
            panel: Vec::new(),
            zone: Vec::new(),
        };
        let mut remaining_chips = self.chips.into_iter();
        for (index, (area, fingerprint)) in self.area.into_iter().zip(self.layout).enumerate() {
            let panel = panel_of_zone(&fingerprint).unwrap_or(index);
            let chip_count = chips_of_panel(&fingerprint);
            let font = self.start.fonts.get(panel).ok_or_else(missing)?;
            // The text of the options went to the first area only.
            let text = self.start.text.take();
            let configured = SavedValues {
                settings: [("font".to_owned(), font.clone())].into(),
                content: text.map(SavedContent::Text),
                ..SavedValues::default()
            };
            let area = area.migrate(fingerprint, configured);
            match chip_count {
                Some(count) => {
                    let chips = remaining_chips.by_ref().take(count).collect();
                    saved.panel.push(SavedPanel { chips, area });
                }
                None => saved.zone.push(area),
            }
        }
        Ok(saved)
    }
}

impl Format1Area {
    fn migrate(self, fingerprint: String, configured: SavedValues) -> SavedArea {
        let settings = [
            ("align", self.align),
            ("scroll_step_ms", self.scroll_step_ms.to_string()),
            ("blink_ms", self.blink_ms.to_string()),
            ("invert", self.invert.to_string()),
            ("polarity", self.polarity),
            ("font", self.font),
        ];
        let settings = BTreeMap::from(settings.map(|(name, value)| (name.to_owned(), value)));
        let current = SavedValues { settings, content: self.content, ..SavedValues::default() };
        let own = SavedSlot {
            skip: None,
            image_checksum: None,
            icon_checksum: None,
            has_reached_zero: false,
            configured,
            current,
        };
        SavedArea {
            name: None,
            fingerprint,
            queue: self.queue,
            held: None,
            interrupted: Vec::new(),
            unseen_timers: Vec::new(),
            own,
            page: Vec::new(),
        }
    }
}
