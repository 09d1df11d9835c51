//! What each area shows, and when it next changes. Time is an argument.
//!
//! Content and register writes land in one set of registers, so the last writer wins. Pages,
//! queues, inversion, blinking and transitions are laid over a copy of it, so they leave no trace
//! when they end.

mod area;
mod arranging;
mod content;
mod layout;
mod pages;
mod playing;
mod queue;
mod readback;
mod screen;
mod settings;
mod slot;

use std::ops::Range;
use std::time::Instant;

#[cfg(test)]
pub use self::arranging::text::TYPESET_COUNT;
pub use self::pages::choosing::{MAX_PAGES, TurnRequest};
pub use self::screen::medium;
pub use self::settings::table::{Capabilities, SETTINGS, Setting};
pub use area::Area;
pub use content::{Content, check_image};
pub use layout::{ConfiguredPage, Layout, NamedPanel, Preset, Zone};
pub use queue::{Listing, Queue, Ticket};
pub use settings::Settings;
pub use slot::{PageId, Slot, SlotId};

use self::arranging::kept::KeptBytes;
use self::playing::context::Clocks;
use self::screen::Screen;
use crate::chip::{DIGITS, Registers};
use crate::clock::WallClock;
use crate::refusal::Refusal;
use crate::ticker::earliest;

/// The most memory that all content, pages and queues may take.
const MAX_CONTENT_BYTES: usize = 32 << 20;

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
    clocks: Clocks,
    last_page: PageId,
    /// Whether time alone has changed something that a state file keeps.
    changed: bool,
}

impl Display {
    /// A dark display with no pages, at the moment when `wall` was read.
    pub fn dark(layout: Layout, intensity: u8, wall: WallClock) -> Self {
        let chain = layout.panels.iter().flat_map(|NamedPanel { panel, .. }| {
            (0..panel.chips.len()).map(|chip| Registers::dark(intensity, panel.scan_limit(chip)))
        });
        let kept_bytes = KeptBytes::default();
        let areas = (0..layout.areas()).map(|area| {
            let panel = layout.panel_of(area);
            let rect = layout.rect_of(area);
            let preset = layout.preset_of(area);
            let screen = Screen::new(
                &layout.panels[panel].panel,
                rect,
                layout.extras.clone(),
                kept_bytes.clone(),
            );
            Area::new(panel, screen, &preset.settings, wall.instant)
        });
        Self {
            chain: chain.collect(),
            areas: areas.collect(),
            layout,
            clocks: Clocks { wall, beats: Default::default() },
            last_page: PageId(0),
            changed: false,
        }
    }

    /// A display with the content and the pages that `layout` gives it.
    pub fn new(layout: &Layout, intensity: u8, wall: WallClock) -> Self {
        let now = wall.instant;
        let mut display = Self::dark(layout.clone(), intensity, wall);
        for area in 0..layout.areas() {
            display.show_preset(SlotId::own(area), layout.preset_of(area), now);
        }
        for page in &layout.pages {
            let slot = display.insert_page(page.area, &page.name, None, now);
            display.show_preset(slot, &page.preset, now);
        }
        display
    }

    fn show_preset(&mut self, slot: SlotId, preset: &Preset, now: Instant) {
        if let Some(content) = preset.content.clone() {
            self.show(slot, content, now);
        }
    }

    /// Its panels and zones.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// The registers as they were written, with nothing laid over them.
    pub fn chain(&self) -> &[Registers] {
        &self.chain
    }

    /// One of its areas, numbered as in [`Layout`].
    pub fn area(&self, area: usize) -> &Area {
        &self.areas[area]
    }

    /// The content and settings of an area or a page; `None` for a page that is gone.
    pub fn slot(&self, id: SlotId) -> Option<&Slot> {
        self.areas[id.area].slot(id.page)
    }

    /// What the settings of `id` have to suit.
    pub fn capabilities(&self, id: SlotId) -> Capabilities {
        let mut fit = self.layout.capabilities(id.area);
        fit.fonts.splice(..0, self.slot(id).map(|slot| slot.configured().font.clone()));
        fit
    }

    /// Like [`Self::slot`], with a refusal for a page that is gone.
    pub fn existing_slot(&self, id: SlotId) -> Result<&Slot, Refusal> {
        self.slot(id).ok_or_else(|| {
            Refusal::new(libc::ENODEV, "the page was removed after this file was opened")
        })
    }

