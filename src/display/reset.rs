//! Makes a display as the options describe it: at the start, and again for `reset`.

use std::time::Instant;

use super::Display;
use super::layout::{Layout, Preset};
use super::slot::SlotId;
use crate::clock::WallClock;

impl Display {
    /// A display with the content and the pages that `layout` gives it.
    pub fn new(layout: &Layout, intensity: u8, wall: WallClock) -> Self {
        let mut display = Self::dark(layout.clone(), intensity, wall);
        display.apply_presets(None);
        display
    }

    /// Makes it as if it had just started with no saved state.
    ///
    /// Open files stay good, unless they are in a page that goes. So a configured page keeps its id,
    /// and all that `poll` goes by counts on.
    pub fn reset(&mut self, now: Instant) {
        let wall = self.stage.clocks.wall.at(now);
        let mut fresh = Self::dark(self.layout.clone(), self.configured_intensity, wall);
        fresh.reserve_page_ids(self.last_page);
        fresh.apply_presets(Some(self));
        for (area, earlier) in fresh.areas.iter_mut().zip(&self.areas) {
            area.count_on_from(earlier);
        }
        *self = fresh;
    }

    /// Fills a dark display. A page that an `earlier` display has too gets the same id.
    fn apply_presets(&mut self, earlier: Option<&Self>) {
        let now = self.stage.clocks.wall.instant;
        let layout = self.layout.clone();
        for area in 0..layout.areas() {
            self.apply_preset(SlotId::own(area), layout.preset_of(area), now);
        }
        for page in &layout.pages {
            let namesake =
                earlier.and_then(|earlier| earlier.areas[page.area].pages.named(&page.name));
            let slot = self.insert_page(page.area, &page.name, namesake.map(|old| old.id), now);
            self.apply_preset(slot, &page.preset, now);
        }
        self.set_dimming(layout.dimming, now);
    }

    fn apply_preset(&mut self, slot: SlotId, preset: &Preset, now: Instant) {
        self.decorate(slot, now, |decorations| *decorations = preset.decorations.clone());
        if let Some(content) = preset.content.clone() {
            self.show(slot, content, now);
        }
    }
}
