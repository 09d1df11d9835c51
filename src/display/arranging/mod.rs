//! Places content in its area: its size, its alignment, its rows, and the way it would scroll.
//!
//! The result is an `arrangement`. `text` makes that of a `message`, from the glyphs that
//! `crate::render` draws, and `image` that of an image. `kept` saves the work from one turn of a
//! page to the next.

pub mod arrangement;
mod image;
pub mod kept;
pub mod message;
pub mod text;

use self::arrangement::Arrangement;
use self::message::Message;
use super::content::Content;
use super::screen::Screen;
use super::settings::Settings;
use crate::render;

/// What `content` looks like while it says `message`.
pub fn arrange(
    content: &Content,
    message: Option<&Message>,
    screen: &Screen,
    settings: &Settings,
) -> Arrangement {
    let window = content.surface(screen).size();
    match content {
        Content::Text(_) | Content::Clock(_) | Content::Timer(_) => {
            let text = message.map_or("", |message| &message.text);
            text::arrange(text, screen, settings)
        }
        Content::Picture(picture) => {
            Arrangement::top_left(settings.polarity.apply(picture.clone()), window)
        }
        Content::Image(image) => image::arrange(&image.frames[0].pixels, window, settings),
        Content::Bar(levels) => {
            let bar = render::bar(levels, screen.medium, window.width, window.height);
            Arrangement::top_left(bar.into(), window)
        }
    }
}
