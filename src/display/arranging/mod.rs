//! Places content in its area: its size, its alignment, its rows, and the way it would scroll.
//!
//! The result is an `arrangement`. For a message, `text` chooses the font and the size, and
//! `typesetter` places the rows that `crate::render` draws. `number` finds how much of a value fits,
//! `icon` makes room at the left edge, and `image` places an image.

pub mod arrangement;
mod icon;
mod image;
mod number;
pub mod text;
mod typesetter;

use self::arrangement::Arrangement;
use self::icon::FEWEST_COLUMNS_BESIDE_ICON;
use super::content::Content;
use super::screen::Screen;
use super::settings::Settings;
use super::style::{Icon, Style};
use crate::refusal::{Quoted, Refusal};
use crate::render::{self, Medium};

/// What `content` looks like. If it is made of characters, it says `message`.
pub fn arrange(content: &Content, message: &str, screen: &Screen, style: &Style) -> Arrangement {
    let settings = &style.settings;
    let icon = style.decorations.icon.as_ref().filter(|_| content.is_decorated_on(screen));
    let window = content.surface(screen).size();
    match content {
        Content::Text(_) | Content::Clock(_) | Content::Timer(_) => {
            text::arrange(message, icon, screen, settings)
        }
        Content::Number(number) => number::arrange(number, icon, screen, settings),
        Content::Picture(picture) => {
            Arrangement::top_left(settings.polarity.apply(picture.clone()), window)
        }
        Content::Image(image) => image::arrange(&image.frames[0].pixels, window, settings),
        Content::Bar(levels) => arrange_bar(levels, icon, screen, settings),
    }
}

fn arrange_bar(
    levels: &[f64],
    icon: Option<&Icon>,
    screen: &Screen,
    settings: &Settings,
) -> Arrangement {
    let mut window = screen.grid.size();
    let mut arranged_icon = None;
    if icon.is_some() {
        let beside_no_text = text::arrange("", icon, screen, settings);
        // The icon is hidden rather than any of the bars.
        if levels.len() <= beside_no_text.window.width {
            window = beside_no_text.window;
            arranged_icon = beside_no_text.icon;
        }
    }
    let bar = render::bar(levels, screen.medium, window.width, window.height);
    Arrangement { icon: arranged_icon, ..Arrangement::top_left(bar.into(), window) }
}

/// Refuses an icon that would be hidden on `screen`, because it leaves too little room.
pub fn check_icon(icon: &Icon, screen: &Screen, settings: &Settings) -> Result<(), Refusal> {
    // Segments take any icon and show none, so that one script serves every display.
    if screen.medium != Medium::Matrix {
        return Ok(());
    }
    if text::arrange("", Some(icon), screen, settings).icon.is_some() {
        return Ok(());
    }
    Err(Refusal::invalid(format!(
        "{} is too wide; an icon has to leave {FEWEST_COLUMNS_BESIDE_ICON} of the {} columns \
         for the content",
        Quoted(icon.describe()),
        screen.grid.width()
    )))
}
