//! What each area shows, and when it next changes. Time is an argument.
//!
//! Content and register writes land in one set of registers, so the last writer wins. Pages,
//! queues, inversion, blinking and transitions are laid over a copy of it, so they leave no trace
//! when they end.
//!
//! - `layout` says which areas there are. Each `area` has a `screen`, a `queue`, its own `slot`,
//!   and `pages`.
//! - A slot holds `content`, `settings` and `decorations`.
//! - `arranging` places content on a screen, and `playing` moves it.
//! - `registers` takes writes that go past all content, and `dimming` makes some by itself.
//! - `readback` reads a slot as a picture.
//! - `reset` fills a display from its options.

mod area;
mod arranging;
mod content;
mod dimming;
mod layout;
mod pages;
mod playing;
mod queue;
mod readback;
mod registers;
mod reset;
mod screen;
mod settings;
mod slot;
mod style;

use std::time::Instant;

pub use self::area::Area;
#[cfg(test)]
pub use self::arranging::text::TYPESET_COUNT;
pub use self::content::{Content, check_image};
pub use self::layout::{ConfiguredPage, Layout, NamedPanel, Preset, Zone};
pub use self::pages::{MAX_PAGES, TurnRequest};
pub use self::queue::{Listing, Queue, Ticket};
pub use self::registers::Register;
pub use self::screen::medium;
pub use self::settings::Settings;
pub use self::settings::capabilities::Capabilities;
pub use self::settings::table::{DependsOn, SETTINGS, Setting};
pub use self::slot::{PageId, Slot, SlotId};
pub use self::style::{Decorations, Icon, Progress};

use self::arranging::check_icon;
use self::arranging::kept::KeptBytes;
use self::dimming::Dimmer;
use self::playing::context::Clocks;
use self::playing::scroll_beat::Beats;
use self::settings::table::Restarts;
use crate::chip::Registers;
use crate::clock::{DimmingSchedule, WallClock};
use crate::refusal::Refusal;
use crate::ticker::earliest;

/// The most memory that all content, pages and queues may take.
const MAX_CONTENT_BYTES: usize = 32 << 20;

/// The state of the whole display.
pub struct Display {
    layout: Layout,
    /// The intensity that the options give.
    configured_intensity: u8,
    chain: Vec<Registers>,
    /// Panels, then zones.
    areas: Vec<Area>,
    clocks: Clocks,
    dimmer: Dimmer,
    kept_bytes: KeptBytes,
    last_page: PageId,
    /// Whether time alone has changed something that a state file keeps.
    has_changed_by_itself: bool,
}

