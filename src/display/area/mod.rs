//! A panel or a zone. It holds its own content, its pages and its queue. It passes writes and time
//! on to their players, plays the turn that its rota has chosen, and paints what is in front.

use std::time::Instant;

use super::content::Content;
use super::layout::Layout;
use super::pages::claims::OWN_NAME;
use super::pages::list::{Page, Pages};
use super::pages::rota::Rota;
use super::pages::turn::{Arrival, Turn};
use super::playing::blink_and_invert::BlinkAndInvert;
use super::playing::changeover::{Cause, Changeover};
use super::playing::context::Context;
use super::playing::player::Player;
use super::queue::{Queue, Ticket};
use super::screen::Screen;
use super::settings::Settings;
use super::slot::{PageId, Slot};
use super::stage::Stage;
use super::style::Decorations;
use crate::chip::Registers;
use crate::clock::WallClock;
use crate::counted::Counted;
use crate::ticker::earliest;

/// What an area shows.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Front {
    /// A page, or with `None` its own content.
    Slot(Option<PageId>),
    QueuedLine(Ticket),
}

impl Front {
    /// The slot whose settings apply to it.
    fn styled_by(self) -> Option<PageId> {
        match self {
            Self::Slot(page) => page,
            Self::QueuedLine(_) => None,
        }
    }
}

/// A rectangle of the display with files of its own.
pub struct Area {
    /// For a zone, the number of its panel.
    pub panel: Option<usize>,
    /// For a panel, the numbers of its zones.
    pub zones: Vec<usize>,
    /// Its LEDs.
    pub screen: Screen,
    /// Its own content and settings.
    pub own: Slot,
    /// What takes turns with its own content.
    pub pages: Pages,
    /// The lines that come in front of both.
    pub queue: Queue,
    pub(super) rota: Rota,
    /// Plays its own content into the registers, whatever is in front.
    own_player: Option<Player>,
    /// Plays the turn, once that has begun. Own content gets a second player here, because its first
    /// may be anywhere in a scroll. With none, the registers show as they are.
    turn_player: Option<Player>,
    /// Applies to its own content and to queued lines.
    own_blink: BlinkAndInvert,
    /// Applies to the page that has the turn.
    page_blink: BlinkAndInvert,
    front: Front,
    changeover: Changeover,
    /// What the file `page` says.
    page: Counted<Option<PageId>>,
    /// What the file `pending` says.
    pending: Counted<usize>,
    /// Whether the turn is held, and how many wait for one. A state file keeps those.
    pub(super) kept_turns: Counted<(bool, usize)>,
}

impl Area {
    /// The area with this `index` in `layout`.
    pub fn new(layout: &Layout, index: usize, own: Slot, now: Instant) -> Self {
        let panel = layout.zone(index).map(|zone| zone.panel);
        Self {
            panel,
            zones: if panel.is_none() { layout.zones_of(index).collect() } else { Vec::new() },
            screen: layout.screen(index),
            own_blink: BlinkAndInvert::new(own.settings(), now),
            own,
            pages: Pages::default(),
            queue: Queue::default(),
            rota: Rota::default(),
            own_player: None,
            turn_player: None,
            page_blink: BlinkAndInvert::default(),
            front: Front::Slot(None),
            changeover: Changeover::default(),
            page: Counted::default(),
            pending: Counted::default(),
            kept_turns: Counted::default(),
        }
    }

    /// The slot of `page`, or with `None` its own. A page that is gone has none.
    pub fn slot(&self, page: Option<PageId>) -> Option<&Slot> {
        match page {
            Some(id) => self.pages.slot(id),
            None => Some(&self.own),
        }
    }

    pub fn slot_mut(&mut self, page: Option<PageId>) -> Option<&mut Slot> {
        match page {
            Some(id) => self.pages.slot_mut(id),
            None => Some(&mut self.own),
        }
    }

    /// The page that has the turn; `None` for its own content.
    pub fn showing(&self) -> Option<&Page> {
        self.pages.get(self.rota.page()?)
    }

    /// What the file `page` says.
    pub fn showing_name(&self) -> &str {
        self.showing().map_or(OWN_NAME, |page| &page.name)
    }

    pub fn slot_in_turn(&self) -> &Slot {
        self.showing().map_or(&self.own, |page| &page.slot)
    }

