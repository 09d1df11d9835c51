//! Puts patterns on a display whose build is not yet known.

use std::io::{self, Write};
use std::time::Instant;

use crate::bus::{Bus, Simulator};
use crate::chip::plan::Latches;
use crate::chip::{DIGITS, MAX_SCAN_LIMIT, Registers};
use crate::clock::WallClock;
use crate::dialogue::Dialogue;
use crate::display::{Content, Display, Layout, SlotId, medium};
use crate::panel::Panel;
use crate::render::font::{Extras, Face, FontChoice};
use crate::render::{Medium, Text};
use crate::view::preview;

/// Dim, since the supply may be as unknown as the rest.
const INTENSITY: u8 = 1;

/// A simulated display, which has to be drawn on the terminal for the viewer.
struct SimulatedDisplay {
    simulator: Simulator,
    /// Its real build, as the options describe it.
    display: Display,
}

/// Sends test patterns down the bus.
pub(super) struct Tester {
    bus: Box<dyn Bus>,
    simulated: Option<SimulatedDisplay>,
    /// The longest chain that anything was sent to.
    chips: usize,
}

impl Tester {
    /// `layout` is used only to draw the `simulator`.
    pub fn new(bus: Box<dyn Bus>, simulator: Option<Simulator>, layout: &Layout) -> Self {
        let mut simulated = None;
        if let Some(simulator) = simulator {
            let display = Display::dark(layout.clone(), 0, WallClock::unset(Instant::now()));
            simulated = Some(SimulatedDisplay { simulator, display });
        }
        Self { bus, simulated, chips: 0 }
    }

    /// Of a chain of at most `length` chips, gives `digits` to those in `lit` and darkens the rest.
    pub fn light(&mut self, length: usize, lit: &[usize], digits: [u8; DIGITS]) -> io::Result<()> {
        let mut chain = vec![Registers::dark(INTENSITY, MAX_SCAN_LIMIT); length];
        for (chip, registers) in chain.iter_mut().enumerate() {
            if lit.contains(&chip) {
                registers.digits = digits;
            }
        }
        self.show(chain)
    }

    /// Shows the test for `panel`, and gives `panel` back if the viewer finds it right.
    pub fn verify(&mut self, dialogue: &mut Dialogue, panel: Panel) -> io::Result<Option<Panel>> {
        let question = self.show_test(&panel)?;
        let is_right = dialogue.confirm(&question)?;
        Ok(if is_right { Some(panel) } else { None })
    }

    /// Shows something that only the right geometry gets right, and returns the question about it.
    fn show_test(&mut self, panel: &Panel) -> io::Result<String> {
        let width = panel.extent().width;
        let word = match medium(panel) {
            Medium::Matrix => Some(test_word(width)),
            Medium::Segments(_) => {
                let characters = "HELP".chars().chain("1234567890".chars().cycle());
                Some(characters.take(width).collect())
            }
            Medium::Bargraph => None,
        };
        let (content, question) = match word {
            Some(word) => (
                Content::Text(word.as_str().into()),
                format!("Does it read \"{word}\", upright and not mirrored?"),
            ),
            None => (
                Content::Bar([30.0].into()),
                "Is about a third lit, from the start and with no gap?".to_owned(),
            ),
        };
        let mut display =
            Display::dark(Layout::of(panel.clone()), INTENSITY, WallClock::unset(Instant::now()));
        display.show(SlotId::own(0), content, Instant::now());
        display.settle(Instant::now());
        self.show(display.output().to_vec())?;
        Ok(question)
    }

    /// Darkens every chip that was lit. A simulated display is not drawn again.
    pub fn blank(&mut self) -> io::Result<()> {
        self.simulated = None;
        if self.chips == 0 { Ok(()) } else { self.light(self.chips, &[], [0; DIGITS]) }
    }

    fn show(&mut self, chain: Vec<Registers>) -> io::Result<()> {
        self.chips = self.chips.max(chain.len());
        self.bus.send(&Latches::start(&chain).as_slices())?;
        let Some(SimulatedDisplay { simulator, display }) = &self.simulated else { return Ok(()) };
        let lit: Vec<_> = simulator.glow().into_iter().map(|glow| glow.lit).collect();
        write!(io::stderr(), "\nThe simulated display shows:\n{}", preview(display, &lit))
    }
}

/// The longest of a few words that fits into `width` pixels.
fn test_word(width: usize) -> String {
    let extras = Extras::default();
    let face = Face::new(&FontChoice::Normal, &extras, 8);
    let fits = |word: &&str| Text::new(word, face).rows(None)[0].pixels.width() <= width;
    ["Hello world", "Hello", "Fun", "Up"].into_iter().find(fits).unwrap_or("F").to_owned()
}
