//! What stands beside the content of a slot: its icon and its progress bar.

use std::sync::Arc;
use std::time::Instant;

use super::Display;
use super::arranging::text;
use super::screen::Screen;
use super::settings::Settings;
use super::slot::SlotId;
use crate::image::Image;
use crate::input::levels;
use crate::refusal::{Quoted, Refusal};
use crate::render::Medium;
use crate::syntax::text::is_blank;
use crate::syntax::value;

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

/// What was written to `progress`.
#[derive(Clone, Debug, PartialEq)]
pub struct Progress {
    pub line: Arc<str>,
    /// From 0 to 100.
    percent: f64,
}

impl Progress {
    /// `None` for the empty line, which removes the bar.
    pub fn parse(line: &str) -> Result<Option<Self>, Refusal> {
        if is_blank(line) {
            return Ok(None);
        }
        match levels::parse(line).as_deref() {
            Ok(&[percent]) => Ok(Some(Self { line: line.trim().into(), percent })),
            _ => Err(value::refuse(line, "one percentage, such as 42, 42.5 or 42%")),
        }
    }

    /// Refuses the beginning of a line if no ending could make it valid.
    pub fn check_unfinished(line: &str) -> Result<(), Refusal> {
        value::check_beginning(line, &["0"], Self::parse)
    }

    /// How many of `columns` are lit. Anything above 0 lights one, and only 100 lights all.
    pub fn lit_columns(&self, columns: usize) -> usize {
        if self.percent <= 0.0 {
            0
        } else if self.percent >= 100.0 {
            columns
        } else {
            value::share(self.percent, columns).min(columns - 1).max(1)
        }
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
