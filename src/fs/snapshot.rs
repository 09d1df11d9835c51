//! The contents of a file as one reader sees them. What is large is shared with the display, and
//! spelled out only as far as it is read, so that a reader costs the writers little.

use std::ops::Range;
use std::sync::Arc;

use crate::bitmap::Bitmap;
use crate::display::Listing;
use crate::input::picture;

pub enum Snapshot {
    /// It ends with a newline.
    Text(String),
    /// As a plain PBM.
    Picture(Arc<Bitmap>),
    /// At least one.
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
            Self::Picture(picture) => picture::plain_length((picture.width(), picture.height())),
            Self::Lines(lines) => lines.iter().map(|line| line.len() + 1).sum(),
        }
    }

    /// At most `size` bytes from `offset` on.
    pub fn read(&self, offset: u64, size: usize) -> Vec<u8> {
        let length = self.len();
        let start = usize::try_from(offset).map_or(length, |offset| offset.min(length));
        let range = start..start.saturating_add(size).min(length);
        match self {
            Self::Text(text) => text.as_bytes()[range].to_vec(),
            Self::Picture(picture) => picture::plain_part(picture, range),
            Self::Lines(lines) => {
                part_of(lines.iter().flat_map(|line| [line.as_bytes(), b"\n"]), range)
            }
        }
    }

    /// The address of the memory that it keeps, which other snapshots may share, and its size.
    pub fn held(&self) -> (usize, usize) {
        match self {
            Self::Text(text) => (text.as_ptr().addr(), text.capacity()),
            Self::Picture(picture) => (Arc::as_ptr(picture).addr(), picture.bytes().len()),
            Self::Lines(lines) => (Arc::as_ptr(lines).addr(), self.len()),
        }
    }
}

/// `range` of what `pieces` make together.
fn part_of<'a>(pieces: impl Iterator<Item = &'a [u8]>, range: Range<usize>) -> Vec<u8> {
    let (mut part, mut start) = (Vec::with_capacity(range.len()), 0);
    for piece in pieces {
        let within = |place: usize| place.saturating_sub(start).min(piece.len());
        part.extend_from_slice(&piece[within(range.start)..within(range.end)]);
        start += piece.len();
    }
    part
}