impl Display {
    /// A dark display with no pages, at the moment when `wall` was read.
    pub fn dark(layout: Layout, intensity: u8, wall: WallClock) -> Self {
        let kept_bytes = KeptBytes::default();
        let mut areas = Vec::new();
        for area in 0..layout.areas() {
            let own = Slot::new(&layout.preset_of(area).settings, &kept_bytes, wall.instant);
            areas.push(Area::new(layout.panel_of(area), layout.screen(area), own, wall.instant));
        }
        let mut chain = layout.dark_chain(intensity);
        Self {
            configured_intensity: intensity,
            dimmer: Dimmer::start(DimmingSchedule::default(), wall.clone(), &mut chain),
            chain,
            layout,
            areas,
            clocks: Clocks { wall, beats: Beats::default() },
            kept_bytes,
            last_page: PageId(0),
            has_changed_by_itself: false,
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

    /// Like [`Self::slot`], with a refusal for a page that is gone.
    pub fn existing_slot(&self, id: SlotId) -> Result<&Slot, Refusal> {
        self.slot(id).ok_or_else(|| {
            Refusal::new(libc::ENODEV, "the page was removed after this file was opened")
        })
    }

    /// What the settings of `id` have to suit.
    pub fn capabilities(&self, id: SlotId) -> Capabilities {
        let mut capabilities = self.layout.capabilities(id.area);
        // A configured page may have a font file of its own.
        if let Some(slot) = self.slot(id) {
            capabilities.fonts.insert(0, slot.configured().font.clone());
        }
        capabilities
    }

    /// The time of day that its clocks go by.
    pub fn wall_clock(&self) -> &WallClock {
        &self.clocks.wall
    }

    /// Follows a step of the system's clock, or a change of its time zone.
    pub fn set_wall_clock(&mut self, wall: WallClock) {
        let now = wall.instant;
        for area in &mut self.areas {
            area.follow_clock(&wall);
            // A timer's end is saved by the calendar too, and that has moved.
            self.has_changed_by_itself |= area.has_timer();
        }
        self.clocks.wall = wall;
        self.dimmer.follow_clock(self.root_clock(now), &mut self.chain);
    }

    /// Refuses content of a kind that `area` cannot show.
    pub fn check(&self, area: usize, content: &Content) -> Result<(), Refusal> {
        let screen = &self.areas[area].screen;
        content.check(screen.medium, screen.grid.width())
    }

    /// Refuses content that [`Self::show`] must not be given.
    pub fn check_write(&self, id: SlotId, content: &Content) -> Result<(), Refusal> {
        let slot = self.existing_slot(id)?;
        // An empty line clears any area, even one that cannot show text.
        if !content.is_empty() {
            self.check(id.area, content)?;
        }
        self.check_room(content.bytes(), slot.content_bytes())
    }

    /// Refuses if `added` bytes of content do not fit once `freed` bytes have gone.
    pub fn check_room(&self, added: usize, freed: usize) -> Result<(), Refusal> {
        if added <= freed {
            return Ok(());
        }
        let held: usize = self.areas.iter().map(Area::bytes).sum();
        if held + added - freed <= MAX_CONTENT_BYTES {
            return Ok(());
        }
        let cause = "the display would hold more than 32 MiB of content; remove a page, or write a \
                     form feed to a queue";
        Err(Refusal::new(libc::ENOSPC, cause))
    }

    /// Replaces the content of `id`, with no checks. Writes to files come through `Device::show`,
    /// which makes them.
    pub fn show(&mut self, id: SlotId, content: Content, now: Instant) {
        // The own content of a panel and that of its zones share LEDs, and the last writer wins.
        let panel = self.areas[id.area].panel;
        let is_zone = id.area != panel;
        if id.page.is_none() && is_zone {
            self.areas[panel].drop_own_content();
        } else if id.page.is_none() {
            for zone in self.layout.zones_of(panel) {
                self.areas[zone].drop_own_content();
            }
        } else if is_zone {
            // A zone's pages are part of what its panel shows in its own turn.
            if let Some(turn) = self.areas[panel].pages.turn_of(None) {
                turn.has_new_content = true;
            }
        }
        self.areas[id.area].show(id.page, content, &mut self.chain, &self.clocks, now);
    }

    /// If the timer of `id` is at zero, it reaches that now. It has got there with no daemon running.
    pub fn make_up_for_missed_zero(&mut self, id: SlotId, now: Instant) {
        if let Some(slot) = self.areas[id.area].slot_mut(id.page) {
            slot.make_up_for_missed_zero(now);
        }
    }

    /// Replaces the settings of `id`, and presents its content anew.
    pub fn configure(&mut self, id: SlotId, settings: Settings, now: Instant) {
        self.areas[id.area].configure(id.page, settings, &mut self.chain, &self.clocks, now);
        if id == SlotId::own(0) {
            // Its time zone may have changed.
            self.dimmer.follow_clock(self.root_clock(now), &mut self.chain);
        }
    }

    /// Refuses an icon that `id` cannot show, or has no memory for.
    pub fn check_icon(&self, id: SlotId, icon: &Icon) -> Result<(), Refusal> {
        let slot = self.existing_slot(id)?;
        check_icon(icon, &self.areas[id.area].screen, slot.settings())?;
        self.check_room(icon.bytes(), slot.icon_bytes())
    }

    /// Lets `edit` change the decorations of `id`. That counts as a write for its timeout.
    pub fn decorate(&mut self, id: SlotId, now: Instant, edit: impl FnOnce(&mut Decorations)) {
        let Some(slot) = self.slot(id) else { return };
        let mut decorations = slot.decorations().clone();
        edit(&mut decorations);
        let area = &mut self.areas[id.area];
        area.decorate(id.page, decorations, &mut self.chain, &self.clocks, now);
        area.restart_timeout(id.page, now);
    }

    /// Called after a write to `setting`, which may restart a timeout or a count of turns.
    pub fn restart_after(&mut self, setting: &Setting, id: SlotId, now: Instant) {
        let area = &mut self.areas[id.area];
        match setting.restarts {
            Restarts::Nothing => {}
            Restarts::Timeout => area.restart_timeout(id.page, now),
            Restarts::Turns => area.forget_turns(id.page),
        }
    }

    /// Lets `edit` change the queue of `area`. Its first line then shows, if none does.
    pub fn edit_queue<T>(
        &mut self,
        area: usize,
        now: Instant,
        edit: impl FnOnce(&mut Queue) -> T,
    ) -> T {
        let result = edit(&mut self.areas[area].queue);
        self.areas[area].start_queue(&self.clocks, now);
        result
    }

    /// Starts the line that each queue is showing again.
    pub fn rewind_queues(&mut self, now: Instant) {
        for area in 0..self.areas.len() {
            self.edit_queue(area, now, Queue::rewind);
        }
    }

    pub fn dimming(&self) -> &DimmingSchedule {
        self.dimmer.schedule()
    }

    /// Replaces the schedule of `dimming`, whose entry in force acts at once.
    pub fn set_dimming(&mut self, schedule: DimmingSchedule, now: Instant) {
        // Chips that are on for an alarm stay on.
        if self.must_lift_dimming() {
            self.dimmer.lift(&mut self.chain);
        }
        self.dimmer = Dimmer::start(schedule, self.root_clock(now), &mut self.chain);
    }

    /// The clock at `now`, in the `timezone` at the top of the mount.
    fn root_clock(&self, now: Instant) -> WallClock {
        self.clocks.wall.at(now).in_zone(&self.areas[0].own.settings().timezone)
    }

    /// Whether the schedule has switched chips off, and something shows that must be seen even so.
    fn must_lift_dimming(&self) -> bool {
        self.dimmer.is_off() && (0..self.areas.len()).any(|index| self.shows_alarm(index))
    }

    /// Whether something urgent, or a timer that has reached zero, is in view in an area.
    fn shows_alarm(&self, index: usize) -> bool {
        let area = &self.areas[index];
        if self.is_under_panel(index) || area.queue.showing().is_some() {
            return false;
        }
        let slot = area.pages.showing().map_or(&area.own, |page| &page.slot);
        slot.has_reached_zero() || self.shows_urgent(index)
    }

    /// The registers as a restart should find them. What `dimming` has switched off is on there, so
    /// that it does not stay off for good if the schedule is taken out of the configuration.
    pub fn chain_to_save(&self) -> Vec<Registers> {
        let mut chain = self.chain.clone();
        self.dimmer.lift(&mut chain);
        chain
    }

    /// Moves everything that is due by `now`.
    pub fn advance(&mut self, now: Instant) {
        self.dimmer.advance(&mut self.chain, now);
        for index in 0..self.areas.len() {
            let area = &mut self.areas[index];
            let finished_timers = area.take_finished_timers(now);
            self.has_changed_by_itself |= area.advance(&mut self.chain, &self.clocks, now);
            for page in finished_timers {
                self.has_changed_by_itself = true;
                if self.check_not_outranked(index, page).is_ok() {
                    self.begin_turn(index, TurnRequest::Of(page), now);
                }
            }
        }
    }

    /// Whether, since the last call, time alone has changed something that a state file keeps.
    pub fn take_changed(&mut self) -> bool {
        std::mem::take(&mut self.has_changed_by_itself)
    }

    /// When something next moves; `None` for a still display.
    pub fn due(&self) -> Option<Instant> {
        earliest(self.areas.iter().map(Area::due).chain([self.dimmer.due()]))
    }

    /// Chooses what each area shows, and gives what the chips should then hold.
    pub fn output(&mut self, now: Instant) -> Vec<Registers> {
        self.choose_turns(now);
        let mut output = self.chain.clone();
        for area in &self.areas {
            area.paint_own_turn(&mut output);
        }
        // Zones come first here, so that a panel's pages and queue cover them.
        for area in self.areas.iter_mut().rev() {
            area.paint_front(&mut output);
        }
        if self.must_lift_dimming() {
            self.dimmer.lift(&mut output);
        }
        output
    }
}
