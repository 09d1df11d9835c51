//! What each area shows, and when it next changes. Time is an argument.
//!
//! Content and register writes land in one set of registers, so the last writer wins. Pages,
//! queues, inversion, blinking and transitions are laid over a copy of it, so they leave no trace
//! when they end.
//!
//! Each line here knows only the lines before it:
//!
//! 1. `screen`, `settings`, `style` and `content` are what is shown, and where.
//! 2. `arranging` places content on a screen.
//! 3. `playing` moves it.
//! 4. A `slot` holds content with its style and its `attendance`, and a `queue` holds lines.
//! 5. `pages` chooses turns among slots.
//! 6. An `area` has all of these. `layout` says which areas there are, and they share a `stage`.
//! 7. `settling` brings the turns of all areas up to date.
//! 8. This file passes writes and time on to the areas, and to `dimming`.
//! 9. `reset` fills a display from its options, `schedules` keeps pages to their times, and `readback`
//!    reads a slot as a picture.

mod area;
mod arranging;
mod attendance;
mod content;
mod dimming;
mod layout;
mod pages;
mod playing;
mod queue;
mod readback;
mod reset;
mod schedules;
mod screen;
mod settings;
mod settling;
mod slot;
mod stage;
mod style;

use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

pub use self::area::Area;
#[cfg(test)]
pub use self::arranging::text::TYPESET_COUNT;
pub use self::attendance::Skip;
pub use self::content::{Content, check_image};
pub use self::layout::{ConfiguredPage, Layout, NamedPanel, Preset, Zone};
pub use self::pages::claims::Entrant;
pub use self::pages::list::MAX_PAGES;
pub use self::pages::request::TurnRequest;
pub use self::pages::rota::TurnMemory;
pub use self::pages::status::Status;
pub use self::queue::{Listing, Queue, Ticket};
pub use self::screen::medium;
pub use self::settings::Settings;
pub use self::settings::capabilities::Capabilities;
pub use self::settings::table::{DependsOn, SETTINGS, Setting};
pub use self::slot::{PageId, Slot, SlotId};
pub use self::style::{Decorations, Icon, Progress};

use self::arranging::check_icon;
use self::dimming::Dimmer;
use self::pages::list::Page;
use self::pages::rota::Rota;
use self::pages::status::Scene;
use self::playing::context::Clocks;
use self::playing::kept::Kept;
use self::playing::scroll_beat::Beats;
use self::settings::table::Restarts;
use self::stage::{Frame, Stage};
use crate::chip::register::Register;
use crate::chip::{DIGITS, Registers};
use crate::clock::{DimmingSchedule, WallClock};
use crate::refusal::{Quoted, Refusal};
use crate::syntax::name;
use crate::ticker::earliest;

/// The most memory that all content, pages and queues may take.
const MAX_CONTENT_BYTES: usize = 32 << 20;

/// The state of the whole display. After any write, it has to [`Self::settle`].
pub struct Display {
    layout: Layout,
    /// The intensity that the options give.
    configured_intensity: u8,
    /// Panels, then zones.
    areas: Vec<Area>,
    stage: Stage,
    dimmer: Dimmer,
    /// Each slot has a sibling of this.
    kept: Kept,
    last_page: PageId,
    /// Whether time alone has changed something that a state file keeps.
    has_changed_by_itself: bool,
    /// Whether more than a frame may have changed since [`Self::take_settled`].
    has_settled: bool,
}

impl Display {
    /// A dark display with no pages, at the moment when `wall` was read.
    pub fn dark(layout: Layout, intensity: u8, wall: WallClock) -> Self {
        let kept = Kept::default();
        let mut areas = Vec::new();
        for area in 0..layout.areas() {
            let own = Slot::new(&layout.preset_of(area).settings, kept.sibling(), wall.instant);
            areas.push(Area::new(&layout, area, own, wall.instant));
        }
        let mut chain = layout.dark_chain(intensity);
        let root_zone = layout.preset_of(0).settings.timezone.clone();
        Self {
            configured_intensity: intensity,
            dimmer: Dimmer::start(DimmingSchedule::default(), wall.clone(), &mut chain),
            layout,
            areas,
            stage: Stage {
                chain,
                clocks: Clocks { wall, root_zone, beats: Beats::default() },
                frame: Frame::default(),
            },
            kept,
            last_page: PageId(0),
            has_changed_by_itself: false,
            has_settled: false,
        }
    }

    /// Its panels and zones.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// The registers as they were written, with nothing laid over them.
    pub fn chain(&self) -> &[Registers] {
        &self.stage.chain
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
        &self.stage.clocks.wall
    }

