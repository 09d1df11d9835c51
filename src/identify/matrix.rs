//! Identifies a matrix by elimination: of all builds that have its size, each answer keeps those
//! that would have given it. A question on which they all agree is not asked. If none is left,
//! the blocks are mapped one by one.

use std::io;

use super::dialogue::Dialogue;
use super::irregular;
use super::marks::{
    BLOCK, DOT, LINE, WHICH_CORNER, WHICH_WAY, corner, corner_in_block, find, line_direction,
};
use super::tester::Tester;
use crate::panel::{MAX_CHIPS, Matrix, Panel, Rotation, Shape, Wiring};

/// Something to light, the question about it, and what a given build would answer.
struct Experiment<'a> {
    chips: &'a [usize],
    digits: [u8; 8],
    question: &'a str,
    answer: &'a dyn Fn(&Panel) -> &'static str,
}

pub(super) fn identify(
    dialogue: &mut Dialogue,
    tester: &mut Tester,
    chips: Option<usize>,
) -> io::Result<Option<Panel>> {
    let (across, down) = if chips == Some(1) { (1, 1) } else { ask_size(dialogue, chips)? };
    let regular = eliminate(dialogue, tester, (across, down))?;
    match regular.map_or(Ok(None), |build| tester.verify(dialogue, build))? {
        None if across * down > 1 => {
            let mapped = irregular::identify(dialogue, tester, (across, down))?;
            tester.verify(dialogue, mapped)
        }
        found => Ok(found),
    }
}

/// The regular build that gives the viewer's answers, if there is one.
fn eliminate(
    dialogue: &mut Dialogue,
    tester: &mut Tester,
    (across, down): (usize, usize),
) -> io::Result<Option<Panel>> {
    let mut builds = builds(across, down);
    let mut narrow = |builds: &mut Vec<Panel>, experiment: Experiment<'_>| -> io::Result<()> {
        let mut answers: Vec<_> =
            builds.iter().map(experiment.answer).map(|answer| (answer, answer)).collect();
        answers.sort_by_key(|(answer, _)| {
            (answer.starts_with("not"), answer.starts_with("bottom"), *answer)
        });
        answers.dedup();
        if answers.len() > 1 {
            answers.extend((across * down > 1).then_some(("none of these", "")));
            tester.light(across * down, experiment.chips, experiment.digits)?;
            let given = dialogue.choose(experiment.question, &answers)?;
            builds.retain(|build| (experiment.answer)(build) == given);
        }
        Ok(())
    };
    let which_block = |build: &Panel| {
        let (x, y) = find(build, 0, 7);
        match (across, down) {
            (_, 1) => ["the leftmost", "the rightmost"][usize::from(x >= 8)],
            (1, _) => ["top", "bottom"][usize::from(y >= 8)],
            _ => corner(x / 8, y / 8),
        }
    };
    narrow(
        &mut builds,
        Experiment {
            chips: &[0],
            digits: BLOCK,
            question: "One block is lit. Which?",
            answer: &which_block,
        },
    )?;
    if across > 1 && down > 1 {
        let answer = &|build: &Panel| {
            if find(build, 0, 7).1 / 8 == find(build, 1, 7).1 / 8 {
                "side by side"
            } else {
                "one above the other"
            }
        };
        narrow(
            &mut builds,
            Experiment {
                chips: &[0, 1],
                digits: BLOCK,
                question: "Two blocks are lit. How do they stand?",
                answer,
            },
        )?;
    }
    let chips = &Vec::from_iter(0..across * down);
    let question = "One LED of each block is lit. In which corner of the block?";
    let answer = &|build: &Panel| match build.shape {
        Shape::Matrix(Matrix { snake: true, .. }) => "not the same in every block",
        _ => corner_in_block(build),
    };
    narrow(&mut builds, Experiment { chips, digits: DOT, question, answer })?;
    narrow(
        &mut builds,
        Experiment { chips: &[0], digits: DOT, question: WHICH_CORNER, answer: &corner_in_block },
    )?;
    narrow(
        &mut builds,
        Experiment { chips: &[0], digits: LINE, question: WHICH_WAY, answer: &line_direction },
    )?;
    Ok(builds.into_iter().next())
}

fn ask_size(dialogue: &mut Dialogue, chips: Option<usize>) -> io::Result<(usize, usize)> {
    let question = "How many blocks of 8x8 dots does it have? For several rows, give across and down, as in 4x2.";
    let hint = chips
        .map_or(format!("a size such as 4 or 4x2, of up to {MAX_CHIPS} blocks"), |chips| {
            format!("a size that makes {chips} blocks, as --chips says")
        });
    dialogue.ask(question, &hint, |answer| {
        let (across, down) = answer.split_once(['x', '×', '*']).unwrap_or((answer, "1"));
        let (across, down): (usize, usize) =
            (across.trim().parse().ok()?, down.trim().parse().ok()?);
        let count = across.checked_mul(down)?;
        ((1..=MAX_CHIPS).contains(&count) && chips.is_none_or(|chips| chips == count))
            .then_some((across, down))
    })
}

/// Every build of this size, the plainest first. Many of them light the same LEDs.
fn builds(across: usize, down: usize) -> Vec<Panel> {
    let mut builds = Vec::new();
    for (_, wiring) in Wiring::ALL {
        for (snake, reverse_chips) in [(false, false), (false, true), (true, false), (true, true)] {
            for rotation in Rotation::ALL {
                let rows = if rotation.is_sideways() { across } else { down };
                if !snake || rows > 1 {
                    let shape = Shape::Matrix(Matrix { wiring, rows, snake, rotation, map: None });
                    builds.push(Panel { reverse_chips, ..Panel::plain(across * down, shape) });
                }
            }
        }
    }
    builds.sort_by_key(|build| match &build.shape {
        Shape::Matrix(matrix) => (matrix.rows, matrix.rotation.is_sideways()),
        _ => (0, false),
    });
    builds
}
