//! From a PNG, GIF, JPEG, WebP, BMP or PNM file to the LEDs that it lights in an area.
//!
//! A picture takes these steps:
//! 1. `formats` decodes it, and puts its frames together on a `canvas`, in `colour`.
//! 2. `sampling` picks the pixels to look at: one for each cell of pixel art, or enough of a photo.
//!    `sampled_frames` holds what it picked.
//! 3. `lighting` decides which of those light.
//! 4. `shrink` brings the result to the size of the area.
//!
//! Steps 2 to 4 treat all frames alike, so that an animation does not flicker.

mod canvas;
mod colour;
mod formats;
mod lighting;
mod sampled_frames;
mod sampling;
mod shrink;

use std::sync::Arc;

use self::canvas::Canvas;
pub use self::formats::damaged;
use self::formats::{Visit, bmp, gif, jpeg, png, pnm, webp};
use self::sampled_frames::SampledFrames;
use self::sampling::{Edges, Sampling};
use crate::bitmap::{Bitmap, Size};
use crate::input::image::{ImageFile, Kind, limits};
use crate::refusal::Refusal;
use crate::syntax::value;

/// A frame whose delay is at most `NO_DELAY_MS` shows for `USUAL_DELAY_MS`, as it does in browsers.
const NO_DELAY_MS: u32 = 10;
const USUAL_DELAY_MS: u32 = 100;

/// The LEDs that a picture has to be fitted to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Room {
    pub width: usize,
    pub height: usize,
    /// Whether a wide picture may stay too wide, rather than become too small to read.
    pub may_scroll: bool,
}

impl Room {
    /// For the content of an area of this size.
    pub fn whole(area: Size) -> Self {
        Self { width: area.width, height: area.height, may_scroll: true }
    }

    /// For the icon of an area of this size.
    pub fn icon(area: Size) -> Self {
        Self { width: area.height, height: area.height, may_scroll: false }
    }
}

/// One picture of an animation.
#[derive(Debug, PartialEq, Eq)]
pub struct Frame {
    /// Its lit LEDs.
    pub pixels: Arc<Bitmap>,
    /// How long it shows; never 0.
    pub delay_ms: u32,
}

/// A picture or an animation, ready for its area.
#[derive(Debug, PartialEq, Eq)]
pub struct Image {
    /// What it was made from, as in `gif 32x8 12 frames`.
    pub description: String,
    /// At least one, all of one size.
    pub frames: Vec<Frame>,
}

impl Image {
    /// Decodes `file` to fit `room`. This may take long, panic or run out
    /// of memory, so the daemon calls it through `image_process`.
    pub fn decode(file: &ImageFile, room: Room) -> Result<Self, Refusal> {
        let bytes = &file.bytes;
        let converted = match file.kind {
            Kind::Png => convert(room, &|visit| png::decode(bytes, visit))?,
            Kind::Gif => convert(room, &|visit| gif::decode(bytes, visit))?,
            Kind::WebP if webp::is_animated(bytes) => {
                convert(room, &|visit| webp::decode_animation(bytes, visit))?
            }
            Kind::WebP => convert_still(room, &webp::decode_still(bytes)?)?,
            Kind::Bmp => convert_still(room, &bmp::decode(bytes)?)?,
            Kind::Pnm => convert_still(room, &pnm::decode(bytes)?)?,
            Kind::Jpeg => {
                let photo = jpeg::decode(bytes, room.width.max(room.height))?;
                Converted { size_in_file: photo.full_size, ..convert_still(room, &photo.canvas)? }
            }
        };
        let Converted { frames, size_in_file } = converted;
        let name = value::name_of(file.kind, &Kind::NAMES);
        let noun = if frames.len() == 1 { "frame" } else { "frames" };
        let description = format!("{name} {size_in_file} {} {noun}", frames.len());
        Ok(Self { description, frames })
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        let pixel_bytes = self.frames[0].pixels.bytes().len();
        self.frames.len() * (size_of::<Frame>() + size_of::<Bitmap>() + pixel_bytes)
    }
}

/// Hands all frames of a file to a visitor. It can be called again and again.
type Decode<'a> = &'a dyn Fn(Visit) -> Result<(), Refusal>;

struct Converted {
    frames: Vec<Frame>,
    size_in_file: Size,
}

fn convert_still(room: Room, canvas: &Canvas) -> Result<Converted, Refusal> {
    convert(room, &|visit| visit(canvas, 0))
}

fn convert(room: Room, decode: Decode) -> Result<Converted, Refusal> {
    let mut edges = Edges::default();
    let mut delays_ms = Vec::new();
    decode(&mut |canvas, delay_ms| {
        limits::check(canvas.width, canvas.height, delays_ms.len() + 1)?;
        delays_ms.push(if delay_ms <= NO_DELAY_MS { USUAL_DELAY_MS } else { delay_ms });
        edges.add(canvas);
        Ok(())
    })?;
    if delays_ms.is_empty() {
        return Err(damaged("it has no frames"));
    }

    let sampling = Sampling::choose(&edges, delays_ms.len(), room);
    let sampled = SampledFrames::new(decode, &sampling, delays_ms.len())?;
    let lit = lighting::lit_pixels(&sampled)?;
    let shrunk = shrink::to_fit(lit, room, sampling.is_pixel_art);

    let mut frames = Vec::new();
    for (pixels, delay_ms) in shrunk.into_iter().zip(delays_ms) {
        frames.push(Frame { pixels: pixels.into(), delay_ms });
    }
    Ok(Converted { frames, size_in_file: edges.size() })
}
