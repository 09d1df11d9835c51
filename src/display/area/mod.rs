//! A panel or a zone, which holds its own content, its pages and its queue. `writes` changes those,
//! and `playback` plays them.

mod playback;
mod writes;

use std::time::Instant;

use crate::chip::Registers;
use crate::counted::Counted;
use crate::display::layout::Layout;
use crate::display::pages::claims::OWN_NAME;
use crate::display::pages::list::{Page, Pages};
use crate::display::pages::rota::Rota;
use crate::display::playing::blink_and_invert::BlinkAndInvert;
use crate::display::playing::changeover::{Cause, Changeover};
use crate::display::playing::context::Context;
use crate::display::playing::player::Player;
use crate::display::queue::{Queue, Ticket};
use crate::display::screen::Screen;
use crate::display::slot::{PageId, Slot};
use crate::display::stage::Stage;

/// What an area shows. By default that is its own content.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Front {
    line: Option<Ticket>,
    /// The page that has the turn, unless a queued `line` covers it.
    page: Option<PageId>,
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
    pub page: Counted<Option<PageId>>,
    /// What the file `pending` says.
    pub pending: Counted<usize>,
    /// Whether the turn is held, and how many wait for one. A state file keeps those.
    pub(super) kept_turns: Counted<(bool, usize)>,
}

impl Area {
    /// The area with this `index` in `layout`.
    pub fn new(layout: &Layout, index: usize, own: Slot, now: Instant) -> Self {
        Self {
            panel: layout.zone(index).map(|zone| zone.panel),
            zones: layout.zones_of(index),
            screen: layout.screen(index),
            own_blink: BlinkAndInvert::new(own.settings(), now),
            own,
            pages: Pages::default(),
            queue: Queue::default(),
            rota: Rota::default(),
            own_player: None,
            turn_player: None,
            page_blink: BlinkAndInvert::default(),
            front: Front::default(),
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
        self.front != Front::default()
    }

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

    /// Begins the transition of what is in front, from the frame that was painted last.
    fn begin_transition(&mut self, cause: Cause, stage: &Stage, now: Instant) {
        let page = self.front.page.and_then(|id| self.pages.slot(id));
        let settings = page.unwrap_or(&self.own).settings();
        let shown =
            if self.panel.is_some() { &stage.frame.under_panels } else { &stage.frame.whole };
        self.changeover.begin(settings, cause, &self.screen.grid, shown, now);
    }
}
