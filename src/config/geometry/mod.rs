//! The options of one panel, checked into its geometry.
//!
//! - This file reads the options that every kind of panel has.
//! - `matrix` and `segments` read those of one kind.
//! - `describe` goes the other way, from a panel to its options.

pub mod describe;
mod matrix;
mod segments;

use super::sources::section::{ConfigError, Section};
use crate::chip::MAX_CHIPS;
use crate::panel::{Panel, Shape};
use crate::render::Medium;
use crate::syntax::value;

/// The options that only a matrix takes.
const MATRIX_KEYS: [&str; 6] = ["wiring", "rows", "snake", "rotate", "font", "map"];

/// The options that only a segment display takes.
const SEGMENT_KEYS: [&str; 4] = ["digits", "reverse-digits", "digit-order", "segments"];

/// The panel that `section` describes, with its chips from `first_chip` on.
pub fn parse(section: &Section, first_chip: usize) -> Result<Panel, ConfigError> {
    let kind = section.required("kind", |text| value::choice(text, &Medium::NAMES))?;
    let no_effect = |fitting| {
        format!(
            "it has no effect on the kind {}; set kind to {fitting}, or leave it out",
            kind.name()
        )
    };
    if kind != Medium::Matrix {
        section.forbid(&MATRIX_KEYS, &no_effect("matrix"))?;
    }
    if !kind.is_segments() {
        section.forbid(&SEGMENT_KEYS, &no_effect("7seg or 16seg"))?;
    }
    let (chips, shape) = match kind {
        Medium::Matrix => matrix::parse(section)?,
        Medium::Segments(alphabet) => segments::parse(section, alphabet)?,
        Medium::Bargraph => (section.chips()?, Shape::Bargraph),
    };
    if first_chip + chips > MAX_CHIPS {
        let cause =
            format!("this makes a chain of {}; the limit is {MAX_CHIPS}", first_chip + chips);
        return Err(section.error("chips", cause));
    }
    Ok(Panel {
        chips: first_chip..first_chip + chips,
        reverse_chips: section.switch("reverse-chips")?,
        common_anode: section.switch("common-anode")?,
        shape,
    })
}