    /// Its own slot, and those of its pages.
    pub fn slots(&self) -> impl Iterator<Item = &Slot> {
        std::iter::once(&self.own).chain(self.pages.all().iter().map(|page| &page.slot))
    }

    /// The memory that its content takes.
    pub fn bytes(&self) -> usize {
        self.slots().map(Slot::bytes).sum::<usize>() + self.queue.bytes()
    }

    /// Goes up whenever another page has its turn.
    pub fn page_changes(&self) -> u64 {
        self.page.changes()
    }

    /// Goes up whenever the queue gets longer or shorter.
    pub fn pending_changes(&self) -> u64 {
        self.pending.changes()
    }

    /// Goes on with the counts of the `earlier` area that this one replaces.
    pub fn count_on_from(&mut self, earlier: &Self) {
        self.page = earlier.page.clone();
        self.pending = earlier.pending.clone();
        self.queue.count_on_from(&earlier.queue);
        self.own.count_on_from(&earlier.own);
        for (id, slot) in self.pages.slots_mut() {
            if let Some(earlier_slot) = earlier.pages.slot(id) {
                slot.count_on_from(earlier_slot);
            }
        }
    }

    /// Whether its own content is drawn in this digit register.
    pub fn draws_in(&self, chip: usize, digit: usize) -> bool {
        let Some(content) = self.own.content() else { return false };
        content.surface(&self.screen).covers(chip, digit)
    }

    /// Whether its own content lights any LED. If it has no content, this goes by the
    /// registers, which a register file or an overlapping area may have written.
    pub fn has_light(&self, chain: &[Registers]) -> bool {
        match &self.own_player {
            Some(player) => !player.is_dark(&self.screen),
            None => self.screen.grid.is_lit(chain),
        }
    }

    /// Whether a page or a queued line is in front of its own content.
    pub fn is_own_covered(&self) -> bool {
        self.front != Front::Slot(None)
    }
}

/// Writes.
impl Area {
    /// Lets `change` act on each player of `page`, or of its own content.
    fn change_players(
        &mut self,
        page: Option<PageId>,
        stage: &mut Stage,
        now: Instant,
        mut change: impl FnMut(&mut Player, Context),
    ) {
        let at = stage.clocks.at(&self.screen, now);
        if let (None, Some(player)) = (page, &mut self.own_player) {
            change(player, at);
            player.paint(&self.screen, &mut stage.chain);
        }
        if let Some(player) = self.turn_player.as_mut().filter(|_| self.rota.page() == page) {
            change(player, at);
        }
    }

    /// Replaces the content of `page`, or its own.
    pub fn show(
        &mut self,
        page: Option<PageId>,
        content: Content,
        stage: &mut Stage,
        now: Instant,
    ) {
        let Some(slot) = self.slot_mut(page) else { return };
        let is_last_recent = slot.is_content_recent(now);
        let wall = stage.clocks.wall.in_zone(&slot.settings().timezone);
        let content = content.started(&wall, now);
        slot.write(content.clone(), &wall, now);
        let counts_turns = slot.counts_turns();

        // The turn's player is asked last. It is the one in view, so its answer counts.
        let mut continues = false;
        self.change_players(page, stage, now, |player, at| {
            continues = player.replace(content.clone(), is_last_recent, at);
        });
        if page.is_none() && self.own_player.is_none() {
            self.own_player = self.own.play(stage.clocks.at(&self.screen, now));
            if let Some(player) = &self.own_player {
                player.paint(&self.screen, &mut stage.chain);
            }
        }

        // A stream of frames would never let a turn or a transition end.
        let is_new_message = !continues && !content.is_frame();
        if let Some(turn) = self.rota.turn_of(page) {
            turn.note_new_content();
            // A second alert is to be seen whole.
            if is_new_message && counts_turns {
                turn.begin_again();
            }
        }
        if self.front == Front::Slot(page) && is_new_message {
            self.begin_transition(Cause::Write, stage, now);
        } else if self.front == Front::Slot(page) && content.is_frame() {
            self.changeover.stop(Cause::Write);
        }
    }

