//! What must hold of pages, whatever is made, removed, written and queued, and whenever.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::fs::tests::{Rig, seeded};

const TIMEOUT: Duration = Duration::from_millis(2500);

/// No turn here is longer than 3 s, and there are at most five.
const ROUND: Duration = Duration::from_secs(15);

#[derive(Clone, Debug)]
enum Step {
    Make(u8),
    Remove(u8),
    /// Page N shows only the digit N, this many times.
    Fill(u8, usize),
    SetTimeout(u8),
    Set(u8, &'static str),
    /// A write that the twin without pages gets too.
    Area(&'static str),
    Wait(u64),
}

fn step() -> impl Strategy<Value = Step> {
    let settings =
        ["duration_ms=50", "duration_ms=2000", "scroll=bounce", "align=left", "hold_ms=0"];
    let area = [
        "text=1",
        "text=",
        "text=121212",
        "clock=1%:2",
        "queue=2",
        "queue=221122",
        "queue=\x0c",
        "digit0=0x30",
        "scroll=bounce",
        "timeout_ms=4000",
    ];
    prop_oneof![
        3 => (5..9_u8).prop_map(Step::Make),
        1 => (5..9_u8).prop_map(Step::Remove),
        6 => (5..9_u8, 0..7_usize).prop_map(|(page, length)| Step::Fill(page, length)),
        1 => (5..9_u8).prop_map(Step::SetTimeout),
        2 => (5..9_u8, select(settings.to_vec())).prop_map(|(page, setting)| Step::Set(page, setting)),
        3 => select(area.to_vec()).prop_map(Step::Area),
        6 => prop_oneof![0..500_u64, 0..20_000_u64].prop_map(Step::Wait),
    ]
}

/// What the manual says of one page.
#[derive(Default)]
struct Expected {
    filled: bool,
    written: Option<Instant>,
    has_timeout: bool,
    /// How long it has had content without showing, not counting the queue's time.
    waited: Duration,
}

struct World {
    rig: Rig,
    /// Gets the same writes as `rig`, except those to pages.
    twin: Rig,
    pages: BTreeMap<u8, Expected>,
}

impl World {
    fn take(&mut self, step: &Step) {
        let (rig, now) = (&mut self.rig, self.twin.now);
        match *step {
            Step::Make(name) => {
                assert_eq!(
                    rig.mkdir(&format!("pages/{name}")).is_ok(),
                    !self.pages.contains_key(&name)
                );
                self.pages.entry(name).or_default();
            }
            Step::Remove(name) => {
                assert_eq!(
                    rig.rmdir(&format!("pages/{name}")).is_ok(),
                    self.pages.remove(&name).is_some()
                );
            }
            Step::Fill(name, length) => {
                rig.set(&format!("pages/{name}/text={}", name.to_string().repeat(length)));
                let page = self.pages.entry(name).or_default();
                (page.filled, page.written) = (length > 0, Some(now));
            }
            Step::SetTimeout(name) => {
                rig.set(&format!("pages/{name}/timeout_ms={}", TIMEOUT.as_millis()));
                let page = self.pages.entry(name).or_default();
                (page.has_timeout, page.written) = (true, Some(now));
            }
            Step::Set(name, setting) => {
                rig.set(&format!("pages/{name}/{setting}"));
                self.pages.entry(name).or_default();
            }
            Step::Area(write) => {
                rig.set(write);
                self.twin.set(write);
            }
            Step::Wait(time) => self.wait(now + Duration::from_millis(time)),
        }
        self.check(Duration::ZERO);
    }

    fn wait(&mut self, end: Instant) {
        while self.rig.now < end {
            let next =
                [self.rig.due(), self.twin.due()].into_iter().flatten().fold(end, Instant::min);
            let queued = self.rig.read("pending") != "0\n";
            let passed = if queued { Duration::ZERO } else { next - self.rig.now };
            for rig in [&mut self.rig, &mut self.twin] {
                rig.now = next;
                rig.wait(0);
            }
            self.check(passed);
        }
    }

    fn check(&mut self, passed: Duration) {
        let shown = self.rig.shows();
        for name in 5..9 {
            let shows = shown.contains(&name.to_string());
            let page = self.pages.get_mut(&name);
            let Some(page) = page else {
                assert!(!shows, "{name} shows after its removal");
                continue;
            };
            let is_old = page.written.is_some_and(|at| at + TIMEOUT <= self.rig.now);
            if page.has_timeout && is_old {
                page.filled = false;
            }
            assert!(page.filled || !shows, "{name} shows although it is empty or has timed out");
            page.waited = if shows || !page.filled { Duration::ZERO } else { page.waited + passed };
            assert!(page.waited < ROUND, "{name} starves");
        }
        for file in ["text", "digit0", "matrix.pbm", "pending"] {
            assert_eq!(self.rig.read(file), self.twin.read(file), "{file}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn no_page_starves_lingers_or_leaves_a_trace(steps in vec(step(), 1..50)) {
        // At one speed a page would share its beat with the area, and could shift that by a step.
        let flags = "--digits 4 --set duration_ms=700 --set scroll_step_ms=200";
        let (mut rig, mut twin) = (Rig::new(flags), Rig::new(flags));
        twin.device.display.set_wall_clock(rig.device.display.wall_clock().clone());
        rig.now = twin.now;
        rig.set("scroll_step_ms=300");
        twin.set("scroll_step_ms=300");
        let mut world = World { rig, twin, pages: BTreeMap::new() };
        for step in steps.iter().chain(&[5, 6, 7, 8].map(Step::Remove)) {
            world.take(step);
        }
        for _ in 0..10 {
            prop_assert_eq!(world.rig.registers(), world.twin.registers());
            world.take(&Step::Wait(170));
        }
    }
}
