//! Finds what was saved for each area, although the layout may have changed since.

use crate::display::Layout;
use crate::state::format::fingerprint::{fingerprints, panel_of_zone};
use crate::state::format::{SavedArea, SavedState};

/// What was saved for one area of the present layout.
#[derive(Clone, Copy)]
pub struct AreaMatch<'a> {
    /// Its place among the saved panels, or among the saved zones.
    pub index: usize,
    pub saved: &'a SavedArea,
    /// Whether its geometry is the same.
    pub is_unchanged: bool,
}

/// A panel or a zone of the present layout.
struct PresentArea<'a> {
    name: Option<&'a str>,
    fingerprint: String,
}

/// A way to recognise a saved area in the present layout.
#[derive(Clone, Copy)]
enum Clue {
    /// It has the same name.
    Name,
    /// It has the same geometry. This finds an area that was renamed, or saved with no name.
    Geometry,
    /// It is in the same place of the chain, and had no name then or has none now.
    Place,
}

/// For each area of `layout`, what was saved for it.
pub fn match_areas<'a>(saved: &'a SavedState, layout: &Layout) -> Vec<Option<AreaMatch<'a>>> {
    let mut present = Vec::new();
    for (area, fingerprint) in fingerprints(layout).into_iter().enumerate() {
        present.push(PresentArea { name: layout.name(area), fingerprint });
    }
    let (panels, zones) = present.split_at(layout.panels.len());
    let saved_panels: Vec<&SavedArea> = saved.panel.iter().map(|panel| &panel.area).collect();
    let saved_zones: Vec<&SavedArea> = saved.zone.iter().collect();

    let mut matches = pair_up(&saved_panels, panels, &[Clue::Name, Clue::Geometry, Clue::Place]);
    matches.extend(pair_up(&saved_zones, zones, &[Clue::Name, Clue::Geometry]));
    matches
}

/// Finds a saved area for each present one, and uses none twice. Each of `clues` is tried on all
/// areas before the next.
fn pair_up<'a>(
    saved: &[&'a SavedArea],
    present: &[PresentArea],
    clues: &[Clue],
) -> Vec<Option<AreaMatch<'a>>> {
    let mut matches = vec![None; present.len()];
    let mut is_taken = vec![false; saved.len()];
    for clue in clues {
        for (place, area) in present.iter().enumerate() {
            if matches[place].is_some() {
                continue;
            }
            let is_this_area = |index: usize| {
                let old = saved[index];
                match clue {
                    Clue::Name => area.name.is_some() && old.name.as_deref() == area.name,
                    Clue::Geometry => old.fingerprint == area.fingerprint,
                    Clue::Place => index == place && (old.name.is_none() || area.name.is_none()),
                }
            };
            let found = (0..saved.len()).find(|&index| !is_taken[index] && is_this_area(index));
            if let Some(index) = found {
                is_taken[index] = true;
                let is_unchanged = saved[index].fingerprint == area.fingerprint;
                matches[place] = Some(AreaMatch { index, saved: saved[index], is_unchanged });
            }
        }
    }
    matches
}

/// Whether the digit registers of the saved `panel` may hold the content of a zone that has since
/// been moved or removed. The files of 0.1.0 and 0.2.0 have content in their registers, and nothing
/// would ever clear those LEDs. `zones` are the matches of the present zones.
pub fn has_leftovers(saved: &SavedState, panel: usize, zones: &[Option<AreaMatch>]) -> bool {
    for (index, zone) in saved.zone.iter().enumerate() {
        let is_in_panel = panel_of_zone(&zone.fingerprint) == Some(panel);
        if !is_in_panel || zone.own.current.content.is_none() {
            continue;
        }
        let is_still_there =
            zones.iter().flatten().any(|found| found.index == index && found.is_unchanged);
        if !is_still_there {
            return true;
        }
    }
    false
}
