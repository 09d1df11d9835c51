//! The files: their tree, their open handles, and a thin adapter to FUSE.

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
pub use server::Server;
pub use table::descriptions;
pub use tree::Tree;

#[cfg(test)]
mod tests;
