//! The options of one panel, checked into its geometry.

use super::options::OPTIONS;
use super::section::{ConfigError, Section, within};
use crate::display::medium;
use crate::input::value;
use crate::panel::{MAX_CHIPS, Matrix, Panel, Rotation, Segments, Shape, Wiring};
use crate::refusal::{Quoted, Refusal};
use crate::render::{Alphabet, Medium};

/// Each kind of panel, by its name.
const KINDS: [(&str, Medium); 4] = [
    ("7seg", Medium::Segments(Alphabet::Seven)),
    ("matrix", Medium::Matrix),
    ("16seg", Medium::Segments(Alphabet::Sixteen)),
    ("bargraph", Medium::Line),
];

/// The panel that `section` describes, with its chips from `first_chip` on.
pub(super) fn parse(section: &Section, first_chip: usize) -> Result<Panel, ConfigError> {
    let kind = section.required("kind", |text| value::choice(text, &KINDS))?;
    let chips = section.required("chips", within(1..=MAX_CHIPS))?;
    if first_chip + chips > MAX_CHIPS {
        return Err(section.error(
            "chips",
            format!("this makes a chain of {}; the limit is {MAX_CHIPS}", first_chip + chips),
        ));
    }
    if kind != Medium::Matrix {
        forbid(section, &["wiring", "rows", "snake", "rotate", "font"], kind, "matrix")?;
    }
    if !matches!(kind, Medium::Segments(_)) {
        forbid(section, &["digits", "reverse-digits", "segments"], kind, "7seg or 16seg")?;
    }
    let shape = match kind {
        Medium::Matrix => Shape::Matrix(matrix(section, chips)?),
        Medium::Segments(alphabet) => Shape::Segments(segments(section, alphabet)?),
        Medium::Line => Shape::Bargraph,
    };
    Ok(Panel {
        chips: first_chip..first_chip + chips,
        reverse_chips: section.switch("reverse-chips")?,
        shape,
    })
}

/// An option that would have no effect is nearly always a forgotten `kind`. Its default is let
/// through, so that a configuration may list every key.
fn forbid(
    section: &Section,
    keys: &[&str],
    kind: Medium,
    fitting: &str,
) -> Result<(), ConfigError> {
    for spec in OPTIONS.iter().filter(|spec| keys.contains(&spec.name)) {
        let harmless = match spec.name {
            "digits" => Some("8"),
            "segments" => Some("dp,a,b,c,d,e,f,g"),
            _ => spec.default,
        };
        let in_effect = match section.text(spec.name) {
            _ if spec.is_switch() => section.switch(spec.name)?,
            text => text.is_some_and(|text| {
                !harmless.is_some_and(|harmless| text.eq_ignore_ascii_case(harmless))
            }),
        };
        if in_effect {
            let kind = value::name_of(kind, &KINDS);
            return Err(section.error(
                spec.name,
                format!(
                    "it has no effect on the kind {kind}; set kind to {fitting}, or leave it out"
                ),
            ));
        }
    }
    Ok(())
}

fn matrix(section: &Section, chips: usize) -> Result<Matrix, ConfigError> {
    let rows = section.required("rows", within(1..=MAX_CHIPS))?;
    if chips % rows != 0 {
        return Err(section.error(
            "rows",
            format!("{chips} chips do not fill {rows} rows; chips counts all rows together"),
        ));
    }
    let wiring = section.required("wiring", |text| {
        Wiring::named(text).ok_or_else(|| {
            value::refuse(text, "fc16, generic, parola, icstation, or dr0cr0rr0 to dr1cr1rr1")
        })
    })?;
    let rotation = section.required("rotate", |text| {
        let mut rotations = Rotation::ALL.into_iter();
        rotations
            .find(|&rotation| text.parse() == Ok(rotation as u16))
            .ok_or_else(|| value::refuse(text, "0, 90, 180 or 270"))
    })?;
    Ok(Matrix { wiring, rows, snake: section.switch("snake")?, rotation })
}

fn segments(section: &Section, alphabet: Alphabet) -> Result<Segments, ConfigError> {
    let usual = Segments::usual(alphabet.segments().len());
    Ok(Segments {
        digits: section.optional("digits", within(1..=usual.digits))?.unwrap_or(usual.digits),
        reverse_digits: section.switch("reverse-digits")?,
        order: section.optional("segments", |list| order(list, alphabet))?.unwrap_or(usual.order),
    })
}

/// For each segment, its place in `list`.
fn order(list: &str, alphabet: Alphabet) -> Result<Vec<usize>, Refusal> {
    let names: Vec<&str> = list.split([',', ' ']).filter(|name| !name.is_empty()).collect();
    let refuse = |cause: String| {
        Refusal::invalid(format!(
            "{cause}; list each of {} once, from bit 7 down",
            alphabet.segments().join(",")
        ))
    };
    if names.len() != alphabet.segments().len() {
        return Err(refuse(format!("there are {} names", names.len())));
    }
    let place = |segment: &&str| {
        names
            .iter()
            .position(|name| name.eq_ignore_ascii_case(segment))
            .ok_or_else(|| refuse(format!("{segment} is missing")))
    };
    alphabet.segments().iter().map(place).collect()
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
    match (&panel.shape, medium(panel)) {
        (Shape::Matrix(matrix), _) => {
            add("wiring", true, &quoted(&matrix.wiring.to_string()));
            add("rows", matrix.rows > 1, &matrix.rows);
            add("snake", matrix.snake, &true);
            add("rotate", matrix.rotation != Rotation::None, &(matrix.rotation as u16));
        }
        (Shape::Segments(segments), Medium::Segments(alphabet)) => {
            add("digits", true, &segments.digits);
            add("reverse-digits", segments.reverse_digits, &true);
            let mut names: Vec<_> = segments.order.iter().zip(alphabet.segments()).collect();
            names.sort();
            let list: Vec<&str> = names.into_iter().map(|(_, name)| *name).collect();
            add("segments", !segments.order.is_sorted(), &format!("\"{}\"", list.join(",")));
        }
        _ => {}
    }
    keys
}
