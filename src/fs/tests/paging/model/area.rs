//! The model of one area: whose turn it is, and for how many more seconds.

use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;

use super::slot::{Content, Slot};

/// What the file `page` says.
pub type Name = &'static str;

pub const OWN: Name = ".";

#[derive(Default)]
pub struct Turn {
    pub name: Name,
    pub may_be_dark: bool,
    pub has_been_seen: bool,
    pub is_whole: bool,
    pub is_held: bool,
    /// For how long it has played its content. `None` if the registers show as they are.
    pub played: Option<usize>,
    /// The seconds that are left, if it has an end.
    pub left: Option<u32>,
    /// The seconds that are left of its `duration_ms`.
    pub least: u32,
    pub is_rewritten: bool,
}

#[derive(Default)]
pub struct Area {
    pub columns: Range<usize>,
    pub slots: BTreeMap<Name, Slot>,
    /// Whether the own content wants a turn. The display as a whole works that out.
    pub is_lit: bool,
    /// For how long the own content has played in the registers.
    pub played: usize,
    pub turn: Option<Turn>,
    pub is_covered: bool,
    /// Each with whether it may be dark.
    pub interrupted: Vec<(Name, bool)>,
    pub unseen_timers: Vec<Name>,
    pub queue: VecDeque<String>,
    /// The seconds that the first line of the queue has left, if it is showing.
    pub line_left: Option<u32>,
}

impl Area {
    pub fn showing(&self) -> Name {
        self.turn.as_ref().map_or(OWN, |turn| turn.name)
    }

    /// False if there is no such page. One that is made again is another, and has missed no turn.
    pub fn remove(&mut self, name: Name) -> bool {
        self.interrupted.retain(|&(other, _)| other != name);
        self.slots.remove(name).is_some()
    }

    pub fn turn_of(&mut self, name: Name) -> Option<&mut Turn> {
        self.turn.as_mut().filter(|turn| turn.name == name)
    }

    /// The priority of a slot that has something to show.
    pub fn rank(&self, name: Name, may_be_dark: bool) -> Option<usize> {
        let slot = self.slots.get(name)?;
        let is_filled = if name == OWN { self.is_lit } else { slot.content != Content::Nothing };
        ((is_filled && !slot.rests) || may_be_dark).then_some(slot.priority)
    }

    pub fn top(&self) -> Option<usize> {
        self.slots.keys().filter_map(|name| self.rank(name, false)).max()
    }

    pub fn has_filled_page(&self) -> bool {
        self.slots.keys().any(|&name| name != OWN && self.rank(name, false).is_some())
    }

    fn next_by_name(&self) -> Name {
        let mut rivals: Vec<Name> = self.slots.keys().copied().collect();
        rivals.retain(|name| self.rank(name, false) == self.top());
        rivals.iter().find(|&&name| name > self.showing()).unwrap_or(&rivals[0])
    }

    pub fn is_held(&self) -> bool {
        let Some(turn) = &self.turn else { return false };
        let is_lone_page = turn.name != OWN && turn.left.is_none();
        turn.is_held || (is_lone_page && self.slots[turn.name].duration == 0)
    }

    pub fn give_turn(&mut self, name: Name) {
        self.interrupted.retain(|&(other, _)| other != name);
        let may_be_dark = name == OWN && !self.is_lit;
        self.turn = Some(Turn { name, may_be_dark, is_whole: true, ..Turn::default() });
    }

    pub fn start_again(&mut self, name: Name) {
        if let Some(turn) = self.turn_of(name) {
            *turn = Turn { name, may_be_dark: turn.may_be_dark, is_whole: true, ..Turn::default() };
        }
    }

    pub fn move_on(&mut self) {
        let mut waiting = self.interrupted.clone();
        waiting.retain(|&(name, dark)| self.rank(name, dark).is_some());
        self.interrupted = waiting.clone();
        waiting.retain(|&(name, dark)| self.rank(name, dark) >= self.top());
        self.give_turn(waiting.last().map_or(self.next_by_name(), |&(name, _)| name));
    }

    pub fn choose(&mut self) {
        let mut timers = self.unseen_timers.clone();
        timers.retain(|name| self.slots.get(name).is_some_and(Slot::is_finished));
        self.unseen_timers = timers.clone();
        if !self.has_filled_page() && !self.slots[OWN].counts_turns() {
            (self.turn, self.interrupted) = (None, vec![]);
            self.unseen_timers.retain(|&name| name != OWN);
            return;
        }
        let is_lit = self.is_lit;
        if let Some(turn) = self.turn_of(OWN).filter(|turn| turn.may_be_dark && !turn.has_been_seen)
        {
            *turn = Turn { name: OWN, may_be_dark: !is_lit, is_whole: true, ..Turn::default() };
        }
        let is_restarted = self.turn.is_none() && !self.interrupted.is_empty();
        if self.turn.is_none() {
            if self.rank(OWN, false) == self.top() {
                self.interrupted.retain(|&(name, _)| name != OWN);
            }
            self.turn = Some(Turn { name: OWN, has_been_seen: true, ..Turn::default() });
            if self.slots[OWN].counts_turns() {
                self.start_again(OWN);
            }
        }
        let Some(Turn { name, may_be_dark, left, .. }) = self.turn else { unreachable!() };
        let rank = self.rank(name, may_be_dark);
        if rank.is_some() && rank < self.top() && !is_restarted {
            self.interrupted.push((name, may_be_dark));
        }
        timers.retain(|name| self.top().is_some() && self.rank(name, false) == self.top());
        if let Some(last) = timers.pop() {
            self.unseen_timers.retain(|name| !timers.contains(name));
            self.interrupted.retain(|(name, _)| !timers.contains(name));
            self.interrupted.extend(timers.into_iter().map(|name| (name, false)));
            self.give_turn(last);
        } else if rank.is_none() || rank < self.top() || (left == Some(0) && self.needs_an_end()) {
            self.move_on();
        } else if left == Some(0) {
            self.turn_of(name).unwrap().left = None;
        }
    }

    fn needs_an_end(&self) -> bool {
        self.next_by_name() != self.showing() || self.slots[self.showing()].counts_turns()
    }

    /// The seconds until all of what has the turn will have been seen.
    pub fn seconds_to_see(&self) -> u32 {
        let played = self.turn.as_ref().and_then(|turn| turn.played).unwrap_or(self.played);
        self.slots[self.showing()].content.seconds_to_see(self.columns.len(), played)
    }

    pub fn plan(&mut self, seconds_to_see: u32) {
        let (needs_an_end, duration) = (self.needs_an_end(), self.slots[self.showing()].duration);
        let Some(turn) = &mut self.turn else { return };
        if turn.left.is_none() && needs_an_end && duration == 0 {
            turn.is_held = true;
        }
        if turn.is_held || self.is_covered {
            return;
        }
        match turn.left {
            None if needs_an_end => {
                (turn.least, turn.left) = (duration, Some(duration.max(seconds_to_see)));
            }
            Some(left) if turn.is_rewritten => {
                let time_to_read = duration.min(2);
                turn.left = Some(left.min(seconds_to_see.max(turn.least).max(time_to_read)));
            }
            Some(_) | None => {}
        }
        turn.is_rewritten = false;
    }
}
