//! Identifies a matrix that follows no rule, by asking where each block is and how it is turned.

use std::io;

use super::marks::{
    BLOCK, BlockGrid, CORNERS, DOT, LINE, WHICH_CORNER, WHICH_WAY, corner_in_block, line_direction,
};
use super::tester::Tester;
use crate::dialogue::{Dialogue, number_up_to};
use crate::panel::{Matrix, Mounted, Panel, Rotation, Shape, Wiring};

pub(super) fn identify(
    dialogue: &mut Dialogue,
    tester: &mut Tester,
    grid: BlockGrid,
) -> io::Result<Panel> {
    let count = grid.count();
    dialogue.say("\nThe blocks are not arranged in a usual way, so each is looked at in turn.");
    let chips = ask_places(dialogue, tester, count)?;
    let first_corner = ask_corner(dialogue, tester, count, 0)?;
    tester.light(count, &[0], LINE)?;
    let direction =
        dialogue.choose(WHICH_WAY, &["horizontal", "vertical"].map(|way| (way, way)))?;
    let wiring = wiring_that_shows(first_corner, direction);

    tester.light(count, &chips, DOT)?;
    let are_alike =
        dialogue.confirm("One LED of each block is lit. Is it in the same corner of each?")?;
    let mut map = Vec::new();
    for chip in chips {
        let corner = if are_alike || chip == 0 {
            first_corner
        } else {
            ask_corner(dialogue, tester, count, chip)?
        };
        map.push(Mounted { chip, turn: turn_that_shows(corner, wiring) });
    }
    Ok(mapped(wiring, grid.down, map))
}

/// The wiring with which an upright block has [`DOT`] in `corner`, and [`LINE`] in `direction`.
fn wiring_that_shows(corner: &str, direction: &str) -> Wiring {
    for (_, wiring) in Wiring::ALL {
        let block = one_block(wiring, Rotation::None);
        if corner_in_block(&block) == corner && line_direction(&block) == direction {
            return wiring;
        }
    }
    Wiring::FC16
}

/// How a block with `wiring` is turned if it has [`DOT`] in `corner`.
fn turn_that_shows(corner: &str, wiring: Wiring) -> Rotation {
    for turn in Rotation::ALL {
        if corner_in_block(&one_block(wiring, turn)) == corner {
            return turn;
        }
    }
    Rotation::None
}

/// The chip at each place, in rows from the top left.
fn ask_places(
    dialogue: &mut Dialogue,
    tester: &mut Tester,
    count: usize,
) -> io::Result<Vec<usize>> {
    let question = "Which block is lit? Count them as you would read, from 1 at the top left.";
    let hint = format!("a number from 1 to {count} that you have not given yet");
    let mut chips = vec![None; count];
    for chip in 0..count - 1 {
        tester.light(count, &[chip], BLOCK)?;
        let place = dialogue.ask(question, &hint, |answer| {
            let place = number_up_to(count, answer)? - 1;
            if chips[place].is_none() { Some(place) } else { None }
        })?;
        chips[place] = Some(chip);
    }
    // The last chip is in the one place that is left.
    Ok(chips.into_iter().map(|chip| chip.unwrap_or(count - 1)).collect())
}

fn ask_corner(
    dialogue: &mut Dialogue,
    tester: &mut Tester,
    count: usize,
    chip: usize,
) -> io::Result<&'static str> {
    tester.light(count, &[chip], DOT)?;
    dialogue.choose(WHICH_CORNER, &CORNERS.map(|corner| (corner, corner)))
}

fn one_block(wiring: Wiring, turn: Rotation) -> Panel {
    mapped(wiring, 1, vec![Mounted { chip: 0, turn }])
}

fn mapped(wiring: Wiring, rows: usize, map: Vec<Mounted>) -> Panel {
    let chips = map.len();
    let matrix = Matrix { wiring, rows, snake: false, rotation: Rotation::None, map: Some(map) };
    Panel::plain(chips, Shape::Matrix(matrix))
}
