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

/// For each area of `layout`, what was saved for it.
pub fn matches<'a>(saved: &'a SavedState, layout: &Layout) -> Vec<Option<AreaMatch<'a>>> {
    let mut present = Vec::from_iter(
        fingerprints(layout)
            .into_iter()
            .enumerate()
            .map(|(area, print)| (layout.name(area), print)),
    );
    let zones = present.split_off(layout.panels.len());
    let panels = pair(&Vec::from_iter(saved.panel.iter().map(|panel| &panel.area)), &present, true);
    [panels, pair(&Vec::from_iter(&saved.zone), &zones, false)].concat()
}

/// Areas are known by their names. One that has been renamed, or was saved with no name, is known
/// by its geometry, and a panel at last by its place in the chain.
fn pair<'a>(
    saved: &[&'a SavedArea],
    present: &[(Option<&str>, String)],
    are_panels: bool,
) -> Vec<Option<AreaMatch<'a>>> {
    let by_name = |old: usize, new: usize| {
        present[new].0.is_some() && saved[old].name.as_deref() == present[new].0
    };
    let by_geometry = |old: usize, new: usize| saved[old].fingerprint == present[new].1;
    let by_place = |old: usize, new: usize| {
        are_panels && old == new && (saved[old].name.is_none() || present[new].0.is_none())
    };
    let (mut pairs, mut free) = (vec![None; present.len()], Vec::from_iter(0..saved.len()));
    for is_same in [&by_name as &dyn Fn(usize, usize) -> bool, &by_geometry, &by_place] {
        for (new, pair) in pairs.iter_mut().enumerate().filter(|(_, pair)| pair.is_none()) {
            let index =
                free.iter().position(|&old| is_same(old, new)).map(|place| free.remove(place));
            *pair = index.map(|index| AreaMatch {
                index,
                saved: saved[index],
                is_unchanged: by_geometry(index, new),
            });
        }
    }
    pairs
}

/// Whether the digit registers of the saved `panel` hold the content of a zone that is no longer
/// in that place.
pub fn has_leftovers(saved: &SavedState, panel: usize, zones: &[Option<AreaMatch>]) -> bool {
    let stays = |index| zones.iter().flatten().any(|zone| zone.index == index && zone.is_unchanged);
    saved.zone.iter().enumerate().any(|(index, zone)| {
        panel_of_zone(&zone.fingerprint) == Some(panel)
            && zone.own.current.content.is_some()
            && !stays(index)
    })
}
