//! Arranges an icon at the left edge, and says what room that leaves.

use std::sync::Arc;

use super::arrangement::{Arrangement, Point};
use super::typesetter::Typesetter;
use crate::bitmap::{Bitmap, Size};
use crate::display::settings::Settings;
use crate::display::settings::scale::Factor;
use crate::display::style::Icon;
use crate::render::Text;
use crate::render::font::Face;

/// The dark columns between an icon and the content.
const GAP: usize = 1;

/// An icon has to leave the content at least this many columns.
pub const FEWEST_COLUMNS_BESIDE_ICON: usize = 8;

/// An icon whose width is known.
pub struct MeasuredIcon<'a> {
    look: IconLook<'a>,
    area: Size,
    settings: &'a Settings,
}

enum IconLook<'a> {
    /// A line is enlarged as the content is. `width` is that before it is enlarged.
    Line { text: Text<'a>, width: usize },
    /// An image is enlarged by the whole factor that best fills a square of the area's height.
    Image { first_frame: &'a Arc<Bitmap>, factor: Factor },
}

impl<'a> MeasuredIcon<'a> {
    pub fn new(icon: &'a Icon, face: Face<'a>, area: Size, settings: &'a Settings) -> Self {
        let look = match icon {
            Icon::Line(line) => {
                let text = Text::new(line, face);
                let widest = text.rows(None).iter().map(|row| row.pixels.width()).max();
                IconLook::Line { text, width: widest.unwrap_or(0) }
            }
            Icon::Image(image) => {
                let first_frame = &image.frames[0].pixels;
                let longer_side = first_frame.width().max(first_frame.height());
                let factor = Factor::square((area.height / longer_side).max(1));
                IconLook::Image { first_frame, factor }
            }
        };
        Self { look, area, settings }
    }

    /// Its own window, if the content is enlarged by this factor `across`.
    fn window(&self, across: usize) -> Size {
        let width = match &self.look {
            IconLook::Line { width, .. } => width * across,
            IconLook::Image { first_frame, factor } => first_frame.width() * factor.across,
        };
        Size { width, height: self.area.height }
    }

    /// The window that it leaves for the content; `None` if that would be too narrow.
    pub fn room_beside(&self, across: usize) -> Option<Size> {
        let width = self.area.width.checked_sub(self.window(across).width + GAP)?;
        (width >= FEWEST_COLUMNS_BESIDE_ICON).then_some(Size { width, height: self.area.height })
    }

    /// The largest factor down that the content may have without the icon being cut.
    pub fn tallest_fitting(&self, across: usize) -> Option<usize> {
        match &self.look {
            IconLook::Line { text, .. } => {
                Typesetter::new(text, self.window(across), self.settings).tallest_fitting(across)
            }
            IconLook::Image { .. } => Some(Factor::MOST),
        }
    }

    /// The icon in a window of its own, beside content that has this factor.
    pub fn arrange(&self, content_factor: Factor) -> Arrangement {
        let window = self.window(content_factor.across);
        match &self.look {
            IconLook::Line { text, .. } => {
                Typesetter::new(text, window, self.settings).arrange(content_factor)
            }
            IconLook::Image { first_frame, factor } => {
                let height = first_frame.height() * factor.down;
                let corner = Point { x: 0, y: (window.height as isize - height as isize) / 2 };
                Arrangement::single(Arc::clone(first_frame), window, corner, *factor)
            }
        }
    }
}
