//! Arranges an image: enlarged and aligned as the settings say, and centred from top to bottom.

use std::sync::Arc;

use super::arrangement::{Arrangement, Point};
use crate::bitmap::{Bitmap, Size};
use crate::display::settings::Settings;
use crate::display::settings::scale::{Factor, Scale};

pub fn arrange(pixels: &Arc<Bitmap>, window: Size, settings: &Settings) -> Arrangement {
    let most_across = window.width / pixels.width();
    let most_down = window.height / pixels.height();
    let factor = match settings.scale {
        Scale::Fixed(factor) => factor.reduced_to(most_down),
        Scale::Auto => Factor::square(most_across.min(most_down).clamp(1, Factor::MOST)),
    };
    let width = pixels.width() * factor.across;
    let height = pixels.height() * factor.down;
    let corner = Point {
        x: settings.align.left(width, window.width),
        y: (window.height as isize - height as isize) / 2,
    };
    Arrangement::single(pixels.clone(), window, corner, factor)
}
