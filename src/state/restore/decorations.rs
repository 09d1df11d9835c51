//! Restores the icon and the progress bar of an area or a page.

use super::Restorer;
use crate::display::{Content, Decorations, Icon, Preset, Progress, SlotId};
use crate::state::format::unusable::Unusable;
use crate::state::format::{SavedSlot, SavedValues};

impl Restorer<'_> {
    pub(super) fn restore_decorations(
        &mut self,
        id: SlotId,
        saved: &SavedSlot,
        preset: &Preset,
    ) -> Result<(), Unusable> {
        let mut restored = preset.decorations.clone();
        let configured_then = self.decorations_of(&saved.configured)?;
        let current = self.decorations_of(&saved.current)?;

        // What was written stays, unless the options have been changed since.
        let was_icon_written = current.icon != configured_then.icon;
        if was_icon_written && !has_other_icon(preset, saved, &configured_then) {
            restored.icon = current.icon;
        }
        if preset.decorations.progress == configured_then.progress {
            restored.progress = current.progress;
        }

        let rows = self.display.area(id.area).screen.grid.height();
        if matches!(&restored.icon, Some(Icon::Image(image)) if image.frames[0].pixels.height() > rows)
        {
            restored.icon = None;
            self.losses.note("the icon", id, &self.display);
        }
        self.display.decorate(id, self.now, |decorations| *decorations = restored);
        Ok(())
    }

    /// Whether the options give other decorations than they did when `saved` was written.
    pub(super) fn has_other_decorations(
        &mut self,
        preset: &Preset,
        saved: &SavedSlot,
    ) -> Result<bool, Unusable> {
        let then = self.decorations_of(&saved.configured)?;
        Ok(has_other_icon(preset, saved, &then) || preset.decorations.progress != then.progress)
    }

    /// An icon whose attachment is lost is left out.
    fn decorations_of(&mut self, values: &SavedValues) -> Result<Decorations, Unusable> {
        let icon = match self.decode(values.icon.as_ref())? {
            None => None,
            Some(Content::Text(line)) => Icon::from_line(&line),
            Some(Content::Image(image)) => Some(Icon::Image(image)),
            Some(
                Content::Number(_)
                | Content::Clock(_)
                | Content::Timer(_)
                | Content::Picture(_)
                | Content::Bar(_),
            ) => {
                return Err(Unusable::Damaged("an icon is not valid".to_owned()));
            }
        };
        let progress = Progress::parse(values.progress.as_deref().unwrap_or_default())?;
        Ok(Decorations { icon, progress })
    }
}

/// An image is known by its file, since its pixels depend on the size of its area.
fn has_other_icon(preset: &Preset, saved: &SavedSlot, configured_then: &Decorations) -> bool {
    if saved.icon_checksum.is_some() {
        return saved.icon_checksum != preset.icon_checksum;
    }
    preset.decorations.icon != configured_then.icon
}
