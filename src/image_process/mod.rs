//! Decodes each image in a process of its own, which is this same program started again.
//!
//! A decoder may panic, run out of memory or never finish, and none of that may end the daemon.
//! `parent` is the daemon's side, `child` is the other, and `messages` is what passes between them.

mod child;
mod messages;
mod parent;

pub use child::{is_asked_for, run};
pub use parent::{PATIENCE, decode};
