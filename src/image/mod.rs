//! From a PNG, GIF, JPEG, BMP or PNM file to the LEDs that it lights in an area of a given size.
//!
//! Frames are put together in colour, and what lights is decided last. That takes a look at all
//! frames first, and they are too large to keep, so a PNG or GIF is decoded twice.

mod canvas;
mod details;
mod fit;
mod formats;
mod subject;
mod survey;
mod tones;

use std::sync::Arc;

use self::canvas::Canvas;
use self::fit::Fit;
pub use self::formats::damaged;
use self::formats::{Visit, bmp, gif, jpeg, png, pnm};
use self::subject::Subject;
use self::survey::Survey;
use crate::bitmap::Bitmap;
use crate::input::image::{ImageFile, Kind, limits};
use crate::refusal::Refusal;
use crate::syntax::value;

/// Browsers take a frame this short to have no time of its own, and give it a tenth of a second.
const NO_DELAY_MS: u32 = 10;
const USUAL_DELAY_MS: u32 = 100;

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
    /// Decodes `file` for an `area` of this width and height.
    pub fn decode(file: &ImageFile, area: (usize, usize)) -> Result<Self, Refusal> {
        let (frames, (width, height)) = match file.kind {
            Kind::Png => convert(area, |visit| png::decode(&file.bytes, visit))?,
            Kind::Gif => convert(area, |visit| gif::decode(&file.bytes, visit))?,
            Kind::Bmp => convert_still(area, &bmp::decode(&file.bytes)?)?,
            Kind::Pnm => convert_still(area, &pnm::decode(&file.bytes)?)?,
            Kind::Jpeg => {
                let jpeg::Photo { canvas, full_size } =
                    jpeg::decode(&file.bytes, area.0.max(area.1))?;
                (convert_still(area, &canvas)?.0, full_size)
            }
        };
        let (name, count) = (value::name_of(file.kind, &Kind::NAMES), frames.len());
        let description =
            format!("{name} {width}x{height} {count} frame{}", if count == 1 { "" } else { "s" });
        Ok(Self { description, frames })
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        self.frames.len()
            * (size_of::<Frame>() + size_of::<Bitmap>() + self.frames[0].pixels.bytes().len())
    }
}

type Converted = Result<(Vec<Frame>, (usize, usize)), Refusal>;

fn convert_still(area: (usize, usize), canvas: &Canvas) -> Converted {
    convert(area, |visit| visit(canvas, 0))
}

/// The frames that `decode` gives, fitted to `area`, and their size in the file.
fn convert(area: (usize, usize), decode: impl Fn(Visit) -> Result<(), Refusal>) -> Converted {
    let (mut survey, mut frames) = (Survey::default(), Vec::new());
    decode(&mut |canvas, _| {
        limits::check(canvas.width, canvas.height, survey.frames + 1)?;
        survey.add(canvas);
        Ok(())
    })?;
    if survey.frames == 0 {
        return Err(damaged("it has no frames"));
    }
    let (subject, fit) = (Subject::new(&survey), Fit::new(&survey, area));
    decode(&mut |canvas, delay_ms| {
        let mask = subject.mask(canvas, fit.step);
        let pixels = if survey.frames == 1 { fit.still(mask) } else { fit.frame(mask) }.into();
        frames.push(Frame {
            pixels,
            delay_ms: if delay_ms <= NO_DELAY_MS { USUAL_DELAY_MS } else { delay_ms },
        });
        Ok(())
    })?;
    Ok((frames, survey.size))
}
