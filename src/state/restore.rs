//! From what was saved to a display. Where the options have changed since, they win.

use std::time::Instant;

use super::chips;
use super::content::SavedContent;
use super::fingerprint::fingerprints;
use super::format::{Saved, SavedArea, SavedPage, SavedPanel, SavedSlot, Values};
use super::unusable::Unusable;
use crate::clock::WallClock;
use crate::display::{
    Content, Display, Layout, PageId, Preset, Register, SETTINGS, Setting, SlotId, TurnRequest,
};
use crate::input::{name, text};

struct Restore<'a> {
    display: Display,
    /// Reads an attachment.
    load: &'a mut dyn FnMut(u64) -> Option<Content>,
    /// Content from the options, which is shown last so that nothing draws over it.
    fresh: Vec<(SlotId, Content)>,
    now: Instant,
}

/// The display that `saved` describes, with `layout` and `intensity` as the options now have them.
pub(super) fn restore(
    saved: &Saved,
    layout: &Layout,
    intensity: u8,
    wall: &WallClock,
    load: &mut dyn FnMut(u64) -> Option<Content>,
) -> Result<Display, Unusable> {
    let areas = Vec::from_iter(saved.panel.iter().map(|panel| &panel.area).chain(&saved.zone));
    if !areas.iter().map(|area| &area.fingerprint).eq(&fingerprints(layout)) {
        return Err(Unusable::Layout);
    }
    let display = Display::dark(layout.clone(), intensity, wall.clone());
    let mut restore = Restore { display, load, fresh: Vec::new(), now: wall.instant };
    restore.display.retire_page_ids(PageId(saved.last_page));
    for (index, panel) in saved.panel.iter().enumerate() {
        restore.registers(index, panel)?;
    }
    if intensity != saved.configured_intensity {
        restore.display.write_register(0..layout.chips(), Register::Intensity(intensity));
    }
    for (index, area) in areas.iter().enumerate() {
        restore.area(index, area)?;
    }
    let Restore { mut display, fresh, now, .. } = restore;
    fresh.into_iter().for_each(|(slot, content)| display.show(slot, content, now));
    for (index, area) in areas.iter().enumerate() {
        let held = area.held.as_ref().and_then(|name| display.area(index).pages.named(name));
        if let Some(page) = held.map(|page| page.id) {
            display.begin_turn(index, TurnRequest::Of(Some(page)), now);
        }
    }
    Ok(display)
}

impl Restore<'_> {
    fn registers(&mut self, panel: usize, saved: &SavedPanel) -> Result<(), Unusable> {
        let range = self.display.layout().panels[panel].panel.chips.clone();
        if saved.chips.len() != range.len() {
            return Err(Unusable::Damaged("chips are missing".to_owned()));
        }
        for (chip, saved) in range.zip(&saved.chips) {
            let registers = chips::decode(saved)
                .ok_or_else(|| Unusable::Damaged(format!("chip {chip} is not valid")))?;
            registers
                .into_iter()
                .for_each(|register| self.display.write_register(chip..chip + 1, register));
        }
        Ok(())
    }

    fn area(&mut self, area: usize, saved: &SavedArea) -> Result<(), Unusable> {
        let preset = self.display.layout().area(area).2.clone();
        self.slot(SlotId::own(area), &saved.own, &preset)?;
        for line in &saved.queue {
            self.display.edit_queue(area, self.now, |queue| queue.push(text::clean(line).into()));
        }
        for page in &saved.page {
            self.page(area, page)?;
        }
        let configured = self.display.layout().pages_of(area);
        let added = configured.filter(|page| !saved.page.iter().any(|old| *old.name == page.name));
        for page in Vec::from_iter(added.cloned()) {
            self.add_configured_page(area, &page.name, page.preset);
        }
        Ok(())
    }

    fn add_configured_page(&mut self, area: usize, name: &str, preset: Preset) {
        let slot = self.display.insert_page(area, name, None, self.now);
        self.fresh.extend(preset.content.map(|content| (slot, content)));
    }

    fn page(&mut self, area: usize, saved: &SavedPage) -> Result<(), Unusable> {
        name::check_page(&saved.name)?;
        if self.display.area(area).pages.named(&saved.name).is_some() {
            return Err(Unusable::Damaged("it has a page twice".to_owned()));
        }
        let preset = self.display.layout().page_preset(area, &saved.name);
        let is_configured =
            self.display.layout().pages_of(area).any(|page| *page.name == *saved.name);
        let configured = self.content(&saved.slot.configured)?;
        let Some(id) = saved.id else {
            // It was removed, and stays so until its table is changed.
            let changed = SETTINGS
                .iter()
                .any(|setting| self.has_changed(area, setting, &saved.slot, &preset));
            if is_configured && (changed || configured != preset.content) {
                self.add_configured_page(area, &saved.name, preset);
            }
            return Ok(());
        };
        // A page that was taken out of the configuration goes, unless it has been given other content.
        if saved.is_configured
            && !is_configured
            && self.content(&saved.slot.current)?.is_none_or(|current| Some(current) == configured)
        {
            return Ok(());
        }
        let slot = self.display.insert_page(area, &saved.name, Some(PageId(id)), self.now);
        self.slot(slot, &saved.slot, &preset)
    }

    fn has_changed(
        &self,
        area: usize,
        setting: &Setting,
        saved: &SavedSlot,
        preset: &Preset,
    ) -> bool {
        let default = (setting.default)(self.display.area(area).stage.medium);
        let before = saved.configured.settings.get(setting.name).map_or(default, String::as_str);
        before != (setting.show)(&preset.settings)
    }

    fn slot(&mut self, id: SlotId, saved: &SavedSlot, preset: &Preset) -> Result<(), Unusable> {
        let fit = self.display.fit(id).of_any_height();
        for setting in SETTINGS {
            let value = saved.current.settings.get(setting.name);
            let Some(value) = value.filter(|_| !self.has_changed(id.area, setting, saved, preset))
            else {
                continue;
            };
            match self.display.existing_slot(id)?.settings_with(setting, value, &fit) {
                Ok(settings) => self.display.configure(id, settings, self.now),
                // It may have been a font of its panel's, which the options no longer name.
                Err(_) if setting.name == "font" => {}
                Err(refusal) => return Err(refusal.into()),
            }
        }
        let (configured, current) =
            (self.content(&saved.configured)?, self.content(&saved.current)?);
        match (preset.content.clone(), current) {
            (Some(content), _) if configured != preset.content => self.fresh.push((id, content)),
            // Content that was taken out of the options goes only if it is still what shows.
            (None, current @ Some(_)) if current == configured => {
                self.display.show(id, Content::blank(), self.now)
            }
            (_, Some(content)) => self.display.show(id, content, self.now),
            (_, None) => {}
        }
        Ok(())
    }

    fn content(&mut self, values: &Values) -> Result<Option<Content>, Unusable> {
        match &values.content {
            None => Ok(None),
            Some(SavedContent::Attachment(number)) => Ok((self.load)(*number)),
            Some(saved) => saved
                .decode()
                .map(Some)
                .ok_or_else(|| Unusable::Damaged("some content is not valid".to_owned())),
        }
    }
}
