//! Rolls the characters that changed upwards, as on a counter, while the others stay.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Instant;

use super::transition::{LEAST_WIDTH, Transition};
use crate::bitmap::Bitmap;
use crate::display::arranging::arrangement::{Arrangement, PlacedCharacter};
use crate::display::settings::Settings;
use crate::display::settings::choices::TransitionKind;
use crate::render::CharacterBox;

pub struct Roll {
    pub transition: Transition,
    old: Arc<Arrangement>,
    /// The characters that go, and those that come.
    changed: Vec<PlacedCharacter>,
}

impl Roll {
    /// `None` if `settings` ask for no roll, or no character has changed.
    pub fn start(
        old: Arc<Arrangement>,
        new: &Arrangement,
        settings: &Settings,
        now: Instant,
    ) -> Option<Self> {
        if settings.transition != TransitionKind::Up {
            return None;
        }
        let transition = Transition::start(settings, LEAST_WIDTH, now)?;
        let before: BTreeSet<_> = old.characters.iter().copied().collect();
        let after: BTreeSet<_> = new.characters.iter().copied().collect();
        let changed: Vec<_> = before.symmetric_difference(&after).copied().collect();
        if changed.is_empty() {
            return None;
        }
        Some(Self { transition, old, changed })
    }

    /// The frame of `new` after `offset` steps of scrolling, with the changed characters on their way.
    pub fn frame(&self, new: &Arrangement, offset: usize) -> Bitmap {
        let frame_of = |arrangement: &Arrangement| {
            let mut frame = Bitmap::new(new.window.width, new.window.height);
            arrangement.draw(&mut frame, 0, offset);
            frame
        };
        let old_frame = frame_of(&self.old);
        let new_frame = frame_of(new);
        let mut frame = new_frame.clone();
        for CharacterBox { x, y, width, height, .. } in new.in_view(&self.changed, offset) {
            let going = old_frame.placed(width, height, -x, -y);
            let coming = new_frame.placed(width, height, -x, -y);
            frame.clear(coming.size(), x, y);
            frame.draw(&self.transition.blend(&going, &coming), x, y);
        }
        frame
    }
}
