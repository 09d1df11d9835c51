//! Content as the state file has it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::hex::{hex, unhex};
use crate::bitmap::Bitmap;
use crate::clock::ClockFormat;
use crate::display::Content;
use crate::image::{Frame, Image};
use crate::input::levels;
use crate::syntax::text;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum SavedContent {
    Text(Arc<str>),
    Clock(String),
    Bar(String),
    /// Rows in hexadecimal, packed as in a raw PBM.
    Picture {
        width: usize,
        rows: Vec<String>,
    },
    /// Each frame is its milliseconds, and all its rows in hexadecimal.
    Image {
        description: String,
        width: usize,
        frames: Vec<(u32, String)>,
    },
    /// The number of the attachment that holds it.
    Attachment(u64),
}

impl From<&Content> for SavedContent {
    fn from(content: &Content) -> Self {
        match content {
            Content::Text(text) => Self::Text(text.clone()),
            Content::Clock(format) => Self::Clock(format.as_str().to_owned()),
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
    /// `None` if it is not valid, or not here.
    pub fn decode(&self) -> Option<Content> {
        match self {
            Self::Text(line) => Some(Content::Text(text::clean(line).into())),
            Self::Clock(line) => ClockFormat::parse(&text::clean(line)).ok().map(Content::from),
            Self::Bar(line) => levels::parse(line).ok().map(|levels| Content::Bar(levels.into())),
            Self::Picture { width, rows } => {
                let row =
                    |row: &String| unhex(row).filter(|bytes| bytes.len() == width.div_ceil(8));
                let packed = rows.iter().map(row).collect::<Option<Vec<_>>>()?.concat();
                (!packed.is_empty()).then(|| {
                    Content::Picture(Bitmap::from_packed(*width, rows.len(), packed).into())
                })
            }
            Self::Image { description, width, frames } => {
                let (stride, length) = (width.div_ceil(8), frames.first()?.1.len() / 2);
                let height = length.checked_div(stride).filter(|&height| height > 0)?;
                let frame = |(delay_ms, rows): &(u32, String)| {
                    let packed = unhex(rows)
                        .filter(|packed| packed.len() == stride * height && *delay_ms > 0)?;
                    Some(Frame {
                        pixels: Bitmap::from_packed(*width, height, packed).into(),
                        delay_ms: *delay_ms,
                    })
                };
                let frames = frames.iter().map(frame).collect::<Option<_>>()?;
                Some(Content::Image(Image { description: text::clean(description), frames }.into()))
            }
            Self::Attachment(_) => None,
        }
    }
}
