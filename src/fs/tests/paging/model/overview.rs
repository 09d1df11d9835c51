//! What the manual says of `overview`, for a model.

use serde_json::{Value, json};

use super::area::{Area, Name};
use super::slot::{Content, PRIORITIES};
use super::{Model, Power};

/// 2026-03-29 00:00 UTC, in seconds since 1970.
const MIDNIGHT: u32 = 1_774_742_400;

impl Model {
    pub fn overview(&self) -> Value {
        let mut dimming = Vec::new();
        for &(second, level) in self.schedule {
            let level = level.map_or("off".to_owned(), |level| level.to_string());
            dimming.push(format!("{}={level}", spell_time(second)));
        }
        let mut areas = Vec::new();
        for (area, path) in self.areas.iter().zip(["", "zones/z"]) {
            let pages: Vec<Value> =
                area.slots.keys().map(|name| page(area, name, self.second_of_day)).collect();
            let is_hidden = !path.is_empty() && self.is_zone_hidden();
            let line = area.line_left.filter(|_| !is_hidden).map(|_| &area.queue[0]);
            let pending = area.queue.len();
            areas.push(json!({"path": path, "kind": "7seg", "pending": pending, "line": line, "pages": pages}));
        }
        json!({
            "power": u8::from(self.power == Power::On), "lit": self.is_on(), "intensity": self.intensity,
            "dimming": dimming.join(" "), "timezone": "UTC", "utc_offset": 0, "bus": "ok", "areas": areas,
        })
    }
}

fn page(area: &Area, name: Name, second_of_day: u32) -> Value {
    let slot = &area.slots[name];
    let next = slot.schedule.next(second_of_day);
    let status = match area.rank(name, false) {
        None if next.is_none() || slot.content == Content::Nothing => "empty",
        None => "resting",
        rank if rank < area.top() => "outranked",
        _ if name != area.showing() => "waiting",
        _ if area.is_covered => "covered",
        _ => "showing",
    };
    let (content, value) = match slot.content.file_and_value() {
        (_, value) if value.is_empty() => ("", value),
        ("timer", _) => ("timer", String::new()),
        other => other,
    };
    let mut page = json!({
        "name": name, "content": content, "value": value, "icon": "", "priority": PRIORITIES[slot.priority],
        "when": spell_spans(slot.schedule.spans), "next": next.map(|next| MIDNIGHT + next), "status": status,
    });
    if let Content::Countdown(seconds) | Content::Stopwatch(seconds) = slot.content {
        let state = if slot.is_finished() { "finished" } else { "running" };
        let counts = if matches!(slot.content, Content::Stopwatch(_)) { "up" } else { "down" };
        page["timer"] =
            json!({"kind": "length", "state": state, "counts": counts, "seconds": seconds});
    }
    page
}

pub fn spell_spans(spans: &[(u32, u32)]) -> String {
    let spell = |&(start, end): &(u32, u32)| format!("{}-{}", spell_time(start), spell_time(end));
    let spans: Vec<String> = spans.iter().map(spell).collect();
    if spans.is_empty() { "always".to_owned() } else { spans.join(", ") }
}

fn spell_time(second: u32) -> String {
    let minute = format!("{:02}:{:02}", second / 3600, second / 60 % 60);
    if second % 60 == 0 { minute } else { format!("{minute}:{:02}", second % 60) }
}
