//! The files: their tree, their open handles, and a thin adapter to FUSE.

mod adapter;
mod device;
mod files;
mod handle;
mod holders;
mod journal;
mod line_sink;
mod pollers;
mod shared;
mod stream;
mod table;
mod tree;
mod values;

pub use adapter::Adapter;
pub use device::Device;
pub use shared::Shared;
pub use tree::Tree;

#[cfg(test)]
mod tests;
