//! What the manual says of turns, for eight digits whose right half is a zone. It shares no code
//! with the daemon. It has no deadlines either: it counts whole seconds down, and so does its
//! scrolling. A message is read in two seconds.

pub mod area;
pub mod overview;
pub mod schedule;
pub mod slot;

use self::area::{Area, Name, OWN};
use self::schedule::Spans;
use self::slot::{Content, DARK, Digit, Slot};

pub const PANEL: usize = 0;
pub const ZONE: usize = 1;

const URGENT: usize = 3;

/// Seconds of the day, each with a brightness or with `None` for off.
pub type Schedule = &'static [(u32, Option<u8>)];

#[derive(PartialEq)]
enum Power {
    On,
    OffBySchedule,
    Off,
}

pub struct Model {
    pub areas: [Area; 2],
    /// What own content has drawn.
    registers: [Digit; 8],
    pub second_of_day: u32,
    schedule: Schedule,
    pub intensity: u8,
    power: Power,
}

impl Model {
    pub fn new(second_of_day: u32) -> Self {
        let area =
            |columns| Area { columns, slots: [(OWN, Slot::new())].into(), ..Area::default() };
        let (areas, registers) = ([area(0..8), area(4..8)], [DARK; 8]);
        Self { areas, registers, second_of_day, schedule: &[], intensity: 4, power: Power::On }
    }

    /// A page that is missing is made.
    pub fn slot(&mut self, area: usize, name: Name) -> &mut Slot {
        self.areas[area].slots.entry(name).or_insert_with(Slot::new)
    }

    pub fn write(&mut self, index: usize, name: Name, content: Content) {
        let slot = self.slot(index, name);
        let continues = content.continues(&slot.content);
        (slot.content, slot.age, slot.turns) = (content, 0, 0);
        (slot.is_written, slot.schedule.is_spent) = (true, false);
        let starts_again = slot.counts_turns() && !continues;
        let area = &mut self.areas[index];
        if let Some(turn) = area.turn_of(name).filter(|turn| turn.has_been_seen) {
            (turn.is_whole, turn.is_rewritten) = (false, true);
            if !continues && turn.played.is_some() {
                turn.played = Some(0);
            }
        }
        if starts_again {
            area.start_again(name);
        }
        if name == OWN {
            area.played = if continues { area.played } else { 0 };
            self.draw(index);
            self.drop_own(if index == PANEL { ZONE } else { PANEL });
        } else if let (ZONE, Some(turn)) = (index, self.areas[PANEL].turn_of(OWN)) {
            turn.is_rewritten = true;
        }
    }

    pub fn set_repeat(&mut self, index: usize, name: Name, repeat: u32) {
        let slot = self.slot(index, name);
        (slot.repeat, slot.turns, slot.schedule.is_spent) = (repeat, 0, false);
        if slot.counts_turns() {
            self.areas[index].start_again(name);
        }
    }

    pub fn set_when(&mut self, index: usize, name: Name, spans: Spans) {
        let slot = self.slot(index, name);
        if slot.schedule.spans != spans {
            (slot.schedule, slot.turns) = (schedule::Schedule::new(spans), 0);
        }
    }

    /// A write to `page`. False if it is refused.
    pub fn ask(&mut self, index: usize, name: Name) -> bool {
        let area = &mut self.areas[index];
        let rank = area.rank(name, name == OWN);
        if name != "next" && (rank.is_none() || rank < area.top()) {
            return false;
        }
        let dismissed = area.showing();
        area.unseen_timers.retain(|&timer| timer != dismissed);
        if area.is_held() {
            self.count_turn(index);
        }
        if name == "next" {
            self.areas[index].move_on();
        } else {
            self.areas[index].give_turn(name);
        }
        true
    }

    pub fn set_dimming(&mut self, schedule: Schedule) {
        if self.power == Power::OffBySchedule {
            self.power = if self.is_on() { Power::On } else { Power::Off };
        }
        self.schedule = schedule;
        self.dim_from(0);
    }

