//! The kinds of content: where each may go, and what it looks like there.

use std::sync::Arc;

use super::scene::Scene;
use super::settings::Settings;
use super::stage::Stage;
use crate::bitmap::Bitmap;
use crate::panel::Surface;
use crate::refusal::Refusal;
use crate::render::{self, Medium};

/// What was written to a content file. It is cheap to clone.
#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    /// A cleaned line.
    Text(Arc<str>),
    /// A picture whose set pixels are black.
    Picture(Arc<Bitmap>),
    /// Percentages; at least one.
    Bar(Arc<[f64]>),
}

impl Content {
    /// Refuses what `stage` cannot show.
    pub fn check(&self, stage: &Stage) -> Result<(), Refusal> {
        let width = stage.grid.width();
        match self {
            Self::Text(_) if stage.medium == Medium::Line => {
                Err(Refusal::invalid("a bargraph cannot show text; write a percentage to bar"))
            }
            Self::Bar(levels) if levels.len() > width => Err(Refusal::invalid(format!(
                "{} bars do not fit; there is room for {width}",
                levels.len()
            ))),
            _ => Ok(()),
        }
    }

    /// The LEDs that it is drawn on.
    pub(super) fn surface<'a>(&self, stage: &'a Stage) -> &'a Surface {
        if matches!(self, Self::Picture(_)) { stage.canvas() } else { &stage.grid }
    }

    /// A ticking value or an animation must not jump back to its start with every write.
    pub(super) fn continues(&self, previous: &Self) -> bool {
        match (self, previous) {
            (Self::Text(new), Self::Text(old)) => new.chars().count() == old.chars().count(),
            (Self::Picture(new), Self::Picture(old)) => new.width() == old.width(),
            _ => false,
        }
    }

    /// What it looks like.
    pub(super) fn scene(&self, stage: &Stage, settings: &Settings) -> Scene {
        let surface = self.surface(stage);
        let size @ (width, height) = (surface.width(), surface.height());
        match self {
            Self::Picture(picture) => {
                Scene::top_left(settings.polarity.apply(picture.clone()), size)
            }
            Self::Bar(levels) => {
                Scene::top_left(render::bar(levels, stage.medium, width, height).into(), size)
            }
            Self::Text(text) => {
                let strip = match stage.medium {
                    Medium::Matrix => render::pixel_text(text, &settings.font.font(), height),
                    Medium::Segments(alphabet) => render::segment_text(text, alphabet, width),
                    Medium::Line => Bitmap::default(),
                };
                Scene::aligned(strip.into(), size, settings.align)
            }
        }
    }
}
