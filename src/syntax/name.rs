//! The names of panels, zones and pages.

use super::value::refuse;
use crate::refusal::Refusal;

const MAX_LETTERS: usize = 64;

/// The kernel's limit on a file name. Only a name of 64 letters of four bytes each exceeds it.
const MAX_BYTES: usize = 255;

/// Accepts a name that makes a directory which needs no quoting in a shell.
pub fn check(name: &str) -> Result<(), Refusal> {
    let plain = name.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c));
    let fits = (1..=MAX_LETTERS).contains(&name.chars().count()) && name.len() <= MAX_BYTES;
    if plain && fits && !name.starts_with(['.', '-']) {
        return Ok(());
    }
    Err(refuse(name, "up to 64 letters, digits, _, - and ., beginning with neither - nor ."))
}

/// Accepts the name of a page. It may not be `next`, which the file `page` takes as a command.
pub fn check_page(name: &str) -> Result<(), Refusal> {
    match name {
        "next" => Err(refuse(name, "another name, since the file page takes next as a command")),
        _ => check(name),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_limit_counts_letters_and_not_bytes() {
        assert!(super::check(&"ü".repeat(64)).is_ok());
        assert!(super::check(&"u".repeat(65)).is_err());
    }
}
