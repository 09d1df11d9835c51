//! Gives the same random writes to the files and to `model`, and compares them after each write and
//! each second: the files, the LEDs, `overview`, and whether that has woken `poll`.

use std::time::Duration;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use serde_json::Value;

use super::model::area::{Name, OWN};
use super::model::overview::spell_spans;
use super::model::schedule::Spans;
use super::model::slot::{Content, Digit, PRIORITIES};
use super::model::{Model, PANEL, Schedule, ZONE};
use crate::fs::tests::overview::Poller;
use crate::fs::tests::{Rig, seeded};

const CONFIGURATION: &str =
    "digits = 8\nduration_ms = 2000\nscroll_step_ms = 1000\ntimezone = 'UTC'
    align = 'left'
[[zone]]\nname = 'z'\nx = 4\nwidth = 4";

/// The rig starts at 00:58:30.
const START: u32 = 3510;

const NIGHTS: Schedule =
    &[(0, Some(7)), (3500, Some(0)), (3505, None), (3540, Some(9)), (3545, Some(2)), (3550, None)];

const SCHEDULES: [Spans; 4] = [
    &[],
    &[(3512, 3518), (3522, 3530), (3540, 3560), (3570, 3600)],
    &[(3500, 3515), (3519, 3521), (3533, 3545), (3550, 3551), (3555, 3700)],
    &[(3000, 3535)],
];

const SLOTS: [Name; 4] = [OWN, "a", "b", "c"];

/// The datasheet's Code B.
const SHAPES: [u8; 16] =
    [0x7E, 0x30, 0x6D, 0x79, 0x33, 0x5B, 0x5F, 0x70, 0x7F, 0x7B, 0x01, 0x4F, 0x37, 0x0E, 0x67, 0];
const CHARACTERS: &str = "0123456789-EHLP ";

#[derive(Clone, Debug)]
enum Write {
    Content(Content),
    Priority(usize),
    Duration(u32),
    Repeat(u32),
    Timeout(u32),
    Decimals(Option<u32>),
    /// These two are for pages alone.
    When(Spans),
    Skip(Option<u32>),
}

#[derive(Clone, Debug)]
enum Step {
    /// A page that is missing is made first.
    Write(usize, Name, Write),
    Remove(usize, Name),
    Ask(usize, Name),
    Enqueue(usize),
    Dim(Schedule),
    Reset,
    Restart,
    Wait(u32),
}

fn content() -> impl Strategy<Value = Write> {
    let others = vec![Content::Nothing, Content::Nothing, Content::Clock, Content::Stopwatch(0)];
    let content = prop_oneof![
        4 => select(vec!["E", "HELP-HELP"]).prop_map(|text| Content::Text(text.to_owned())),
        2 => select(vec![5, 9_996, 37_099, 9_999_500]).prop_map(Content::Number),
        3 => (1..5_u32).prop_map(Content::Countdown),
        2 => select(others),
    ];
    content.prop_map(Write::Content)
}

/// `weights` say how often content, `priority`, `repeat`, `page` and `when` are written. The rest
/// adds up to 48.
fn step(weights: [u32; 5]) -> impl Strategy<Value = Step> {
    let area = || select(vec![PANEL, PANEL, ZONE]);
    let to_a_slot = |write: BoxedStrategy<Write>| {
        (area(), select(SLOTS.to_vec()), write)
            .prop_map(|(area, name, write)| Step::Write(area, name, write))
    };
    prop_oneof![
        weights[0] => to_a_slot(content().boxed()),
        weights[1] => to_a_slot((0..4_usize).prop_map(Write::Priority).boxed()),
        weights[2] => to_a_slot((0..3_u32).prop_map(Write::Repeat).boxed()),
        weights[3] => (area(), select(vec![OWN, "a", "b", "next"]))
            .prop_map(|(area, name)| Step::Ask(area, name)),
        weights[4] => to_a_slot(select(SCHEDULES.to_vec()).prop_map(Write::When).boxed()),
        weights[4] => to_a_slot(select(vec![None, Some(2), Some(7)]).prop_map(Write::Skip).boxed()),
        6 => to_a_slot(select(vec![0, 0, 1, 4]).prop_map(Write::Duration).boxed()),
        3 => to_a_slot(select(vec![0, 3, 9]).prop_map(Write::Timeout).boxed()),
        3 => to_a_slot(select(vec![None, Some(0), Some(1), Some(4)]).prop_map(Write::Decimals).boxed()),
        3 => (area(), select(vec!["a", "b", "c"])).prop_map(|(area, name)| Step::Remove(area, name)),
        4 => area().prop_map(Step::Enqueue),
        2 => select(vec![NIGHTS, NIGHTS, &[]]).prop_map(Step::Dim),
        1 => Just(Step::Reset),
        6 => Just(Step::Restart),
        20 => select(vec![1, 1, 2, 3, 8]).prop_map(Step::Wait),
    ]
}

