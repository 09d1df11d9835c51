//! From what was saved to a display. Where the options have changed since, they win.
//!
//! - This file restores the registers, the settings, the content, the queues and the pages.
//! - `matching` finds what was saved for each panel and zone.
//! - `changed_options` tells whether the options differ from those of the last run.

mod changed_options;
mod matching;

use std::time::Instant;

use self::changed_options::has_other_content;
use self::matching::{AreaMatch, has_leftovers, matches};
use super::format::chips;
use super::format::content::SavedContent;
use super::format::unusable::Unusable;
use super::format::{OWN_TURN, SavedPage, SavedPanel, SavedSlot, SavedState, SavedValues};
use crate::clock::WallClock;
use crate::display::{
    Content, Display, Layout, PageId, Preset, Queue, Register, SETTINGS, Setting, SlotId,
    TurnRequest,
};
use crate::syntax::{name, text};

struct Restore<'a> {
    display: Display,
    /// Reads an attachment.
    load: &'a mut dyn FnMut(u64) -> Option<Content>,
    /// Content from the options, which is shown last so that nothing draws over it.
    fresh: Vec<(SlotId, Content)>,
    /// How many values do not suit the present layout.
    lost: usize,
    now: Instant,
}

/// The display that `saved` describes, with `layout` and `intensity` as the options now have them.
pub fn restore(
    saved: &SavedState,
    layout: &Layout,
    intensity: u8,
    wall: &WallClock,
    load: &mut dyn FnMut(u64) -> Option<Content>,
) -> Result<Display, Unusable> {
    let display = Display::dark(layout.clone(), intensity, wall.clone());
    let mut restore = Restore { display, load, fresh: Vec::new(), lost: 0, now: wall.instant };
    restore.display.retire_page_ids(PageId(saved.last_page));
    let matches = matches(saved, layout);
    let (panels, zones) = matches.split_at(layout.panels.len());
    for (panel, old) in panels.iter().enumerate() {
        let Some(old) = old else { continue };
        let keeps_digits = old.is_unchanged && !has_leftovers(saved, old.index, zones);
        restore.registers(panel, &saved.panel[old.index], keeps_digits)?;
    }
    if intensity != saved.configured_intensity {
        restore.display.write_register(0..layout.chips(), Register::Intensity(intensity));
    }
    for (area, old) in matches.iter().enumerate() {
        restore.area(area, *old)?;
    }
    let Restore { mut display, fresh, lost, now, .. } = restore;
    fresh.into_iter().for_each(|(slot, content)| display.show(slot, content, now));
    for (area, old) in matches.iter().enumerate() {
        let Some(held) = old.and_then(|old| old.saved.held.as_deref()) else { continue };
        if held == OWN_TURN {
            display.begin_turn(area, TurnRequest::Of(None), now);
        } else if let Some(page) = display.area(area).pages.named(held) {
            display.begin_turn(area, TurnRequest::Of(Some(page.id)), now);
        }
    }
    let gone = saved.panel.len() + saved.zone.len() - matches.iter().flatten().count();
    if gone + lost > 0 {
        log::warn!(
            "the layout has changed; what was saved for {gone} panels or zones that are gone is left out, and {lost} values that no longer fit"
        );
    }
    Ok(display)
}

