//! Plays one piece of content over time. Everything that moves is here.
//!
//! A `player` gives the frames of one content. It has a `scroll` for what is too long, an
//! `animation` for an image with several frames, and a `roll` for characters that change.
//! `message` is what characters say at one moment, and `continuation` tells whether new text goes on
//! where the last was. `kept` saves an arrangement from one turn to the next.
//!
//! Over a finished frame come `blink_and_invert`, and the `changeover` from what showed before.
//! `transition` has the look of each kind of changeover.

pub mod animation;
pub mod blink_and_invert;
pub mod changeover;
pub mod context;
pub mod continuation;
pub mod kept;
mod message;
pub mod player;
pub mod roll;
pub mod scroll;
pub mod scroll_beat;
pub mod transition;
