//! Identifies a segment display: how many digits each chip has, which way they and the chips run,
//! and whether they have a common anode. The usual builds are tried first, with few questions.

use std::io;

use super::tester::Tester;
use crate::chip::{DIGITS, MAX_CHIPS, Registers};
use crate::dialogue::Dialogue;
use crate::panel::{DigitOrder, Panel, Segments, Shape};
use crate::render::Alphabet;

/// What is known of the display's length from the start.
#[derive(Clone, Copy)]
enum KnownExtent {
    /// The number of chips, from the flags.
    Chips(usize),
    /// The number of all digits, from the viewer.
    Digits(usize),
}

/// What the viewer sees when one character is lit.
#[derive(Clone, Copy)]
enum Sighting {
    Nothing,
    /// A character at this place, counted from 0 at the left.
    Character(usize),
    /// One stroke of several characters, because digit and segment lines are exchanged.
    Strokes,
}

/// What is known so far.
struct Inquiry<'a> {
    dialogue: &'a mut Dialogue,
    tester: &'a mut Tester,
    /// Segments in a character.
    segment_count: usize,
    extent: KnownExtent,
    /// The digits of each chip that has been looked at.
    digits: Vec<usize>,
    common_anode: bool,
}

/// `chips` is their number, if the flags have given it.
pub(super) fn identify(
    dialogue: &mut Dialogue,
    tester: &mut Tester,
    alphabet: Alphabet,
    chips: Option<usize>,
) -> io::Result<Option<Panel>> {
    let segment_count = alphabet.segments().len();
    let extent = match chips {
        Some(chips) => KnownExtent::Chips(chips),
        None => {
            let most = MAX_CHIPS * Segments::most_digits(segment_count);
            KnownExtent::Digits(dialogue.number("How many digits does it have in all?", most)?)
        }
    };
    let mut inquiry = Inquiry {
        dialogue,
        tester,
        segment_count,
        extent,
        digits: Vec::new(),
        common_anode: false,
    };
    // Usually every chip has as many digits as the first.
    let first = inquiry.count_digits()?;
    if let Some(chips) = inquiry.chips_if_each_has(first) {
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
    /// How many chips to send to. There cannot be more chips than digits, and words for chips that
    /// are not there fall out of the end of the chain.
    fn longest_chain(&self) -> usize {
        match self.extent {
            KnownExtent::Chips(chips) => chips,
            KnownExtent::Digits(total) => total.min(MAX_CHIPS),
        }
    }

    /// The number of chips if each has this many `digits`. `None` if that does not work out.
    fn chips_if_each_has(&self, digits: usize) -> Option<usize> {
        match self.extent {
            KnownExtent::Chips(chips) => Some(chips),
            KnownExtent::Digits(total) => {
                let chips = total / digits;
                if total % digits == 0 && chips <= MAX_CHIPS { Some(chips) } else { None }
            }
        }
    }

    /// The most digits that the chips which have not been looked at can have.
    fn digits_left(&self) -> usize {
        match self.extent {
            KnownExtent::Chips(_) => usize::MAX,
            KnownExtent::Digits(total) => total - self.digits.iter().sum::<usize>(),
        }
    }

    fn has_more_chips(&self) -> bool {
        self.digits.len() < self.longest_chain() && self.digits_left() > 0
    }

    /// Asks how many digits the next chip has.
    fn count_digits(&mut self) -> io::Result<usize> {
        self.tester.light(self.longest_chain(), &[self.digits.len()], [0xFF; DIGITS])?;
        let most = Segments::most_digits(self.segment_count).min(self.digits_left());
        let digits = self.dialogue.number("How many digits are lit?", most)?;
        self.digits.push(digits);
        Ok(digits)
    }

    fn build(&self, digits: &[usize], reverse_chips: bool, order: DigitOrder) -> Panel {
        let shape = Shape::Segments(Segments::new(self.segment_count, digits, order));
        Panel {
            reverse_chips,
            common_anode: self.common_anode,
            ..Panel::plain(digits.len(), shape)
        }
    }

    /// Lights the character on digit `line` of chip 0, and asks for its place among `width`. `None`
    /// if nothing is lit.
    fn locate(&mut self, line: usize, width: usize) -> io::Result<Option<usize>> {
        loop {
            // Inverting a dark display of this one character gives the registers that light it.
            let mut chain = [Registers::dark(0, 0)];
            let alone = self.build(&[1], false, DigitOrder::Listed(vec![line]));
            alone.surface(alone.extent()).invert(&mut chain);
            self.tester.light(self.longest_chain(), &[0], chain[0].digits)?;
            let question = "Which digit is lit, counting from the left and starting with 1? Answer 0 if none \
                            is, and \"strokes\" if you see single strokes instead.";
            let parse = |answer: &str| parse_sighting(answer, width);
            match self.dialogue.ask(question, "the place of the lit digit", parse)? {
                Sighting::Nothing => return Ok(None),
                Sighting::Character(place) => return Ok(Some(place)),
                Sighting::Strokes => self.common_anode = !self.common_anode,
            }
        }
    }

    /// Finds a build whose digit lines run from one end of a chip to the other.
    fn try_in_order(&mut self, digits: &[usize]) -> io::Result<Option<Panel>> {
        let width = digits.iter().sum();
        let Some(place) = self.locate(0, width)? else { return Ok(None) };
        // One LED of the character that was lit. The right build has it at `place`.
        let lit = self.build(&[1], false, DigitOrder::FromLeft).led(0, 0);
        for reverse_chips in [false, true] {
            for order in [DigitOrder::FromRight, DigitOrder::FromLeft] {
                let build = self.build(digits, reverse_chips, order);
                if build.led(place, 0) == lit {
                    return self.tester.verify(self.dialogue, build);
                }
            }
        }
        Ok(None)
    }

    /// Asks for the place of every digit line. `digits` has a count for each chip, and all the
    /// counts must be equal.
    fn try_any_order(&mut self, digits: &[usize]) -> io::Result<Option<Panel>> {
        let per_chip = digits[0];
        let mut found = Vec::new();
        for line in 0..Segments::most_digits(self.segment_count) {
            if found.len() == per_chip {
                break;
            }
            if let Some(place) = self.locate(line, per_chip * digits.len())? {
                found.push((place, line));
            }
        }
        if found.len() < per_chip {
            return Ok(None);
        }
        found.sort_unstable();
        // Chip 0 is usually the rightmost.
        let (leftmost_place, _) = found[0];
        let reverse_chips = digits.len() > 1 && leftmost_place == 0;
        let order = DigitOrder::Listed(found.into_iter().map(|(_, line)| line).collect());
        let build = self.build(digits, reverse_chips, order);
        self.tester.verify(self.dialogue, build)
    }
}

fn parse_sighting(answer: &str, width: usize) -> Option<Sighting> {
    if matches!(answer, "strokes" | "stroke") {
        return Some(Sighting::Strokes);
    }
    match answer.parse::<usize>().ok()? {
        0 => Some(Sighting::Nothing),
        number if number <= width => Some(Sighting::Character(number - 1)),
        _ => None,
    }
}
