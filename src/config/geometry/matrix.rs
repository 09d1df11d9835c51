//! The options that describe a matrix.

use crate::config::sources::section::{ConfigError, Section, items, within};
use crate::panel::{MAX_CHIPS, Matrix, Mounted, Rotation, Shape, Wiring};
use crate::refusal::Refusal;
use crate::syntax::value;

/// How many chips it has, and their arrangement.
pub fn parse(section: &Section) -> Result<(usize, Shape), ConfigError> {
    let (map, map_rows) = section.optional("map", map)?.unzip();
    if map.is_some() {
        section.forbid(
            &["rows", "snake", "reverse-chips"],
            "it cannot go with map, which places every block",
        )?;
    }
    let chips = section.chips(map.as_ref().map(|map| ("map", map.len())))?;
    let rows = map_rows.map_or_else(|| section.required("rows", within(1..=MAX_CHIPS)), Ok)?;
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
    let (snake, rotation) = (section.switch("snake")?, section.required("rotate", rotation)?);
    Ok((chips, Shape::Matrix(Matrix { wiring, rows, snake, rotation, map })))
}

fn rotation(text: &str) -> Result<Rotation, Refusal> {
    let mut rotations = Rotation::ALL.into_iter();
    rotations
        .find(|&rotation| text.parse() == Ok(rotation as u16))
        .ok_or_else(|| value::refuse(text, "0, 90, 180 or 270"))
}

/// The blocks of a map such as `0 1 / 3@180 2@180`, and how many rows they make.
fn map(text: &str) -> Result<(Vec<Mounted>, usize), Refusal> {
    let rows = Vec::from_iter(
        text.split(['/', '\n']).map(|row| Vec::from_iter(items(row))).filter(|row| !row.is_empty()),
    );
    let columns = rows
        .first()
        .ok_or_else(|| value::refuse(text, "the chips' numbers, such as 0 1 2 / 5 4 3"))?
        .len();
    if let Some(index) = rows.iter().position(|row| row.len() != columns) {
        return Err(Refusal::invalid(format!(
            "row {} has {} blocks and the first {columns}",
            index + 1,
            rows[index].len()
        )));
    }
    let mut placed = vec![false; columns * rows.len()];
    let block = |word: &str| {
        let (number, turn) = word.split_once('@').unwrap_or((word, "0"));
        let chip = within(0..=placed.len() - 1)(number)?;
        if std::mem::replace(&mut placed[chip], true) {
            return Err(Refusal::invalid(format!("chip {chip} is placed twice")));
        }
        Ok(Mounted { chip, turn: rotation(turn)? })
    };
    Ok((rows.concat().into_iter().map(block).collect::<Result<_, _>>()?, rows.len()))
}
