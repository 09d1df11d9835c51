//! Tells a state in which only frames have changed from one that has to be saved at once.

use crate::display::Content;
use crate::state::format::{SavedSlot, SavedState};

/// Whether programs write `content` many times a second. Such content is saved at the pace of
/// [`super::pace`].
pub fn is_frame(content: &Content) -> bool {
    match content {
        Content::Picture(_) | Content::Bar(_) => true,
        Content::Text(_) | Content::Clock(_) | Content::Timer(_) | Content::Image(_) => false,
    }
}

/// Whether two states are the same but for their frames.
pub fn differ_only_in_frames(one: &SavedState, other: &SavedState) -> bool {
    without_frames(one) == without_frames(other)
}

/// A copy in which a slot with a frame has no content. A frame that times out between the writes of
/// a slow stream then makes no difference either.
fn without_frames(saved: &SavedState) -> SavedState {
    let mut saved = saved.clone();
    let panels = saved.panel.iter_mut().map(|panel| &mut panel.area);
    for area in panels.chain(&mut saved.zone) {
        remove_frame(&mut area.own);
        for page in &mut area.page {
            remove_frame(&mut page.slot);
        }
    }
    saved
}

fn remove_frame(slot: &mut SavedSlot) {
    // A progress bar is written as often as any frame.
    slot.current.progress = None;
    if slot.has_frame {
        slot.has_frame = false;
        slot.current.content = None;
    }
}
