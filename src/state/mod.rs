//! Content and settings, kept in a file across restarts.

mod format;
mod store;

pub use store::Store;
