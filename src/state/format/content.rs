//! Content as the state file has it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::hex::{hex, unhex};
use super::timer::SavedTimer;
use crate::bitmap::Bitmap;
use crate::clock::ClockFormat;
use crate::display::Content;
use crate::image::{Frame, Image};
use crate::input::levels;
use crate::input::number::Number;
use crate::syntax::text;

/// A [`Content`], or a reference to one. The names of the variants are part of the format.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum SavedContent {
    Text(Arc<str>),
    Number(String),
    Clock(String),
    Timer(SavedTimer),
    Bar(String),
    /// Rows in hexadecimal, packed as in a raw PBM.
    Picture {
        width: usize,
        rows: Vec<String>,
    },
    /// A picture or an animation, already fitted to its area.
    Image {
        description: String,
        width: usize,
        frames: Vec<SavedFrame>,
    },
    /// The number of the attachment that holds it.
    Attachment(u64),
}

/// One frame of an image: its delay in milliseconds, and all its rows in hexadecimal. It is a pair
/// because the file has it as an array.
type SavedFrame = (u32, String);

impl From<&Content> for SavedContent {
    fn from(content: &Content) -> Self {
        match content {
            Content::Text(text) => Self::Text(text.clone()),
            Content::Number(number) => Self::Number(number.as_str().to_owned()),
            Content::Clock(format) => Self::Clock(format.as_str().to_owned()),
            Content::Timer(timer) => Self::Timer(timer.as_ref().into()),
            Content::Bar(levels) => Self::Bar(levels::to_line(levels)),
            Content::Image(image) => Self::Image {
                description: image.description.clone(),
                width: image.frames[0].pixels.width(),
                frames: image
                    .frames
                    .iter()
                    .map(|frame| (frame.delay_ms, hex(frame.pixels.bytes())))
                    .collect(),
            },
            Content::Picture(picture) => Self::Picture {
                width: picture.width(),
                rows: (0..picture.height()).map(|y| hex(picture.row(y))).collect(),
            },
        }
    }
}

impl SavedContent {
    /// `None` if it is not valid, or if it is in an attachment.
    pub fn decode(&self) -> Option<Content> {
        match self {
            Self::Text(line) => Some(Content::Text(text::clean(line).into())),
            Self::Number(line) => {
                let number = Number::parse(&text::clean(line)).ok()?;
                Some(Content::Number(number.into()))
            }
            Self::Clock(line) => {
                let format = ClockFormat::parse(&text::clean(line)).ok()?;
                Some(Content::from(format))
            }
            Self::Timer(saved) => Some(Content::Timer(saved.decode()?.into())),
            Self::Bar(line) => {
                let levels = levels::parse(line).ok()?;
                Some(Content::Bar(levels.into()))
            }
            Self::Picture { width, rows } => {
                let picture = decode_picture(*width, rows)?;
                Some(Content::Picture(picture.into()))
            }
            Self::Image { description, width, frames } => {
                let frames = decode_frames(*width, frames)?;
                let image = Image { description: text::clean(description), frames };
                Some(Content::Image(image.into()))
            }
            Self::Attachment(_) => None,
        }
    }
}

fn decode_picture(width: usize, rows: &[String]) -> Option<Bitmap> {
    let mut packed = Vec::new();
    for row in rows {
        let bytes = unhex(row)?;
        if bytes.len() != width.div_ceil(8) {
            return None;
        }
        packed.extend(bytes);
    }
    if packed.is_empty() {
        return None;
    }
    Some(Bitmap::from_packed(width, rows.len(), packed))
}

/// The height is not saved. It follows from the length of the first frame.
fn decode_frames(width: usize, saved: &[SavedFrame]) -> Option<Vec<Frame>> {
    let (_, first_rows) = saved.first()?;
    let frame_bytes = first_rows.len() / 2;
    let row_bytes = width.div_ceil(8);
    let height = frame_bytes.checked_div(row_bytes)?;
    if height == 0 {
        return None;
    }

    let mut frames = Vec::with_capacity(saved.len());
    for (delay_ms, rows) in saved {
        let packed = unhex(rows)?;
        if packed.len() != row_bytes * height || *delay_ms == 0 {
            return None;
        }
        let pixels = Bitmap::from_packed(width, height, packed);
        frames.push(Frame { pixels: pixels.into(), delay_ms: *delay_ms });
    }
    Some(frames)
}