    /// Lets each entry act that lies between the second `from` and now.
    fn dim_from(&mut self, from: u32) {
        for &(second, level) in self.schedule {
            if (from..=self.second_of_day).contains(&second) {
                self.intensity = level.unwrap_or(self.intensity);
                self.power = if level.is_some() { Power::On } else { Power::OffBySchedule };
            }
        }
    }

    pub fn restart(&mut self) {
        for area in &mut self.areas {
            let held = area.turn.as_ref().filter(|_| area.is_held());
            let held = held.map(|turn| (turn.name, turn.may_be_dark));
            let mut interrupted = area.interrupted.clone();
            interrupted.retain(|&(name, dark)| {
                let is_kept = |slot: &Slot| slot.duration == 0 || slot.is_finished();
                area.rank(name, dark).is_some() && is_kept(&area.slots[name])
            });
            let has_dark_own = !area.is_lit;
            area.interrupted =
                interrupted.iter().map(|&(name, _)| (name, name == OWN && has_dark_own)).collect();
            match held {
                Some((name, may_be_dark)) if name != OWN || may_be_dark => area.start_again(name),
                Some(_) | None => area.turn = None,
            }
            (area.played, area.line_left) = (0, None);
            for slot in area.slots.values_mut() {
                (slot.age, slot.turns) = (0, 0);
            }
        }
        self.draw_all();
        self.dim_from(0);
    }

    pub fn tick(&mut self) {
        self.second_of_day += 1;
        self.dim_from(self.second_of_day);
        for index in [PANEL, ZONE] {
            let area = &mut self.areas[index];
            area.played += 1;
            if let Some(turn) = area.turn.as_mut().filter(|_| !area.is_covered) {
                turn.played = turn.played.map(|played| played + 1);
                turn.left = turn.left.map(|left| left - 1);
                turn.least = turn.least.saturating_sub(1);
            }
            if area.line_left == Some(1) {
                area.queue.pop_front();
            }
            area.line_left = area.line_left.map(|left| left - 1).filter(|&left| left > 0);
            let mut expired = Vec::new();
            for (&name, slot) in &mut area.slots {
                if slot.schedule.tick(self.second_of_day) {
                    slot.turns = 0;
                }
                if slot.tick() {
                    area.unseen_timers.retain(|&timer| timer != name);
                    area.unseen_timers.push(name);
                }
                if slot.timeout > 0 && slot.age >= slot.timeout && slot.can_expire() {
                    expired.push(name);
                }
            }
            for name in expired {
                self.clear(index, name);
            }
        }
        self.draw_all();
    }

    /// Follows each write and each second.
    pub fn settle(&mut self) {
        for index in [PANEL, ZONE] {
            if self.areas[index].turn.as_ref().is_some_and(|turn| turn.left == Some(0)) {
                self.count_turn(index);
            }
        }
        self.find_what_is_lit();
        let mut rewinds_zone = false;
        for index in [PANEL, ZONE] {
            self.areas[index].choose();
            let must_wait = self.shows_urgent(index) || self.shows_urgent(PANEL);
            let is_under_panel = index == ZONE && self.is_zone_hidden();
            let area = &mut self.areas[index];
            let shows_line = !must_wait && !area.queue.is_empty();
            area.line_left = area.line_left.or(Some(2)).filter(|_| shows_line);
            area.is_covered = shows_line || is_under_panel;
            let Some(turn) = &mut area.turn else { continue };
            if !area.is_covered && !turn.has_been_seen {
                turn.has_been_seen = true;
                turn.played = area.slots[turn.name].is_written.then_some(0);
                area.unseen_timers.retain(|&timer| timer != turn.name);
                rewinds_zone |= index == PANEL && turn.name == OWN;
            }
        }
        let [panel, zone] = &mut self.areas;
        if rewinds_zone && zone.turn.is_none() {
            zone.played = 0;
        }
        zone.plan(zone.seconds_to_see());
        let of_zone = zone.line_left.unwrap_or(zone.seconds_to_see());
        panel.plan(panel.seconds_to_see().max(if panel.showing() == OWN { of_zone } else { 0 }));
        self.draw_all();
    }

