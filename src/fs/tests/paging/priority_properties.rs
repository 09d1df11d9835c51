//! What must hold of pages with priorities, repeats and timers, whatever is written and whenever.

use std::collections::{BTreeMap, VecDeque};
use std::time::{Duration, Instant};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::fs::tests::{Rig, seeded};

const CONFIGURATION: &str = "digits = 4\nduration_ms = 700\nhold_ms = 500\nclock = '%M'
    priority = 'low'\n[[page]]\nname = 'a'\ntimer = '20'";

/// The directories of the slots, by what `page` calls them.
const SLOTS: [(&str, &str); 4] =
    [(".", ""), ("a", "pages/a/"), ("b", "pages/b/"), ("c", "pages/c/")];

/// From the lowest up.
const PRIORITIES: [&str; 4] = ["low", "normal", "high", "urgent"];
const URGENT: usize = 3;

/// No turn here is longer than 3 s, and there are four slots.
const ROUND: Duration = Duration::from_secs(12);

#[derive(Clone, Debug)]
enum Step {
    /// A write to a slot, which is made if it is missing.
    Write(usize, String),
    Remove(usize),
    Choose(&'static str),
    Enqueue,
    Reset,
    Wait(u64),
}

fn step() -> impl Strategy<Value = Step> {
    let content = ["text=5", "text=565656", "text=", "timer=2", "timer=up", "clock=%S", "bar=50"];
    let write = prop_oneof![
        3 => select(content.to_vec()).prop_map(str::to_owned),
        2 => select(PRIORITIES.to_vec()).prop_map(|name| format!("priority={name}")),
        1 => (0..3).prop_map(|count| format!("repeat={count}")),
    ];
    prop_oneof![
        16 => (0..4_usize, write).prop_map(|(slot, write)| Step::Write(slot, write)),
        1 => (1..4_usize).prop_map(Step::Remove),
        2 => select(vec![".", "a", "b", "next"]).prop_map(Step::Choose),
        3 => Just(Step::Enqueue),
        1 => Just(Step::Reset),
        8 => prop_oneof![0..900_u64, 0..20_000_u64].prop_map(Step::Wait),
    ]
}

struct World {
    rig: Rig,
    /// The queued lines that have not been seen for their whole time. They are -1, -2 and so on.
    unseen: VecDeque<u32>,
    lines_queued: u32,
    /// For how long the first of those has been in view without a break.
    line_seen_for: Duration,
    /// For how long each slot has been of the top priority without a turn. A queued line, or a
    /// write that starts a turn, may rightly keep it waiting.
    waited: BTreeMap<&'static str, Duration>,
}

impl World {
    /// The priority of each slot that has content, as the files tell.
    fn priorities(&mut self) -> BTreeMap<&'static str, usize> {
        let mut priorities = BTreeMap::new();
        for (name, directory) in SLOTS {
            if self.rig.node(&format!("{directory}text")).is_none() {
                continue;
            }
            let mut read = |file: &str| self.rig.read(&format!("{directory}{file}"));
            if ["text", "clock", "timer", "bar"].into_iter().any(|file| read(file) != "\n") {
                let priority = read("priority");
                priorities
                    .insert(name, PRIORITIES.iter().position(|&it| it == priority.trim()).unwrap());
            }
        }
        priorities
    }

    fn take(&mut self, step: &Step) {
        match step {
            Step::Write(slot, write) => self.rig.set(&format!("{}{write}", SLOTS[*slot].1)),
            Step::Remove(slot) => _ = self.rig.rmdir(&format!("pages/{}", SLOTS[*slot].0)),
            Step::Choose(name) => _ = self.rig.write_chunks("page", [name.as_bytes()]),
            Step::Enqueue => {
                self.lines_queued += 1;
                self.unseen.push_back(self.lines_queued);
                self.rig.set(&format!("queue=-{}", self.lines_queued));
            }
            Step::Reset => self.reset(),
            Step::Wait(time) => return self.wait(self.rig.now + Duration::from_millis(*time)),
        }
        self.waited.clear();
        self.check();
    }

