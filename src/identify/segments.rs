//! Identifies a segment display: how many digits each chip has, which way they and the chips run,
//! and whether they have a common anode. The usual builds are tried first, with few questions.

use std::io;

use super::dialogue::Dialogue;
use super::tester::Tester;
use crate::chip::{DIGITS, Registers};
use crate::panel::{DigitOrder, MAX_CHIPS, Panel, Segments, Shape};
use crate::render::Alphabet;

/// What is known so far.
struct Inquiry<'a> {
    dialogue: &'a mut Dialogue,
    tester: &'a mut Tester,
    /// Segments in a character.
    count: usize,
    /// One of the two is known from the start: the number of chips, or that of all digits.
    chips: Option<usize>,
    total: Option<usize>,
    /// The digits of each chip that has been looked at.
    digits: Vec<usize>,
    common_anode: bool,
}

pub(super) fn identify(
    dialogue: &mut Dialogue,
    tester: &mut Tester,
    alphabet: Alphabet,
    chips: Option<usize>,
) -> io::Result<Option<Panel>> {
    let count = alphabet.segments().len();
    let total = match chips {
        Some(_) => None,
        None => Some(dialogue.number(
            "How many digits does it have in all?",
            MAX_CHIPS * Segments::most_digits(count),
        )?),
    };
    let mut inquiry =
        Inquiry { dialogue, tester, count, chips, total, digits: Vec::new(), common_anode: false };
    let first = inquiry.count_digits()?;
    if total.is_none_or(|total| total % first == 0 && total / first <= MAX_CHIPS) {
        let chips = chips.or(total.map(|total| total / first)).unwrap_or(1);
        if let Some(panel) = inquiry.try_in_order(&vec![first; chips])? {
            return Ok(Some(panel));
        }
    }
    while inquiry.has_more_chips() {
        inquiry.count_digits()?;
    }
    let digits = inquiry.digits.clone();
    if digits.iter().all(|&digits| digits == first) {
        inquiry.try_any_order(&digits)
    } else {
        inquiry.try_in_order(&digits)
    }
}

impl Inquiry<'_> {
    /// There cannot be more chips than digits, and words for chips that are not there fall out of
    /// the end of the chain.
    fn longest_chain(&self) -> usize {
        self.chips.or(self.total).unwrap_or(1).min(MAX_CHIPS)
    }

    fn digits_left(&self) -> usize {
        self.total.map_or(usize::MAX, |total| total - self.digits.iter().sum::<usize>())
    }

    fn has_more_chips(&self) -> bool {
        self.digits.len() < self.longest_chain() && self.digits_left() > 0
    }

    /// Asks how many digits the next chip has.
    fn count_digits(&mut self) -> io::Result<usize> {
        self.tester.light(self.longest_chain(), &[self.digits.len()], [0xFF; DIGITS])?;
        let most = Segments::most_digits(self.count).min(self.digits_left());
        let digits = self.dialogue.number("How many digits are lit?", most)?;
        self.digits.push(digits);
        Ok(digits)
    }

    fn build(&self, digits: &[usize], reverse_chips: bool, order: DigitOrder) -> Panel {
        let shape = Shape::Segments(Segments::new(self.count, digits, order));
        Panel {
            reverse_chips,
            common_anode: self.common_anode,
            ..Panel::plain(digits.len(), shape)
        }
    }

    /// Lights the character on digit `line` of chip 0, and asks for its place among `width`.
    fn locate(&mut self, line: usize, width: usize) -> io::Result<Option<usize>> {
        loop {
            let mut chain = [Registers::dark(0, 0)];
            let alone = self.build(&[1], false, DigitOrder::Listed(vec![line]));
            alone.surface(alone.extent()).invert(&mut chain);
            self.tester.light(self.longest_chain(), &[0], chain[0].digits)?;
            let question = "Which digit is lit, counting from the left and starting with 1? Answer 0 if none \
                            is, and \"strokes\" if you see single strokes instead.";
            let place =
                self.dialogue.ask(
                    question,
                    "the place of the lit digit",
                    |answer| match answer {
                        "strokes" | "stroke" => Some(None),
                        _ => answer.parse::<usize>().ok().filter(|&place| place <= width).map(Some),
                    },
                )?;
            match place {
                Some(place) => return Ok(place.checked_sub(1)),
                None => self.common_anode = !self.common_anode,
            }
        }
    }

    /// Finds a build whose digit lines run from one end of a chip to the other.
    fn try_in_order(&mut self, digits: &[usize]) -> io::Result<Option<Panel>> {
        let Some(x) = self.locate(0, digits.iter().sum())? else { return Ok(None) };
        let first = self.build(&[1], false, DigitOrder::FromLeft).led(0, 0);
        let mut builds = [false, true].into_iter().flat_map(|reverse_chips| {
            [DigitOrder::FromRight, DigitOrder::FromLeft]
                .map(|order| self.build(digits, reverse_chips, order))
        });
        let build = builds.find(|build| build.led(x, 0) == first);
        build.map_or(Ok(None), |build| self.tester.verify(self.dialogue, build))
    }

    /// Asks for the place of every digit line. All chips must have as many `digits`.
    fn try_any_order(&mut self, digits: &[usize]) -> io::Result<Option<Panel>> {
        let (each, mut found) = (digits[0], Vec::new());
        for line in 0..Segments::most_digits(self.count) {
            if found.len() < each {
                found.extend(self.locate(line, each * digits.len())?.map(|x| (x, line)));
            }
        }
        if found.len() < each {
            return Ok(None);
        }
        found.sort_unstable();
        let reverse_chips = digits.len() > 1 && found[0].0 == 0;
        let order = DigitOrder::Listed(found.into_iter().map(|(_, line)| line).collect());
        let build = self.build(digits, reverse_chips, order);
        self.tester.verify(self.dialogue, build)
    }
}
