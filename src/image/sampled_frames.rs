//! The frames of a picture after sampling, which can be gone through any number of times.

use super::Decode;
use super::canvas::Canvas;
use super::colour::{ALIKE, Colour, difference, is_clear};
use super::sampling::Sampling;
use crate::refusal::Refusal;

/// Frames with more samples than this in all are not kept, but decoded again each time.
const MOST_KEPT_SAMPLES: usize = 4_000_000;

/// A picture with no more rows than this is taken to be an icon that was drawn for LEDs.
const MOST_ICON_ROWS: usize = 16;

/// A blurred edge is taken to reach a twelfth of an LED's height to each side.
const SOFT_EDGES_IN_AN_LED: usize = 12;

pub struct SampledFrames<'a> {
    decode: Decode<'a>,
    sampling: &'a Sampling,
    kept: Option<Vec<Canvas>>,
}

impl<'a> SampledFrames<'a> {
    /// `decode` gives `count` frames.
    pub fn new(decode: Decode<'a>, sampling: &'a Sampling, count: usize) -> Result<Self, Refusal> {
        let mut frames = Self { decode, sampling, kept: None };
        if sampling.width * sampling.height * count <= MOST_KEPT_SAMPLES {
            let mut kept = Vec::new();
            frames.each(|frame| kept.push(frame.clone()))?;
            frames.kept = Some(kept);
        }
        Ok(frames)
    }

    /// Whether the picture is as small as the icons that are drawn for colour LEDs.
    pub fn is_icon(&self) -> bool {
        self.sampling.height <= MOST_ICON_ROWS
    }

    /// Shows each frame to `look`, in order.
    pub fn each(&self, mut look: impl FnMut(&Canvas)) -> Result<(), Refusal> {
        if let Some(kept) = &self.kept {
            for frame in kept {
                look(frame);
            }
            return Ok(());
        }
        (self.decode)(&mut |frame, _delay_ms| {
            let samples = self.sampling.apply(frame);
            if self.sampling.is_pixel_art || self.is_icon() {
                look(&samples);
            } else {
                let reach = (self.sampling.for_each_led / SOFT_EDGES_IN_AN_LED).max(1);
                look(&with_hard_edges(&samples, reach));
            }
            Ok(())
        })
    }
}

/// Gives each pixel of a soft edge the colour of the side that it is more like. The mixed colours
/// would otherwise pass for a thin outline around every shape. The sides are `reach` pixels away.
fn with_hard_edges(frame: &Canvas, reach: usize) -> Canvas {
    Canvas::from_fn(frame.width, frame.height, |x, y| {
        let pixel = frame.get(x, y);
        let left = frame.get(x.saturating_sub(reach), y);
        let right = frame.get((x + reach).min(frame.width - 1), y);
        let above = frame.get(x, y.saturating_sub(reach));
        let below = frame.get(x, (y + reach).min(frame.height - 1));
        if left == right && above == below {
            pixel
        } else if difference(left, right) >= difference(above, below) {
            nearer_side(pixel, left, right)
        } else {
            nearer_side(pixel, above, below)
        }
    })
}

/// The side that `pixel` is more like if it is a mix of the two, and otherwise `pixel` itself.
fn nearer_side(pixel: Colour, one: Colour, other: Colour) -> Colour {
    if [pixel, one, other].into_iter().any(is_clear) {
        return pixel;
    }
    let to_one = difference(pixel, one);
    let to_other = difference(pixel, other);
    let is_mix = to_one + to_other <= difference(one, other) + ALIKE;
    if !is_mix {
        pixel
    } else if to_one <= to_other {
        one
    } else {
        other
    }
}
