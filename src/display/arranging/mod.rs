//! Places content in its area: its size, its alignment, its rows, and the way it would scroll.
//!
//! The result is an `arrangement`. `text` makes that of a message, from the glyphs that
//! `crate::render` draws. `kept` saves the work from one turn of a page to the next.

pub mod arrangement;
pub mod kept;
pub mod text;
