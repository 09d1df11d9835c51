//! The files.
//!
//! A request comes in through `fuse`, takes the locks in `server`, and is carried out in
//! `requests`. A write goes on through `writing`, and a read gets a `snapshot`.
//!
//! `table` lists every kind of file, each a `file_kind`. `tree` has the directories in which they
//! appear. `handover` lets the next daemon take over a mount that is in use.

mod file_kind;
mod fuse;
mod handover;
mod requests;
mod server;
mod snapshot;
mod table;
mod tree;
mod writing;

pub use self::fuse::adapter::Adapter;
pub use self::handover::poll_list::PollList;
pub use self::server::Server;
pub use self::table::descriptions;
pub use self::tree::Tree;

#[cfg(test)]
mod tests;
