//! Image files that the options name.

use std::time::Instant;

use crate::config::sources::limited_read::read_up_to;
use crate::config::sources::section::{ConfigError, Section};
use crate::image::{Image, Room};
use crate::image_process;
use crate::input::image::{ImageReader, limits};
use crate::refusal::Refusal;

pub struct LoadedImage {
    pub image: Image,
    /// The CRC-32 of its file.
    pub checksum: u32,
}

/// Reads the file that `key` names in `section`, and fits it to `room`.
pub fn load(section: &Section, key: &str, room: Room) -> Result<LoadedImage, ConfigError> {
    let path = section.path(key)?.unwrap_or_default();
    let bytes = read_up_to(&path, limits::MAX_BYTES)
        .map_err(|error| section.unusable_file(key, &path, error))?;
    let image =
        decode(&bytes, room).map_err(|refusal| section.unusable_file(key, &path, refusal))?;
    let mut crc = flate2::Crc::new();
    crc.update(&bytes);
    Ok(LoadedImage { image, checksum: crc.sum() })
}

fn decode(bytes: &[u8], room: Room) -> Result<Image, Refusal> {
    let mut reader = ImageReader::default();
    let file = match reader.feed(bytes)? {
        Some(file) => file,
        None => reader.finish().ok_or_else(|| Refusal::invalid("the file is empty or cut off"))?,
    };
    // This gets more time than a written image. No writer waits for it, and a Pi is slow while it boots.
    let deadline = Instant::now() + 10 * image_process::PATIENCE;
    image_process::decode(file, room, deadline)
}
