//! The panels of a chain and the zones within them.

use crate::panel::{Panel, Rect, Shape};
use crate::render::font::FontChoice;
use crate::render::{Alphabet, Medium};

/// A checked description of the whole display. Its areas are numbered: panels, then zones.
#[derive(Clone, Debug)]
pub struct Layout {
    /// From the host outwards; at least one.
    pub panels: Vec<NamedPanel>,
    /// No two overlap.
    pub zones: Vec<Zone>,
}

/// A panel, with what the options say of it besides its geometry.
#[derive(Clone, Debug)]
pub struct NamedPanel {
    /// `None` for a display that is one panel and has no `[[panel]]` table.
    pub name: Option<String>,
    /// The geometry.
    pub panel: Panel,
    /// The font that it and its zones start with.
    pub font: FontChoice,
}

/// A part of a panel with content of its own.
#[derive(Clone, Debug)]
pub struct Zone {
    /// The name of its directory.
    pub name: String,
    /// An index into [`Layout::panels`].
    pub panel: usize,
    /// Its place in that panel.
    pub rect: Rect,
    /// The group that may write to it, if not the display's.
    pub group: Option<u32>,
}

impl Layout {
    /// One nameless panel.
    pub fn of(panel: Panel) -> Self {
        Self {
            panels: vec![NamedPanel { name: None, panel, font: FontChoice::Normal }],
            zones: Vec::new(),
        }
    }

    /// The length of the chain.
    pub fn chips(&self) -> usize {
        self.panels.iter().map(|named| named.panel.chips.len()).sum()
    }
}

/// What the grid of `panel` is made of.
pub fn medium(panel: &Panel) -> Medium {
    match &panel.shape {
        Shape::Matrix(_) => Medium::Matrix,
        Shape::Segments(segments) if segments.count() == 8 => Medium::Segments(Alphabet::Seven),
        Shape::Segments(_) => Medium::Segments(Alphabet::Sixteen),
        Shape::Bargraph => Medium::Line,
    }
}