    /// Follows a step of the system's clock, or a change of its time zone.
    pub fn set_wall_clock(&mut self, wall: WallClock) {
        let now = wall.instant;
        for area in &mut self.areas {
            area.follow_clock(&wall);
            // A timer's end is saved by the calendar too, and that has moved.
            self.has_changed_by_itself |= area.slots().any(|slot| slot.timer().is_some());
        }
        self.stage.clocks.wall = wall;
        self.follow_root_clock(now);
        self.settle(now);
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
        let area = &self.areas[id.area];
        // The own content of a panel and that of its zones share LEDs, and the last writer wins.
        match (area.panel, id.page) {
            (Some(panel), None) => self.areas[panel].drop_own_content(),
            (None, None) => {
                for zone in area.zones.clone() {
                    self.areas[zone].drop_own_content();
                }
            }
            // A zone's pages are part of what its panel shows in its own turn.
            (Some(panel), Some(_)) => {
                if let Some(turn) = self.areas[panel].rota.turn_of(None) {
                    turn.measure_again();
                }
            }
            (None, Some(_)) => {}
        }
        self.areas[id.area].show(id.page, content, &mut self.stage, now);
    }

    /// Writes one register of each of `chips`. Content that this draws over stops.
    pub fn write_register(&mut self, chips: Range<usize>, register: Register) {
        if matches!(register, Register::Power(_)) {
            self.dimmer.yield_power(chips.clone());
        }
        for chip in chips {
            let drawn_digits = register.drawn_digits(&self.stage.chain[chip]);
            register.store_in(&mut self.stage.chain[chip]);
            for digit in (0..DIGITS).filter(|digit| drawn_digits & (1 << digit) != 0) {
                for area in self.areas.iter_mut().filter(|area| area.draws_in(chip, digit)) {
                    area.drop_own_content();
                }
            }
        }
    }

    /// See [`Slot::recall_end`].
    pub fn recall_end(&mut self, id: SlotId, had_ended: bool, now: Instant) {
        if let Some(slot) = self.areas[id.area].slot_mut(id.page) {
            slot.recall_end(had_ended, now);
        }
    }

