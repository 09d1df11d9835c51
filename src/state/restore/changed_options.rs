//! Tells whether the options differ from those with which the state was saved.

use crate::display::{Content, Preset, Setting};
use crate::render::Medium;
use crate::state::format::SavedSlot;

/// Whether the content of `preset` differs from what the options gave `before`.
///
/// An image is known by its file. Its pixels also change with the size of its area, and with a
/// release that converts it better, and neither is a reason to undo what was written over it.
pub fn has_other_content(preset: &Preset, saved: &SavedSlot, before: Option<&Content>) -> bool {
    if saved.image_checksum.is_some() {
        return saved.image_checksum != preset.image_checksum;
    }
    // Version 0.2.0 saved no checksum. The file's kind, size and number of frames are all that
    // there is to go by.
    if let (Some(Content::Image(old)), Some(Content::Image(new))) = (before, &preset.content) {
        return old.description != new.description;
    }
    before != preset.content.as_ref()
}

/// Whether the `current` content is what the options gave as `configured`. A timer still is that
/// once it has been started.
pub fn is_as_configured(current: &Content, configured: Option<&Content>) -> bool {
    if let (Content::Timer(current), Some(Content::Timer(configured))) = (current, configured) {
        return current.line == configured.line;
    }
    Some(current) == configured
}

/// Whether `preset` gives `setting` another value than the options did when `saved` was written.
pub fn has_other_setting(
    preset: &Preset,
    saved: &SavedSlot,
    setting: &Setting,
    medium: Medium,
) -> bool {
    let before = match saved.configured.settings.get(setting.name) {
        Some(value) => value.as_str(),
        None => (setting.default)(medium),
    };
    before != (setting.show)(&preset.settings)
}
