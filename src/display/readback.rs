//! What reading `matrix.pbm` gives: the picture that would show the same if it were written back.

use std::sync::Arc;
use std::time::Instant;

use super::Display;
use super::content::Content;
use super::slot::SlotId;
use crate::bitmap::{Bitmap, Size};
use crate::chip::{MAX_SCAN_LIMIT, Registers};

impl Display {
    /// What `id` shows, or the whole of a picture that scrolls. Its set pixels are black.
    pub fn picture(&self, id: SlotId, now: Instant) -> Arc<Bitmap> {
        let Some(slot) = self.slot(id) else { return Arc::default() };
        if let Some(picture) = self.wide_picture(id) {
            return picture.clone();
        }
        let screen = &self.areas[id.area].screen;
        let capture = |chain: &[Registers]| {
            screen.canvas().capture(|chip, digit| chain[chip].segments(digit))
        };
        let lit = match id.page {
            None => capture(&self.stage.chain),
            // The page may not be showing, so its beginning is drawn on a chain of its own.
            Some(_) => {
                let mut chain = vec![Registers::dark(0, MAX_SCAN_LIMIT); self.stage.chain.len()];
                if let Some(player) = slot.play(self.stage.clocks.at(screen, now)) {
                    player.paint(screen, &mut chain);
                }
                capture(&chain)
            }
        };
        slot.settings().polarity.apply(lit.into())
    }

    /// The width and height of [`Self::picture`].
    pub fn picture_size(&self, id: SlotId) -> Size {
        if let Some(picture) = self.wide_picture(id) {
            return picture.size();
        }
        self.areas[id.area].screen.canvas().size()
    }

    /// The content of `id`, if that is a picture wider than its area.
    fn wide_picture(&self, id: SlotId) -> Option<&Arc<Bitmap>> {
        let Content::Picture(picture) = self.slot(id)?.content()? else { return None };
        let canvas = self.areas[id.area].screen.canvas();
        (picture.width() > canvas.width()).then_some(picture)
    }
}
