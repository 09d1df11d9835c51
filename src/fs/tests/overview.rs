//! The file `overview`. The model of turns checks its statuses, and when it wakes `poll`.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use proptest::prelude::*;
use serde_json::{Value, json};

use super::{Rig, seeded};

/// A program that keeps `overview` open, and waits in `poll`.
pub struct Poller {
    id: u64,
    is_woken: Arc<AtomicBool>,
}

impl Poller {
    pub fn new(rig: &mut Rig) -> Self {
        let poller = Self { id: rig.open("overview"), is_woken: Arc::default() };
        poller.was_woken(rig);
        poller
    }

    /// Whether it has been woken since the last call. It reads the file, and waits again.
    pub fn was_woken(&self, rig: &mut Rig) -> bool {
        let was_woken = self.is_woken.swap(false, Ordering::SeqCst);
        rig.files.read(&mut rig.device, self.id, 0, usize::MAX, rig.now).unwrap();
        let is_woken = self.is_woken.clone();
        let waker = Box::new(move || is_woken.store(true, Ordering::SeqCst));
        rig.files.poll(&mut rig.device, self.id, Some(waker)).unwrap();
        was_woken
    }
}

impl Rig {
    pub fn overview(&mut self) -> Value {
        let line = self.read("overview");
        assert_eq!(line.find('\n'), Some(line.len() - 1));
        serde_json::from_str(&line).unwrap()
    }
}

#[test]
fn it_names_each_kind_of_content() {
    let mut rig = Rig::new("--chips 4 --kind matrix");
    rig.write("dimming", "22:00=0 7am=8");
    rig.set("priority=low clock=%H:%M pages/tea/icon=☕ pages/tea/timer=171 pages/n/number=1.50");
    rig.set("pages/bar/bar=5 pages/date/timer=2026-04-01 pages/up/timer=up pages/up/timer=pause");
    rig.write("pages/n/when", "Mon 06:30");
    rig.mkdir("pages/picture").unwrap();
    rig.write("pages/picture/matrix.pbm", "P1 1 1 1\n");
    rig.write("page", "tea");
    let page = |name, content, value, status| {
        json!({"name": name, "content": content, "value": value, "icon": "", "priority": "normal",
            "when": "always", "next": null, "status": status})
    };
    let mut pages = [
        page(".", "clock", "%H:%M", "outranked"),
        page("bar", "bar", "", "waiting"),
        page("date", "timer", "", "waiting"),
        page("n", "number", "1.50", "resting"),
        page("picture", "matrix.pbm", "", "waiting"),
        page("tea", "timer", "", "showing"),
        page("up", "timer", "", "waiting"),
    ];
    pages[0]["priority"] = json!("low");
    // These come from date(1).
    pages[2]["timer"] =
        json!({"kind": "date", "state": "running", "counts": "down", "seconds": 248_490});
    pages[3]["next"] = json!(1_774_845_000);
    pages[3]["when"] = json!("Mon 06:30");
    pages[5]["icon"] = json!("☕");
    pages[5]["timer"] =
        json!({"kind": "length", "state": "running", "counts": "down", "seconds": 171});
    pages[6]["timer"] = json!({"kind": "length", "state": "paused", "counts": "up", "seconds": 0});
    let expected = json!({
        "power": 1, "lit": true, "intensity": 0, "dimming": "07:00=8 22:00=0", "timezone": "system",
        "utc_offset": 3600, "bus": "ok",
        "areas": [{"path": "", "kind": "matrix", "pending": 0, "line": null, "pages": pages}],
    });
    assert_eq!(rig.overview(), expected);
}

#[test]
fn frames_and_ticks_wake_nobody_but_daylight_saving_a_step_and_the_bus_do() {
    let mut rig = Rig::digits();
    rig.set("text=123456789 priority=high pages/tea/timer=2026-04-01T12:00");
    let poller = Poller::new(&mut rig);
    rig.run(89_000);
    rig.set("text=123456789 align=left");
    assert!(!poller.was_woken(&mut rig));
    rig.set("text=1");
    assert!(poller.was_woken(&mut rig));

    assert_eq!(rig.film(1), "+1000 1___");
    assert!(poller.was_woken(&mut rig));
    assert_eq!(rig.overview()["utc_offset"], 7200);

    rig.set_clock("2026-03-30T00:00:00Z");
    assert!(poller.was_woken(&mut rig));

    rig.wire.lock().cut = true;
    assert_eq!(rig.write_chunks("align", [&b"right\n"[..]]), Err(libc::EIO));
    assert!(poller.was_woken(&mut rig));
    assert_eq!(rig.overview()["bus"], "error");
    rig.wire.lock().cut = false;
    rig.run(60_000);
    assert!(poller.was_woken(&mut rig));
    assert_eq!(rig.overview()["bus"], "ok");
}

#[test]
fn it_is_right_with_256_pages_and_1024_zones() {
    let mut configuration = "kind = 'matrix'\nchips = 128\n".to_owned();
    for zone in 0..1024 {
        configuration += &format!("[[zone]]\nname = 'z{zone}'\nx = {zone}\nwidth = 1\n");
    }
    let mut rig = Rig::configured(&configuration);
    for page in 0..256 {
        rig.set(&format!("zones/z{}/pages/p/text={page}", 4 * page));
    }
    let overview = rig.overview();
    let areas = overview["areas"].as_array().unwrap();
    assert_eq!(areas.len(), 1025);
    assert_eq!(
        (&areas[0]["pages"][0]["content"], &areas[0]["pages"][0]["status"]),
        (&json!(""), &json!("showing"))
    );
    for (zone, area) in areas[1..].iter().enumerate() {
        assert_eq!(area["path"], format!("zones/z{zone}"));
        let pages = area["pages"].as_array().unwrap();
        assert_eq!(pages.len(), if zone % 4 == 0 { 2 } else { 1 });
        if let Some(page) = pages.get(1) {
            assert_eq!(
                (&page["value"], &page["status"]),
                (&json!((zone / 4).to_string()), &json!("showing"))
            );
        }
    }
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn whatever_is_written_stays_text_and_is_cut_between_characters(
        text in r#"["\\/<>{}\u{2028}\u{7f}\t\x01😀é]{1,260}|\PC{1,260}"#,
    ) {
        let mut rig = Rig::new("--chips 4 --kind matrix");
        rig.write("text", format!("{text}\n"));
        rig.write("queue", format!("{text}\n"));
        let area = &rig.overview()["areas"][0];
        let read = rig.read("text");
        let cut: String = read.trim_end_matches('\n').chars().take(200).collect();
        prop_assert_eq!(&area["pages"][0]["value"], &json!(cut));
        prop_assert_eq!(&area["line"], &json!(read.trim_end_matches('\n')));
    }
}
