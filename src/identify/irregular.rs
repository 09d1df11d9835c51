//! Identifies a matrix that follows no rule, by asking where each block is and how it is turned.

use std::io;

use super::dialogue::Dialogue;
use super::marks::{
    BLOCK, CORNERS, DOT, LINE, WHICH_CORNER, WHICH_WAY, corner_in_block, line_direction,
};
use super::tester::Tester;
use crate::panel::{Matrix, Mounted, Panel, Rotation, Shape, Wiring};

pub(super) fn identify(
    dialogue: &mut Dialogue,
    tester: &mut Tester,
    (across, down): (usize, usize),
) -> io::Result<Panel> {
    let count = across * down;
    dialogue.say("\nThe blocks are not arranged in a usual way, so each is looked at in turn.");
    let chips = places(dialogue, tester, count)?;
    let first_corner = ask_corner(dialogue, tester, count, 0)?;
    tester.light(count, &[0], LINE)?;
    let direction =
        dialogue.choose(WHICH_WAY, &["horizontal", "vertical"].map(|way| (way, way)))?;
    let fits = |&wiring: &Wiring| {
        let block = one_block(wiring, Rotation::None);
        (corner_in_block(&block), line_direction(&block)) == (first_corner, direction)
    };
    let wiring =
        Wiring::ALL.map(|(_, wiring)| wiring).into_iter().find(fits).unwrap_or(Wiring::FC16);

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
        let turn = Rotation::ALL
            .into_iter()
            .find(|&turn| corner_in_block(&one_block(wiring, turn)) == corner);
        map.push(Mounted { chip, turn: turn.unwrap_or(Rotation::None) });
    }
    Ok(mapped(wiring, down, map))
}

/// The chip at each place, in rows from the top left.
fn places(dialogue: &mut Dialogue, tester: &mut Tester, count: usize) -> io::Result<Vec<usize>> {
    let question = "Which block is lit? Count them as you would read, from 1 at the top left.";
    let hint = format!("a number from 1 to {count} that you have not given yet");
    let mut chips = vec![None; count];
    for chip in 0..count - 1 {
        tester.light(count, &[chip], BLOCK)?;
        let place = dialogue.ask(question, &hint, |answer| {
            answer
                .parse::<usize>()
                .ok()?
                .checked_sub(1)
                .filter(|&place| chips.get(place) == Some(&None))
        })?;
        chips[place] = Some(chip);
    }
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
    Panel::plain(
        chips,
        Shape::Matrix(Matrix {
            wiring,
            rows,
            snake: false,
            rotation: Rotation::None,
            map: Some(map),
        }),
    )
}
