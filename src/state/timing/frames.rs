//! Tells a state in which only frames have changed from one that has to be saved at once.

use crate::display::Content;
use crate::state::format::SavedState;

/// Whether programs write `content` many times a second. Such content is saved at the pace of
/// [`super::pace`].
pub fn is_frame(content: &Content) -> bool {
    match content {
        Content::Picture(_) | Content::Bar(_) => true,
        Content::Text(_) | Content::Clock(_) | Content::Image(_) => false,
    }
}

/// Whether two states are the same but for their frames.
pub fn differ_only_in_frames(one: &SavedState, other: &SavedState) -> bool {
    without_frames(one) == without_frames(other)
}

/// A frame counts as no content at all, so that one that times out between the writes of a slow
/// stream is no reason to save either.
fn without_frames(saved: &SavedState) -> SavedState {
    let mut saved = saved.clone();
    for area in saved.panel.iter_mut().map(|panel| &mut panel.area).chain(&mut saved.zone) {
        for slot in area.page.iter_mut().map(|page| &mut page.slot).chain([&mut area.own]) {
            if slot.has_frame {
                slot.has_frame = false;
                slot.current.content = None;
            }
        }
    }
    saved
}
