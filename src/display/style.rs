//! How content is presented: its settings, and the icon and the progress bar that stand beside it.

use std::sync::Arc;

use super::settings::Settings;
use crate::image::Image;
pub use crate::input::progress::Progress;
use crate::syntax::text::is_blank;

#[derive(Clone)]
pub struct Style {
    pub settings: Settings,
    pub decorations: Decorations,
}

/// They are not content. They stay when the content goes, and show only beside some.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Decorations {
    pub icon: Option<Icon>,
    pub progress: Option<Progress>,
}

/// What was written to `icon`. It is cheap to clone.
#[derive(Clone, Debug, PartialEq)]
pub enum Icon {
    Line(Arc<str>),
    /// It has been fitted to a square of its area's height.
    Image(Arc<Image>),
}

impl Icon {
    /// `None` for the empty line, which removes an icon.
    pub fn from_line(line: &str) -> Option<Self> {
        if is_blank(line) { None } else { Some(Self::Line(line.into())) }
    }

    /// What reading its file gives.
    pub fn describe(&self) -> &str {
        match self {
            Self::Line(line) => line,
            Self::Image(image) => &image.description,
        }
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        match self {
            Self::Line(line) => line.len(),
            Self::Image(image) => image.bytes(),
        }
    }
}