    /// Replaces the settings of `id`, and presents its content anew.
    pub fn configure(&mut self, id: SlotId, settings: Settings, now: Instant) {
        let zone = settings.timezone.clone();
        self.areas[id.area].configure(id.page, settings, &mut self.stage, now);
        if id == SlotId::own(0) {
            self.set_root_zone(zone, now);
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
        self.areas[id.area].decorate(id.page, decorations, &mut self.stage, now);
    }

    /// Called after a write to `setting`, which may restart a timeout or a count of turns.
    pub fn restart_after(&mut self, setting: &Setting, id: SlotId, now: Instant) {
        let area = &mut self.areas[id.area];
        match setting.restarts {
            Restarts::Nothing => {}
            Restarts::Timeout => {
                if let Some(slot) = area.slot_mut(id.page) {
                    slot.restart_timeout(now);
                }
            }
            Restarts::Turns => area.forget_turns(id.page, &self.stage, now),
        }
    }

    pub fn queue_mut(&mut self, area: usize) -> &mut Queue {
        &mut self.areas[area].queue
    }

    /// Makes an empty page with its configured settings, which by default are those of `area`.
    pub fn add_page(&mut self, area: usize, name: &str, now: Instant) -> Result<SlotId, Refusal> {
        name::check_page(name)?;
        if self.areas[area].pages.named(name).is_some() {
            return Err(Refusal::new(libc::EEXIST, format!("the page {} exists", Quoted(name))));
        }
        let count: usize = self.areas.iter().map(|area| area.pages.all().len()).sum();
        if count >= MAX_PAGES {
            let cause =
                format!("the display has {MAX_PAGES} pages, which is the limit; remove one first");
            return Err(Refusal::new(libc::ENOSPC, cause));
        }
        Ok(self.insert_page(area, name, None, now))
    }

    /// Makes an empty page with no checks. It gets a new id, unless it had one before a restart.
    pub fn insert_page(
        &mut self,
        area: usize,
        name: &str,
        earlier_id: Option<PageId>,
        now: Instant,
    ) -> SlotId {
        let PageId(last) = self.last_page;
        let id = earlier_id.unwrap_or(PageId(last + 1));
        self.reserve_page_ids(id);
        let mut slot =
            Slot::new(&self.layout.page_preset(area, name).settings, self.kept.sibling(), now);
        slot.follow_schedule(&self.root_clock(now));
        self.areas[area].pages.add(Page { id, name: name.into(), slot });
        SlotId { area, page: Some(id) }
    }

    /// The highest id that a page has had.
    pub fn last_page_id(&self) -> PageId {
        self.last_page
    }

    /// Makes sure that new pages get ids above `last`.
    pub fn reserve_page_ids(&mut self, last: PageId) {
        self.last_page = self.last_page.max(last);
    }

    /// Removes a page, showing or not.
    pub fn remove_page(&mut self, id: SlotId) {
        if let Some(page) = id.page {
            self.areas[id.area].pages.remove(page);
        }
    }

    /// Reads a value of the file `page`.
    pub fn turn_request(&self, area: usize, text: &str) -> Result<TurnRequest, Refusal> {
        let claims = settling::claims(&self.areas, area, &self.stage.chain);
        let zone = self.root_clock(self.wall_clock().instant).zone;
        TurnRequest::parse(text, &claims, self.areas[area].showing_name(), &zone)
    }

    /// Each slot of `area` in the order of their turns, with its status.
    pub fn statuses(&self, area: usize) -> impl Iterator<Item = (Entrant<'_>, Status)> {
        let claims = settling::claims(&self.areas, area, &self.stage.chain);
        let scene = Scene {
            top: claims.top(),
            in_turn: self.areas[area].rota.page(),
            is_covered: settling::is_covered(&self.areas, area),
        };
        claims.all().map(move |entrant| (entrant, Status::of(&entrant, scene)))
    }

    /// The queued line that is in view in `area`.
    pub fn line_in_view(&self, area: usize) -> Option<&Arc<str>> {
        self.areas[area].queue.showing().filter(|_| !settling::is_under_panel(&self.areas, area))
    }

    /// Carries out a write to `page`.
    pub fn grant_turn(&mut self, area: usize, request: TurnRequest, now: Instant) {
        settling::grant(&mut self.areas, area, request, &mut self.stage, now);
    }

    /// What a restart keeps of the turns in `area`.
    pub fn turn_memory(&self, area: usize) -> TurnMemory {
        self.areas[area].rota.memory(&settling::claims(&self.areas, area, &self.stage.chain))
    }

    /// Brings that back, once all content is there.
    pub fn recall_turns(&mut self, area: usize, memory: &TurnMemory) {
        let claims = settling::claims(&self.areas, area, &self.stage.chain);
        self.areas[area].rota = Rota::recalling(memory, &claims);
    }

    pub fn dimming(&self) -> &DimmingSchedule {
        self.dimmer.schedule()
    }

    /// Replaces the schedule of `dimming`, whose entry in force acts at once.
    pub fn set_dimming(&mut self, schedule: DimmingSchedule, now: Instant) {
        // Chips that are on for an alarm stay on.
        if self.must_lift_dimming() {
            self.dimmer.lift(&mut self.stage.chain);
        }
        self.dimmer = Dimmer::start(schedule, self.root_clock(now), &mut self.stage.chain);
    }

    /// The clock at `now`, in the `timezone` at the top of the mount.
    pub fn root_clock(&self, now: Instant) -> WallClock {
        self.stage.clocks.root(now)
    }

    /// Whether the schedule has switched chips off, and something shows that must be seen even so.
    fn must_lift_dimming(&self) -> bool {
        self.dimmer.is_off() && settling::shows_alarm(&self.areas, &self.stage.chain)
    }

    /// The registers as a restart should find them. What `dimming` has switched off is on there, so
    /// that it does not stay off for good if the schedule is taken out of the configuration.
    pub fn chain_to_save(&self) -> Vec<Registers> {
        let mut chain = self.stage.chain.clone();
        self.dimmer.lift(&mut chain);
        chain
    }

    /// Moves everything that is due by `now`. Most often that is a mere frame, and changes no turn.
    pub fn advance(&mut self, now: Instant) {
        let mut must_settle = self.dimmer.due().is_some_and(|due| due <= now);
        self.dimmer.advance(&mut self.stage.chain, now);
        for area in &mut self.areas {
            let has_changed = area.advance(&mut self.stage, now);
            self.has_changed_by_itself |= has_changed;
            must_settle |= has_changed || area.may_change_turns(now);
        }
        if must_settle {
            self.settle(now);
        } else {
            self.repaint();
        }
    }

    /// Chooses what each area shows, and has that painted for [`Self::output`].
    pub fn settle(&mut self, now: Instant) {
        self.has_changed_by_itself |= settling::settle(&mut self.areas, &mut self.stage, now);
        self.has_settled = true;
        self.repaint();
    }

    fn repaint(&mut self) {
        let mut frame = std::mem::take(&mut self.stage.frame);
        self.paint(&mut frame);
        self.stage.frame = frame;
    }

    fn paint(&self, frame: &mut Frame) {
        let (panels, zones) = self.areas.split_at(self.layout.panels.len());
        frame.under_panels.clone_from(&self.stage.chain);
        for area in &self.areas {
            area.paint_own_turn(&mut frame.under_panels);
        }
        for zone in zones {
            zone.paint_front(&mut frame.under_panels);
        }
        frame.whole.clone_from(&frame.under_panels);
        for panel in panels {
            panel.paint_front(&mut frame.whole);
        }
        if self.must_lift_dimming() {
            self.dimmer.lift(&mut frame.whole);
        }
    }

    /// What the chips should hold, as of the last [`Self::settle`].
    pub fn output(&self) -> &[Registers] {
        &self.stage.frame.whole
    }

    /// Whether, since the last call, time alone has changed something that a state file keeps.
    pub fn take_changed(&mut self) -> bool {
        std::mem::take(&mut self.has_changed_by_itself)
    }

    /// Whether it has settled since the last call.
    pub fn take_settled(&mut self) -> bool {
        std::mem::take(&mut self.has_settled)
    }

    /// When something next moves; `None` for a still display.
    pub fn due(&self) -> Option<Instant> {
        earliest(self.areas.iter().map(Area::due).chain([self.dimmer.due()]))
    }
}