    /// The number of the queued line that is in view, if one is. Only those have a minus sign, which
    /// the rig shows as `?`.
    fn line_in_view(&self) -> Option<u32> {
        self.rig.shows().trim_start_matches('_').strip_prefix('?')?.parse().ok()
    }

    fn wait(&mut self, end: Instant) {
        while self.rig.now < end {
            let next = self.rig.due().map_or(end, |due| due.min(end));
            let passed = next - self.rig.now;
            if self.line_in_view().is_some() {
                self.line_seen_for += passed;
            } else {
                for waited in self.waited.values_mut() {
                    *waited += passed;
                }
            }
            if self.line_seen_for >= Duration::from_millis(500) {
                self.unseen.pop_front();
                self.line_seen_for = Duration::ZERO;
            }
            self.rig.now = next;
            self.rig.wait(0);
            self.check();
        }
    }

    fn check(&mut self) {
        let priorities = self.priorities();
        let top = priorities.values().max().copied();
        let showing = self.rig.read("page");
        let showing = showing.trim();
        // Own content that is dark may have a turn, if `page` has asked for that.
        if let Some(&priority) = priorities.get(showing) {
            assert_eq!(Some(priority), top, "{showing} shows although it is outranked");
        }

        self.waited.retain(|name, _| priorities.get(name).copied() == top && *name != showing);
        for (&name, &priority) in &priorities {
            if Some(priority) == top && name != showing {
                assert!(*self.waited.entry(name).or_default() < ROUND, "{name} starves");
            }
        }

        assert_eq!(self.rig.read("pending"), format!("{}\n", self.unseen.len()), "a line is lost");
        if priorities.get(showing) == Some(&URGENT) {
            assert_eq!(self.line_in_view(), None);
            self.line_seen_for = Duration::ZERO;
        } else {
            assert_eq!(self.line_in_view(), self.unseen.front().copied());
        }
    }

    /// Resets the rig, and compares it with one that starts at the same time of day.
    fn reset(&mut self) {
        self.rig.set("intensity=9 test=1 dimming=0:00=off reset=1");
        self.unseen.clear();
        self.line_seen_for = Duration::ZERO;
        let mut fresh = Rig::configured(CONFIGURATION);
        fresh.set_clock(&self.rig.device.display.wall_clock().timestamp(self.rig.now).to_string());
        for wait in [0, 400, 400, 20_000] {
            self.rig.run(wait);
            fresh.run(wait);
            assert_eq!(self.rig.registers(), fresh.registers());
            assert_eq!(self.rig.all_files(""), fresh.all_files(""));
        }
    }
}

impl Rig {
    /// What each file below `directory` holds, but for `error`.
    fn all_files(&mut self, directory: &str) -> BTreeMap<String, String> {
        let parent = self.node(directory).or(self.files.tree.node(1)).unwrap();
        let listing = self.files.tree.list(&parent);
        let entries: Vec<_> = listing
            .iter()
            .map(|entry| (entry.name.to_owned(), entry.node.file.is_some()))
            .collect();
        let mut files = BTreeMap::new();
        for (name, is_file) in entries {
            let path = format!("{directory}/{name}").trim_start_matches('/').to_owned();
            if name.starts_with('.') || name == "error" {
                continue;
            }
            if is_file {
                files.insert(path.clone(), self.read(&path));
            } else {
                files.extend(self.all_files(&path));
            }
        }
        files
    }
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn the_top_priority_shares_the_display_no_line_is_lost_and_reset_forgets_all(
        steps in vec(step(), 1..60)
    ) {
        let mut world = World {
            rig: Rig::configured(CONFIGURATION),
            unseen: VecDeque::new(),
            lines_queued: 0,
            line_seen_for: Duration::ZERO,
            waited: BTreeMap::new(),
        };
        for step in steps.iter().chain(&[Step::Wait(15_000), Step::Reset]) {
            world.take(step);
        }
    }
}
