//! A client of the daemon's files, which knows no network protocol. Every call on a mount may block.
//!
//! - `mount` finds the display and reads it, by a checked `path`. A `follower` waits for a file to change.
//! - `changes` writes a `value` or a `form`, and removes pages. Each takes its `turn` first.
//! - An `error` has an errno and a sentence.

mod changes;
mod error;
mod follower;
mod form;
mod mount;
mod path;
mod turn;
mod value;

pub use self::error::Error;
pub use self::follower::Follower;
pub use self::form::{Field, Form, PlainField, check_field_count, parse_json};
pub use self::mount::{Found, Mount};
pub use self::path::FilePath;
pub use self::value::{MAX_VALUE_BYTES, PIECE_BYTES, Value};
