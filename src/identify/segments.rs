//! Identifies a segment display: how many digits each chip has, and which way they and the
//! chips run.

use std::io;

use super::bench::Bench;
use super::dialogue::Dialogue;
use crate::chip::DIGITS;
use crate::panel::{MAX_CHIPS, Panel, Segments, Shape};
use crate::render::Alphabet;

pub(super) fn identify(
    dialogue: &mut Dialogue,
    bench: &mut Bench,
    alphabet: Alphabet,
    chips: Option<usize>,
) -> io::Result<Panel> {
    let count = alphabet.segments().len();
    let most = Segments::usual(count).digits;
    let total = match chips {
        Some(_) => None,
        None => Some(dialogue.number("How many digits does it have in all?", MAX_CHIPS * most)?),
    };
    // There cannot be more chips than digits, and words for chips that are not there fall out
    // of the end of the chain.
    bench.light(chips.or(total).unwrap_or(1).min(MAX_CHIPS), &[0], [0xFF; DIGITS])?;
    let hint = format!("a number up to {most} by which the number of all digits divides");
    let digits = dialogue.ask("How many digits are lit?", &hint, |answer| {
        let digits = answer.parse().ok().filter(|digits| (1..=most).contains(digits))?;
        total
            .is_none_or(|total| total % digits == 0 && total / digits <= MAX_CHIPS)
            .then_some(digits)
    })?;
    let chips = chips.or(total.map(|total| total / digits)).unwrap_or(1);

    let build = |(reverse_chips, reverse_digits)| {
        let segments = Segments { digits, reverse_digits, ..Segments::usual(count) };
        Panel { chips: 0..chips, reverse_chips, shape: Shape::Segments(segments) }
    };
    let builds = [(false, false), (false, true), (true, false), (true, true)].map(build);
    bench.light(
        chips,
        &[0],
        std::array::from_fn(|register| if register < count / 8 { 0xFF } else { 0 }),
    )?;
    dialogue.ask(
        "One digit is lit. Which, counting from the left and starting with 1?",
        "the place of the lit digit",
        |answer| {
            let x = answer.parse::<usize>().ok()?.checked_sub(1).filter(|&x| x < chips * digits)?;
            builds
                .iter()
                .find(|build| build.led(x, 0).chip == 0 && build.led(x, 0).digit == 0)
                .cloned()
        },
    )
}