    /// Replaces the settings of `page`, or its own. They act at once on what is showing.
    pub fn configure(
        &mut self,
        page: Option<PageId>,
        settings: Settings,
        stage: &mut Stage,
        now: Instant,
    ) {
        self.change_players(page, stage, now, |player, at| player.restyle(&settings, at));
        if page.is_none() {
            self.own_blink.restyle(&settings, now);
            self.queue.restyle(&settings, stage.clocks.at(&self.screen, now));
        } else if page == self.rota.page() {
            self.page_blink.restyle(&settings, now);
        }
        let has_no_transition = settings.transition_time().is_zero();
        if let Some(slot) = self.slot_mut(page) {
            slot.configure(settings);
        }
        if has_no_transition && self.front.styled_by() == page {
            self.changeover = Changeover::default();
        }
    }

    /// Replaces the decorations of `page`, or its own. That counts as a write for its timeout.
    pub fn decorate(
        &mut self,
        page: Option<PageId>,
        decorations: Decorations,
        stage: &mut Stage,
        now: Instant,
    ) {
        self.change_players(page, stage, now, |player, at| player.redecorate(&decorations, at));
        if let Some(slot) = self.slot_mut(page) {
            slot.decorate(decorations);
            slot.restart_timeout(now);
        }
    }

    /// Drops its own content and leaves the LEDs as they are, for another writer to draw over.
    pub fn drop_own_content(&mut self) {
        self.own.clear();
        self.own_player = None;
        if let Some(turn) = self.rota.turn_of(None) {
            turn.measure_again();
            self.turn_player = None;
        }
        if !self.is_own_covered() {
            self.changeover.stop(Cause::Write);
        }
    }

    /// Clears the content of `page`, or its own.
    pub fn clear(&mut self, page: Option<PageId>, chain: &mut [Registers]) {
        if let Some(slot) = page.and_then(|id| self.pages.slot_mut(id)) {
            slot.clear();
        } else if let (None, Some(content)) = (page, self.own.content()) {
            content.surface(&self.screen).clear(chain);
            self.drop_own_content();
        }
    }

    /// Lets the turns of `page`, or its own, count from now. One that is under way begins again.
    pub fn forget_turns(&mut self, page: Option<PageId>) {
        let Some(slot) = self.slot_mut(page) else { return };
        slot.forget_turns();
        let counts_turns = slot.counts_turns();
        if let Some(turn) = self.rota.turn_of(page).filter(|_| counts_turns) {
            turn.begin_again();
        }
    }
}

/// Turns, time and painting.
impl Area {
    /// Brings the queued line that is showing, or else the turn, to the front, with its transition
    /// if it is new there. Says so if the turn has just come into view.
    pub fn update_front(
        &mut self,
        is_under_panel: bool,
        stage: &Stage,
        now: Instant,
    ) -> Option<Arrival> {
        if !self.rota.turn().is_some_and(Turn::has_begun) {
            self.turn_player = None;
            self.page_blink = BlinkAndInvert::default();
        }
        let line = self.queue.showing_ticket();
        let arrival = self.rota.set_covered(is_under_panel || line.is_some(), now);
        let at = stage.clocks.at(&self.screen, now);
        match arrival {
            Some(Arrival::Began) => {
                self.turn_player = self.slot_in_turn().play(at);
                if let Some(page) = self.showing() {
                    self.page_blink = BlinkAndInvert::new(page.slot.settings(), now);
                }
            }
            Some(Arrival::Resumed { covered_since }) => {
                if let Some(player) = &mut self.turn_player {
                    player.resume(covered_since, at);
                }
                self.page_blink.advance(now);
            }
            None => {}
        }

        self.page.set(self.rota.page());
        self.pending.set(self.queue.pending());
        let front = line.map_or(Front::Slot(self.rota.page()), Front::QueuedLine);
        if front != self.front {
            self.front = front;
            self.begin_transition(Cause::Turn, stage, now);
        }
        arrival
    }

    /// Starts its own content again, unless its pages are taking turns. `arrives` is when the
    /// transition that brings it in will be over.
    pub fn rewind(&mut self, arrives: Instant, stage: &mut Stage, now: Instant) {
        if self.rota.turn().is_none() {
            self.change_players(None, stage, now, |player, at| player.rewind(arrives, at));
        }
    }

    /// When all of the content that has its turn will have been seen.
    pub fn content_end(&self) -> Option<Instant> {
        self.turn_player.as_ref().or(self.own_player.as_ref()).map(Player::end)
    }

