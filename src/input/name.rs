//! The names of panels, zones and pages.

use super::value::refuse;
use crate::refusal::Refusal;

const MAX_BYTES: usize = 64;

/// Accepts a name that makes a directory which needs no quoting in a shell.
pub fn check(name: &str) -> Result<(), Refusal> {
    let plain = name.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c));
    if plain && !name.starts_with(['.', '-']) && (1..=MAX_BYTES).contains(&name.len()) {
        return Ok(());
    }
    Err(refuse(name, "up to 64 letters, digits, _, - and ., beginning with neither - nor ."))
}

/// The same for a page, which may not be called what `page` takes for the following one.
pub fn check_page(name: &str) -> Result<(), Refusal> {
    match name {
        "next" => Err(refuse(name, "another name, since the file page takes next as a command")),
        _ => check(name),
    }
}
