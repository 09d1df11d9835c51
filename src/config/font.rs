//! Font files that the options name.

use std::path::Path;
use std::sync::Arc;

use super::file::read_up_to;
use super::section::{ConfigError, Section};
use crate::render::font::{Font, FontChoice, MAX_FONT_BYTES};

/// Reads the file that `font` names in `section`.
pub(super) fn load(section: &Section, panel_height: usize) -> Result<FontChoice, ConfigError> {
    let path = section.path("font")?.unwrap_or_default();
    let unusable =
        |cause: String| section.error("font", format!("cannot use {}: {cause}", path.display()));
    let bytes = read_up_to(&path, MAX_FONT_BYTES)
        .map_err(|error| unusable(format!("{error}; use normal, small, or a BDF or PSF file")))?;
    let font = Font::parse(&stem(&path), &bytes).map_err(|error| unusable(error.to_string()))?;
    if font.height() > panel_height {
        return Err(unusable(format!(
            "the font is {} pixels tall and the panel {panel_height}",
            font.height()
        )));
    }
    Ok(FontChoice::File(Arc::new(font)))
}

/// `Lat15-VGA8` for `Lat15-VGA8.psf.gz`.
fn stem(path: &Path) -> String {
    let unpacked = if path.extension().is_some_and(|extension| extension == "gz") {
        &path.with_extension("")
    } else {
        path
    };
    crate::input::text::clean(&unpacked.file_stem().unwrap_or_default().to_string_lossy())
}
