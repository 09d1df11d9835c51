//! Finds the background of a picture, which stays dark whatever its colour.

use super::census::Census;
use crate::image::canvas::Canvas;
use crate::image::colour::{
    ALIKE, BLACK, Colour, DISTINCT, brightness, difference, is_black, is_clear, is_white, opacity,
};

/// A colour is pale enough for paper if it has at least this much of each channel, and at least
/// this brightness.
const PALE_CHANNEL: u8 = 128;
const PALE_BRIGHTNESS: u32 = 192;

/// The colours of all frames together.
#[derive(Default)]
pub struct Survey {
    pub all: Census,
    /// The outermost pixels.
    border: Census,
    /// For each frame in which three corners agree, their colour.
    corners: Census,
    /// Whether the first frame's edge is largely clear.
    is_cut_out: bool,
    frames: usize,
}

impl Survey {
    pub fn add(&mut self, frame: &Canvas) {
        let right = frame.width - 1;
        let bottom = frame.height - 1;
        let corners =
            [(0, 0), (right, 0), (0, bottom), (right, bottom)].map(|(x, y)| frame.get(x, y));
        let mut border = Vec::new();
        for y in [0, bottom] {
            border.extend((0..frame.width).map(|x| frame.get(x, y)));
        }
        for x in [0, right] {
            border.extend((1..bottom).map(|y| frame.get(x, y)));
        }

        self.frames += 1;
        if self.frames == 1 {
            let has_two_clear_corners = count_clear(&corners) >= 2;
            let has_a_quarter_of_border_clear = 4 * count_clear(&border) >= border.len();
            self.is_cut_out = has_two_clear_corners || has_a_quarter_of_border_clear;
        }
        self.all.add(&frame.pixels);
        self.border.add(&border);
        let mut these_corners = Census::default();
        these_corners.add(&corners);
        if let Some(colour) = these_corners.commonest() {
            if these_corners.count_like(colour) >= 3 {
                self.corners.add(&[colour]);
            }
        }
    }

    /// The colour that three corners have, in most of the frames in which they agree.
    pub fn corner_colour(&self) -> Option<Colour> {
        self.corners.commonest()
    }

    /// Whether there are several frames, and three corners of one agree on another `colour`.
    pub fn has_corners_unlike(&self, colour: Colour) -> bool {
        self.frames > 1 && self.corners.count_like(colour) < self.corners.total()
    }

    /// The colour of the corners, or else one that has two fifths of the border.
    fn outer_colour(&self) -> Option<Colour> {
        if let Some(colour) = self.corner_colour() {
            return Some(colour);
        }
        let colour = self.border.commonest()?;
        let has_two_fifths = 5 * self.border.count_like(colour) >= 2 * self.border.total();
        if has_two_fifths { Some(colour) } else { None }
    }

    fn count_opaque(&self) -> u64 {
        self.all.count(|colour| !is_clear(colour))
    }

    /// Whether a picture with this `outer` colour looks like ink on paper. That colour must have a
    /// third of the border. Then either the corners are white, with ink of any colour, or the paper
    /// is pale and all the ink is black.
    fn is_on_paper(&self, outer: Colour) -> bool {
        let surrounds = 3 * self.border.count_like(outer) >= self.border.total();
        let is_pale = outer.iter().all(|&channel| channel >= PALE_CHANNEL)
            && brightness(outer) >= PALE_BRIGHTNESS;
        let has_only_black_ink =
            self.all.count_like(outer) + self.all.count_like(BLACK) >= self.count_opaque();
        let has_white_corners = self.corner_colour().is_some_and(is_white);
        surrounds && (has_white_corners || (is_pale && has_only_black_ink))
    }
}

fn count_clear(pixels: &[Colour]) -> usize {
    pixels.iter().filter(|&&colour| is_clear(colour)).count()
}

/// What lies behind the subject.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Background {
    /// Nothing: all that is opaque belongs to the subject.
    Clear,
    /// One colour.
    Plain(Colour),
    /// A photo has none to speak of, so what is bright lights.
    Busy,
}

impl Background {
    pub fn of(survey: &Survey, is_icon: bool) -> Self {
        let black = survey.all.count_like(BLACK);
        let has_black_and_more = black > 0 && black < survey.count_opaque();
        if survey.is_cut_out {
            // Some animations have a clear background in the first frame, and a black one later.
            let turns_black = has_black_and_more && survey.corners.count_like(BLACK) > 0;
            return if turns_black { Self::Plain(BLACK) } else { Self::Clear };
        }

        let outer = survey.outer_colour();
        // An icon for colour LEDs uses black for the LEDs that are off, and its subject often fills
        // the corners. So its background is black, even if the corners have another colour.
        let is_on_black_or_paper = match outer {
            Some(outer) => is_black(outer) || survey.is_on_paper(outer),
            None => false,
        };
        if is_icon && has_black_and_more && !is_on_black_or_paper {
            return Self::Plain(BLACK);
        }

        let Some(outer) = outer else { return Self::Busy };
        let has_other_colours = survey.all.count_like(outer) < survey.count_opaque();
        let is_blank_sheet = (difference(outer, BLACK) <= ALIKE || is_white(outer))
            && survey.all.count(is_clear) == 0;
        // A picture of only one colour lights all over, unless it is plain black or plain white.
        if has_other_colours || is_blank_sheet { Self::Plain(outer) } else { Self::Clear }
    }

    /// How much `colour` stands out from it.
    pub fn contrast(self, colour: Colour) -> u32 {
        let if_opaque = match self {
            Self::Clear => 255,
            Self::Plain(background) => difference(colour, background),
            Self::Busy => brightness(colour),
        };
        if_opaque * opacity(colour) / 255
    }

    /// The contrast above which a colour of `census` belongs to the subject.
    pub fn threshold(self, census: &Census) -> u32 {
        let contrasts = census.colours().map(|(colour, count)| (self.contrast(colour), count));
        if self == Self::Busy {
            return best_split(contrasts);
        }
        let strongest = contrasts.map(|(contrast, _)| contrast).max().unwrap_or(0);
        // Half of the strongest contrast, but above noise, and low enough for any distinct colour.
        (strongest / 2).clamp(ALIKE / 2, DISTINCT)
    }
}

/// The level that best parts the low `levels` from the high ones, by Otsu's method. Each level is
/// at most 255, and comes with its count.
fn best_split(levels: impl Iterator<Item = (u32, u64)>) -> u32 {
    let mut counts = [0.0; 256];
    let mut count_of_all = 0.0;
    let mut sum_of_all = 0.0;
    for (level, count) in levels {
        counts[level as usize] += count as f64;
        count_of_all += count as f64;
        sum_of_all += count as f64 * f64::from(level);
    }
    let mut best_level = 127;
    let mut best_score = 0.0;
    let mut low_count = 0.0;
    let mut low_sum = 0.0;
    for (level, count) in counts.into_iter().enumerate() {
        low_count += count;
        low_sum += count * level as f64;
        let high_count = count_of_all - low_count;
        if low_count == 0.0 || high_count == 0.0 {
            continue;
        }
        let low_mean = low_sum / low_count;
        let high_mean = (sum_of_all - low_sum) / high_count;
        let score = low_count * high_count * (high_mean - low_mean) * (high_mean - low_mean);
        if score > best_score {
            best_score = score;
            // Every level in a gap between the two groups has the same score. Halfway between their
            // means keeps the threshold away from both.
            best_level = ((low_mean + high_mean) / 2.0) as u32;
        }
    }
    best_level
}
