//! Plays one piece of content over time. Everything that moves is here.
//!
//! A `player` gives the frames of one content. It has a `scroll` for what is too long, an
//! `animation` for an image with several frames, and a `roll` for characters that change.
//! `continuation` tells it whether new text goes on where the last was.
//!
//! Over a finished frame come `blink_and_invert`, and the `changeover` from what showed before.
//! `transition` has the look of each kind of changeover.

pub mod animation;
pub mod blink_and_invert;
pub mod changeover;
pub mod context;
pub mod continuation;
pub mod player;
pub mod roll;
pub mod scroll;
pub mod scroll_beat;
pub mod transition;
