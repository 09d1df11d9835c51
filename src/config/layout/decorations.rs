//! The keys `icon` and `progress`. Like content, they belong to their own table alone.

use super::content::last_line;
use super::image;
use crate::config::sources::section::{ConfigError, Section};
use crate::display::{Icon, Layout, Preset, Progress};
use crate::image::Room;

/// An `icon` that ends like this names a file. Any other is a line.
const FILE_ENDINGS: [&str; 6] = [".png", ".gif", ".jpg", ".jpeg", ".webp", ".bmp"];

/// `preset` with the decorations that `section` gives, for a slot in `area`.
pub fn add_to(
    mut preset: Preset,
    section: &Section,
    layout: &Layout,
    area: usize,
) -> Result<Preset, ConfigError> {
    let progress = Progress::parse(&last_line(section, "progress")?);
    preset.decorations.progress = progress.map_err(|refusal| section.error("progress", refusal))?;

    let line = last_line(section, "icon")?;
    let lowercase = line.to_ascii_lowercase();
    if FILE_ENDINGS.iter().any(|ending| lowercase.ends_with(ending)) {
        let loaded = image::load(section, "icon", Room::icon(layout.rect_of(area).size()))?;
        preset.decorations.icon = Some(Icon::Image(loaded.image.into()));
        preset.icon_checksum = Some(loaded.checksum);
    } else {
        preset.decorations.icon = Icon::from_line(&line);
    }
    layout.check_icon(area, &preset).map_err(|refusal| section.error("icon", refusal))?;
    Ok(preset)
}
