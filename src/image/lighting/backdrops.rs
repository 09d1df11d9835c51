//! Follows a background that changes its colour in the course of an animation, as a sky does.
//!
//! The frames with another colour would otherwise be negatives. But a subject that grows until it
//! fills a frame also brings another colour to the corners, and that is no new background.

use super::background::{Background, Survey};
use super::census::Census;
use super::marks;
use super::shades::Shades;
use crate::bitmap::Bitmap;
use crate::image::canvas::Canvas;
use crate::image::colour::{ALIKE, BLACK, Colour, difference};
use crate::image::sampled_frames::SampledFrames;
use crate::refusal::Refusal;

/// The lit pixels of each frame, if some have a background of their own. `survey` and `shades` are
/// those of all frames together.
pub fn lit_pixels(
    frames: &SampledFrames,
    survey: &Survey,
    shades: &Shades,
) -> Result<Option<Vec<Bitmap>>, Refusal> {
    let Background::Plain(usual) = shades.background else { return Ok(None) };
    if !survey.has_corners_unlike(usual) {
        return Ok(None);
    }
    let mut on_usual = Census::default();
    frames.each(|frame| {
        if survey_of(frame).all.count_like(usual) > 0 {
            on_usual.add(&frame.pixels);
        }
    })?;
    let is_of_the_subject = |colour: Colour| {
        on_usual.count(|other| shades.is_subject(other) && difference(colour, other) <= ALIKE) > 0
    };

    let mut lit = Vec::new();
    // Frames of one colour alone are a flash, unless a subject stands on some new background.
    let mut has_changed = false;
    frames.each(|frame| {
        let own = survey_of(frame);
        let is_new = |corners| own.all.count_like(usual) == 0 && !is_of_the_subject(corners);
        match own.corner_colour().filter(|&corners| is_new(corners)) {
            None => lit.push(marks::lit_pixels(frame, shades)),
            Some(corners) if own.all.count_like(corners) == own.all.total() => {
                lit.push(Bitmap::new(frame.width, frame.height));
            }
            Some(corners) => {
                has_changed = true;
                let shades = Shades::new(&own.all, Background::Plain(corners), frames.is_icon());
                lit.push(marks::lit_pixels(frame, &shades));
            }
        }
    })?;
    let stands_still = lit.iter().all(|pixels| *pixels == lit[0]);
    // A sign that stands still while the LEDs behind it go on and off is meant to flash.
    let is_flashing_sign = stands_still && difference(usual, BLACK) <= ALIKE;
    Ok(if has_changed && !is_flashing_sign { Some(lit) } else { None })
}

fn survey_of(frame: &Canvas) -> Survey {
    let mut survey = Survey::default();
    survey.add(frame);
    survey
}
