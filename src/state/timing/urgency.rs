//! Tells a change that is saved at once from one that may wait.
//!
//! What a single write has changed is saved at once, and so is the end of the content that it gave.
//! All else waits: streams, a queue's playing, and the turns that follow from those or from time.
//! A write that changes nothing is no reason to save, even while a stream waits.

use std::ops::Range;

use crate::chip::register::Register;
use crate::device::{Part, RegisterName, Writes};
use crate::display::{PageId, SlotId};
use crate::state::format::skip::SavedSkip;
use crate::state::format::{SavedArea, SavedSlot, SavedState, chips};

/// Whether `present` differs from `on_disk` in a way that cannot wait. Both have the same layout.
pub fn is_urgent(on_disk: &SavedState, present: &SavedState, writes: &Writes) -> bool {
    if writes.single.contains(&Part::Everything) || on_disk.dimming != present.dimming {
        return true;
    }
    for part in &writes.single {
        if let Part::Register(chips, name) = part {
            if registers(on_disk, chips, *name) != registers(present, chips, *name) {
                return true;
            }
        }
    }
    let mut areas = on_disk.areas().zip(present.areas()).enumerate();
    areas.any(|(area, (old, new))| is_area_urgent(area, old, new, writes))
}

/// The register `name` of each of these chips.
fn registers(saved: &SavedState, range: &Range<usize>, name: RegisterName) -> Vec<Register> {
    let chain = saved.panel.iter().flat_map(|panel| &panel.chips);
    let mut registers = Vec::new();
    for chip in chain.skip(range.start).take(range.len()) {
        let all = chips::decode(chip).unwrap_or_default();
        registers.extend(all.into_iter().find(|&register| name == register.into()));
    }
    registers
}

fn is_area_urgent(area: usize, old: &SavedArea, new: &SavedArea, writes: &Writes) -> bool {
    let is_queue_written = writes.single.contains(&Part::Queue(area)) && old.queue != new.queue;
    let is_turn_written = writes.single.contains(&Part::Turn(area)) && !has_same_turns(old, new);
    if is_queue_written || is_turn_written || old.page.len() != new.page.len() {
        return true;
    }
    for (old, new) in old.page.iter().zip(&new.page) {
        let slot = SlotId { area, page: new.id.map(PageId) };
        if old.id != new.id || is_slot_urgent(slot, &old.slot, &new.slot, writes) {
            return true;
        }
    }
    is_slot_urgent(SlotId::own(area), &old.own, &new.own, writes)
}

/// Compares all that a write to `page` can change.
fn has_same_turns(old: &SavedArea, new: &SavedArea) -> bool {
    old.held == new.held
        && old.interrupted == new.interrupted
        && old.unseen_timers == new.unseen_timers
}

fn is_slot_urgent(slot: SlotId, old: &SavedSlot, new: &SavedSlot, writes: &Writes) -> bool {
    let has_other_content =
        old.current.content != new.current.content || old.has_reached_zero != new.has_reached_zero;
    let is_content_urgent = has_other_content && !writes.streamed.contains(&slot);
    let is_icon_written =
        writes.single.contains(&Part::Icon(slot)) && old.current.icon != new.current.icon;
    // A stream to a page with `repeat` makes and ends such a rest all the time.
    let is_spent = |slot: &SavedSlot| matches!(slot.skip, None | Some(SavedSkip::Spent(_)));
    let follows_stream = is_spent(old) && is_spent(new) && writes.streamed.contains(&slot);
    let is_skip_urgent = old.skip != new.skip && !follows_stream;
    is_content_urgent
        || is_icon_written
        || is_skip_urgent
        || old.current.settings != new.current.settings
}
