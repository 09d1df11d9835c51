//! What has to be known of characters before they can be drawn.
//!
//! - `spelling` replaces a character that the font lacks with others that it has. It asks `degrees`,
//!   `emoji`, `indic`, `notation` and `opposites` about the characters that they know.
//! - `arabic` chooses the joined form of each letter.
//! - `bidi` puts text that runs from the right into the order in which it is seen.

pub mod arabic;
pub mod bidi;
mod degrees;
pub mod emoji;
mod indic;
mod notation;
mod opposites;
pub mod spelling;

/// What `script` prints. It has all of Python's `unicodedata`, and `named`, which gives each
/// character's name.
#[cfg(test)]
pub fn characters_by_python(script: &str) -> String {
    let preface = "from unicodedata import *
named = {chr(code): name(chr(code)) for code in range(0x20000) if name(chr(code), '')}";
    let mut python = std::process::Command::new("python3");
    let output = python.args(["-Xutf8", "-c", &format!("{preface}\n{script}")]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}
