//! The kinds of content: where each may go, and how it behaves.
//!
//! Every match on [`Content`] names all kinds. So for a new kind, the compiler lists each place that
//! has to decide about it: here, and in `arranging`, `playing`, `config` and `state`.

use std::sync::Arc;
use std::time::Instant;

use super::screen::Screen;
use crate::bitmap::Bitmap;
use crate::clock::{ClockFormat, Timer, WallClock};
use crate::image::Image;
use crate::input::number::Number;
use crate::panel::Surface;
use crate::refusal::Refusal;
use crate::render::Medium;
use crate::syntax::text::is_blank;

/// What was written to a content file. It is cheap to clone.
#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    /// From `text`: a line without control characters.
    Text(Arc<str>),
    /// From `number`.
    Number(Arc<Number>),
    /// From `clock`: the format in which the time is shown.
    Clock(Arc<ClockFormat>),
    /// From `timer`.
    Timer(Arc<Timer>),
    /// From `matrix.pbm`: exact pixels, of which those that are set are black.
    Picture(Arc<Bitmap>),
    /// From `image`: a still or an animation that has been fitted to its area.
    Image(Arc<Image>),
    /// From `bar`: percentages; at least one.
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

    /// The same content as it is put on the display. That is when a timer starts.
    pub fn started(self, wall: &WallClock, now: Instant) -> Self {
        if let Self::Timer(timer) = &self {
            return Self::Timer(timer.started(wall, now).into());
        }
        self
    }

    /// Refuses what an area of this `medium` and `width` cannot show.
    pub fn check(&self, medium: Medium, width: usize) -> Result<(), Refusal> {
        match self {
            Self::Text(_) | Self::Number(_) | Self::Clock(_) | Self::Timer(_)
                if medium == Medium::Bargraph =>
            {
                Err(Refusal::invalid("a bargraph cannot show text; write a percentage to bar"))
            }
            Self::Bar(levels) if levels.len() > width => {
                let cause = format!("{} bars do not fit; there is room for {width}", levels.len());
                Err(Refusal::invalid(cause))
            }
            Self::Image(_) => check_image(medium),
            Self::Text(_) | Self::Number(_) | Self::Clock(_) | Self::Timer(_) => Ok(()),
            Self::Picture(_) | Self::Bar(_) => Ok(()),
        }
    }

    /// The rows that it needs; 0 if it is drawn to suit its area.
    pub fn fixed_height(&self) -> usize {
        match self {
            Self::Picture(picture) => picture.height(),
            Self::Image(image) => image.frames[0].pixels.height(),
            Self::Text(_) | Self::Number(_) | Self::Clock(_) | Self::Timer(_) | Self::Bar(_) => 0,
        }
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        match self {
            Self::Text(text) => text.len(),
            Self::Number(number) => number.bytes(),
            Self::Clock(format) => format.as_str().len(),
            Self::Timer(timer) => timer.line.len(),
            Self::Picture(picture) => picture.bytes().len(),
            Self::Image(image) => image.bytes(),
            Self::Bar(levels) => size_of_val(&**levels),
        }
    }

    /// The address of its memory. Its clones share that, and no other content has it.
    pub fn identity(&self) -> usize {
        match self {
            Self::Text(text) => text.as_ptr().addr(),
            Self::Number(number) => Arc::as_ptr(number).addr(),
            Self::Clock(format) => Arc::as_ptr(format).addr(),
            Self::Timer(timer) => Arc::as_ptr(timer).addr(),
            Self::Picture(picture) => Arc::as_ptr(picture).addr(),
            Self::Image(image) => Arc::as_ptr(image).addr(),
            Self::Bar(levels) => levels.as_ptr().addr(),
        }
    }

    /// Whether it is no more than the empty line that clears.
    pub fn is_empty(&self) -> bool {
        match self {
            Self::Text(text) => is_blank(text),
            Self::Number(_) | Self::Clock(_) | Self::Timer(_) => false,
            Self::Picture(_) | Self::Image(_) | Self::Bar(_) => false,
        }
    }

    /// Whether programs write it as a stream of frames. A frame shows at once, with no transition
    /// and no rest before it scrolls.
    pub fn is_frame(&self) -> bool {
        match self {
            Self::Picture(_) | Self::Bar(_) => true,
            Self::Text(_) | Self::Number(_) | Self::Clock(_) | Self::Timer(_) | Self::Image(_) => {
                false
            }
        }
    }

    /// Whether it goes on from `previous`: as the next frame, which must not scroll from its start
    /// again, or as the next value.
    pub fn follows(&self, previous: &Self) -> bool {
        match self {
            Self::Picture(new) => {
                matches!(previous, Self::Picture(old) if old.width() == new.width())
            }
            Self::Number(_) => matches!(previous, Self::Number(_)),
            Self::Text(_) | Self::Clock(_) | Self::Timer(_) | Self::Image(_) | Self::Bar(_) => {
                false
            }
        }
    }

    /// Whether it goes stale if nobody writes it again. A timer does only once it has reached zero,
    /// which its slot sees to.
    pub fn can_time_out(&self) -> bool {
        match self {
            Self::Text(_) => !self.is_empty(),
            Self::Clock(_) => false,
            Self::Number(_) | Self::Timer(_) => true,
            Self::Picture(_) | Self::Image(_) | Self::Bar(_) => true,
        }
    }

    /// Whether an icon and a progress bar show beside it.
    pub fn is_decorated_on(&self, screen: &Screen) -> bool {
        let leaves_room = match self {
            Self::Text(_) => !self.is_empty(),
            Self::Number(_) | Self::Clock(_) | Self::Timer(_) | Self::Bar(_) => true,
            Self::Picture(_) | Self::Image(_) => false,
        };
        leaves_room && screen.medium == Medium::Matrix
    }

    /// The LEDs that it is drawn on.
    pub fn surface<'a>(&self, screen: &'a Screen) -> &'a Surface {
        match self {
            Self::Picture(_) => screen.canvas(),
            Self::Text(_)
            | Self::Number(_)
            | Self::Clock(_)
            | Self::Timer(_)
            | Self::Image(_)
            | Self::Bar(_) => &screen.grid,
        }
    }
}

/// Refuses an image where there are no pixels.
pub fn check_image(medium: Medium) -> Result<(), Refusal> {
    if medium != Medium::Matrix {
        return Err(Refusal::invalid("only a matrix can show an image; matrix.pbm takes raw bits"));
    }
    Ok(())
}
