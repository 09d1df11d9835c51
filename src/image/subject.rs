//! Decides which pixels light: those of the subject, whatever its colour and its background's.

use super::canvas::{Canvas, Colour};
use super::details::{self, Shade};
use super::survey::Survey;
use super::tones::{ALIKE, brightness, distance, is_clear, split};
use crate::bitmap::Bitmap;

const BLACK: Colour = [0, 0, 0, 255];
const WHITE: Colour = [255; 4];

/// A colour this far from the background's is always part of the subject.
const CLEARLY_APART: u8 = 96;

/// Two shades of a subject are told apart if their brightness differs by this much.
const CONTRAST: u8 = 64;

#[derive(Clone, Copy)]
enum Background {
    Clear,
    Plain(Colour),
    /// A photo has none to speak of, so what is bright lights.
    Busy,
}

impl Background {
    fn of(survey: &Survey) -> Self {
        let border = survey
            .border
            .commonest()
            .filter(|(_, count)| 5 * count >= 2 * survey.border.count(|_| true));
        let colour = match survey.corners.commonest().or(border) {
            _ if survey.is_cut_out => return Self::Clear,
            None => return Self::Busy,
            Some((colour, _)) => colour,
        };
        let has_other =
            survey.all.count(|other| !is_clear(other) && distance(colour, other) > ALIKE) > 0;
        let is_paper = [BLACK, WHITE].iter().any(|&paper| distance(colour, paper) <= ALIKE);
        // With nothing on it, a colour is itself the subject, unless it is a blank sheet.
        if has_other || is_paper && survey.all.count(is_clear) == 0 {
            Self::Plain(colour)
        } else {
            Self::Clear
        }
    }

    /// How much `colour` stands out from it.
    fn contrast(self, colour: Colour) -> u8 {
        let faded = |level: u8| (u16::from(level) * u16::from(colour[3]) / 255) as u8;
        match self {
            Self::Clear => colour[3],
            Self::Plain(background) => faded(distance(colour, background)),
            Self::Busy => faded(brightness(colour)),
        }
    }
}

/// The rule for all frames of a picture, so that an animation does not flicker.
pub(super) struct Subject {
    background: Background,
    /// What stands out more than this is the subject.
    threshold: u8,
    /// The brightness between the subject's two shades, if it has two.
    shades: Option<u8>,
    /// Whether the dark shade and the bright one stand out about equally. If not, the fainter may
    /// be no more than the other's soft edge.
    are_distinct: bool,
}

impl Subject {
    pub fn new(survey: &Survey) -> Self {
        let background = Background::of(survey);
        let contrasts =
            survey.all.colours().map(|(colour, count)| (background.contrast(colour), count));
        let threshold = match background {
            Background::Busy => split(contrasts).map_or(127, |(level, _)| level),
            _ => (contrasts.map(|(contrast, _)| contrast).max().unwrap_or(0) / 2)
                .clamp(ALIKE / 2, CLEARLY_APART),
        };
        let subject =
            survey.all.colours().filter(|(colour, _)| background.contrast(*colour) > threshold);
        let shades = split(subject.clone().map(|(colour, count)| (brightness(colour), count)))
            .filter(|(_, apart)| *apart >= CONTRAST && !matches!(background, Background::Busy))
            .map(|(level, _)| level);
        let [dark, bright] = [false, true].map(|is_bright| {
            let shade = subject
                .clone()
                .filter(|(colour, _)| (Some(brightness(*colour)) > shades) == is_bright);
            let (total, count) = shade.fold((0, 0), |(total, all), (colour, count)| {
                (total + count * u64::from(background.contrast(colour)), all + count)
            });
            total / count.max(1)
        });
        Self {
            background,
            threshold,
            shades,
            are_distinct: 4 * dark.min(bright) >= 3 * dark.max(bright),
        }
    }

    /// The lit pixels of `frame`, of which one in `step` is looked at in each direction.
    pub fn mask(&self, frame: &Canvas, step: usize) -> Bitmap {
        let (width, height) = (frame.width / step, frame.height / step);
        let shade = |colour: Colour| match self.shades {
            _ if self.background.contrast(colour) <= self.threshold => Shade::Background,
            Some(level) if brightness(colour) <= level => Shade::Dark,
            _ => Shade::Bright,
        };
        let mut shades = Vec::with_capacity(width * height);
        for row in frame.rows().skip(step / 2).step_by(step).take(height) {
            shades.extend(
                row.iter().skip(step / 2).step_by(step).take(width).map(|&colour| shade(colour)),
            );
        }
        if self.shades.is_some() {
            details::darken(&mut shades, width, self.are_distinct);
        }
        Bitmap::from_fn(width, height, |x, y| shades[y * width + x] != Shade::Background)
    }
}
