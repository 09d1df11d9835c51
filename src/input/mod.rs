//! Bytes to lines, bars and pictures, a chunk at a time.

pub mod image;
pub mod levels;
pub mod lines;
pub mod picture;
mod signature;
