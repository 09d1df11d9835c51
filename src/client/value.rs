//! What is to be written to one file, within the daemon's limits.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Write};
use std::os::unix::fs::FileExt;

use rustix::fs::MemfdFlags;
use rustix::io::Errno;

use super::error::Error;

/// The daemon takes no larger file, and no longer line.
pub const MAX_VALUE_BYTES: usize = 16 << 20;
const MAX_LINE_BYTES: usize = 16 << 10;

/// The most that goes into one `write`, which the kernel then passes on in one piece.
pub const PIECE_BYTES: usize = 60_000;

/// It is [added to](Self::add), and then [finished](Self::finish).
#[derive(Default)]
pub struct Value {
    /// All of a small value, or the beginning of a large one.
    beginning: Vec<u8>,
    /// The rest is kept in a file in memory. Unlike the heap, that goes back to the system for sure.
    rest: Option<File>,
    length: usize,
    /// The bytes since the last line end.
    line_length: usize,
}

impl Value {
    /// The pieces in which it is written.
    pub(super) fn pieces(&self) -> impl Iterator<Item = Result<Cow<'_, [u8]>, Error>> {
        let rest_length = self.length - self.beginning.len();
        let later = (0..rest_length).step_by(PIECE_BYTES).map(move |offset| {
            let mut piece = vec![0; PIECE_BYTES.min(rest_length - offset)];
            if let Some(rest) = &self.rest {
                rest.read_exact_at(&mut piece, offset as u64).map_err(no_memory)?;
            }
            Ok(Cow::Owned(piece))
        });
        std::iter::once(Ok(Cow::Borrowed(self.beginning.as_slice()))).chain(later)
    }

    pub(super) fn is_one_piece(&self) -> bool {
        self.rest.is_none()
    }

    /// Adds `bytes`, unless that is more than the file `name` takes.
    pub fn add(&mut self, bytes: &[u8], name: &str) -> Result<(), Error> {
        self.push(bytes).map_err(no_memory)?;
        if self.length > MAX_VALUE_BYTES {
            return Err(Error::past_limit(MAX_VALUE_BYTES));
        }
        if self.line_length > MAX_LINE_BYTES && !self.is_picture(name) {
            let sentence = format!("the line is too long; the limit is {MAX_LINE_BYTES} bytes");
            return Err(Error::new(Errno::FBIG, sentence));
        }
        Ok(())
    }

    /// Puts a space between its lines, if they then fit one. Else the last alone would show.
    pub(super) fn join_lines(&mut self) {
        // UTF-16 has zero bytes, and its line ends are not single bytes.
        if self.length > MAX_LINE_BYTES || self.beginning.contains(&0) {
            return;
        }
        let lines = self.beginning.split(|&byte| byte == b'\n' || byte == b'\r');
        let lines: Vec<&[u8]> = lines.filter(|line| !line.is_empty()).collect();
        self.beginning = lines.join(&b' ');
        self.length = self.beginning.len();
        self.line_length = self.length;
    }

    fn push(&mut self, bytes: &[u8]) -> io::Result<()> {
        let room = PIECE_BYTES - self.beginning.len();
        let (fitting, beyond) = bytes.split_at(room.min(bytes.len()));
        self.beginning.extend_from_slice(fitting);
        if !beyond.is_empty() {
            let rest = match &mut self.rest {
                Some(rest) => rest,
                None => self
                    .rest
                    .insert(rustix::fs::memfd_create("upload", MemfdFlags::CLOEXEC)?.into()),
            };
            rest.write_all(beyond)?;
        }
        self.length += bytes.len();
        self.line_length = match bytes.iter().rposition(|&byte| byte == b'\n' || byte == b'\r') {
            Some(end) => bytes.len() - end - 1,
            None => self.line_length + bytes.len(),
        };
        Ok(())
    }

    /// Whether it is just this `word`, in any case and with any spaces around it.
    pub(super) fn is(&self, word: &str) -> bool {
        self.is_one_piece() && self.beginning.trim_ascii().eq_ignore_ascii_case(word.as_bytes())
    }

    pub fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// Makes it ready for the file `name`, once all of it has come.
    pub fn finish(mut self, name: &str) -> Result<Self, Error> {
        if self.is_picture(name) {
            if self.is_empty() {
                let sentence =
                    format!("{name}: the picture is empty; to clear it, write an empty text");
                return Err(Error::invalid(sentence));
            }
        } else if self.is_empty() || self.line_length > 0 {
            // The daemon acts on a line when it ends. So an empty value clears only with this.
            self.push(b"\n").map_err(no_memory)?;
        }
        Ok(self)
    }

    /// Whether it is a picture, if it is for the file `name`.
    pub(super) fn is_picture(&self, name: &str) -> bool {
        match name {
            "image" | "matrix.pbm" => true,
            // `icon` takes a line or a picture. A picture soon has a zero byte, and UTF-8 has none.
            "icon" => self.beginning.contains(&0),
            _ => false,
        }
    }
}

fn no_memory(error: io::Error) -> Error {
    Error::new(Errno::NOMEM, format!("there is no room for this: {error}"))
}
