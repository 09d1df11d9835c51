//! The file `overview`: what is on the display, as the daemon has decided it. It is plain data, so two
//! of them can be compared.

use std::sync::Arc;
use std::time::Instant;

use serde::{Serialize, Serializer};

use crate::clock::{Counting, Timer, TimerState, WallClock, When};
use crate::display::{Content, Display, Entrant, Icon, Status};

/// `value` and `icon` are cut to this many characters.
const MOST_CHARACTERS: usize = 200;

/// The names and the order of the fields are those of the file.
#[derive(PartialEq, Serialize)]
pub struct Overview {
    power: u8,
    lit: bool,
    intensity: u8,
    dimming: String,
    timezone: String,
    utc_offset: i32,
    bus: &'static str,
    areas: Vec<AreaEntry>,
}

#[derive(PartialEq, Serialize)]
struct AreaEntry {
    path: String,
    kind: &'static str,
    pending: usize,
    line: Option<Arc<str>>,
    pages: Vec<PageEntry>,
}

#[derive(PartialEq, Serialize)]
struct PageEntry {
    name: Box<str>,
    content: &'static str,
    value: Box<str>,
    icon: Box<str>,
    priority: &'static str,
    #[serde(serialize_with = "as_text")]
    when: When,
    next: Option<i64>,
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    timer: Option<Box<TimerEntry>>,
}

#[derive(Serialize)]
struct TimerEntry {
    kind: &'static str,
    state: &'static str,
    counts: &'static str,
    seconds: i64,
    #[serde(skip)]
    timer: Arc<Timer>,
}

impl PartialEq for TimerEntry {
    fn eq(&self, other: &Self) -> bool {
        let fields = |entry: &Self| (entry.kind, entry.state, entry.counts, entry.seconds);
        fields(self) == fields(other)
    }
}

fn as_text<S: Serializer>(when: &When, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(when.as_str())
}

impl Overview {
    pub fn of(display: &Display, has_bus_failed: bool, now: Instant) -> Self {
        let first_chip = &display.chain()[0];
        let wall = display.root_clock(now);
        Self {
            power: first_chip.power.into(),
            lit: display.output().iter().any(|chip| chip.power || chip.test),
            intensity: first_chip.intensity,
            dimming: display.dimming().to_string(),
            timezone: display.area(0).own.settings().timezone.name().to_owned(),
            utc_offset: wall.zone.to_offset(wall.timestamp).seconds(),
            bus: if has_bus_failed { "error" } else { "ok" },
            areas: (0..display.layout().areas())
                .map(|area| area_entry(display, area, now))
                .collect(),
        }
    }

    /// Lets its timers run on to `now`, by the `wall` clock that they had. That is no change.
    pub fn let_time_pass(&mut self, wall: &WallClock, now: Instant) {
        for page in self.areas.iter_mut().flat_map(|area| &mut area.pages) {
            if let Some(entry) = &mut page.timer {
                entry.seconds = entry.timer.seconds(wall, now);
            }
        }
    }

    pub fn to_json(&self) -> String {
        // Only a map with odd keys could fail, and there is none.
        serde_json::to_string(self).unwrap_or_default()
    }
}

fn area_entry(display: &Display, index: usize, now: Instant) -> AreaEntry {
    let layout = display.layout();
    let name = layout.name(index).unwrap_or_default();
    let path = match layout.zone(index) {
        Some(_) => format!("zones/{name}"),
        None if index > 0 => format!("panels/{name}"),
        None => String::new(),
    };
    let area = display.area(index);
    let mut pages = Vec::with_capacity(1 + area.pages.all().len());
    for (entrant, status) in display.statuses(index) {
        pages.push(page_entry(entrant, status, display.wall_clock(), now));
    }
    AreaEntry {
        path,
        kind: area.screen.medium.name(),
        pending: area.queue.pending(),
        line: display.line_in_view(index).cloned(),
        pages,
    }
}

fn page_entry(entrant: Entrant, status: Status, wall: &WallClock, now: Instant) -> PageEntry {
    let slot = entrant.slot;
    let mut timer = None;
    let (content, value) = match slot.content().filter(|content| !content.is_empty()) {
        None => ("", ""),
        Some(Content::Text(text)) => ("text", &**text),
        Some(Content::Number(number)) => ("number", number.as_str()),
        Some(Content::Clock(format)) => ("clock", format.as_str()),
        Some(Content::Image(image)) => ("image", image.description.as_str()),
        Some(Content::Picture(_)) => ("matrix.pbm", ""),
        Some(Content::Bar(_)) => ("bar", ""),
        Some(Content::Timer(content)) => {
            timer = Some(Box::new(timer_entry(content, slot.has_reached_zero(), wall, now)));
            ("timer", "")
        }
    };
    PageEntry {
        name: entrant.name.into(),
        content,
        value: cut(value),
        icon: cut(slot.decorations().icon.as_ref().map_or("", Icon::describe)),
        priority: slot.settings().priority.name(),
        when: slot.settings().when.clone(),
        // A snooze ends within a second, and the page is not due before that is over.
        next: slot
            .attendance()
            .rests_until()
            .map(|next| next.as_second() + i64::from(next.subsec_nanosecond() > 0)),
        status: status.name(),
        timer,
    }
}

fn timer_entry(
    timer: &Arc<Timer>,
    is_finished: bool,
    wall: &WallClock,
    now: Instant,
) -> TimerEntry {
    let (kind, is_paused) = match timer.state {
        TimerState::Tied { in_days: true, .. } => ("date", false),
        TimerState::Tied { in_days: false, .. } => ("moment", false),
        TimerState::Paused { .. } => ("length", true),
        TimerState::Running { .. } | TimerState::NotStarted(_) => ("length", false),
    };
    let state = if is_finished {
        "finished"
    } else if is_paused {
        "paused"
    } else {
        "running"
    };
    let counts = if timer.counting() == Counting::Up { "up" } else { "down" };
    TimerEntry { kind, state, counts, seconds: timer.seconds(wall, now), timer: timer.clone() }
}

fn cut(text: &str) -> Box<str> {
    match text.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => text[..end].into(),
        None => text.into(),
    }
}
