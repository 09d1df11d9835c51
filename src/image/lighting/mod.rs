//! Decides which pixels light: what stands out from the background, but not the marks on it.
//!
//! `census` counts the colours, and `background` tells from those what is behind the subject.
//! `shades` sorts the subject's colours into a few, and `patches` cuts a frame up by shade. `marks`
//! finds the patches that have to stay dark to be seen. `motion` steps in when all that would leave
//! an animation standing still, and `backdrops` when its background changes.

mod backdrops;
mod background;
mod census;
mod marks;
mod motion;
mod patches;
mod shades;

use self::background::{Background, Survey};
use self::shades::Shades;
use super::sampled_frames::SampledFrames;
use crate::bitmap::Bitmap;
use crate::refusal::Refusal;

/// The lit pixels of each frame.
pub fn lit_pixels(frames: &SampledFrames) -> Result<Vec<Bitmap>, Refusal> {
    let mut survey = Survey::default();
    frames.each(|frame| survey.add(frame))?;
    let background = Background::of(&survey, frames.is_icon());
    let shades = Shades::new(&survey.all, background, frames.is_icon());
    if let Some(lit) = backdrops::lit_pixels(frames, &survey, &shades)? {
        return Ok(lit);
    }

    let mut lit = Vec::new();
    frames.each(|frame| lit.push(marks::lit_pixels(frame, &shades)))?;
    if lit.len() > 1 {
        motion::bring_back(&mut lit, frames, background)?;
    }
    Ok(lit)
}
