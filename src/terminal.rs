//! The size of the terminal, and text that fits it.

use std::io;
use std::os::fd::AsFd;

use rustix::termios::tcgetwinsize;

/// The size of a terminal, in characters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Window {
    pub columns: usize,
    pub rows: usize,
}

/// The size of the terminal on `stream`. If it has none that is of use, 80 by 24.
pub fn size(stream: impl AsFd) -> Window {
    match tcgetwinsize(stream) {
        Ok(size) if size.ws_col > 0 && size.ws_row > 1 => {
            Window { columns: size.ws_col.into(), rows: size.ws_row.into() }
        }
        _ => Window { columns: 80, rows: 24 },
    }
}

/// `text` with its lines broken at spaces, so that they fit standard error.
pub fn wrapped(text: &str) -> String {
    let columns = size(io::stderr()).columns;
    let lines: Vec<String> = text.split('\n').map(|line| wrapped_line(line, columns)).collect();
    lines.join("\n")
}

fn wrapped_line(line: &str, columns: usize) -> String {
    let words = line.trim_start();
    let indent = &line[..line.len() - words.len()];
    let mut text = indent.to_owned();
    let mut used = indent.len();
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
