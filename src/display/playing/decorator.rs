//! Draws the icon and the progress bar around a frame of content, and plays an animated icon.

use std::borrow::Cow;
use std::time::Instant;

use super::animation::Animation;
use crate::bitmap::{Bitmap, Size};
use crate::display::arranging::arrangement::Arrangement;
use crate::display::style::{Decorations, Icon, Progress};

pub struct Decorator {
    /// It loops by itself, whatever the content does.
    icon_animation: Option<Animation>,
}

impl Decorator {
    pub fn new(decorations: &Decorations, now: Instant) -> Self {
        let icon_animation = match &decorations.icon {
            Some(Icon::Image(image)) => Animation::new(image, now),
            Some(Icon::Line(_)) | None => None,
        };
        Self { icon_animation }
    }

    /// True if the icon has gone on to another frame.
    pub fn advance(&mut self, now: Instant) -> bool {
        match &mut self.icon_animation {
            Some(animation) => animation.advance(now),
            None => false,
        }
    }

    pub fn due(&self) -> Option<Instant> {
        self.icon_animation.as_ref().map(Animation::due)
    }

    /// The whole `area`, with `content` at its right edge.
    pub fn around<'a>(
        &self,
        content: Cow<'a, Bitmap>,
        area: Size,
        icon: Option<&Arrangement>,
        progress: Option<&Progress>,
    ) -> Cow<'a, Bitmap> {
        if icon.is_none() && progress.is_none() {
            return content;
        }
        let width = content.width();
        let left = (area.width - width) as isize;
        let mut whole = content.placed(area.width, area.height, left, 0);
        if let Some(icon) = icon {
            let strip = &icon.strips[0];
            match &self.icon_animation {
                Some(animation) => icon.draw(&mut whole, animation.pixels(), strip.corner),
                None => icon.draw_still(&mut whole),
            }
        }
        if let Some(progress) = progress {
            let lit = progress.lit_columns(width);
            let row = Bitmap::from_fn(width, 1, |x, _| x < lit);
            whole.paste(&row, left, area.height as isize - 1);
        }
        Cow::Owned(whole)
    }
}
