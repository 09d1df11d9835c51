//! The state file and its attachments on the disk.
//!
//! - `writer` saves a state, in an order that is safe from a crash.
//! - `attachments` reads, writes and removes the files of large content.
//! - `atomic` replaces one file, whole or not at all.
//! - `free_space` works out whether a save can succeed on a full disk.
//! - `aside` keeps a state that cannot be used whole, so that it is not lost.

pub mod aside;
mod atomic;
pub mod attachments;
mod free_space;
#[cfg(test)]
mod tests;
pub mod writer;
