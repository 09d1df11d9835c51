//! Tells a state in which only frames have changed from one that has to be saved at once.

use super::format::Saved;
use crate::display::Content;

/// Whether programs write `content` many times a second. Such content is saved at the pace of
/// [`super::pace`].
pub(super) fn is_frame(content: &Content) -> bool {
    match content {
        Content::Picture(_) | Content::Bar(_) => true,
        Content::Text(_) | Content::Clock(_) | Content::Image(_) => false,
    }
}

/// Whether two states are the same but for their frames.
pub(super) fn differ_only_in_frames(one: &Saved, other: &Saved) -> bool {
    without_frames(one) == without_frames(other)
}

/// A frame counts as no content at all, so that one that times out between the writes of a slow
/// stream is no reason to save either.
fn without_frames(saved: &Saved) -> Saved {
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
