//! What can be said of a slot's part in the turns. It is worked out, and never stored.

use super::claims::{Claim, Entrant};
use crate::display::slot::PageId;

/// The first of these that is true.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Empty,
    /// By its `when`.
    Resting,
    Outranked,
    /// For its turn.
    Waiting,
    /// It has the turn, behind a queued line or its panel.
    Covered,
    Showing,
}

/// What a status depends on in the slot's area.
#[derive(Clone, Copy)]
pub struct Scene {
    pub top: Claim,
    /// Who has the turn; `None` for the area's own content.
    pub in_turn: Option<PageId>,
    pub is_covered: bool,
}

impl Status {
    pub fn of(entrant: &Entrant, scene: Scene) -> Self {
        if entrant.is_empty {
            Self::Empty
        } else if entrant.claim == Claim::Empty {
            Self::Resting
        } else if entrant.claim < scene.top {
            Self::Outranked
        } else if entrant.page != scene.in_turn {
            Self::Waiting
        } else if scene.is_covered {
            Self::Covered
        } else {
            Self::Showing
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Empty => "empty",
            Self::Resting => "resting",
            Self::Outranked => "outranked",
            Self::Waiting => "waiting",
            Self::Covered => "covered",
            Self::Showing => "showing",
        }
    }
}
