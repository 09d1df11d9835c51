//! The setting `scale`: how many LEDs one pixel of text or of an image takes.

use std::fmt;

use crate::refusal::Refusal;
use crate::syntax::value;

/// A value of `scale`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Scale {
    /// The largest at which the content fits.
    #[default]
    Auto,
    /// Across and down.
    Fixed(usize, usize),
}

impl Scale {
    /// The largest factor.
    pub const MOST: usize = 8;

    /// `2`, `1x2` or `auto`.
    pub fn parse(text: &str) -> Result<Self, Refusal> {
        if text.eq_ignore_ascii_case("auto") {
            return Ok(Self::Auto);
        }
        let factor =
            |text: &str| value::number(text.trim(), Self::MOST).ok().filter(|&factor| factor > 0);
        let (across, down) = text.split_once(['x', 'X', '×']).unwrap_or((text, text));
        let factors = factor(across).zip(factor(down));
        factors
            .map(|(across, down)| Self::Fixed(across, down))
            .ok_or_else(|| value::refuse(text, "1 to 8, a width and height such as 1x2, or auto"))
    }

    /// The factors, made smaller in proportion if the one down is more than `most`. A font or an
    /// image may be taller than what was showing when the scale was chosen.
    pub fn reduced((across, down): (usize, usize), most: usize) -> (usize, usize) {
        let reduced = down.min(most).max(1);
        ((across * reduced).div_ceil(down), reduced)
    }
}

impl fmt::Display for Scale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Auto => f.write_str("auto"),
            Self::Fixed(across, down) if across == down => write!(f, "{across}"),
            Self::Fixed(across, down) => write!(f, "{across}x{down}"),
        }
    }
}
