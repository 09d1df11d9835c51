//! Content and settings, kept in a file across restarts.

mod area;
mod format;
mod hex;
mod store;
mod unusable;

pub use store::Store;
