//! Bytes to values, lines and pictures, a chunk at a time.

pub mod encoding;
pub mod image;
pub mod levels;
pub mod lines;
pub mod name;
pub mod picture;
mod signature;
pub mod text;
pub mod value;
