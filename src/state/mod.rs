//! Content and settings, kept in a file across restarts.

mod aside;
mod attachments;
mod capture;
mod catalogue;
mod chips;
mod content;
mod disk;
mod fingerprint;
mod format;
mod format_1;
mod frames;
mod hex;
mod matching;
mod options;
mod pace;
mod restore;
mod room;
mod schedule;
mod store;
#[cfg(test)]
mod tests;
mod unusable;
mod writer;

pub use store::Store;