    fn count_turn(&mut self, index: usize) {
        let area = &mut self.areas[index];
        let turn = area.turn.as_ref().unwrap();
        let (name, is_whole) = (turn.name, turn.is_whole);
        let Some(slot) = area.slots.get_mut(name) else { return };
        if is_whole && slot.counts_turns() {
            slot.turns += 1;
            if slot.turns >= slot.repeat && slot.schedule.spans.is_empty() {
                self.clear(index, name);
            } else if slot.turns >= slot.repeat {
                slot.schedule.spend(self.second_of_day);
            }
            self.find_what_is_lit();
        }
    }

    fn clear(&mut self, index: usize, name: Name) {
        self.slot(index, name).content = Content::Nothing;
        if name == OWN {
            self.draw(index);
            self.drop_own(index);
        }
    }

    /// The own content goes, and its LEDs stay as they are.
    fn drop_own(&mut self, index: usize) {
        self.slot(index, OWN).content = Content::Nothing;
        self.slot(index, OWN).is_written = false;
        if let Some(turn) = self.areas[index].turn_of(OWN) {
            (turn.played, turn.is_rewritten) = (None, true);
        }
    }

    fn draw(&mut self, index: usize) {
        let area = &self.areas[index];
        let look = self.look(index, &area.slots[OWN], area.played);
        self.registers[area.columns.clone()].copy_from_slice(&look);
    }

    fn draw_all(&mut self) {
        for index in [PANEL, ZONE] {
            if self.areas[index].slots[OWN].content != Content::Nothing {
                self.draw(index);
            }
        }
    }

    fn look(&self, index: usize, slot: &Slot, played: usize) -> Vec<Digit> {
        slot.content.look(
            self.areas[index].columns.len(),
            slot.decimals,
            played,
            self.second_of_day,
        )
    }

    fn has_own_light(&self, index: usize) -> bool {
        let area = &self.areas[index];
        let is_drawn = self.registers[area.columns.clone()].iter().any(|&digit| digit != DARK);
        is_drawn || area.slots[OWN].content != Content::Nothing
    }

    fn find_what_is_lit(&mut self) {
        for slot in self.areas.iter_mut().flat_map(|area| area.slots.values_mut()) {
            slot.rests = slot.schedule.next(self.second_of_day).is_some();
        }
        self.areas[ZONE].is_lit = self.has_own_light(ZONE);
        let zone = &self.areas[ZONE];
        let is_zone_in_use = zone.top().is_some() || !zone.queue.is_empty();
        self.areas[PANEL].is_lit = self.has_own_light(PANEL) || is_zone_in_use;
    }

    fn is_zone_hidden(&self) -> bool {
        self.areas[PANEL].showing() != OWN || self.areas[PANEL].line_left.is_some()
    }

    fn shows_urgent(&self, index: usize) -> bool {
        let name = self.areas[index].showing();
        self.areas[index].slots[name].priority == URGENT
            && (name != OWN || self.has_own_light(index))
    }

    pub fn is_on(&self) -> bool {
        let shows_alarm = |index: usize| {
            let area = &self.areas[index];
            !area.is_covered
                && (area.slots[area.showing()].is_finished() || self.shows_urgent(index))
        };
        let is_lifted = shows_alarm(PANEL) || shows_alarm(ZONE);
        self.power == Power::On || (self.power == Power::OffBySchedule && is_lifted)
    }

    pub fn digits(&self) -> [Digit; 8] {
        let mut digits = self.registers;
        for index in [PANEL, ZONE] {
            let area = &self.areas[index];
            let played = area.turn.as_ref().and_then(|turn| turn.played);
            let look = match (area.line_left, played) {
                _ if index == ZONE && self.is_zone_hidden() => continue,
                (Some(_), _) => {
                    Content::Text(area.queue[0].clone()).look(area.columns.len(), None, 0, 0)
                }
                (None, Some(played)) => self.look(index, &area.slots[area.showing()], played),
                (None, None) => continue,
            };
            digits[area.columns.clone()].copy_from_slice(&look);
        }
        digits
    }
}
