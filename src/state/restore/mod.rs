//! From what was saved to a display. Where the options have changed since, they win.
//!
//! - This file has the order of the steps, and restores queues, held turns and `dimming`.
//! - `registers` restores the chips, `slot` settings and content, `decorations` icons and progress
//!   bars, and `pages` the pages.
//! - `matching` finds what was saved for each panel and zone.
//! - `changed_options` tells whether the options differ from those of the last run.
//! - `losses` names what cannot be restored.

mod changed_options;
mod decorations;
mod losses;
mod matching;
mod pages;
mod registers;
mod slot;

use std::sync::Arc;
use std::time::{Duration, Instant};

use self::losses::Losses;
use self::matching::{AreaMatch, match_areas};
use super::format::SavedState;
use super::format::unusable::Unusable;
use crate::clock::{DimmingSchedule, WallClock};
use crate::display::{Content, Display, Layout, PageId, Preset, SlotId, TurnMemory};
use crate::syntax::text;

/// A display that is being restored.
struct Restorer<'a> {
    display: Display,
    /// Reads the attachment with a number.
    load_attachment: &'a mut dyn FnMut(u64) -> Option<Content>,
    /// Content that comes from the options. It is shown last, so that nothing saved draws over it.
    from_options: Vec<(SlotId, Content)>,
    losses: Losses,
    /// What the clocks said at the save, if a timer was running.
    clock_then: Option<WallClock>,
    /// How old the saved content is at least, if that is known.
    age: Option<Duration>,
    now: Instant,
}

/// What a start makes of a saved state.
pub struct Restored {
    pub display: Display,
    pub losses: Losses,
}

/// The display that `saved` describes, with `layout` and `intensity` as the options now have them.
pub fn restore(
    saved: &SavedState,
    layout: &Layout,
    intensity: u8,
    wall: &WallClock,
    load_attachment: &mut dyn FnMut(u64) -> Option<Content>,
) -> Result<Restored, Unusable> {
    let matches = match_areas(saved, layout);
    let mut display = Display::dark(layout.clone(), intensity, wall.clone());
    display.reserve_page_ids(PageId(saved.last_page));
    let mut losses = Losses::default();
    losses.note_gone_areas(saved, &matches);
    registers::restore(&mut display, saved, &matches, intensity, &mut losses)?;

    let clock_then = saved.clock.as_ref().and_then(|clock| clock.decode(wall));
    let mut restorer = Restorer {
        display,
        load_attachment,
        from_options: Vec::new(),
        losses,
        clock_then,
        age: saved.last_save.as_ref().and_then(|last_save| last_save.age(wall)),
        now: wall.instant,
    };
    for (area, found) in matches.iter().enumerate() {
        restorer.restore_area(area, *found)?;
    }
    let Restorer { mut display, from_options, losses, now, .. } = restorer;
    for (slot, content) in from_options {
        display.show(slot, content, now);
    }
    for (area, found) in matches.iter().enumerate() {
        let Some(found) = found else { continue };
        let memory = TurnMemory {
            held: found.saved.held.clone(),
            interrupted: found.saved.interrupted.clone(),
            unseen_timers: found.saved.unseen_timers.clone(),
        };
        display.recall_turns(area, &memory);
    }

    let has_other_dimming = layout.dimming.to_string() != saved.configured_dimming;
    let dimming = if has_other_dimming {
        layout.dimming.clone()
    } else {
        DimmingSchedule::parse(&saved.dimming)?
    };
    display.set_dimming(dimming, now);

    Ok(Restored { display, losses })
}

impl Restorer<'_> {
    /// `found` is `None` for an area that is new. That gets what the options give it.
    fn restore_area(&mut self, area: usize, found: Option<AreaMatch>) -> Result<(), Unusable> {
        let preset = self.display.layout().preset_of(area).clone();
        let own = SlotId::own(area);
        let Some(AreaMatch { saved, .. }) = found else {
            self.start_afresh(own, &preset);
            return self.restore_pages(area, &[]);
        };
        self.restore_slot(own, &saved.own, &preset)?;
        self.restore_queue(area, &saved.queue);
        self.restore_pages(area, &saved.page)
    }

    /// Gives a slot for which nothing was saved all that `preset` has.
    fn start_afresh(&mut self, slot: SlotId, preset: &Preset) {
        self.display.decorate(slot, self.now, |empty| *empty = preset.decorations.clone());
        self.start_from_options(slot, preset);
    }

    /// Gives `slot` the content of `preset`, once all that was saved has been restored.
    fn start_from_options(&mut self, slot: SlotId, preset: &Preset) {
        if let Some(content) = &preset.content {
            self.from_options.push((slot, content.clone()));
        }
    }

    fn restore_queue(&mut self, area: usize, lines: &[Arc<str>]) {
        if lines.is_empty() {
            return;
        }
        let can_show_text = self.can_show(area, &Content::blank());
        if !can_show_text {
            self.losses.note("the queue", SlotId::own(area), &self.display);
            return;
        }
        for line in lines {
            self.display.queue_mut(area).push(text::clean(line).into());
        }
    }

    /// Whether `area` can show `content` in the present layout.
    fn can_show(&self, area: usize, content: &Content) -> bool {
        let rows = self.display.area(area).screen.canvas().height();
        self.display.check(area, content).is_ok() && content.fixed_height() <= rows
    }
}
