//! The files: their tree, their open handles, and a thin adapter to FUSE.

mod adapter;
mod budget;
mod decoder;
mod directories;
mod file;
mod files;
mod gate;
mod handle;
mod image_sink;
mod lifetimes;
mod lines;
mod node;
mod picture_sink;
mod pieces;
mod pollers;
mod server;
mod sink;
mod sleepers;
mod snapshot;
mod stream;
mod table;
mod times;
mod tree;
mod values;

pub use adapter::Adapter;
pub use server::Server;
pub use sleepers::Sleepers;
pub use table::descriptions;
pub use tree::Tree;

#[cfg(test)]
mod tests;
