//! Restores the pages of an area, and adds those that are new in the configuration.

use super::Restorer;
use super::changed_options::{has_other_content, has_other_setting, is_as_configured};
use crate::display::{Content, PageId, Preset, SETTINGS};
use crate::state::format::SavedPage;
use crate::state::format::unusable::Unusable;
use crate::syntax::name;

impl Restorer<'_> {
    pub(super) fn restore_pages(
        &mut self,
        area: usize,
        saved: &[SavedPage],
    ) -> Result<(), Unusable> {
        for page in saved {
            self.restore_page(area, page)?;
        }
        let configured: Vec<_> = self.display.layout().pages_of(area).cloned().collect();
        for page in configured {
            let was_saved = saved.iter().any(|old| *old.name == page.name);
            if !was_saved {
                self.add_configured_page(area, &page.name, &page.preset);
            }
        }
        Ok(())
    }

    fn add_configured_page(&mut self, area: usize, name: &str, preset: &Preset) {
        let slot = self.display.insert_page(area, name, None, self.now);
        self.start_afresh(slot, preset);
    }

    fn restore_page(&mut self, area: usize, saved: &SavedPage) -> Result<(), Unusable> {
        name::check_page(&saved.name)?;
        if self.display.area(area).pages.named(&saved.name).is_some() {
            return Err(Unusable::Damaged("it has a page twice".to_owned()));
        }
        let preset = self.display.layout().page_preset(area, &saved.name);
        let is_configured = self.display.layout().page(area, &saved.name).is_some();
        let configured_then = self.content_of(&saved.slot.configured)?;

        let Some(id) = saved.id else {
            // The page was removed with `rmdir`. It comes back only if its `[[page]]` table has been
            // edited since.
            let is_edited = self.has_other_table(area, saved, &preset, configured_then.as_ref())
                || self.has_other_decorations(&preset, &saved.slot)?;
            if is_configured && is_edited {
                self.add_configured_page(area, &saved.name, &preset);
            }
            return Ok(());
        };
        let has_left_configuration = saved.is_configured && !is_configured;
        if has_left_configuration {
            // The page goes too, unless other content has been written to it.
            let current = self.content_of(&saved.slot.current)?;
            if current.is_none_or(|content| is_as_configured(&content, configured_then.as_ref())) {
                return Ok(());
            }
        }
        let slot = self.display.insert_page(area, &saved.name, Some(PageId(id)), self.now);
        self.restore_slot(slot, &saved.slot, &preset)
    }

    /// Whether the page's `[[page]]` table gives other settings or content than it did.
    fn has_other_table(
        &self,
        area: usize,
        saved: &SavedPage,
        preset: &Preset,
        configured_then: Option<&Content>,
    ) -> bool {
        let medium = self.display.area(area).screen.medium;
        let has_other_settings =
            SETTINGS.iter().any(|setting| has_other_setting(preset, &saved.slot, setting, medium));
        has_other_settings || has_other_content(preset, &saved.slot, configured_then)
    }
}
