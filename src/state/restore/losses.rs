//! What a start leaves out of the saved state, in words for the log.

use super::matching::AreaMatch;
use crate::display::{Display, SlotId};
use crate::refusal::Quoted;
use crate::state::format::SavedState;

/// The warning names no more than these, since a display may have hundreds of pages.
const MOST_NAMED: usize = 10;

/// What was saved, and could not be restored.
#[derive(Default)]
pub struct Losses {
    /// What the present layout has no place for.
    to_layout: Vec<String>,
    /// The rest, each with its cause.
    others: Vec<String>,
}

impl Losses {
    /// Takes note that `what`, such as "the icon", of `slot` does not suit the layout.
    pub fn note(&mut self, what: &str, slot: SlotId, display: &Display) {
        let layout = display.layout();
        let mut place = area_in_words(layout.zone(slot.area).is_some(), layout.name(slot.area));
        if let Some(page) = slot.page.and_then(|id| display.area(slot.area).pages.get(id)) {
            place = format!("the page {} in {place}", Quoted(&page.name));
        }
        self.to_layout.push(format!("{what} of {place}"));
    }

    /// Takes note of the saved panels and zones that have no match among the present ones.
    pub fn note_gone_areas(&mut self, saved: &SavedState, matches: &[Option<AreaMatch>]) {
        for (index, area) in saved.areas().enumerate() {
            let is_found = matches.iter().flatten().any(|found| std::ptr::eq(found.saved, area));
            if !is_found {
                let is_zone = index >= saved.panel.len();
                self.to_layout.push(area_in_words(is_zone, area.name.as_deref()));
            }
        }
    }

    /// Takes note of a loss that has nothing to do with the layout.
    pub fn note_other(&mut self, what_and_why: String) {
        self.others.push(what_and_why);
    }

    /// The beginning of a warning. `None` if nothing is lost.
    pub fn in_words(&self) -> Option<String> {
        let all = [self.to_layout.as_slice(), self.others.as_slice()].concat();
        if all.is_empty() {
            return None;
        }
        let (named, rest) = all.split_at(all.len().min(MOST_NAMED));
        let cause = if self.to_layout.is_empty() { "" } else { "the layout has changed; " };
        let mut words = format!("{cause}starting without {}", named.join(", "));
        if !rest.is_empty() {
            words += &format!(", and {} more", rest.len());
        }
        Some(words)
    }
}

fn area_in_words(is_zone: bool, name: Option<&str>) -> String {
    let kind = if is_zone { "zone" } else { "panel" };
    match name {
        Some(name) => format!("the {kind} {}", Quoted(name)),
        None => format!("the {kind}"),
    }
}
