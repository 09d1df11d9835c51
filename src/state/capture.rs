//! From a display to what is saved of it. This runs under the device's lock, so it copies nothing
//! that is large.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Instant;

use super::catalogue::Catalogue;
use super::format::chips;
use super::format::fingerprint::fingerprints;
use super::format::last_save::LastSave;
use super::format::skip::SavedSkip;
use super::format::timer::SavedClock;
use super::format::{FORMAT, SavedArea, SavedPage, SavedPanel, SavedSlot, SavedState, SavedValues};
use crate::chip::Registers;
use crate::display::{
    Area, Content, Decorations, Display, Icon, PageId, Preset, SETTINGS, Settings, Slot, TurnMemory,
};

/// A display as it is saved.
pub(super) struct CapturedState {
    /// What the state file gets.
    pub saved: SavedState,
    /// The attachments that this refers to.
    pub catalogue: Catalogue,
}

/// Goes through the areas of a display, and collects the attachments on its way.
struct Capturer<'a> {
    display: &'a Display,
    /// How many bytes of each queue are kept.
    queue_bytes: usize,
    /// The attachments of the last capture.
    earlier: &'a Catalogue,
    /// The attachments of this capture.
    attached: Catalogue,
    /// Whether any content so far has a timeout.
    has_timeout: bool,
}

/// What is saved of `display`. Content keeps the attachment that it has in `earlier`.
pub(super) fn capture(
    display: &Display,
    configured_intensity: u8,
    queue_bytes: usize,
    earlier: &Catalogue,
    now: Instant,
) -> CapturedState {
    let layout = display.layout();
    let mut capturer = Capturer {
        display,
        queue_bytes,
        earlier,
        attached: earlier.successor(),
        has_timeout: false,
    };
    let PageId(last_page) = display.last_page_id();
    let mut saved = SavedState {
        format: FORMAT,
        configured_intensity,
        last_page,
        configured_dimming: layout.dimming.to_string(),
        dimming: display.dimming().to_string(),
        clock: None,
        last_save: None,
        panel: Vec::new(),
        zone: Vec::new(),
    };
    let chain = chain_without_content(display);
    for (index, fingerprint) in fingerprints(layout).into_iter().enumerate() {
        let area = capturer.area(index, fingerprint);
        // The areas are the panels first, and then the zones.
        match layout.panels.get(index) {
            Some(named) => {
                let chips = chain[named.panel.chips.clone()].iter().map(chips::encode).collect();
                saved.panel.push(SavedPanel { chips, area });
            }
            None => saved.zone.push(area),
        }
    }
    if saved.has_running_timer() {
        saved.clock = Some(SavedClock::new(display.wall_clock(), now));
    }
    if capturer.has_timeout {
        saved.last_save = Some(LastSave::new(display.wall_clock(), now));
    }
    CapturedState { saved, catalogue: capturer.attached }
}

/// The registers, with the LEDs that content has lit switched off. A start draws the content again.
/// Without it, the registers stay the same from one frame or one step of scrolling to the next.
fn chain_without_content(display: &Display) -> Vec<Registers> {
    let mut chain = display.chain_to_save();
    for index in 0..display.layout().areas() {
        let area = display.area(index);
        if let Some(content) = area.own.content() {
            content.surface(&area.screen).clear(&mut chain);
        }
    }
    chain
}

/// The line that is showing and those that wait, as far as they fit into `most_bytes`.
fn front_of_queue(area: &Area, most_bytes: usize) -> Vec<Arc<str>> {
    let mut lines = Vec::new();
    let mut bytes = 0;
    for line in area.queue.showing().into_iter().chain(area.queue.waiting()) {
        bytes += line.len();
        if bytes > most_bytes {
            break;
        }
        lines.push(line.clone());
    }
    lines
}

impl Capturer<'_> {
    fn area(&mut self, index: usize, fingerprint: String) -> SavedArea {
        let layout = self.display.layout();
        let area = self.display.area(index);
        let defaults = Settings::new(area.screen.medium);
        let own = self.slot(Some(&area.own), layout.preset_of(index), &defaults);
        let pages = self.pages(index, &defaults);
        let TurnMemory { held, interrupted, unseen_timers } = self.display.turn_memory(index);
        SavedArea {
            name: layout.name(index).map(str::to_owned),
            fingerprint,
            queue: front_of_queue(area, self.queue_bytes),
            held,
            interrupted,
            unseen_timers,
            own,
            page: pages,
        }
    }

    /// The pages that exist, and then those of the configuration that have been removed.
    fn pages(&mut self, area: usize, defaults: &Settings) -> Vec<SavedPage> {
        let display = self.display;
        let pages = &display.area(area).pages;
        let mut saved = Vec::new();
        for page in pages.all() {
            saved.push(self.page(area, &page.name, defaults));
        }
        for configured in display.layout().pages_of(area) {
            if pages.named(&configured.name).is_none() {
                saved.push(self.page(area, &configured.name, defaults));
            }
        }
        saved
    }

    /// The page `name`, which may have been removed.
    fn page(&mut self, area: usize, name: &str, defaults: &Settings) -> SavedPage {
        let layout = self.display.layout();
        let page = self.display.area(area).pages.named(name);
        let preset = layout.page_preset(area, name);
        let slot = self.slot(page.map(|page| &page.slot), &preset, defaults);
        SavedPage {
            name: name.into(),
            id: page.map(|page| page.id).map(|PageId(number)| number),
            is_configured: layout.page(area, name).is_some(),
            slot,
        }
    }

    /// `slot` is `None` for a page that has been removed. Only its `preset` is saved then.
    fn slot(&mut self, slot: Option<&Slot>, preset: &Preset, defaults: &Settings) -> SavedSlot {
        let mut current = SavedValues::default();
        if let Some(slot) = slot {
            current = self.values(slot.content(), slot.decorations());
            current.settings = differences(slot.settings(), &preset.settings);
            let can_time_out = slot.content().is_some_and(Content::can_time_out);
            self.has_timeout |= can_time_out && slot.settings().timeout_ms > 0;
        }
        let mut configured = self.values(preset.content.as_ref(), &preset.decorations);
        configured.settings = differences(&preset.settings, defaults);
        SavedSlot {
            image_checksum: preset.image_checksum,
            icon_checksum: preset.icon_checksum,
            has_reached_zero: slot.is_some_and(Slot::has_ended),
            skip: slot.and_then(|slot| slot.attendance().skip()).map(SavedSkip::from),
            configured,
            current,
        }
    }

    /// Values with no settings.
    fn values(&mut self, content: Option<&Content>, decorations: &Decorations) -> SavedValues {
        let mut values = SavedValues::default();
        if let Some(content) = content {
            values.content = Some(self.attached.refer(content, self.earlier));
        }
        if let Some(icon) = &decorations.icon {
            let as_content = match icon {
                Icon::Line(line) => Content::Text(line.clone()),
                Icon::Image(image) => Content::Image(image.clone()),
            };
            values.icon = Some(self.attached.refer(&as_content, self.earlier));
        }
        values.progress = decorations.progress.as_ref().map(|progress| progress.line.to_string());
        values
    }
}

/// Those of `settings` that differ from `base`, by their names.
fn differences(settings: &Settings, base: &Settings) -> BTreeMap<String, String> {
    let mut differences = BTreeMap::new();
    for setting in SETTINGS {
        let value = (setting.show)(settings);
        if value != (setting.show)(base) {
            differences.insert(setting.name.to_owned(), value);
        }
    }
    differences
}
