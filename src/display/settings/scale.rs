//! The setting `scale`: how many LEDs one pixel of text or of an image takes.

use std::fmt;

use crate::bitmap::Size;
use crate::refusal::Refusal;
use crate::syntax::value;

/// How much something is enlarged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Factor {
    pub across: usize,
    pub down: usize,
}

impl Factor {
    /// The largest in either direction.
    pub const MOST: usize = 8;

    /// Not enlarged.
    pub const ONE: Self = Self::square(1);

    pub const fn square(side: usize) -> Self {
        Self { across: side, down: side }
    }

    /// The LEDs that one pixel takes.
    pub fn block(self) -> Size {
        Size { width: self.across, height: self.down }
    }

    /// Made smaller in proportion until it is at most `most_down`. That is needed when a font or an
    /// image is taller than what was showing when the scale was chosen.
    pub fn reduced_to(self, most_down: usize) -> Self {
        let down = self.down.min(most_down).max(1);
        let across = (self.across * down).div_ceil(self.down);
        Self { across, down }
    }
}

/// A value of `scale`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Scale {
    /// The largest factor at which the content fits.
    #[default]
    Auto,
    Fixed(Factor),
}

impl Scale {
    /// Reads `2`, `1x2` or `auto`.
    pub fn parse(text: &str) -> Result<Self, Refusal> {
        if text.eq_ignore_ascii_case("auto") {
            return Ok(Self::Auto);
        }
        let (across, down) = text.split_once(['x', 'X', '×']).unwrap_or((text, text));
        match (parse_side(across), parse_side(down)) {
            (Some(across), Some(down)) => Ok(Self::Fixed(Factor { across, down })),
            _ => Err(value::refuse(text, "1 to 8, a width and height such as 1x2, or auto")),
        }
    }
}

fn parse_side(text: &str) -> Option<usize> {
    let side = value::number(text.trim(), Factor::MOST).ok()?;
    (side > 0).then_some(side)
}

impl fmt::Display for Scale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Auto => f.write_str("auto"),
            Self::Fixed(Factor { across, down }) if across == down => write!(f, "{across}"),
            Self::Fixed(Factor { across, down }) => write!(f, "{across}x{down}"),
        }
    }
}
