//! The values that only some areas can take.

use super::choices::TransitionKind;
use super::scale::{Factor, Scale};
use crate::refusal::{Quoted, Refusal};
use crate::render::Medium;
use crate::render::font::FontChoice;
use crate::syntax::value;

/// What an area can do, as far as its settings are concerned.
#[derive(Clone, Debug)]
pub struct Capabilities {
    /// What the area is made of.
    pub medium: Medium,
    /// Its rows of pixels.
    pub height: usize,
    /// The fonts that it has besides the built-in ones.
    pub fonts: Vec<FontChoice>,
    /// The font that `auto` tries first.
    pub configured_font: FontChoice,
}

impl Capabilities {
    /// The same with no limit on the height. This is for a value that has been accepted before:
    /// content is then shown smaller if it has to be.
    pub fn of_any_height(&self) -> Self {
        Self { height: usize::MAX, ..self.clone() }
    }

    /// Reads a scale, at which the capitals of `font` have to fit.
    pub fn parse_scale(&self, text: &str, font: &FontChoice) -> Result<Scale, Refusal> {
        let scale = Scale::parse(text)?;
        let factor = match scale {
            Scale::Auto | Scale::Fixed(Factor::ONE) => return Ok(scale),
            Scale::Fixed(factor) => factor,
        };
        if self.medium != Medium::Matrix {
            return Err(value::refuse(text, "1, since only a matrix can enlarge"));
        }
        // Digits are as tall as capitals, without the tail of a Q.
        let capitals = font.font().digit_height() * factor.down;
        if factor.down > 1 && capitals > self.height {
            return Err(Refusal::invalid(format!(
                "{} makes capitals {capitals} pixels tall, and there is room for {}; \
                 use a smaller scale, or auto",
                Quoted(text),
                self.height
            )));
        }
        Ok(scale)
    }

    pub fn parse_transition(&self, name: &str) -> Result<TransitionKind, Refusal> {
        let kind = value::choice(name, &TransitionKind::NAMES)?;
        if kind == TransitionKind::Up && self.medium.is_segments() {
            let accepted = "none, left, wipe or dissolve, since segments cannot move up";
            return Err(value::refuse(name, accepted));
        }
        Ok(kind)
    }

    /// `None` stands for `auto`.
    pub fn parse_font(&self, name: &str) -> Result<Option<FontChoice>, Refusal> {
        let mut choices = Vec::new();
        for font in self.fonts.iter().chain(&FontChoice::BUILT_IN) {
            let is_listed = choices.iter().any(|(listed, _)| *listed == font.name());
            if !is_listed {
                choices.push((font.name(), Some(font.clone())));
            }
        }
        choices.push(("auto", None));
        value::choice(name, &choices)
    }
}
