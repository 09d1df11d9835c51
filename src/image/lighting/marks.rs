//! Finds the marks on a subject, which stay dark so that they can be seen.
//!
//! A mark is a patch that lies on a lit body: the eyes of a face, a needle on a dial, a letter on a
//! disc. A patch that stands beside the body lights, and so does the filling of a mere outline.

use super::background::Background;
use super::patches::{Patch, Patches};
use super::shades::Shades;
use crate::bitmap::Bitmap;
use crate::image::canvas::Canvas;
use crate::image::colour::{ALIKE, difference, is_black, is_white};

/// A patch whose [`Patch::thickness`] is at most this is a mere line, about one pixel wide.
const LINE_THICKNESS: f32 = 0.56;

/// A patch that is more than this many times as thick as its neighbour is no mark on it. The
/// neighbour is then an outline, and the patch is its filling.
const FILLING_FACTOR: f32 = 2.0;

/// A white patch is paper if black has more than this share of its border.
const PAPER_BORDER: f32 = 0.75;

/// A patch is a mark if a lit body has this share of its border. A black one needs less.
const MARK_BORDER: f32 = 0.75;
const BLACK_MARK_BORDER: f32 = 0.55;

/// The subject of `frame`, without its marks.
pub fn lit_pixels(frame: &Canvas, shades: &Shades) -> Bitmap {
    if shades.count() == 1 {
        return Bitmap::from_fn(frame.width, frame.height, |x, y| {
            shades.is_subject(frame.get(x, y))
        });
    }
    let patches = Patches::find(frame, shades);
    let is_lit = which_are_lit(&patches.list, shades.background);
    Bitmap::from_fn(frame.width, frame.height, |x, y| {
        patches.at(y * frame.width + x).is_some_and(|patch| is_lit[patch])
    })
}

fn which_are_lit(patches: &[Patch], background: Background) -> Vec<bool> {
    // White within black is the paper in a drawing of ink. That is settled first, since the ink
    // would otherwise pass for marks on it.
    let is_paper = |patch: &Patch| {
        is_white(patch.colour)
            && share_of_border(patch, |other| is_black(patches[other].colour)) > PAPER_BORDER
    };
    let mut is_lit: Vec<bool> = patches.iter().map(|patch| !is_paper(patch)).collect();

    // The list has each body before the marks on it. So a mark is already dark when a patch within
    // it is looked at, and that patch stays lit, like the glint in an eye.
    for (index, patch) in patches.iter().enumerate() {
        let is_mark = if is_black(patch.colour) {
            // A black patch needs no solid body around it: a thin outline also makes it a mark.
            // A thin neighbour that is only the patch's own blurred edge does not count.
            let surrounds =
                |other: &Patch| is_body_for(patch, other) || !is_halo(patch, other, background);
            let is_lit_surround = |other: usize| is_lit[other] && surrounds(&patches[other]);
            share_of_border(patch, is_lit_surround) > BLACK_MARK_BORDER
        } else {
            let is_lit_body = |other: usize| is_lit[other] && is_body_for(patch, &patches[other]);
            share_of_border(patch, is_lit_body) >= MARK_BORDER
        };
        if is_mark {
            is_lit[index] = false;
        }
    }
    is_lit
}

/// The part of the border of `patch`, from 0 to 1, along which it meets patches that are `wanted`.
fn share_of_border(patch: &Patch, wanted: impl Fn(usize) -> bool) -> f32 {
    let mut length = 0;
    for (&other, &edge) in &patch.edges {
        if wanted(other) {
            length += edge;
        }
    }
    length as f32 / patch.border as f32
}

/// Whether `other` is solid enough to carry `patch` as a mark, and is more than its outline.
fn is_body_for(patch: &Patch, other: &Patch) -> bool {
    other.thickness() > LINE_THICKNESS && patch.thickness() <= FILLING_FACTOR * other.thickness()
}

/// Whether `other` has a colour between `patch` and the background, as a blurred edge has.
fn is_halo(patch: &Patch, other: &Patch, background: Background) -> bool {
    let Background::Plain(behind) = background else { return false };
    let detour = difference(patch.colour, other.colour) + difference(other.colour, behind);
    detour <= difference(patch.colour, behind) + ALIKE
}
