//! Bytes to values, lines and pictures, a chunk at a time.

pub mod encoding;
pub mod levels;
pub mod lines;
pub mod name;
pub mod picture;
pub mod text;
pub mod value;
