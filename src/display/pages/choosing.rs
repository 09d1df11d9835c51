//! Making and removing pages, and choosing among them, across the whole display.

use std::time::Instant;

use super::list::{Own, Page, Pages};
use crate::display::Display;
use crate::display::playing::context::Context;
use crate::display::slot::{PageId, Slot, SlotId};
use crate::refusal::{Quoted, Refusal};
use crate::syntax::{name, value};

/// The most pages of a display.
pub const MAX_PAGES: usize = 256;

/// What a write to `page` asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TurnRequest {
    /// The turn of a page, or of the area's own content.
    Of(Option<PageId>),
    /// The turn that would follow.
    Next,
}

impl Display {
    /// Makes an empty page with its configured settings, which by default are those of `area`.
    pub fn add_page(&mut self, area: usize, name: &str, now: Instant) -> Result<SlotId, Refusal> {
        name::check_page(name)?;
        if self.areas[area].pages.named(name).is_some() {
            return Err(Refusal::new(libc::EEXIST, format!("the page {} exists", Quoted(name))));
        } else if self.areas.iter().map(|area| area.pages.all().len()).sum::<usize>() >= MAX_PAGES {
            let cause =
                format!("the display has {MAX_PAGES} pages, which is the limit; remove one first");
            return Err(Refusal::new(libc::ENOSPC, cause));
        }
        Ok(self.insert_page(area, name, None, now))
    }

    /// Makes an empty page with no checks, under the `id` that it had before or a new one.
    pub fn insert_page(
        &mut self,
        area: usize,
        name: &str,
        id: Option<PageId>,
        now: Instant,
    ) -> SlotId {
        let id = id.unwrap_or(PageId(self.last_page.0 + 1));
        self.retire_page_ids(id);
        let slot = Slot::new(&self.layout.page_preset(area, name).settings, now);
        self.areas[area].pages.add(Page { id, name: name.into(), slot });
        SlotId { area, page: Some(id) }
    }

    /// The highest id that a page has had.
    pub fn last_page_id(&self) -> PageId {
        self.last_page
    }

    /// Gives no new page an id up to `last`.
    pub fn retire_page_ids(&mut self, last: PageId) {
        self.last_page = self.last_page.max(last);
    }

    /// Removes a page, showing or not.
    pub fn remove_page(&mut self, id: SlotId) {
        id.page.into_iter().for_each(|page| self.areas[id.area].pages.remove(page));
    }

    /// Reads a value of the file `page`.
    pub fn turn_request(&self, area: usize, text: &str) -> Result<TurnRequest, Refusal> {
        match self.areas[area].pages.named(text) {
            Some(page) if page.slot.non_empty_content().is_some() => {
                Ok(TurnRequest::Of(Some(page.id)))
            }
            Some(_) => Err(Refusal::invalid(format!(
                "the page {} is empty; write its content first",
                Quoted(text)
            ))),
            None if text == "." => Ok(TurnRequest::Of(None)),
            None if text.eq_ignore_ascii_case("next") => Ok(TurnRequest::Next),
            None => Err(value::refuse(
                text,
                "the name of a directory in pages, next, or . for the area's own content",
            )),
        }
    }

    /// Starts a turn in `area`.
    pub fn begin_turn(&mut self, area: usize, request: TurnRequest, now: Instant) {
        let begin = |pages: &mut Pages, own: Own, at: Context| match request {
            TurnRequest::Of(page) => pages.begin(page, own, at),
            TurnRequest::Next => pages.begin(pages.following(own), own, at),
        };
        let is_lit = self.is_lit(area);
        self.areas[area].edit_turn(begin, is_lit, &self.clocks, now);
    }

    /// Whether `area` has anything to show besides its pages. For a panel, its zones count.
    fn is_lit(&self, area: usize) -> bool {
        let panels = self.layout.panels.len();
        let zones = if area < panels { &self.areas[panels..] } else { &[] };
        let mut zones = zones.iter().filter(|zone| zone.panel == area);
        self.areas[area].is_lit(&self.chain)
            || zones.any(|zone| {
                zone.is_lit(&self.chain) || zone.pages.have_content() || zone.queue.pending() > 0
            })
    }

    /// Chooses what `area` shows. Its panel must have chosen first.
    pub fn settle(&mut self, index: usize, now: Instant) {
        let area = &self.areas[index];
        if area.pages.turn.is_some() || area.pages.have_content() {
            let under_panel = area.panel != index && self.areas[area.panel].is_covered();
            let (covered, was_held) =
                (under_panel || area.queue.pending() > 0, area.pages.is_held());
            let (is_lit, area) = (self.is_lit(index), &mut self.areas[index]);
            area.edit_turn(
                |pages, own, at| pages.settle(own, covered, at),
                is_lit,
                &self.clocks,
                now,
            );
            self.changed |= area.pages.is_held() != was_held;
        }
        self.areas[index].update_front(now);
    }

    /// Plans the end of the turn in `area`. A panel's own turn starts its zones from their
    /// beginnings and waits for their ends, so the zones must have settled first.
    pub fn time_turn(&mut self, index: usize, now: Instant) {
        let area = &self.areas[index];
        let Some(turn) = &area.pages.turn else { return };
        let was_held = area.pages.is_held();
        let mut seen = area.content_end();
        if turn.page.is_none() {
            let is_beginning = area.pages.is_own_turn_beginning();
            let arrives = now + area.own.settings().transition_time();
            let zones = &mut self.areas[self.layout.panels.len()..];
            for zone in zones.iter_mut().filter(|zone| zone.panel == index) {
                if is_beginning {
                    zone.rewind(arrives, &mut self.chain, &self.clocks, now);
                }
                seen = seen.max(zone.front_end());
            }
        }
        let is_lit = self.is_lit(index);
        let area = &mut self.areas[index];
        let time = |pages: &mut Pages, own: Own, _: Context| {
            pages.time_turn(own, seen.unwrap_or(now), now)
        };
        area.edit_turn(time, is_lit, &self.clocks, now);
        self.changed |= area.pages.is_held() != was_held;
    }
}