impl Restore<'_> {
    /// Brightness, power and test apply to any layout. New chips take them from the panel's first.
    fn registers(
        &mut self,
        panel: usize,
        saved: &SavedPanel,
        keeps_digits: bool,
    ) -> Result<(), Unusable> {
        let range = self.display.layout().panels[panel].panel.chips.clone();
        if saved.chips.is_empty() || keeps_digits && saved.chips.len() != range.len() {
            return Err(Unusable::Damaged("chips are missing".to_owned()));
        }
        for (index, chip) in range.enumerate() {
            let registers = chips::decode(saved.chips.get(index).unwrap_or(&saved.chips[0]))
                .ok_or_else(|| Unusable::Damaged(format!("chip {chip} is not valid")))?;
            for register in registers {
                if keeps_digits
                    || matches!(
                        register,
                        Register::Intensity(_) | Register::Power(_) | Register::Test(_)
                    )
                {
                    self.display.write_register(chip..chip + 1, register);
                }
            }
        }
        Ok(())
    }

    fn area(&mut self, area: usize, old: Option<AreaMatch>) -> Result<(), Unusable> {
        let (preset, own) = (self.display.layout().preset_of(area).clone(), SlotId::own(area));
        let pages = old.map_or(&[][..], |old| &old.saved.page);
        match old {
            None => self.fresh.extend(preset.content.map(|content| (own, content))),
            Some(AreaMatch { saved, .. }) => {
                self.slot(own, &saved.own, &preset)?;
                if !saved.queue.is_empty() && self.fits(area, &Content::blank()) {
                    let push_all = |queue: &mut Queue| {
                        saved.queue.iter().for_each(|line| _ = queue.push(text::clean(line).into()))
                    };
                    self.display.edit_queue(area, self.now, push_all);
                }
            }
        }
        pages.iter().try_for_each(|page| self.page(area, page))?;
        let configured = self.display.layout().pages_of(area);
        let added = configured.filter(|page| !pages.iter().any(|old| *old.name == page.name));
        for page in Vec::from_iter(added.cloned()) {
            self.add_configured_page(area, &page.name, page.preset);
        }
        Ok(())
    }

    /// Whether `area` can still show `content`. If not, that is lost.
    fn fits(&mut self, area: usize, content: &Content) -> bool {
        let rows = self.display.area(area).screen.canvas().height();
        let fits = self.display.check(area, content).is_ok() && content.fixed_height() <= rows;
        self.lost += usize::from(!fits);
        fits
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
        let is_configured = self.display.layout().page(area, &saved.name).is_some();
        let configured = self.content(&saved.slot.configured)?;
        let Some(id) = saved.id else {
            // It was removed, and stays so until its table is changed.
            let changed = SETTINGS
                .iter()
                .any(|setting| self.has_changed(area, setting, &saved.slot, &preset));
            let is_other = has_other_content(&preset, &saved.slot, configured.as_ref());
            if is_configured && (changed || is_other) {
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
        let default = (setting.default)(self.display.area(area).screen.medium);
        let before = saved.configured.settings.get(setting.name).map_or(default, String::as_str);
        before != (setting.show)(&preset.settings)
    }

    fn slot(&mut self, id: SlotId, saved: &SavedSlot, preset: &Preset) -> Result<(), Unusable> {
        let fit = self.display.capabilities(id).of_any_height();
        for setting in SETTINGS {
            let value = saved.current.settings.get(setting.name);
            let Some(value) = value.filter(|_| !self.has_changed(id.area, setting, saved, preset))
            else {
                continue;
            };
            match self.display.existing_slot(id)?.settings_with(setting, value, &fit) {
                Ok(settings) => self.display.configure(id, settings, self.now),
                Err(_) if setting.depends_on_layout() => self.lost += 1,
                Err(refusal) => return Err(refusal.into()),
            }
        }
        self.slot_content(id, saved, preset)
    }

    fn slot_content(
        &mut self,
        id: SlotId,
        saved: &SavedSlot,
        preset: &Preset,
    ) -> Result<(), Unusable> {
        let configured = self.content(&saved.configured)?;
        let current = self.content(&saved.current)?;
        let is_other = has_other_content(preset, saved, configured.as_ref());
        if let Some(content) = preset.content.clone().filter(|_| is_other) {
            self.fresh.push((id, content));
            return Ok(());
        }
        if saved.current.content.is_none() {
            return Ok(());
        }
        let is_as_configured = saved.current.content == saved.configured.content
            || current.is_some() && current == configured;
        let content = if is_as_configured {
            // The options have it fitted to the present layout. If it was taken out of them, it goes.
            preset.content.clone()
        } else if let Some(content) = current {
            if !content.is_empty() && !self.fits(id.area, &content) {
                return Ok(());
            }
            Some(content)
        } else {
            // Its attachment is lost. The saved registers may still hold one frame of it.
            None
        };
        self.display.show(id, content.unwrap_or_else(Content::blank), self.now);
        Ok(())
    }

    fn content(&mut self, values: &SavedValues) -> Result<Option<Content>, Unusable> {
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
