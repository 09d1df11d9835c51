//! From a display to what is saved of it. This runs under the device's lock, so it copies nothing
//! that is large.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::catalogue::Catalogue;
use super::format::chips;
use super::format::fingerprint::fingerprints;
use super::format::{
    FORMAT, OWN_TURN, SavedArea, SavedPage, SavedPanel, SavedSlot, SavedState, SavedValues,
};
use super::timing::frames::is_frame;
use crate::chip::Registers;
use crate::display::{Area, Content, Display, Preset, SETTINGS, Settings, Slot};

/// A display as it is saved.
pub(super) struct CapturedState {
    /// What the state file gets.
    pub saved: SavedState,
    /// The attachments that this refers to.
    pub catalogue: Catalogue,
}

struct Capture<'a> {
    display: &'a Display,
    /// How much of each queue is kept.
    queue_bytes: usize,
    earlier: &'a Catalogue,
    attached: Catalogue,
}

/// What is saved of `display`. Content keeps the attachment that it has in `earlier`.
pub(super) fn capture(
    display: &Display,
    configured_intensity: u8,
    queue_bytes: usize,
    earlier: &Catalogue,
) -> CapturedState {
    let layout = display.layout();
    let mut capture = Capture { display, queue_bytes, earlier, attached: earlier.successor() };
    let mut saved = SavedState {
        format: FORMAT,
        configured_intensity,
        last_page: display.last_page_id().0,
        panel: Vec::new(),
        zone: Vec::new(),
    };
    let chain = chain_without_content(display);
    for (index, fingerprint) in fingerprints(layout).into_iter().enumerate() {
        let area = capture.area(index, fingerprint);
        match layout.panels.get(index) {
            Some(named) => {
                let chips = chain[named.panel.chips.clone()].iter().map(chips::encode).collect();
                saved.panel.push(SavedPanel { chips, area });
            }
            None => saved.zone.push(area),
        }
    }
    CapturedState { saved, catalogue: capture.attached }
}

/// The registers, less what content has drawn in them. A start draws that again, and without it the
/// registers stay the same from one frame or one step of scrolling to the next.
fn chain_without_content(display: &Display) -> Vec<Registers> {
    let mut chain = display.chain().to_vec();
    for index in 0..display.layout().areas() {
        let area = display.area(index);
        if let Some(content) = area.own.content() {
            content.surface(&area.screen).clear(&mut chain);
        }
    }
    chain
}

/// The turn that a start has to ask for again. Own content that is lit has the first turn anyway.
fn held_turn(area: &Area) -> Option<Arc<str>> {
    if area.pages.is_held_dark() {
        return Some(OWN_TURN.into());
    }
    let page = area.pages.showing()?;
    area.pages.is_held().then(|| page.name.clone())
}

impl Capture<'_> {
    fn area(&mut self, index: usize, fingerprint: String) -> SavedArea {
        let (layout, area) = (self.display.layout(), self.display.area(index));
        let defaults = Settings::new(area.screen.medium);
        let (mut bytes, limit) = (0, self.queue_bytes);
        let queue =
            area.queue.showing().into_iter().chain(area.queue.waiting()).take_while(|line| {
                bytes += line.len();
                bytes <= limit
            });
        SavedArea {
            name: layout.name(index).map(str::to_owned),
            fingerprint,
            queue: queue.cloned().collect(),
            held: held_turn(area),
            own: self.slot(Some(&area.own), layout.preset_of(index), &defaults),
            page: self.pages(index, &defaults),
        }
    }

    /// The pages that there are, and those of the configuration that have been removed.
    fn pages(&mut self, area: usize, defaults: &Settings) -> Vec<SavedPage> {
        let (layout, pages) = (self.display.layout(), &self.display.area(area).pages);
        let removed = layout
            .pages_of(area)
            .map(|page| &*page.name)
            .filter(|name| pages.named(name).is_none());
        let all = pages
            .all()
            .iter()
            .map(|page| (&*page.name, Some(page)))
            .chain(removed.map(|name| (name, None)));
        all.map(|(name, page)| SavedPage {
            name: name.into(),
            id: page.map(|page| page.id.0),
            is_configured: layout.page(area, name).is_some(),
            slot: self.slot(page.map(|page| &page.slot), &layout.page_preset(area, name), defaults),
        })
        .collect()
    }

    fn slot(&mut self, slot: Option<&Slot>, preset: &Preset, defaults: &Settings) -> SavedSlot {
        let current =
            slot.map(|slot| self.values(slot.settings(), &preset.settings, slot.content()));
        SavedSlot {
            image_checksum: preset.image_checksum,
            configured: self.values(&preset.settings, defaults, preset.content.as_ref()),
            current: current.unwrap_or_default(),
            has_frame: slot.and_then(Slot::content).is_some_and(is_frame),
        }
    }

    /// `content`, and those of `settings` that differ from `base`.
    fn values(
        &mut self,
        settings: &Settings,
        base: &Settings,
        content: Option<&Content>,
    ) -> SavedValues {
        let differing = SETTINGS.iter().filter_map(|setting| {
            let value = (setting.show)(settings);
            (value != (setting.show)(base)).then(|| (setting.name.to_owned(), value))
        });
        SavedValues {
            settings: BTreeMap::from_iter(differing),
            content: content.map(|content| self.attached.refer(content, self.earlier)),
        }
    }
}
