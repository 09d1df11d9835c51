//! Font files that the options name.

use std::path::Path;
use std::sync::Arc;

use crate::config::sources::limited_read::read_up_to;
use crate::config::sources::section::{ConfigError, Section};
use crate::display::{NamedPanel, medium};
use crate::render::Medium;
use crate::render::font::{Extras, Font, FontChoice, MAX_FONT_BYTES};
use crate::syntax::text;

/// Reads the file that `font` names in `section`.
pub fn load(section: &Section, panel_height: usize) -> Result<FontChoice, ConfigError> {
    let path = section.path("font")?.unwrap_or_default();
    read_font(&path, panel_height).map_err(|cause| section.unusable_file("font", &path, cause))
}

/// Such a file could be named before there was a built-in font of that name, and so still can.
pub fn is_a_file_called_bold(section: &Section) -> Result<bool, ConfigError> {
    let is_bold = section.text("font").is_some_and(|name| name.eq_ignore_ascii_case("bold"));
    Ok(is_bold && section.path("font")?.is_some_and(|path| path.is_file()))
}

fn read_font(path: &Path, panel_height: usize) -> Result<FontChoice, String> {
    let bytes = read_up_to(path, MAX_FONT_BYTES)
        .map_err(|error| format!("{error}; use normal, small, auto, or a BDF or PSF file"))?;
    let font = Font::parse(&font_name(path), &bytes).map_err(|error| error.to_string())?;
    check_height(font.body_height(), panel_height)?;
    Ok(FontChoice::File(Arc::new(font.completed())))
}

/// Reads the files that `glyphs` names in `options`.
pub fn extras(options: &Section, panels: &[NamedPanel]) -> Result<Extras, ConfigError> {
    let matrices = panels.iter().filter(|named| medium(&named.panel) == Medium::Matrix);
    let tallest = matrices.map(|named| named.panel.extent().height).max();
    let mut extras = Extras::default();
    for path in options.paths("glyphs")? {
        add_glyphs(&mut extras, &path, tallest)
            .map_err(|cause| options.unusable_file("glyphs", &path, cause))?;
    }
    Ok(extras)
}

/// `tallest` is the height of the tallest matrix, if there is a matrix.
fn add_glyphs(extras: &mut Extras, path: &Path, tallest: Option<usize>) -> Result<(), String> {
    let tallest = tallest.ok_or("only a matrix has glyphs; set kind to matrix")?;
    let bytes = read_up_to(path, MAX_FONT_BYTES).map_err(|error| error.to_string())?;
    let height = extras.add(&bytes).map_err(|error| error.to_string())?;
    check_height(height.unwrap_or(0), tallest)
}

fn check_height(font: usize, panel: usize) -> Result<(), String> {
    if font > panel {
        return Err(format!("its letters are {font} pixels tall and the panel {panel}"));
    }
    Ok(())
}

/// The name of the font in a file: `Lat15-VGA8` for `Lat15-VGA8.psf.gz`.
fn font_name(path: &Path) -> String {
    let mut path = path.to_owned();
    if path.extension().is_some_and(|extension| extension == "gz") {
        path.set_extension("");
    }
    let stem = path.file_stem().unwrap_or_default();
    text::clean(&stem.to_string_lossy())
}
