//! Restores the settings and the content of an area or a page.

use super::Restorer;
use super::changed_options::{has_other_content, has_other_setting, is_as_configured};
use crate::clock::TimerState;
use crate::display::{Content, DependsOn, Preset, SETTINGS, SlotId};
use crate::state::format::content::SavedContent;
use crate::state::format::skip::SavedSkip;
use crate::state::format::unusable::Unusable;
use crate::state::format::{SavedSlot, SavedValues};
use crate::ticker::milliseconds;

impl Restorer<'_> {
    /// `preset` is what the options give the slot now.
    pub(super) fn restore_slot(
        &mut self,
        id: SlotId,
        saved: &SavedSlot,
        preset: &Preset,
    ) -> Result<(), Unusable> {
        self.restore_settings(id, saved, preset)?;
        self.restore_decorations(id, saved, preset)?;
        self.restore_content(id, saved, preset)?;
        self.restore_skip(id, saved, preset);
        Ok(())
    }

    /// A schedule that has been changed in the options ends a skip, as a write would.
    fn restore_skip(&mut self, id: SlotId, saved: &SavedSlot, preset: &Preset) {
        if let Some(skip) = saved.skip.and_then(SavedSkip::decode) {
            if !self.has_other_value_for("when", id, saved, preset) {
                self.display.recall_skip(id, skip, self.now);
            }
        }
    }

    /// Whether the options give the setting `name` another value than they did.
    fn has_other_value_for(
        &self,
        name: &str,
        id: SlotId,
        saved: &SavedSlot,
        preset: &Preset,
    ) -> bool {
        let medium = self.display.area(id.area).screen.medium;
        SETTINGS.iter().any(|setting| {
            setting.name == name && has_other_setting(preset, saved, setting, medium)
        })
    }

    fn restore_settings(
        &mut self,
        id: SlotId,
        saved: &SavedSlot,
        preset: &Preset,
    ) -> Result<(), Unusable> {
        let capabilities = self.display.capabilities(id).of_any_height();
        let medium = self.display.area(id.area).screen.medium;
        for setting in SETTINGS {
            let Some(value) = saved.current.settings.get(setting.name) else { continue };
            if has_other_setting(preset, saved, setting, medium) {
                continue;
            }
            match self.display.existing_slot(id)?.settings_with(setting, value, &capabilities) {
                Ok(settings) => self.display.configure(id, settings, self.now),
                Err(refusal) => match setting.depends_on {
                    DependsOn::Nothing => return Err(refusal.into()),
                    DependsOn::Layout => {
                        self.losses.note(&format!("the {}", setting.name), id, &self.display);
                    }
                    DependsOn::System => {
                        self.losses.note_other(format!("a saved {}: {refusal}", setting.name));
                    }
                },
            }
        }
        Ok(())
    }

    fn restore_content(
        &mut self,
        id: SlotId,
        saved: &SavedSlot,
        preset: &Preset,
    ) -> Result<(), Unusable> {
        let configured_then = self.content_of(&saved.configured)?;
        let current = self.content_of(&saved.current)?;
        if preset.content.is_some() && has_other_content(preset, saved, configured_then.as_ref()) {
            self.start_from_options(id, preset);
            return Ok(());
        }
        if saved.current.content.is_none() || self.has_timed_out(id, saved, current.as_ref()) {
            return Ok(());
        }

        // Equal content can be in two attachments, so the decoded content is compared too.
        let was_as_configured = saved.current.content == saved.configured.content
            || current
                .as_ref()
                .is_some_and(|content| is_as_configured(content, configured_then.as_ref()));
        let goes_on =
            current.as_ref().is_some_and(|content| self.timer_goes_on(id, saved, preset, content));
        let content = if was_as_configured && !goes_on {
            // The saved content came from the options. Their present version is used, since that
            // fits the present layout. If they give none any more, the slot is cleared.
            preset.content.clone().unwrap_or_else(Content::blank)
        } else if let Some(content) = current {
            if !content.is_empty() && !self.can_show(id.area, &content) {
                self.losses.note("the content", id, &self.display);
                return Ok(());
            }
            self.carried_over(content)
        } else {
            // Its attachment is lost. This clears any frame of it that the saved registers hold.
            Content::blank()
        };
        self.display.show(id, content, self.now);
        self.display.recall_end(id, saved.has_reached_zero, self.now);
        Ok(())
    }

    /// Whether `content` is a timer that has to go on, though the options give it too. They would
    /// start it again, or read its moment in another zone. A new `timezone` among them means that.
    fn timer_goes_on(
        &self,
        id: SlotId,
        saved: &SavedSlot,
        preset: &Preset,
        content: &Content,
    ) -> bool {
        let (Content::Timer(timer), Some(_)) = (content, &preset.content) else { return false };
        let has_other_zone = self.has_other_value_for("timezone", id, saved, preset);
        !(has_other_zone && matches!(timer.state, TimerState::Tied { .. }))
    }

    /// Whether the whole timeout of `content` has passed since the save.
    fn has_timed_out(&self, id: SlotId, saved: &SavedSlot, content: Option<&Content>) -> bool {
        let (Some(age), Some(slot), Some(content)) = (self.age, self.display.slot(id), content)
        else {
            return false;
        };
        let timeout = milliseconds(slot.settings().timeout_ms);
        let was_timer_at_work = matches!(content, Content::Timer(_)) && !saved.has_reached_zero;
        let was_timing_out = !timeout.is_zero() && content.can_time_out() && !was_timer_at_work;
        was_timing_out && age > timeout
    }

    /// `content` for the present clock. Only a timer depends on that.
    fn carried_over(&self, content: Content) -> Content {
        let (Content::Timer(timer), Some(then)) = (&content, &self.clock_then) else {
            return content;
        };
        Content::Timer(timer.carried_over(then, self.display.wall_clock()).into())
    }

    /// The content in `values`. `None` if there is none, or if its attachment is lost.
    pub(super) fn content_of(&mut self, values: &SavedValues) -> Result<Option<Content>, Unusable> {
        self.decode(values.content.as_ref())
    }

    pub(super) fn decode(
        &mut self,
        saved: Option<&SavedContent>,
    ) -> Result<Option<Content>, Unusable> {
        let Some(saved) = saved else { return Ok(None) };
        if let SavedContent::Attachment(number) = saved {
            return Ok((self.load_attachment)(*number));
        }
        match saved.decode() {
            Some(content) => Ok(Some(content)),
            None => Err(Unusable::Damaged("some content is not valid".to_owned())),
        }
    }
}
