//! A panel or a zone. It chooses among its own content, its pages and its queue.

use std::time::Instant;

use super::content::Content;
use super::pages::list::{Own, Pages};
use super::playing::blink_and_invert::BlinkAndInvert;
use super::playing::changeover::{Cause, Changeover};
use super::playing::context::{Clocks, Context};
use super::playing::player::{Passes, Player};
use super::queue::{Queue, Ticket};
use super::screen::Screen;
use super::settings::Settings;
use super::slot::{PageId, Slot};
use crate::chip::Registers;
use crate::ticker::earliest;

/// What an area shows.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Front {
    /// A page, or its own content.
    Slot(Option<PageId>),
    Line(Ticket),
}

/// A value, and how often it has changed.
#[derive(Default)]
struct Counted<T>(T, u64);

impl<T: PartialEq> Counted<T> {
    fn set(&mut self, value: T) {
        self.1 += u64::from(self.0 != value);
        self.0 = value;
    }
}

/// A rectangle of the display with files of its own.
pub struct Area {
    /// The number of the panel that it is, or is part of.
    pub panel: usize,
    /// Its LEDs.
    pub screen: Screen,
    /// Its own content and settings.
    pub own: Slot,
    /// What takes turns with its own content.
    pub pages: Pages,
    /// The lines that come in front of both.
    pub queue: Queue,
    /// Plays its own content into the registers, whatever is in front.
    player: Option<Player>,
    blink_and_invert: BlinkAndInvert,
    front: Front,
    changeover: Changeover,
    page: Counted<Option<PageId>>,
    pending: Counted<usize>,
}

impl Area {
    pub fn new(panel: usize, screen: Screen, settings: &Settings, now: Instant) -> Self {
        Self {
            panel,
            screen,
            own: Slot::new(settings, now),
            pages: Pages::default(),
            queue: Queue::default(),
            player: None,
            blink_and_invert: BlinkAndInvert::new(settings, now),
            front: Front::Slot(None),
            changeover: Changeover::default(),
            page: Counted::default(),
            pending: Counted::default(),
        }
    }

    /// Goes up whenever another page has its turn.
    pub fn page_changes(&self) -> u64 {
        self.page.1
    }

    /// Goes up whenever the queue gets longer or shorter.
    pub fn pending_changes(&self) -> u64 {
        self.pending.1
    }

    /// The slot of `page`, or its own. `None` for a page that is gone.
    pub fn slot(&self, page: Option<PageId>) -> Option<&Slot> {
        page.map_or(Some(&self.own), |id| Some(&self.pages.get(id)?.slot))
    }

    pub fn slot_mut(&mut self, page: Option<PageId>) -> Option<&mut Slot> {
        page.map_or(Some(&mut self.own), |id| self.pages.slot_mut(id))
    }

    /// The memory that its content takes.
    pub fn bytes(&self) -> usize {
        let pages: usize = self.pages.all().iter().map(|page| page.slot.bytes()).sum();
        self.own.bytes() + pages + self.queue.bytes()
    }

    /// Whether its content is drawn in this digit register.
    pub fn holds(&self, chip: usize, digit: usize) -> bool {
        self.own.content().is_some_and(|content| content.surface(&self.screen).covers(chip, digit))
    }

    /// Whether its own content, or what others have left in its registers, lights any LED.
    pub fn is_lit(&self, chain: &[Registers]) -> bool {
        match &self.player {
            Some(player) => !player.is_dark(),
            None => !self.screen.grid.capture(|chip, digit| chain[chip].segments(digit)).is_blank(),
        }
    }

    /// Whether a page or a queued line is in front of its own content.
    pub fn is_covered(&self) -> bool {
        self.front != Front::Slot(None)
    }

    /// Stops its own content where it is, and leaves the LEDs to another writer.
    pub fn let_go(&mut self) {
        self.own.clear();
        self.player = None;
        self.pages.note_new_content(None);
        if let Some(turn) = self.pages.turn.as_mut().filter(|turn| turn.page.is_none()) {
            turn.player = None;
        }
        if !self.is_covered() {
            self.changeover.stop(Cause::Write);
        }
    }

    /// Replaces the content of `page`, or its own.
    pub fn show(
        &mut self,
        page: Option<PageId>,
        content: Content,
        chain: &mut [Registers],
        clocks: &Clocks,
        now: Instant,
    ) {
        let Some(slot) = self.slot_mut(page) else { return };
        let (recently, settings) = (slot.write(content.clone(), now), slot.settings().clone());
        let at = Context { screen: &self.screen, clocks, now };
        let mut continues = false;
        if page.is_none() {
            match &mut self.player {
                Some(player) => continues = player.replace(content.clone(), recently, at),
                None => {
                    self.player =
                        Some(Player::start(content.clone(), &settings, Passes::Endless, at))
                }
            }
            self.player.iter().for_each(|player| player.paint(&self.screen, chain));
        }
        self.pages.note_new_content(page);
        let turn = self.pages.turn.as_mut().filter(|turn| turn.id() == page);
        if let Some(player) = turn.and_then(|turn| turn.player.as_mut()) {
            continues = player.replace(content.clone(), recently, at);
        }
        match self.front == Front::Slot(page) {
            true if content.is_frame() => self.changeover.stop(Cause::Write),
            true if !continues => self.changeover.begin(&settings, Cause::Write, now),
            _ => {}
        }
    }

