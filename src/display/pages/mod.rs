//! Pages, which take turns with an area's own content. Nothing here knows a player or a screen.
//!
//! - `list` has the pages of one area.
//! - `claims` says which slots want a turn.
//! - `turn` is one turn: its states, and what changes them.
//! - `rota` says whose turn it is.
//! - `status` says what part a slot has in all that.
//! - `request` reads a write to `page`.

pub mod claims;
pub mod list;
pub mod request;
pub mod rota;
pub mod status;
pub mod turn;
