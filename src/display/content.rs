//! The kinds of content: where each may go, what it looks like, and how it behaves.

use std::sync::Arc;
use std::time::Instant;

use super::arranging::arrangement::Arrangement;
use super::arranging::text::typeset;
use super::playing::animation::Animation;
use super::screen::Screen;
use super::settings::Settings;
use super::settings::scale::Scale;
use crate::bitmap::Bitmap;
use crate::clock::{ClockFormat, WallClock};
use crate::image::Image;
use crate::panel::Surface;
use crate::refusal::Refusal;
use crate::render::{self, Medium};
use crate::syntax::text::is_blank;

/// What was written to a content file. It is cheap to clone.
#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    /// A cleaned line.
    Text(Arc<str>),
    /// The local time.
    Clock(Arc<ClockFormat>),
    /// A picture whose set pixels are black.
    Picture(Arc<Bitmap>),
    /// A picture or an animation that has been fitted to its area.
    Image(Arc<Image>),
    /// Percentages; at least one.
    Bar(Arc<[f64]>),
}

impl From<ClockFormat> for Content {
    fn from(format: ClockFormat) -> Self {
        if is_blank(format.as_str()) { Self::blank() } else { Self::Clock(format.into()) }
    }
}

impl Content {
    /// What clears an area.
    pub fn blank() -> Self {
        Self::Text("".into())
    }

    /// Refuses what an area of this `medium` and `width` cannot show.
    pub fn check(&self, medium: Medium, width: usize) -> Result<(), Refusal> {
        match self {
            Self::Text(_) | Self::Clock(_) if medium == Medium::Line => {
                Err(Refusal::invalid("a bargraph cannot show text; write a percentage to bar"))
            }
            Self::Image(_) => check_image(medium),
            Self::Bar(levels) if levels.len() > width => Err(Refusal::invalid(format!(
                "{} bars do not fit; there is room for {width}",
                levels.len()
            ))),
            _ => Ok(()),
        }
    }

    /// The rows that it needs; 0 if it is drawn to suit its area.
    pub fn fixed_height(&self) -> usize {
        match self {
            Self::Picture(picture) => picture.height(),
            Self::Image(image) => image.frames[0].pixels.height(),
            Self::Text(_) | Self::Clock(_) | Self::Bar(_) => 0,
        }
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        match self {
            Self::Text(text) => text.len(),
            Self::Clock(format) => format.as_str().len(),
            Self::Picture(picture) => picture.bytes().len(),
            Self::Image(image) => image.bytes(),
            Self::Bar(levels) => size_of_val(&**levels),
        }
    }

    /// The same for all its clones, and different for any other content that exists.
    pub fn identity(&self) -> usize {
        match self {
            Self::Text(text) => text.as_ptr().addr(),
            Self::Clock(format) => Arc::as_ptr(format).addr(),
            Self::Picture(picture) => Arc::as_ptr(picture).addr(),
            Self::Image(image) => Arc::as_ptr(image).addr(),
            Self::Bar(levels) => levels.as_ptr().addr(),
        }
    }

    /// Whether it is no more than a cleared line.
    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Text(text) if is_blank(text))
    }

    /// Whether it is one of a stream of frames, which shows at once: it has no rest and no
    /// transition.
    pub fn is_frame(&self) -> bool {
        matches!(self, Self::Picture(_) | Self::Bar(_))
    }

    /// Whether it is the frame after `previous`, and so must not scroll from its start again.
    pub fn follows_frame(&self, previous: &Self) -> bool {
        matches!((self, previous), (Self::Picture(new), Self::Picture(old)) if new.width() == old.width())
    }

    /// Whether it goes stale if nobody writes it again.
    pub fn can_time_out(&self) -> bool {
        !matches!(self, Self::Clock(_)) && !self.is_empty()
    }

    /// The LEDs that it is drawn on.
    pub fn surface<'a>(&self, screen: &'a Screen) -> &'a Surface {
        if matches!(self, Self::Picture(_)) { screen.canvas() } else { &screen.grid }
    }

    /// What it says at `now`, if it is made of characters.
    pub fn message(&self, wall: &WallClock, now: Instant) -> Option<Arc<str>> {
        match self {
            Self::Text(text) => Some(text.clone()),
            Self::Clock(format) => Some(format.text(&wall.local(now)).into()),
            Self::Picture(_) | Self::Image(_) | Self::Bar(_) => None,
        }
    }

    /// When it next says something else.
    pub fn next_tick(&self, wall: &WallClock, now: Instant) -> Option<Instant> {
        let Self::Clock(format) = self else { return None };
        Some(wall.next_edge(format.unit(), now))
    }

    /// Its frames from `start` on, if it is an animation.
    pub fn animation(&self, start: Instant) -> Option<Animation> {
        let Self::Image(image) = self else { return None };
        Animation::new(image, start)
    }

    /// What it looks like while it says `message`.
    pub fn arrangement(
        &self,
        message: Option<&str>,
        screen: &Screen,
        settings: &Settings,
    ) -> Arrangement {
        let surface = self.surface(screen);
        let size @ (width, height) = (surface.width(), surface.height());
        match self {
            Self::Picture(picture) => {
                Arrangement::top_left(settings.polarity.apply(picture.clone()), size)
            }
            Self::Bar(levels) => Arrangement::top_left(
                render::bar(levels, screen.medium, width, height).into(),
                size,
            ),
            Self::Image(image) => place(&image.frames[0].pixels, size, settings),
            Self::Text(_) | Self::Clock(_) => {
                typeset(message.unwrap_or_default(), screen, settings)
            }
        }
    }
}

/// Refuses an image where there are no pixels.
pub fn check_image(medium: Medium) -> Result<(), Refusal> {
    match medium {
        Medium::Matrix => Ok(()),
        _ => Err(Refusal::invalid("only a matrix can show an image; matrix.pbm takes raw bits")),
    }
}

/// An image's `pixels`, enlarged and aligned as `settings` say, and centred from top to bottom.
fn place(pixels: &Arc<Bitmap>, window: (usize, usize), settings: &Settings) -> Arrangement {
    let most_down = window.1 / pixels.height();
    let scale @ (across, down) = match settings.scale {
        Scale::Fixed(across, down) => Scale::reduced((across, down), most_down),
        Scale::Auto => [most_down.min(window.0 / pixels.width()).clamp(1, Scale::MOST); 2].into(),
    };
    let left = settings.align.left(pixels.width() * across, window.0);
    let top = (window.1 as isize - (pixels.height() * down) as isize) / 2;
    Arrangement::single(pixels.clone(), window, (left, top), scale)
}
