//! Identifies a matrix by elimination: of all builds that have its size, each answer keeps those
//! that would have given it. A question on which they all agree is not asked. If none is left,
//! the blocks are mapped one by one.

use std::io;

use super::irregular;
use super::marks::{
    BLOCK, BlockGrid, DOT, LINE, WHICH_CORNER, WHICH_WAY, block_of, corner, corner_in_block,
    line_direction,
};
use super::tester::Tester;
use crate::chip::MAX_CHIPS;
use crate::dialogue::{Dialogue, number_up_to};
use crate::panel::{Matrix, Panel, Rotation, Shape, Wiring};

/// Something to light, the question about it, and what a given build would answer.
struct Experiment<'a> {
    chips: &'a [usize],
    digits: [u8; 8],
    question: &'a str,
    answer: &'a dyn Fn(&Panel) -> &'static str,
}

/// `chips` is their number, if the flags have given it.
pub(super) fn identify(
    dialogue: &mut Dialogue,
    tester: &mut Tester,
    chips: Option<usize>,
) -> io::Result<Option<Panel>> {
    let grid = if chips == Some(1) {
        BlockGrid { across: 1, down: 1 }
    } else {
        ask_size(dialogue, chips)?
    };
    if let Some(build) = eliminate(dialogue, tester, grid)? {
        if let Some(confirmed) = tester.verify(dialogue, build)? {
            return Ok(Some(confirmed));
        }
    }
    if grid.count() == 1 {
        return Ok(None);
    }
    let mapped = irregular::identify(dialogue, tester, grid)?;
    tester.verify(dialogue, mapped)
}

/// The regular build that gives the viewer's answers, if there is one.
fn eliminate(
    dialogue: &mut Dialogue,
    tester: &mut Tester,
    grid: BlockGrid,
) -> io::Result<Option<Panel>> {
    let all_chips: Vec<usize> = (0..grid.count()).collect();
    let first_block = |build: &Panel| place_of_first_block(build, grid);
    let mut experiments = vec![Experiment {
        chips: &[0],
        digits: BLOCK,
        question: "One block is lit. Which?",
        answer: &first_block,
    }];
    if grid.across > 1 && grid.down > 1 {
        experiments.push(Experiment {
            chips: &[0, 1],
            digits: BLOCK,
            question: "Two blocks are lit. How do they stand?",
            answer: &stance_of_first_two_blocks,
        });
    }
    experiments.extend([
        Experiment {
            chips: &all_chips,
            digits: DOT,
            question: "One LED of each block is lit. In which corner of the block?",
            answer: &corner_in_every_block,
        },
        Experiment { chips: &[0], digits: DOT, question: WHICH_CORNER, answer: &corner_in_block },
        Experiment { chips: &[0], digits: LINE, question: WHICH_WAY, answer: &line_direction },
    ]);

    let mut builds = builds(grid);
    for experiment in experiments {
        let answers = possible_answers(&builds, &experiment);
        if answers.len() <= 1 {
            continue;
        }
        let mut choices: Vec<_> = answers.into_iter().map(|answer| (answer, answer)).collect();
        if grid.count() > 1 {
            // No build gives this answer, so none is left after it.
            choices.push(("none of these", ""));
        }
        tester.light(grid.count(), experiment.chips, experiment.digits)?;
        let given = dialogue.choose(experiment.question, &choices)?;
        builds.retain(|build| (experiment.answer)(build) == given);
    }
    Ok(builds.into_iter().next())
}

/// Each answer that any of `builds` would give. Top comes before bottom, and a negative answer last.
fn possible_answers(builds: &[Panel], experiment: &Experiment) -> Vec<&'static str> {
    let mut answers: Vec<&str> = builds.iter().map(experiment.answer).collect();
    answers
        .sort_by_key(|answer| (answer.starts_with("not"), answer.starts_with("bottom"), *answer));
    answers.dedup();
    answers
}

fn place_of_first_block(build: &Panel, grid: BlockGrid) -> &'static str {
    let block = block_of(build, 0);
    if grid.down == 1 {
        if block.x == 0 { "the leftmost" } else { "the rightmost" }
    } else if grid.across == 1 {
        if block.y == 0 { "top" } else { "bottom" }
    } else {
        corner(block)
    }
}

fn stance_of_first_two_blocks(build: &Panel) -> &'static str {
    if block_of(build, 0).y == block_of(build, 1).y {
        "side by side"
    } else {
        "one above the other"
    }
}

fn corner_in_every_block(build: &Panel) -> &'static str {
    let is_snake = matches!(build.shape, Shape::Matrix(Matrix { snake: true, .. }));
    if is_snake { "not the same in every block" } else { corner_in_block(build) }
}

fn ask_size(dialogue: &mut Dialogue, chips: Option<usize>) -> io::Result<BlockGrid> {
    let question = "How many blocks of 8x8 dots does it have? For several rows, give across and down, as in 4x2.";
    let hint = match chips {
        Some(chips) => format!("a size that makes {chips} blocks, as --chips says"),
        None => format!("a size such as 4 or 4x2, of up to {MAX_CHIPS} blocks"),
    };
    dialogue.ask(question, &hint, |answer| {
        let (across, down) = answer.split_once(['x', '×', '*']).unwrap_or((answer, "1"));
        let grid = BlockGrid {
            across: number_up_to(MAX_CHIPS, across.trim())?,
            down: number_up_to(MAX_CHIPS, down.trim())?,
        };
        let is_possible = match chips {
            Some(chips) => grid.count() == chips,
            None => grid.count() <= MAX_CHIPS,
        };
        if is_possible { Some(grid) } else { None }
    })
}

/// Every build of this size, the plainest first. Many of them light the same LEDs.
fn builds(grid: BlockGrid) -> Vec<Panel> {
    let mut builds = Vec::new();
    for (_, wiring) in Wiring::ALL {
        for (snake, reverse_chips) in [(false, false), (false, true), (true, false), (true, true)] {
            for rotation in Rotation::ALL {
                let rows = if rotation.is_sideways() { grid.across } else { grid.down };
                if !snake || rows > 1 {
                    let shape = Shape::Matrix(Matrix { wiring, rows, snake, rotation, map: None });
                    builds.push(Panel { reverse_chips, ..Panel::plain(grid.count(), shape) });
                }
            }
        }
    }
    // Fewer rows come first, and upright builds before sideways ones.
    builds.sort_by_key(|build| match &build.shape {
        Shape::Matrix(matrix) => (matrix.rows, matrix.rotation.is_sideways()),
        Shape::Segments(_) | Shape::Bargraph => (0, false),
    });
    builds
}
