//! The options that describe a matrix.

use crate::chip::MAX_CHIPS;
use crate::config::sources::section::{ConfigError, Section, items, within};
use crate::panel::{Matrix, Mounted, Rotation, Shape, Wiring};
use crate::refusal::Refusal;
use crate::syntax::value;

/// The value of `map`.
struct BlockMap {
    /// In rows from the top left.
    blocks: Vec<Mounted>,
    rows: usize,
}

/// How many chips the matrix has, and their arrangement.
pub fn parse(section: &Section) -> Result<(usize, Shape), ConfigError> {
    let map = section.optional("map", parse_map)?;
    let chips;
    let rows;
    if let Some(map) = &map {
        section.forbid(
            &["rows", "snake", "reverse-chips"],
            "it cannot go with map, which places every block",
        )?;
        chips = section.chips_listed_by("map", map.blocks.len())?;
        rows = map.rows;
    } else {
        chips = section.chips()?;
        rows = section.required("rows", within(1..=MAX_CHIPS))?;
    }
    if chips % rows != 0 {
        let cause =
            format!("{chips} chips do not fill {rows} rows; chips counts all rows together");
        return Err(section.error("rows", cause));
    }
    let matrix = Matrix {
        wiring: section.required("wiring", parse_wiring)?,
        rows,
        snake: section.switch("snake")?,
        rotation: section.required("rotate", parse_rotation)?,
        map: map.map(|map| map.blocks),
    };
    Ok((chips, Shape::Matrix(matrix)))
}

fn parse_wiring(text: &str) -> Result<Wiring, Refusal> {
    let accepted = "fc16, generic, parola, icstation, or dr0cr0rr0 to dr1cr1rr1";
    Wiring::named(text).ok_or_else(|| value::refuse(text, accepted))
}

fn parse_rotation(text: &str) -> Result<Rotation, Refusal> {
    for rotation in Rotation::ALL {
        let degrees = rotation as u16;
        if text.parse() == Ok(degrees) {
            return Ok(rotation);
        }
    }
    Err(value::refuse(text, "0, 90, 180 or 270"))
}

/// Reads a map such as `0 1 / 3@180 2@180`.
fn parse_map(text: &str) -> Result<BlockMap, Refusal> {
    let mut rows: Vec<Vec<&str>> =
        text.split(['/', '\n']).map(|row| items(row).collect()).collect();
    rows.retain(|row| !row.is_empty());
    let Some(first_row) = rows.first() else {
        return Err(value::refuse(text, "the chips' numbers, such as 0 1 2 / 5 4 3"));
    };
    let columns = first_row.len();
    for (index, row) in rows.iter().enumerate() {
        if row.len() != columns {
            let cause =
                format!("row {} has {} blocks and the first {columns}", index + 1, row.len());
            return Err(Refusal::invalid(cause));
        }
    }

    let chips = columns * rows.len();
    let parse_chip = within(0..=chips - 1);
    let mut is_placed = vec![false; chips];
    let mut blocks = Vec::new();
    for word in rows.concat() {
        let (number, degrees) = word.split_once('@').unwrap_or((word, "0"));
        let chip = parse_chip(number)?;
        if is_placed[chip] {
            return Err(Refusal::invalid(format!("chip {chip} is placed twice")));
        }
        is_placed[chip] = true;
        blocks.push(Mounted { chip, turn: parse_rotation(degrees)? });
    }
    Ok(BlockMap { blocks, rows: rows.len() })
}
