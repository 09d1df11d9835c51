//! What each area shows, and when it next changes. Time is an argument.
//!
//! Content and register writes land in one set of registers, so the last writer wins. Queues,
//! inversion and blinking are laid over a copy of it, so they leave no trace when they end.

mod area;
mod content;
mod layout;
mod player;
mod queue;
mod scene;
mod scroll;
mod setting_table;
mod settings;
mod stage;

use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

pub use area::Area;
pub use content::Content;
pub use layout::{Layout, NamedPanel, Zone, medium};
pub use queue::{Queue, Ticket};
pub use setting_table::{SETTINGS, Setting};

use self::settings::Settings;
use crate::bitmap::Bitmap;
use crate::chip::{DIGITS, Registers};
use crate::refusal::Refusal;
use crate::ticker::earliest;

/// A new value for one register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Register {
    /// Which digit, and its byte.
    Digit(usize, u8),
    /// The decode mask.
    Decode(u8),
    /// The intensity.
    Intensity(u8),
    /// The scan limit.
    ScanLimit(u8),
    /// Out of shutdown mode, or into it.
    Power(bool),
    /// The display test.
    Test(bool),
}

/// The state of the whole display.
pub struct Display {
    layout: Layout,
    chain: Vec<Registers>,
    /// Panels, then zones.
    areas: Vec<Area>,
}

impl Display {
    /// A dark display.
    pub fn new(layout: Layout, intensity: u8) -> Self {
        let panels = || layout.panels.iter().map(|named| &named.panel);
        let chain = panels().flat_map(|panel| {
            panel.chips.clone().map(|_| Registers::dark(intensity, panel.scan_limit()))
        });
        let places = panels().map(|panel| panel.extent()).enumerate();
        let places = places.chain(layout.zones.iter().map(|zone| (zone.panel, zone.rect)));
        let areas =
            places.map(|(panel, rect)| Area::new(panel, &layout.panels[panel], rect)).collect();
        Self { chain: chain.collect(), areas, layout }
    }

    /// Its panels and zones.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// The registers as they were written, with nothing laid over them.
    pub fn chain(&self) -> &[Registers] {
        &self.chain
    }

    /// Its panels, then its zones.
    pub fn areas(&self) -> &[Area] {
        &self.areas
    }

    /// One of its areas, numbered as in [`Layout`].
    pub fn area(&self, area: usize) -> &Area {
        &self.areas[area]
    }

    /// The picture that `area` shows, with its set pixels black.
    pub fn picture(&self, area: usize) -> Arc<Bitmap> {
        self.areas[area].picture(&self.chain)
    }

    /// Writes one register of each of `chips`. Content that this draws over stops.
    pub fn write_register(&mut self, chips: Range<usize>, register: Register) {
        for index in chips {
            let chip = &mut self.chain[index];
            let mut touched = 0;
            match register {
                Register::Digit(digit, value) => {
                    (chip.digits[digit], touched) = (value, 1 << digit)
                }
                Register::Decode(mask) => (chip.decode, touched) = (mask, mask ^ chip.decode),
                Register::Intensity(intensity) => chip.intensity = intensity,
                Register::ScanLimit(limit) => chip.scan_limit = limit,
                Register::Power(on) => chip.power = on,
                Register::Test(on) => chip.test = on,
            }
            for digit in (0..DIGITS).filter(|digit| touched & (1 << digit) != 0) {
                self.areas
                    .iter_mut()
                    .filter(|area| area.holds(index, digit))
                    .for_each(Area::let_go);
            }
        }
    }

    /// Refuses content that `area` cannot show.
    pub fn check(&self, area: usize, content: &Content) -> Result<(), Refusal> {
        content.check(self.areas[area].stage())
    }

    /// Replaces the content of `area`. Content that this draws over stops.
    pub fn show(&mut self, area: usize, content: Content, now: Instant) {
        let panel = self.areas[area].panel();
        if area == panel {
            let zones = &mut self.areas[self.layout.panels.len()..];
            zones.iter_mut().filter(|zone| zone.panel() == panel).for_each(Area::let_go);
        } else {
            self.areas[panel].let_go();
        }
        self.areas[area].show(content, &mut self.chain, now);
    }

    /// Replaces the settings of `area`, and presents its content anew.
    pub fn configure(&mut self, area: usize, settings: Settings, now: Instant) {
        self.areas[area].configure(settings, &mut self.chain, now);
    }

    /// Lets `edit` change the queue of `area`, whose first line then shows if none does.
    pub fn edit_queue<T>(
        &mut self,
        area: usize,
        now: Instant,
        edit: impl FnOnce(&mut Queue) -> T,
    ) -> T {
        let result = edit(&mut self.areas[area].queue);
        self.areas[area].advance_queue(now);
        result
    }

    /// Starts the line that each queue is showing again.
    pub fn rewind_queues(&mut self, now: Instant) {
        (0..self.areas.len()).for_each(|area| self.edit_queue(area, now, Queue::rewind));
    }

    /// Moves everything that is due by `now`. True if a queue is a line shorter for it.
    pub fn advance(&mut self, now: Instant) -> bool {
        let mut shorter = false;
        for area in &mut self.areas {
            let turn = area.queue.turn();
            area.advance(&mut self.chain, now);
            shorter |= area.queue.turn() != turn;
        }
        shorter
    }

    /// When something next moves; `None` for a still display.
    pub fn due(&self) -> Option<Instant> {
        earliest(self.areas.iter().map(Area::due))
    }

    /// What the chips should hold. A panel's effects lie over those of its zones.
    pub fn output(&self) -> Vec<Registers> {
        let mut output = self.chain.clone();
        self.areas.iter().rev().for_each(|area| area.overlay(&mut output));
        output
    }
}
