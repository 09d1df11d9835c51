//! Tells whether the options give other content than they did when the state was saved.

use crate::display::{Content, Preset};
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