/// Some things would hardly ever meet by chance. So a run may begin with one write to each of the
/// panel's slots, or two, and then write some files more often than others.
fn steps() -> impl Strategy<Value = Vec<Step>> {
    let text = || Write::Content(Content::Text("E".to_owned()));
    let run = |start: Vec<Write>, weights| {
        vec(step(weights), 1..80).prop_map(move |later| {
            let mut steps = Vec::new();
            for write in &start {
                steps.extend(SLOTS.map(|name| Step::Write(PANEL, name, write.clone())));
            }
            [steps, later].concat()
        })
    };
    prop_oneof![
        run(vec![], [30, 15, 6, 10, 4]),
        run(vec![Write::Duration(0)], [30, 15, 6, 10, 4]),
        run(vec![Write::Duration(0), text()], [10, 200, 1, 30, 1]),
        run(vec![Write::Repeat(1), text()], [150, 1, 20, 10, 1]),
        run(vec![Write::When(SCHEDULES[1]), text()], [10, 8, 8, 5, 10]),
        run(vec![Write::When(SCHEDULES[2]), Write::Repeat(2), text()], [8, 8, 3, 5, 8]),
    ]
}

fn path(area: usize, name: Name, file: &str) -> String {
    let zone = if area == ZONE { "zones/z/" } else { "" };
    if name == OWN { format!("{zone}{file}") } else { format!("{zone}pages/{name}/{file}") }
}

struct Pair {
    rig: Rig,
    model: Model,
    poller: Poller,
    /// The model's, as of the last comparison.
    overview: Value,
}

impl Pair {
    fn new() -> Self {
        let (mut rig, model) = (Rig::configured(CONFIGURATION), Model::new(START));
        Self { poller: Poller::new(&mut rig), overview: model.overview(), rig, model }
    }

    fn take(&mut self, step: &Step) {
        let Self { rig, model, .. } = self;
        match *step {
            Step::Write(_, OWN, Write::When(_) | Write::Skip(_)) => {}
            Step::Write(area, name, ref write) => self.write(area, name, write.clone()),
            Step::Remove(area, name) => {
                let is_removed = rig.rmdir(path(area, name, "").trim_end_matches('/')).is_ok();
                assert_eq!(is_removed, model.areas[area].remove(name));
            }
            Step::Ask(area, name) => {
                let outcome = rig.write_chunks(&path(area, OWN, "page"), [name.as_bytes()]);
                assert_eq!(outcome.is_ok(), model.ask(area, name));
            }
            Step::Enqueue(area) => {
                let line = format!("-{}", model.areas[area].queue.len());
                rig.set(&format!("{}={line}", path(area, OWN, "queue")));
                model.areas[area].queue.push_back(line);
            }
            Step::Dim(schedule) => {
                let mut line = String::new();
                for (second, level) in schedule {
                    let level = level.map_or("off".to_owned(), |level| level.to_string());
                    line += &format!("0:{:02}:{:02}={level} ", second / 60, second % 60);
                }
                rig.write("dimming", line + "\n");
                model.set_dimming(schedule);
            }
            Step::Reset => {
                rig.set("reset=1");
                *model = Model::new(model.second_of_day);
            }
            Step::Restart => {
                rig.restart();
                model.restart();
                model.settle();
                (self.poller, self.overview) = (Poller::new(rig), model.overview());
            }
            Step::Wait(seconds) => {
                for _ in 0..seconds {
                    self.model.tick();
                    self.go_on(Duration::from_secs(1));
                }
            }
        }
        self.go_on(Duration::ZERO);
        let Self { rig, model, .. } = self;
        for (index, area) in model.areas.iter().enumerate() {
            for (name, slot) in &area.slots {
                let has_text = rig.read(&path(index, name, "text")) != "\n";
                assert_eq!(has_text, matches!(slot.content, Content::Text(_)), "{index} {name}");
            }
        }
    }

