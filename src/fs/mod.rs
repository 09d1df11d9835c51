//! The files: their tree, their open handles, and a thin adapter to FUSE.

mod adapter;
mod device;
mod handle;
mod handles;
mod journal;
mod line_sink;
mod shared;
mod table;
mod tree;

pub use adapter::Adapter;
pub use device::Device;
pub use shared::Shared;
pub use tree::Tree;

#[cfg(test)]
mod tests;
