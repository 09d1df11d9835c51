//! Decides, each time that the display is looked at, whether to save it. Time is an argument.

use std::time::Instant;

use super::pace::Pace;
use super::urgency::is_urgent;
use crate::device::Writes;
use crate::state::format::SavedState;

/// What has been seen of the display, and when its streams may next be saved.
pub struct Schedule {
    pace: Pace,
    /// The last state that had to wait. If the same frame is written again, it is not
    /// counted as new.
    waiting: Option<SavedState>,
}

impl Schedule {
    pub fn new(now: Instant) -> Self {
        Self { pace: Pace::new(now), waiting: None }
    }

    /// Whether to save the `present` state now. `on_disk` is `None` if the disk has no whole one.
    pub fn should_save(
        &mut self,
        present: &SavedState,
        on_disk: Option<&SavedState>,
        writes: &Writes,
        now: Instant,
    ) -> bool {
        let is_saved = on_disk == Some(present);
        let can_wait = on_disk.is_some_and(|on_disk| !is_urgent(on_disk, present, writes));
        // Nothing has to wait in either case: there is nothing to save, or all is saved at once.
        if is_saved || !can_wait {
            self.waiting = None;
            self.pace.forget_frames();
            return !is_saved;
        }
        if self.waiting.as_ref() != Some(present) {
            self.waiting = Some(present.clone());
            self.pace.note_frame(now);
        }
        let is_due = self.pace.take_due(now);
        if is_due {
            self.waiting = None;
        }
        is_due
    }

    /// When to look again although nothing has changed.
    pub fn due(&self) -> Option<Instant> {
        self.pace.due()
    }
}
