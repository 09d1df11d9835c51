//! What a write goes through, from its bytes to the display.
//!
//! `large_writes` sees every write first. In a register or a setting, each write stands alone and
//! goes to `values`. In a content file, writes form a `stream`, whose `sink` gathers `lines`, PBM
//! pictures (`picture_sink`) or an image file (`image_sink`). An image then waits for the `decoder`.

pub mod decoder;
pub mod image_sink;
pub mod large_writes;
pub mod lines;
pub mod picture_sink;
pub mod sink;
pub mod stream;
pub mod values;
