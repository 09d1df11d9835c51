//! An area or a page as the picture that would show the same if it were written.

use std::sync::Arc;
use std::time::Instant;

use super::Display;
use super::content::Content;
use super::playing::context::Context;
use super::playing::player::{Passes, Player};
use super::slot::SlotId;
use crate::bitmap::Bitmap;
use crate::chip::{MAX_SCAN_LIMIT, Registers};

impl Display {
    /// What `id` shows, or the whole of a wide picture. Its set pixels are black.
    pub fn picture(&self, id: SlotId, now: Instant) -> Arc<Bitmap> {
        let Some(slot) = self.slot(id) else { return Arc::default() };
        if let Some(picture) = self.wide_picture(id) {
            return picture.clone();
        }
        let page = id.page.map(|_| self.page_alone(id, now));
        let chain = page.as_ref().unwrap_or(&self.chain);
        let lit =
            self.areas[id.area].screen.canvas().capture(|chip, digit| chain[chip].segments(digit));
        slot.settings().polarity.apply(lit.into())
    }

    /// The width and height of [`Self::picture`].
    pub fn picture_size(&self, id: SlotId) -> (usize, usize) {
        let canvas = self.areas[id.area].screen.canvas();
        self.wide_picture(id).map_or((canvas.width(), canvas.height()), |picture| {
            (picture.width(), picture.height())
        })
    }

    fn wide_picture(&self, id: SlotId) -> Option<&Arc<Bitmap>> {
        let Content::Picture(picture) = self.slot(id)?.content()? else { return None };
        (picture.width() > self.areas[id.area].screen.canvas().width()).then_some(picture)
    }

    /// A dark chain with the beginning of a page's content on it.
    fn page_alone(&self, id: SlotId, now: Instant) -> Vec<Registers> {
        let mut chain = vec![Registers::dark(0, MAX_SCAN_LIMIT); self.chain.len()];
        let at = Context { screen: &self.areas[id.area].screen, clocks: &self.clocks, now };
        if let Some((slot, content)) = self.slot(id).and_then(|slot| Some((slot, slot.content()?)))
        {
            Player::start(content.clone(), slot.settings(), Passes::Endless, at)
                .paint(at.screen, &mut chain);
        }
        chain
    }
}
