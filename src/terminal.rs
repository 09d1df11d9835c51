//! The size of the terminal, and text that fits it.

use std::io;
use std::os::fd::AsFd;

use rustix::termios::tcgetwinsize;

/// The columns and rows of the terminal on `stream`, or those of a classic one.
pub fn size(stream: impl AsFd) -> (usize, usize) {
    let size = tcgetwinsize(stream).ok().filter(|size| size.ws_col > 0 && size.ws_row > 1);
    size.map_or((80, 24), |size| (size.ws_col.into(), size.ws_row.into()))
}

/// `text` with its lines broken at spaces, so that they fit standard error.
pub fn wrapped(text: &str) -> String {
    let columns = size(io::stderr()).0;
    Vec::from_iter(text.split('\n').map(|line| wrapped_line(line, columns))).join("\n")
}

fn wrapped_line(line: &str, columns: usize) -> String {
    let words = line.trim_start();
    let indent = &line[..line.len() - words.len()];
    let (mut text, mut used) = (indent.to_owned(), indent.len());
    for (index, word) in words.split(' ').enumerate() {
        let length = word.chars().count();
        if index > 0 && used + 1 + length > columns {
            text = format!("{text}\n{indent}");
            used = indent.len();
        } else if index > 0 {
            text.push(' ');
            used += 1;
        }
        text.push_str(word);
        used += length;
    }
    text
}
