//! `--identify`: finds out how a display is built by asking someone who can see it.
//!
//! A *build* is one way in which the display might be put together, held as a [`Panel`].
//!
//! - This file asks for the kind of display, and identifies a bargraph.
//! - `matrix` identifies a matrix with a usual arrangement of blocks, and `irregular` any other.
//!   Both light the patterns in `marks`.
//! - `segments` identifies digits.
//! - `tester` lights the LEDs.

mod irregular;
mod marks;
mod matrix;
mod segments;
mod tester;

use std::io;

use self::tester::Tester;
use crate::bus::{Bus, Simulator};
use crate::chip::MAX_CHIPS;
use crate::config::{Backend, Config, describe};
use crate::dialogue::Dialogue;
use crate::display::medium;
use crate::panel::{Panel, Shape};
use crate::render::{Alphabet, Medium};

/// What the viewer need not be asked.
#[derive(Clone, Copy, Default)]
pub struct Known {
    pub kind: Option<Medium>,
    pub chips: Option<usize>,
}

/// The task of `--identify`: asks on standard error, listens on standard input, and returns the
/// configuration. The kind and the number of chips are taken from `config` where they are known.
pub fn run(
    config: &Config,
    knows_kind: bool,
    knows_chips: bool,
    bus: Box<dyn Bus>,
    simulator: Option<Simulator>,
) -> io::Result<String> {
    let given = &config.layout.panels[0].panel;
    let known = Known {
        kind: if knows_kind { Some(medium(given)) } else { None },
        chips: if knows_chips { Some(given.chips.len()) } else { None },
    };
    let mut dialogue = Dialogue::default();
    let found = find_panel(&mut dialogue, known, config, bus, simulator)?;
    let mut keys = config.backend.describe();
    keys.extend(describe(&found));
    dialogue.say("\nThis is your configuration. Save it, and name it with --config. For the service, run max7219fs-setup instead.\n");
    let lines: Vec<String> = keys.iter().map(|key| format!("{key}\n")).collect();
    Ok(lines.concat())
}

/// Finds out how the panel at the start of the chain is built, and leaves it dark.
pub fn find_panel(
    dialogue: &mut Dialogue,
    known: Known,
    config: &Config,
    bus: Box<dyn Bus>,
    simulator: Option<Simulator>,
) -> io::Result<Panel> {
    let mut tester = Tester::new(bus, simulator, &config.layout);
    if config.backend == Backend::Simulator {
        dialogue.say(
            "The simulated display is the one that --kind and the other panel options describe.",
        );
    }
    let found = ask(dialogue, &mut tester, known);
    // The LEDs go dark even if nothing was found.
    tester.blank()?;
    found
}

fn ask(dialogue: &mut Dialogue, tester: &mut Tester, known: Known) -> io::Result<Panel> {
    let Known { kind, chips } = known;
    dialogue.say("Hold the display the way you want to read it.");
    let kinds = [
        ("a matrix of dots", Medium::Matrix),
        ("digits, as on a clock radio", Medium::Segments(Alphabet::Seven)),
        ("characters with diagonal strokes (16 segments)", Medium::Segments(Alphabet::Sixteen)),
        ("one line of LEDs (a bargraph)", Medium::Bargraph),
    ];
    let kind = match kind {
        Some(kind) => kind,
        None => dialogue.choose("What does it look like?", &kinds)?,
    };
    let found = match kind {
        Medium::Matrix => matrix::identify(dialogue, tester, chips)?,
        Medium::Segments(alphabet) => segments::identify(dialogue, tester, alphabet, chips)?,
        Medium::Bargraph => bargraph(dialogue, tester, chips)?,
    };
    let advice = if kind.is_segments() {
        "if the characters are in place but misshapen, the board has its own order of segments, \
         which --segments describes"
    } else {
        "check the count and try again, and if the modules are of different makes, identify each \
         alone and give it a [[panel]] of its own"
    };
    found.ok_or_else(|| io::Error::other(format!("no configuration found; {advice}")))
}

fn bargraph(
    dialogue: &mut Dialogue,
    tester: &mut Tester,
    chips: Option<usize>,
) -> io::Result<Option<Panel>> {
    let chips = match chips {
        Some(chips) => chips,
        None => dialogue.number("How many MAX7219 chips does it have?", MAX_CHIPS)?,
    };
    tester.light(chips, &[0], marks::BLOCK)?;
    let ends = [("at the end where the bar should start", false), ("at the other end", true)];
    let reverse_chips = chips > 1 && dialogue.choose("Where are LEDs lit?", &ends)?;
    tester.verify(dialogue, Panel { reverse_chips, ..Panel::plain(chips, Shape::Bargraph) })
}
