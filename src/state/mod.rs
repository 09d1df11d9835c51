//! Content and settings, kept in a file across restarts (`--state`).
//!
//! - `keeper` drives the rest: it loads the file at the start, and saves it as the display changes.
//! - `capture` decides what a restart keeps, and `restore/` makes a display of that again.
//! - `format/` is what the file looks like.
//! - `catalogue` numbers the attachments, which are files of their own for large content.
//! - `timing/` decides when to save.
//! - `disk/` writes the files so that a crash or a power cut leaves a whole state.

mod capture;
mod catalogue;
mod disk;
#[cfg(test)]
mod dry_run;
mod format;
mod keeper;
mod restore;
#[cfg(test)]
pub mod round_trip;
#[cfg(test)]
mod tests;
mod timing;

#[cfg(test)]
pub use dry_run::DryRun;
pub use keeper::StateKeeper;