    fn write(&mut self, area: usize, name: Name, write: Write) {
        let second = self.model.second_of_day;
        let slot = self.model.slot(area, name);
        let (file, value) = match write {
            Write::Content(mut content) => {
                if let Content::Text(text) = &mut content {
                    // This digit tells the slots apart.
                    *text += &(4 * area + ".abc".find(name).unwrap()).to_string();
                }
                let file_and_value = content.file_and_value();
                self.model.write(area, name, content);
                file_and_value
            }
            Write::Priority(priority) => {
                slot.priority = priority;
                ("priority", PRIORITIES[priority].to_owned())
            }
            Write::Duration(seconds) => {
                slot.duration = seconds;
                ("duration_ms", (1000 * seconds).to_string())
            }
            Write::Timeout(seconds) => {
                (slot.timeout, slot.age) = (seconds, 0);
                ("timeout_ms", (1000 * seconds).to_string())
            }
            Write::Decimals(decimals) => {
                slot.decimals = decimals;
                ("decimals", decimals.map_or("auto".to_owned(), |count| count.to_string()))
            }
            Write::Repeat(turns) => {
                self.model.set_repeat(area, name, turns);
                ("repeat", turns.to_string())
            }
            Write::When(spans) => {
                self.model.set_when(area, name, spans);
                ("when", spell_spans(spans).replace(' ', ""))
            }
            Write::Skip(None) if slot.schedule.spans.is_empty() => ("when", "always".to_owned()),
            Write::Skip(length) => {
                slot.schedule.skip(length, second);
                ("when", length.map_or("skip".to_owned(), |seconds| format!("skip\t{seconds}")))
            }
        };
        self.rig.set(&format!("{}={value}", path(area, name, file)));
    }

    /// The rig ticks only when it has asked to, so a deadline that it forgets is noticed.
    fn go_on(&mut self, time: Duration) {
        let end = self.rig.now + time;
        while let Some(due) = self.rig.due().filter(|&due| due <= end) {
            self.rig.now = due.max(self.rig.now);
            self.rig.wait(0);
        }
        self.rig.now = end;
        self.model.settle();
        // New content can shorten a turn to nothing, if its `duration_ms` has become 0.
        self.model.settle();
        self.compare();
        self.compare_overview(!time.is_zero());
    }

    fn compare(&mut self) {
        let Self { rig, model, .. } = self;
        for (index, area) in model.areas.iter().enumerate() {
            assert_eq!(rig.read(&path(index, OWN, "page")).trim(), area.showing(), "area {index}");
            let pending = rig.read(&path(index, OWN, "pending"));
            assert_eq!(pending.trim(), area.queue.len().to_string(), "area {index}");
        }
        let chip = rig.registers()[0];
        let digits: Vec<Digit> = chip[1..=8].iter().rev().map(|&lit| digit(lit)).collect();
        assert_eq!(digits, model.digits());
        assert_eq!((chip[0xA], chip[0xC] == 1), (model.intensity, model.is_on()), "brightness");
    }

    fn compare_overview(&mut self, has_time_passed: bool) {
        let before = std::mem::replace(&mut self.overview, self.model.overview());
        assert_eq!(self.rig.overview(), self.overview);
        let has_changed = if has_time_passed {
            without_seconds(before) != without_seconds(self.overview.clone())
        } else {
            before != self.overview
        };
        assert_eq!(self.poller.was_woken(&mut self.rig), has_changed, "poll");
    }
}

fn without_seconds(mut overview: Value) -> Value {
    for area in overview["areas"].as_array_mut().unwrap() {
        for page in area["pages"].as_array_mut().unwrap() {
            page["timer"]["seconds"] = Value::Null;
        }
    }
    overview
}

fn digit(segments: u8) -> Digit {
    let index = SHAPES.iter().position(|&shape| shape == segments & 0x7F).unwrap();
    (CHARACTERS.as_bytes()[index].into(), segments & 0x80 != 0)
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn the_files_and_the_leds_agree_with_the_model(steps in steps()) {
        let mut pair = Pair::new();
        for step in &steps {
            pair.take(step);
        }
    }
}