    /// Replaces the settings of `page`, or its own. They act at once on what is showing.
    pub fn configure(
        &mut self,
        page: Option<PageId>,
        settings: Settings,
        chain: &mut [Registers],
        clocks: &Clocks,
        now: Instant,
    ) {
        let at = Context { screen: &self.screen, clocks, now };
        if page.is_none() {
            self.blink_and_invert.restyle(&settings, now);
            self.queue.restyle(&settings, at);
            if let Some(player) = &mut self.player {
                player.restyle(&settings, at);
                player.paint(&self.screen, chain);
            }
        }
        if let Some(turn) = self.pages.turn.as_mut().filter(|turn| turn.id() == page) {
            turn.restyle(&settings, at);
        }
        if let Some(slot) = self.slot_mut(page) {
            slot.configure(settings);
        }
    }

    /// Lets `edit` change the queue, whose first line then shows if none does.
    pub fn edit_queue<T>(
        &mut self,
        edit: impl FnOnce(&mut Queue) -> T,
        clocks: &Clocks,
        now: Instant,
    ) -> T {
        let result = edit(&mut self.queue);
        self.queue.start_next(self.own.settings(), Context { screen: &self.screen, clocks, now });
        result
    }

    /// Lets `edit` choose a turn.
    pub fn edit_turn(
        &mut self,
        edit: impl FnOnce(&mut Pages, Own, Context),
        is_lit: bool,
        clocks: &Clocks,
        now: Instant,
    ) {
        let own = Own { slot: &self.own, is_lit };
        edit(&mut self.pages, own, Context { screen: &self.screen, clocks, now });
    }

    /// When the end of the content that has its turn will have been seen.
    pub fn content_end(&self) -> Option<Instant> {
        let of_turn = self.pages.turn.as_ref().and_then(|turn| turn.player.as_ref());
        of_turn.or(self.player.as_ref()).map(Player::end)
    }

    /// The same for what is in front, which may be a queued line.
    pub fn front_end(&self) -> Option<Instant> {
        self.queue.player().map(Player::end).or(self.content_end())
    }

    /// Starts its own content again, to be in view when a transition `arrives`. An area with pages
    /// goes on with its turn instead.
    pub fn rewind(
        &mut self,
        arrives: Instant,
        chain: &mut [Registers],
        clocks: &Clocks,
        now: Instant,
    ) {
        if self.pages.turn.is_some() {
            return;
        }
        if let Some(player) = &mut self.player {
            player.rewind(arrives, Context { screen: &self.screen, clocks, now });
            player.paint(&self.screen, chain);
        }
    }

    /// Makes its clocks look at the time again.
    pub fn forget_time(&mut self, now: Instant) {
        let turn = self.pages.turn.as_mut().and_then(|turn| turn.player.as_mut());
        self.player.iter_mut().chain(turn).for_each(|player| player.forget_time(now));
    }

    /// Moves all that is due. True if content has gone: a line has had its turn, or timed out.
    pub fn advance(&mut self, chain: &mut [Registers], clocks: &Clocks, now: Instant) -> bool {
        let expired = self.own.has_expired(now);
        if let Some(content) = self.own.content().filter(|_| expired) {
            content.surface(&self.screen).clear(chain);
            self.let_go();
        }
        let at = Context { screen: &self.screen, clocks, now };
        if let Some(player) = &mut self.player {
            if player.advance(at) {
                player.paint(&self.screen, chain);
            }
        }
        self.blink_and_invert.advance(now);
        self.changeover.advance(now);
        self.pages.turn.iter_mut().for_each(|turn| turn.advance(at));
        expired | self.pages.expire(now) | self.queue.advance(self.own.settings(), at)
    }

    /// Takes note of what is now in front, and begins its transition if it is new there.
    pub fn update_front(&mut self, now: Instant) {
        let page = self.pages.showing();
        self.page.set(page.map(|page| page.id));
        self.pending.set(self.queue.pending());
        let (front, slot) = match (self.queue.turn(), page) {
            (Some(ticket), _) => (Front::Line(ticket), &self.own),
            (None, Some(page)) => (Front::Slot(Some(page.id)), &page.slot),
            (None, None) => (Front::Slot(None), &self.own),
        };
        let is_new = std::mem::replace(&mut self.front, front) != front;
        // Switching transitions off also ends the one that runs.
        if is_new || slot.settings().transition_time().is_zero() {
            self.changeover.begin(slot.settings(), Cause::Turn, now);
        }
    }

    pub fn due(&self) -> Option<Instant> {
        let [own, line] = [self.player.as_ref(), self.queue.player()].map(|player| player?.due());
        earliest([
            own,
            line,
            self.own.expires(),
            self.pages.due(),
            self.blink_and_invert.due(),
            self.changeover.due(),
        ])
    }

    /// Paints the turn of its own content over a copy of the chain. That lies below its zones.
    pub fn underlay(&self, output: &mut [Registers]) {
        let turn = self.pages.turn.as_ref().filter(|turn| turn.page.is_none());
        if let Some(player) = turn.and_then(|turn| turn.player.as_ref()) {
            player.paint(&self.screen, output);
        }
    }

    /// Paints a page or queued line over that copy, then inversion, blinking and a transition.
    pub fn overlay(&mut self, output: &mut [Registers]) {
        let (player, blink_and_invert) = match (self.queue.player(), &self.pages.turn) {
            (None, Some(turn)) if turn.page.is_some() => {
                (turn.player.as_ref(), &turn.blink_and_invert)
            }
            (line, _) => (line, &self.blink_and_invert),
        };
        player.inspect(|player| player.paint(&self.screen, output));
        blink_and_invert.apply(&self.screen.grid, output);
        let may_follow =
            !self.own.settings().transition_time().is_zero() || !self.pages.all().is_empty();
        self.changeover.apply(&self.screen.grid, output, may_follow);
    }
}
