//! Keeps an animation moving when all that moves in it is colour.
//!
//! A lamp that goes from grey to yellow stands out from the background in every frame, and so would
//! light in all of them. So such a pixel is lit only in the frames in which it is nearer to its
//! brightest colour than to its dimmest.

use super::background::Background;
use crate::bitmap::Bitmap;
use crate::image::colour::{BLACK, Colour, difference, opacity, visible_difference};
use crate::image::sampled_frames::SampledFrames;
use crate::refusal::Refusal;

/// A change of colour by more than this is meant to be seen.
const VISIBLE: u32 = 64;

/// Of the pixels whose colour changes, at least one in this many should switch between lit and
/// dark. With fewer, the animation seems to stand still.
const FEWEST_SWITCHING: usize = 5;

/// The two colours between which a pixel moves.
#[derive(Clone, Copy)]
struct Swing {
    dimmest: Colour,
    brightest: Colour,
}

/// Changes `lit`, the lit pixels of each of `frames`, if they hardly show what moves.
pub fn bring_back(
    lit: &mut [Bitmap],
    frames: &SampledFrames,
    background: Background,
) -> Result<(), Refusal> {
    let swings = swings(frames, background)?;
    let width = lit[0].width();
    let changes = |x, y| {
        let Swing { dimmest, brightest } = swings[y * width + x];
        visible_difference(dimmest, brightest) > VISIBLE
    };
    let changing = Bitmap::from_fn(width, lit[0].height(), changes);
    let switching = switching_pixels(lit);
    if FEWEST_SWITCHING * count_set(&switching) >= count_set(&changing) {
        return Ok(());
    }

    let mut index = 0;
    frames.each(|frame| {
        lit[index] = Bitmap::from_fn(frame.width, frame.height, |x, y| {
            if switching.get(x, y) || !changing.get(x, y) {
                return lit[index].get(x, y);
            }
            let Swing { dimmest, brightest } = swings[y * width + x];
            let colour = frame.get(x, y);
            visible_difference(colour, brightest) <= visible_difference(colour, dimmest)
        });
        index += 1;
    })
}

/// The swing of each pixel.
fn swings(frames: &SampledFrames, background: Background) -> Result<Vec<Swing>, Refusal> {
    let behind = if let Background::Plain(colour) = background { colour } else { BLACK };
    // The opacity is added so that black ink is brighter than no ink.
    let glow = |colour: Colour| opacity(colour) * (1 + difference(colour, behind));
    let mut swings = Vec::new();
    frames.each(|frame| {
        if swings.is_empty() {
            swings.extend(
                frame.pixels.iter().map(|&first| Swing { dimmest: first, brightest: first }),
            );
        }
        for (swing, &colour) in swings.iter_mut().zip(&frame.pixels) {
            if colour == swing.dimmest || colour == swing.brightest {
                continue;
            }
            // Two colours can glow equally, as red and green do. The later one then counts as the
            // dimmer, so that the swing still has two different ends.
            if glow(colour) <= glow(swing.dimmest) {
                swing.dimmest = colour;
            } else if glow(colour) > glow(swing.brightest) {
                swing.brightest = colour;
            }
        }
    })?;
    Ok(swings)
}

/// The pixels that are lit in some frames and dark in others.
fn switching_pixels(lit: &[Bitmap]) -> Bitmap {
    let first = &lit[0];
    let mut switching = vec![0; first.bytes().len()];
    for frame in lit {
        for (place, byte) in switching.iter_mut().enumerate() {
            *byte |= frame.bytes()[place] ^ first.bytes()[place];
        }
    }
    Bitmap::from_packed(first.width(), first.height(), switching)
}

fn count_set(pixels: &Bitmap) -> usize {
    pixels.bytes().iter().map(|byte| byte.count_ones() as usize).sum()
}
