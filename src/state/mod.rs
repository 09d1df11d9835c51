//! Content and settings, kept in a file across restarts.

mod aside;
mod attachments;
mod capture;
mod chips;
mod content;
mod disk;
mod fingerprint;
mod format;
mod format_1;
mod hex;
mod matching;
mod options;
mod restore;
mod store;
mod unusable;

pub use store::Store;
