//! The options of one panel, checked into its geometry.
//!
//! - This file reads the options that every kind of panel has.
//! - `matrix` and `segments` read those of one kind.

mod matrix;
mod segments;

use super::sources::section::{ConfigError, Section};
use crate::display::medium;
use crate::panel::{DigitOrder, MAX_CHIPS, Panel, Rotation, Shape};
use crate::refusal::Quoted;
use crate::render::{Alphabet, Medium};
use crate::syntax::value;

/// Each kind of panel, by its name.
const KINDS: [(&str, Medium); 4] = [
    ("7seg", Medium::Segments(Alphabet::Seven)),
    ("matrix", Medium::Matrix),
    ("16seg", Medium::Segments(Alphabet::Sixteen)),
    ("bargraph", Medium::Line),
];

/// The panel that `section` describes, with its chips from `first_chip` on.
pub fn parse(section: &Section, first_chip: usize) -> Result<Panel, ConfigError> {
    let kind = section.required("kind", |text| value::choice(text, &KINDS))?;
    let no_effect = |fitting| {
        format!(
            "it has no effect on the kind {}; set kind to {fitting}, or leave it out",
            value::name_of(kind, &KINDS)
        )
    };
    if kind != Medium::Matrix {
        section
            .forbid(&["wiring", "rows", "snake", "rotate", "font", "map"], &no_effect("matrix"))?;
    }
    if !kind.is_segments() {
        section.forbid(
            &["digits", "reverse-digits", "digit-order", "segments"],
            &no_effect("7seg or 16seg"),
        )?;
    }
    let (chips, shape) = match kind {
        Medium::Matrix => matrix::parse(section)?,
        Medium::Segments(alphabet) => segments::parse(section, alphabet)?,
        Medium::Line => (section.chips(None)?, Shape::Bargraph),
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

/// The keys and values that give `panel`, as TOML, without those that are off.
pub fn describe(panel: &Panel) -> Vec<(&'static str, String)> {
    let quoted = |text: &str| Quoted(text).to_string();
    let mut keys = vec![
        ("kind", quoted(value::name_of(medium(panel), &KINDS))),
        ("chips", panel.chips.len().to_string()),
    ];
    let mut add = |key, differs: bool, value: &dyn ToString| {
        keys.extend(differs.then(|| (key, value.to_string())))
    };
    add("reverse-chips", panel.reverse_chips, &true);
    add("common-anode", panel.common_anode, &true);
    match (&panel.shape, medium(panel)) {
        (Shape::Matrix(matrix), _) => {
            add("wiring", true, &quoted(&matrix.wiring.to_string()));
            add("rows", matrix.rows > 1 && matrix.map.is_none(), &matrix.rows);
            add(
                "map",
                matrix.map.is_some(),
                &format!("\"{}\"", matrix.map_text().unwrap_or_default()),
            );
            add("snake", matrix.snake, &true);
            add("rotate", matrix.rotation != Rotation::None, &(matrix.rotation as u16));
        }
        (Shape::Segments(segments), Medium::Segments(alphabet)) => {
            match segments.digit_counts()[..] {
                [all] => add("digits", true, &all),
                ref each => add("digits", true, &format!("{each:?}")),
            }
            match &segments.digit_order {
                DigitOrder::FromRight => {}
                DigitOrder::FromLeft => add("reverse-digits", true, &true),
                DigitOrder::Listed(lines) => add("digit-order", true, &format!("{lines:?}")),
            }
            let mut names: Vec<_> = segments.order.iter().zip(alphabet.segments()).collect();
            names.sort();
            let list: Vec<&str> = names.into_iter().map(|(_, name)| *name).collect();
            add("segments", !segments.order.is_sorted(), &format!("\"{}\"", list.join(",")));
        }
        _ => {}
    }
    keys
}