    /// When all of what is in front will have been seen. That may be a queued line.
    pub fn front_end(&self) -> Option<Instant> {
        self.queue.player().map(Player::end).or_else(|| self.content_end())
    }

    /// Makes its clocks and timers look at the time again, after a step of the system's clock.
    pub fn follow_clock(&mut self, wall: &WallClock) {
        self.own.follow_clock(wall);
        for (_, slot) in self.pages.slots_mut() {
            slot.follow_clock(wall);
        }
        for player in self.own_player.iter_mut().chain(&mut self.turn_player) {
            player.forget_time(wall.instant);
        }
    }

    /// Does what is due. True if a timer has ended, content has timed out, or a queued line is done.
    pub fn advance(&mut self, stage: &mut Stage, now: Instant) -> bool {
        let mut has_changed = self.advance_slot(None, &mut stage.chain, now);
        for place in 0..self.pages.all().len() {
            let page = &self.pages.all()[place];
            if page.slot.due().is_some_and(|due| due <= now) {
                has_changed |= self.advance_slot(Some(page.id), &mut stage.chain, now);
            }
        }
        let at = stage.clocks.at(&self.screen, now);
        if let Some(player) = &mut self.own_player {
            if player.advance(at) {
                player.paint(&self.screen, &mut stage.chain);
            }
        }
        if self.rota.turn().is_some_and(Turn::is_in_view) {
            if let Some(player) = &mut self.turn_player {
                player.advance(at);
            }
            self.page_blink.advance(now);
        }
        self.own_blink.advance(now);
        self.changeover.advance(now);
        has_changed |= self.queue.advance(at);
        has_changed
    }

    /// True if the timer of `page`, or its own, has ended, or its content has timed out.
    fn advance_slot(
        &mut self,
        page: Option<PageId>,
        chain: &mut [Registers],
        now: Instant,
    ) -> bool {
        let Some(slot) = self.slot_mut(page) else { return false };
        let has_ended = slot.notice_zero(now);
        let has_expired = slot.has_expired(now);
        if has_ended {
            self.rota.note_ended_timer(page);
        }
        if has_expired {
            self.clear(page, chain);
        }
        has_ended || has_expired
    }

    /// When it next has to advance and settle.
    pub fn due(&self) -> Option<Instant> {
        let mut of_turn = None;
        if let Some(turn) = self.rota.turn().filter(|turn| turn.is_in_view()) {
            let next_frame = self.turn_player.as_ref().and_then(Player::due);
            of_turn = earliest([turn.due(), next_frame, self.page_blink.due()]);
        }
        earliest([
            of_turn,
            earliest(self.slots().map(Slot::due)),
            self.own_player.as_ref().and_then(Player::due),
            self.queue.player().and_then(Player::due),
            self.own_blink.due(),
            self.changeover.due(),
        ])
    }

    /// Begins the transition of what is in front, from the frame that was painted last.
    fn begin_transition(&mut self, cause: Cause, stage: &Stage, now: Instant) {
        let page = self.front.styled_by().and_then(|id| self.pages.slot(id));
        let settings = page.unwrap_or(&self.own).settings();
        let shown =
            if self.panel.is_some() { &stage.frame.under_panels } else { &stage.frame.whole };
        self.changeover.begin(settings, cause, &self.screen.grid, shown, now);
    }

    /// Paints the turn of its own content, if that has a player, over a copy of the chain.
    pub fn paint_own_turn(&self, output: &mut [Registers]) {
        if let (None, Some(player)) = (self.rota.page(), &self.turn_player) {
            player.paint(&self.screen, output);
        }
    }

    /// Paints a queued line or a page over `output`. Blinking, inversion and a transition go on top.
    pub fn paint_front(&self, output: &mut [Registers]) {
        let (player, blink) = match self.front {
            Front::QueuedLine(_) => (self.queue.player(), &self.own_blink),
            Front::Slot(Some(_)) => (self.turn_player.as_ref(), &self.page_blink),
            Front::Slot(None) => (None, &self.own_blink),
        };
        if let Some(player) = player {
            player.paint(&self.screen, output);
        }
        blink.apply(&self.screen.grid, output);
        self.changeover.apply(&self.screen.grid, output);
    }
}
