//! The contents of a file as one reader sees them. What is large is shared with the display, and
//! spelled out only as far as it is read, so that a reader costs the writers little.

use std::ops::Range;
use std::sync::Arc;

use crate::bitmap::Bitmap;
use crate::display::Listing;
use crate::input::picture;

pub enum Snapshot {
    /// Text that ends with a newline.
    Text(String),
    /// A picture, which reads as a plain PBM.
    Picture(Arc<Bitmap>),
    /// The lines of a queue; at least one.
    Lines(Listing),
}

impl From<String> for Snapshot {
    fn from(mut text: String) -> Self {
        if !text.ends_with('\n') {
            text.push('\n');
        }
        Self::Text(text)
    }
}

impl From<Listing> for Snapshot {
    fn from(lines: Listing) -> Self {
        if lines.is_empty() { String::new().into() } else { Self::Lines(lines) }
    }
}

impl Snapshot {
    pub fn len(&self) -> usize {
        match self {
            Self::Text(text) => text.len(),
            Self::Picture(picture) => picture::plain_length(picture.size()),
            Self::Lines(lines) => lines.iter().map(|line| line.len() + 1).sum(),
        }
    }

    /// At most `size` bytes from `offset` on.
    pub fn read(&self, offset: u64, size: usize) -> Vec<u8> {
        let length = self.len();
        let start = offset.min(length as u64) as usize;
        let range = start..start.saturating_add(size).min(length);
        match self {
            Self::Text(text) => text.as_bytes()[range].to_vec(),
            Self::Picture(picture) => picture::plain_part(picture, range),
            Self::Lines(lines) => part_of_lines(lines, range),
        }
    }

    /// Where the memory is that it keeps. Other snapshots may share that.
    pub fn address(&self) -> usize {
        match self {
            Self::Text(text) => text.as_ptr().addr(),
            Self::Picture(picture) => Arc::as_ptr(picture).addr(),
            Self::Lines(lines) => Arc::as_ptr(lines).addr(),
        }
    }

    /// The size of that memory.
    pub fn held(&self) -> usize {
        match self {
            Self::Text(text) => text.capacity(),
            Self::Picture(picture) => picture.bytes().len(),
            Self::Lines(_) => self.len(),
        }
    }
}

/// The bytes in `range` of a file that has these `lines`.
fn part_of_lines(lines: &[Arc<str>], range: Range<usize>) -> Vec<u8> {
    let mut part = Vec::with_capacity(range.len());
    let mut piece_start = 0;
    for line in lines {
        for piece in [line.as_bytes(), b"\n"] {
            let from = range.start.saturating_sub(piece_start).min(piece.len());
            let to = range.end.saturating_sub(piece_start).min(piece.len());
            part.extend_from_slice(&piece[from..to]);
            piece_start += piece.len();
        }
    }
    part
}
