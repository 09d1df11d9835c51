//! What stands beside the content of a slot: its icon and its progress bar.

use std::sync::Arc;
use std::time::Instant;

use super::Display;
use super::arranging::text;
use super::screen::Screen;
use super::settings::Settings;
use super::slot::SlotId;
use crate::image::Image;
pub use crate::input::progress::Progress;
use crate::refusal::{Quoted, Refusal};
use crate::render::Medium;
use crate::syntax::text::is_blank;

/// An icon has to leave the content at least this many columns.
pub const FEWEST_COLUMNS_BESIDE_ICON: usize = 8;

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

    /// Refuses an icon that would be hidden on `screen`, because it leaves too little room.
    pub fn check(&self, screen: &Screen, settings: &Settings) -> Result<(), Refusal> {
        // Segments take any icon and show none, so that one script serves every display.
        if screen.medium != Medium::Matrix {
            return Ok(());
        }
        if text::arrange("", Some(self), screen, settings).icon.is_some() {
            return Ok(());
        }
        Err(Refusal::invalid(format!(
            "{} is too wide; an icon has to leave {FEWEST_COLUMNS_BESIDE_ICON} of the {} columns \
             for the content",
            Quoted(self.describe()),
            screen.grid.width()
        )))
    }
}

impl Display {
    /// Refuses an icon that `id` cannot show, or has no memory for.
    pub fn check_icon(&self, id: SlotId, icon: &Icon) -> Result<(), Refusal> {
        let slot = self.existing_slot(id)?;
        icon.check(&self.areas[id.area].screen, slot.settings())?;
        self.check_room(icon.bytes(), slot.icon_bytes())
    }

    /// Lets `edit` change the decorations of `id`. That counts as a write for its timeout.
    pub fn decorate(&mut self, id: SlotId, now: Instant, edit: impl FnOnce(&mut Decorations)) {
        let Some(slot) = self.slot(id) else { return };
        let mut decorations = slot.decorations().clone();
        edit(&mut decorations);
        let area = &mut self.areas[id.area];
        area.decorate(id.page, decorations, &mut self.chain, &self.clocks, now);
        area.restart_timeout(id.page, now);
    }
}
