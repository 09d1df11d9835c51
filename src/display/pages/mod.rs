//! Pages, which take turns with an area's own content.
//!
//! `list` has the pages of one area, and says whose turn is next. `turn` is the turn that is under
//! way, and says how long it lasts. `choosing` does both across the areas of a display.

pub mod choosing;
pub mod list;
pub mod turn;
