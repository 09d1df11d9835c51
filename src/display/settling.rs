//! Brings the turns of all areas up to date: it ends and counts them, lets each rota choose, and
//! plans their ends. What one area has to do with another is here too. A panel's own content
//! includes its zones, and its pages and its queue cover them.

use std::time::Instant;

use super::area::Area;
use super::attendance::Skip;
use super::pages::claims::{Claim, Claims};
use super::pages::request::TurnRequest;
use super::pages::turn::{Arrival, Turn};
use super::settings::choices::Priority;
use super::stage::Stage;
use crate::chip::Registers;
use crate::clock::Timer;

/// True if that has changed something that a state file keeps.
pub fn settle(areas: &mut [Area], stage: &mut Stage, now: Instant) -> bool {
    let mut has_changed = false;
    // This comes first in all areas, since a zone that `repeat` clears may leave its panel dark.
    for area in areas.iter_mut() {
        let turn = area.rota.turn_of(area.rota.page());
        if turn.is_some_and(|turn| turn.finish_if_due(now)) {
            has_changed |= count_turn(area, stage, now);
        }
    }
    for index in 0..areas.len() {
        if areas[index].panel.is_none() {
            settle_panel(areas, index, stage, now);
        }
        let area = &mut areas[index];
        has_changed |= area.kept_turns.set((is_held(area), area.rota.waiting()));
    }
    has_changed
}

/// Carries out a write to `page`. That is the only way in which a held turn can be completed.
pub fn grant(
    areas: &mut [Area],
    index: usize,
    request: TurnRequest,
    stage: &mut Stage,
    now: Instant,
) {
    if is_held(&areas[index]) {
        count_turn(&mut areas[index], stage, now);
    }
    let is_own_lit = is_own_lit(areas, index, &stage.chain);
    let Area { own, pages, rota, .. } = &mut areas[index];
    rota.grant(request, &Claims { own, is_own_lit, pages });
}

fn is_held(area: &Area) -> bool {
    area.rota.turn().is_some_and(|turn| turn.is_held(area.slot_in_turn().settings()))
}

/// Counts the turn that is ending, if it was whole. True if that was the last for `repeat`, which
/// then clears the content, or under a schedule lets it rest.
fn count_turn(area: &mut Area, stage: &mut Stage, now: Instant) -> bool {
    let page = area.rota.page();
    let is_whole = area.rota.turn().is_some_and(Turn::is_whole);
    let Some(slot) = area.slot_mut(page) else { return false };
    let was_last = is_whole && slot.count_turn();
    if was_last && slot.settings().when.is_always() {
        area.clear(page, &mut stage.chain);
    } else if was_last {
        let wall = stage.clocks.root(now);
        slot.set_skip(Some(Skip::Spent(wall.timestamp)), &wall);
    }
    was_last
}

/// A panel's own turn starts its zones from their beginnings, and waits for their ends.
fn settle_panel(areas: &mut [Area], panel: usize, stage: &mut Stage, now: Instant) {
    let is_panel_lit = is_own_lit(areas, panel, &stage.chain);
    let arrival = choose(areas, panel, is_panel_lit, stage, now);
    let is_own_turn = areas[panel].rota.page().is_none();
    let mut all_shown_at = areas[panel].content_end();
    for place in 0..areas[panel].zones.len() {
        let zone = areas[panel].zones[place];
        let is_zone_lit = is_own_lit(areas, zone, &stage.chain);
        choose(areas, zone, is_zone_lit, stage, now);
        if is_own_turn && arrival == Some(Arrival::Began) {
            let arrives = now + areas[panel].own.settings().transition_time();
            areas[zone].rewind(arrives, stage, now);
        }
        if is_own_turn {
            all_shown_at = all_shown_at.max(areas[zone].front_end());
        }
        let zone_shown_at = areas[zone].content_end();
        plan(&mut areas[zone], is_zone_lit, zone_shown_at, now);
    }
    plan(&mut areas[panel], is_panel_lit, all_shown_at, now);
}

/// Chooses the turn of an area, and whether that or its queue is in front. For a zone, the panel has
/// to have chosen.
fn choose(
    areas: &mut [Area],
    index: usize,
    is_own_lit: bool,
    stage: &Stage,
    now: Instant,
) -> Option<Arrival> {
    let Area { own, pages, rota, .. } = &mut areas[index];
    rota.choose(&Claims { own, is_own_lit, pages });
    let is_urgent = |index| shows_urgent(areas, index, &stage.chain);
    if is_urgent(index) || areas[index].panel.is_some_and(is_urgent) {
        // The queue is held back: its line waits again, and none starts.
        areas[index].queue.rewind();
    } else {
        let Area { queue, own, screen, .. } = &mut areas[index];
        queue.start_next(own.settings(), stage.clocks.at(screen, now));
    }
    let is_under_panel = is_under_panel(areas, index);
    areas[index].update_front(is_under_panel, stage, now)
}

fn plan(area: &mut Area, is_own_lit: bool, all_shown_at: Option<Instant>, now: Instant) {
    let Area { own, pages, rota, .. } = area;
    rota.plan(&Claims { own, is_own_lit, pages }, all_shown_at.unwrap_or(now), now);
}

/// Which slots of an area want a turn.
pub fn claims<'a>(areas: &'a [Area], index: usize, chain: &[Registers]) -> Claims<'a> {
    let Area { own, pages, .. } = &areas[index];
    Claims { own, is_own_lit: is_own_lit(areas, index, chain), pages }
}

/// Whether an area's own turn would show anything. A panel's shows its zones' pages and queues too.
fn is_own_lit(areas: &[Area], index: usize, chain: &[Registers]) -> bool {
    let is_in_use = |&zone: &usize| {
        claims(areas, zone, chain).top() != Claim::Empty || areas[zone].queue.pending() > 0
    };
    areas[index].has_light(chain) || areas[index].zones.iter().any(is_in_use)
}

/// Whether what has the turn in an area is urgent. A zone's queue alone does not make its panel
/// urgent, or it would wait for itself.
fn shows_urgent(areas: &[Area], index: usize, chain: &[Registers]) -> bool {
    let area = &areas[index];
    let has_lit_zone = || area.zones.iter().any(|&zone| areas[zone].has_light(chain));
    area.slot_in_turn().settings().priority == Priority::Urgent
        && (area.rota.page().is_some() || area.has_light(chain) || has_lit_zone())
}

/// Whether an area is a zone that a page or a queued line of its panel hides.
pub fn is_under_panel(areas: &[Area], index: usize) -> bool {
    areas[index].panel.is_some_and(|panel| areas[panel].is_own_covered())
}

/// Whether what has the turn in an area is hidden.
pub fn is_covered(areas: &[Area], index: usize) -> bool {
    is_under_panel(areas, index) || areas[index].queue.showing().is_some()
}

/// Whether anything is in view that has to be seen even while `dimming` has switched the chips off.
pub fn shows_alarm(areas: &[Area], chain: &[Registers]) -> bool {
    (0..areas.len()).any(|index| {
        // A countdown to a date ends at midnight, which is no time to wake anyone.
        let slot = areas[index].slot_in_turn();
        let is_time_up = slot.has_reached_zero() && !slot.timer().is_some_and(Timer::is_in_days);
        !is_covered(areas, index) && (is_time_up || shows_urgent(areas, index, chain))
    })
}
