//! Arranges a message, beside its icon if it has one. This chooses the font and the size.

use std::sync::Arc;

use super::arrangement::{Arrangement, Point};
use super::icon::MeasuredIcon;
use super::typesetter::Typesetter;
use crate::bitmap::Size;
use crate::display::screen::Screen;
use crate::display::settings::Settings;
use crate::display::settings::scale::{Factor, Scale};
use crate::display::style::Icon;
use crate::render::font::{Face, FontChoice};
use crate::render::{self, Medium, Text};

#[cfg(test)]
thread_local! {
    /// How many messages this thread has typeset.
    pub static TYPESET_COUNT: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}

/// Only a matrix shows the `icon`.
pub fn arrange(
    message: &str,
    icon: Option<&Icon>,
    screen: &Screen,
    settings: &Settings,
) -> Arrangement {
    #[cfg(test)]
    TYPESET_COUNT.set(TYPESET_COUNT.get() + 1);
    let window = screen.grid.size();
    match screen.medium {
        Medium::Matrix => on_matrix(message, icon, screen, settings),
        Medium::Segments(alphabet) => {
            let strip = render::segment_text(message, alphabet, window.width);
            let corner = Point { x: settings.align.left(strip.width(), window.width), y: 0 };
            Arrangement::single(strip.into(), window, corner, Factor::ONE)
        }
        // A bargraph takes only the empty line that clears it.
        Medium::Bargraph => Arrangement::top_left(Arc::default(), window),
    }
}

fn on_matrix(
    message: &str,
    icon: Option<&Icon>,
    screen: &Screen,
    settings: &Settings,
) -> Arrangement {
    let usual = in_font(&settings.font, message, icon, screen, settings);
    let lacks_icon = icon.is_some() && usual.icon.is_none();
    if !settings.font_may_shrink || (usual.fits() && !lacks_icon) {
        return usual;
    }
    let small = in_font(&FontChoice::Small, message, icon, screen, settings);
    let gains_icon = lacks_icon && small.icon.is_some();
    let stops_scrolling = small.fits() && !usual.fits();
    if gains_icon || stops_scrolling { small } else { usual }
}

fn in_font(
    font: &FontChoice,
    message: &str,
    icon: Option<&Icon>,
    screen: &Screen,
    settings: &Settings,
) -> Arrangement {
    let area = screen.grid.size();
    let face = Face::new(font, &screen.extras, area.height);
    let text = Text::new(message, face);
    let mut icon = icon.map(|icon| MeasuredIcon::new(icon, face, area, settings));

    let mut factor = match settings.scale {
        Scale::Fixed(factor) => factor.reduced_to(area.height / face.font.digit_height()),
        Scale::Auto => Factor::ONE,
    };
    // An icon that leaves too little room is hidden.
    icon = icon.filter(|icon| icon.room_beside(factor.across).is_some());
    if settings.scale == Scale::Auto {
        factor = largest_factor(&text, icon.as_ref(), area, settings);
    }

    let Some(icon) = icon else { return Typesetter::new(&text, area, settings).arrange(factor) };
    let window = icon.room_beside(factor.across).unwrap_or(area);
    let mut arrangement = Typesetter::new(&text, window, settings).arrange(factor);
    arrangement.icon = Some(icon.arrange(factor).into());
    arrangement
}

/// The largest factor at which all of `text`, and of its `icon`, is in view.
fn largest_factor(
    text: &Text,
    icon: Option<&MeasuredIcon>,
    area: Size,
    settings: &Settings,
) -> Factor {
    let tallest_fitting = |across| match icon {
        None => Typesetter::new(text, area, settings).tallest_fitting(across),
        Some(icon) => {
            let window = icon.room_beside(across)?;
            let for_text = Typesetter::new(text, window, settings).tallest_fitting(across)?;
            Some(for_text.min(icon.tallest_fitting(across)?))
        }
    };
    let mut largest = Factor::ONE;
    for across in 1..=Factor::MOST {
        let Some(down) = tallest_fitting(across) else { break };
        if across * down >= largest.across * largest.down {
            largest = Factor { across, down };
        }
    }
    largest
}
