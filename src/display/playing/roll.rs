//! Rolls the characters that changed upwards, as on a counter, while the others stay.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Instant;

use super::transition::Transition;
use crate::bitmap::Bitmap;
use crate::display::arranging::arrangement::Arrangement;
use crate::display::settings::{Settings, TransitionKind};
use crate::render::CharacterBox;

pub struct Roll {
    pub transition: Transition,
    old: Arc<Arrangement>,
    /// In the window's coordinates, before any scrolling.
    changed: Vec<(CharacterBox, bool)>,
}

impl Roll {
    /// `None` if `settings` ask for no roll, or no character has changed.
    pub fn start(
        old: Arc<Arrangement>,
        new: &Arrangement,
        settings: &Settings,
        now: Instant,
    ) -> Option<Self> {
        let transition = Transition::start(settings, 0, now);
        let transition = transition.filter(|_| settings.transition == TransitionKind::Up)?;
        let [before, after] =
            [&*old, new].map(|arrangement| BTreeSet::from_iter(arrangement.cells.iter().copied()));
        let changed = Vec::from_iter(before.symmetric_difference(&after).copied());
        (!changed.is_empty()).then_some(Self { transition, old, changed })
    }

    /// The frame of `new` at `offset`, with the changed characters on their way.
    pub fn frame(&self, new: &Arrangement, offset: usize) -> Bitmap {
        let (before, after) = (self.old.frame(offset), new.frame(offset));
        let mut frame = after.clone().into_owned();
        for CharacterBox { x, y, width, height, .. } in new.in_view(&self.changed, offset) {
            let [before, after] =
                [&before, &after].map(|whole| whole.placed(width, height, -x, -y));
            frame.paste(&self.transition.blend(&before, &after), x, y);
        }
        frame
    }
}
