//! Bytes to lines, bars and pictures, a chunk at a time.
//!
//! - `lines` cuts a stream into lines of text.
//! - `levels` reads the percentages on one such line, for `bar`.
//! - `progress` reads the one percentage of that file.
//! - `number` reads a measured value.
//! - `picture` reads the Netpbm pictures that are shown pixel for pixel.
//! - `image` gathers the whole files that are written to `image`, but does not decode them.
//! - `signature` tells the format of a picture from its first bytes.

pub mod image;
pub mod levels;
pub mod lines;
pub mod number;
pub mod picture;
pub mod progress;
pub mod signature;