    /// What its clocks show the time by.
    pub fn wall_clock(&self) -> &WallClock {
        &self.clocks.wall
    }

    /// Follows a step of the system's clock, or a change of its zone.
    pub fn set_wall_clock(&mut self, wall: WallClock) {
        self.areas.iter_mut().for_each(|area| area.forget_time(wall.instant));
        self.clocks.wall = wall;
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
        let screen = &self.areas[area].screen;
        content.check(screen.medium, screen.grid.width())
    }

    /// Refuses if `added` bytes of content do not fit once `freed` bytes have gone.
    pub fn check_room(&self, added: usize, freed: usize) -> Result<(), Refusal> {
        let held = || self.areas.iter().map(Area::bytes).sum::<usize>();
        if added <= freed || held() + added - freed <= MAX_CONTENT_BYTES {
            return Ok(());
        }
        let cause = "the display would hold more than 32 MiB of content; remove a page, or write a \
                     form feed to a queue";
        Err(Refusal::new(libc::ENOSPC, cause))
    }

    /// Refuses if there is no room for `bytes` of content in place of what `id` has.
    pub fn check_room_in(&self, id: SlotId, bytes: usize) -> Result<(), Refusal> {
        self.check_room(bytes, self.slot(id).map_or(0, Slot::bytes))
    }

    /// Replaces the content of `id`. Content that this draws over stops.
    pub fn show(&mut self, id: SlotId, content: Content, now: Instant) {
        let panel = self.areas[id.area].panel;
        if id == SlotId::own(panel) {
            let zones = &mut self.areas[self.layout.panels.len()..];
            zones.iter_mut().filter(|zone| zone.panel == panel).for_each(Area::let_go);
        } else if id.page.is_none() {
            self.areas[panel].let_go();
        } else if id.area != panel {
            self.areas[panel].pages.note_new_content(None);
        }
        self.areas[id.area].show(id.page, content, &mut self.chain, &self.clocks, now);
    }

    /// Replaces the settings of `id`, and presents its content anew.
    pub fn configure(&mut self, id: SlotId, settings: Settings, now: Instant) {
        self.areas[id.area].configure(id.page, settings, &mut self.chain, &self.clocks, now);
    }

    /// Lets the timeout of `id` count from `now`.
    pub fn renew(&mut self, id: SlotId, now: Instant) {
        self.areas[id.area].slot_mut(id.page).into_iter().for_each(|slot| slot.renew(now));
    }

    /// Lets `edit` change the queue of `area`, whose first line then shows if none does.
    pub fn edit_queue<T>(
        &mut self,
        area: usize,
        now: Instant,
        edit: impl FnOnce(&mut Queue) -> T,
    ) -> T {
        self.areas[area].edit_queue(edit, &self.clocks, now)
    }

    /// Starts the line that each queue is showing again.
    pub fn rewind_queues(&mut self, now: Instant) {
        (0..self.areas.len()).for_each(|area| self.edit_queue(area, now, Queue::rewind));
    }

    /// Moves everything that is due by `now`.
    pub fn advance(&mut self, now: Instant) {
        for area in &mut self.areas {
            self.changed |= area.advance(&mut self.chain, &self.clocks, now);
        }
    }

    /// Whether, since the last call, time alone has changed something that a state file keeps.
    pub fn take_changed(&mut self) -> bool {
        std::mem::take(&mut self.changed)
    }

    /// When something next moves; `None` for a still display.
    pub fn due(&self) -> Option<Instant> {
        earliest(self.areas.iter().map(Area::due))
    }

    /// Chooses what each area shows, and gives what the chips should then hold. What a panel lays
    /// over its content lies over its zones too.
    pub fn output(&mut self, now: Instant) -> Vec<Registers> {
        for area in 0..self.areas.len() {
            self.settle(area, now);
        }
        for area in 0..self.areas.len() {
            self.time_turn(area, now);
        }
        let mut output = self.chain.clone();
        for area in &self.areas {
            area.underlay(&mut output);
        }
        self.areas.iter_mut().rev().for_each(|area| area.overlay(&mut output));
        output
    }
}
