//! How `icon` and `progress` behave while things move.

use crate::fs::tests::Rig;

const M4: &str = "--kind matrix --chips 4";

/// An icon of 8 by 8 whose dot is in row 0 for 300 ms, and then in row 1 for as long.
fn blinking_icon() -> Vec<u8> {
    let mut encoder = gif::Encoder::new(Vec::new(), 8, 8, &[0, 0, 0, 255, 255, 255]).unwrap();
    for row in 0..2 {
        let pixels: Vec<u8> = (0..64).map(|index| u8::from(index == 8 * row + 3)).collect();
        let mut frame = gif::Frame::from_indexed_pixels(8, 8, pixels, None);
        frame.delay = 30;
        encoder.write_frame(&frame).unwrap();
    }
    encoder.into_inner().unwrap()
}

impl Rig {
    /// The rows of `preview`, cut down to `columns`.
    fn part(&mut self, columns: std::ops::Range<usize>) -> Vec<String> {
        self.read("preview").lines().map(|row| row[columns.clone()].to_owned()).collect()
    }
}

#[test]
fn scrolling_text_never_touches_the_icon_or_the_bar() {
    for (args, width) in [(M4, 32), ("--kind matrix --chips 16 --rows 2 --set scale=2", 64)] {
        let mut rig = Rig::new(args);
        rig.set("icon=N progress=100 text=gypsy-WWWWWWWW");
        let icon_width = 6 * width / 32 - usize::from(width == 64);
        let icon = rig.part(0..icon_width);
        assert!(icon.iter().all(|row| row.ends_with('.')), "{icon:?}");
        let mut looks = std::collections::BTreeSet::new();
        for _ in 0..400 {
            rig.wait(40);
            assert_eq!(rig.part(0..icon_width), icon);
            let content = rig.part(icon_width..width);
            assert_eq!(content.last().unwrap(), &"#".repeat(width - icon_width));
            looks.insert(content);
        }
        assert!(looks.len() > 50);
    }
}

#[test]
fn writing_one_moves_no_scroll_and_starts_no_transition() {
    let args = format!("{M4} --set transition=left --text A-long-headline --icon N");
    let mut rig = Rig::new(&args);
    let mut twin = Rig::new(&args);
    for step in 0..99 {
        rig.set(if step % 2 == 0 { "icon=H progress=0" } else { "progress= icon=N" });
        rig.wait(40);
        twin.wait(40);
        assert_eq!(rig.part(6..32)[..7], twin.part(6..32)[..7], "step {step}");
    }
}

#[test]
fn a_transition_carries_both_along() {
    let mut rig = Rig::new(&format!("{M4} --set transition=left"));
    rig.set("pages/a/icon=N pages/a/progress=50 pages/a/text=1");
    let frames = rig.previews();
    let arrived = frames.last().unwrap();
    assert!(frames.len() > 20);
    for frame in &frames[1..] {
        let is_shifted_by = |shift: usize| {
            let moved = |row: &str| format!("{}{}\n", ".".repeat(shift), &row[..32 - shift]);
            *frame == arrived.lines().map(moved).collect::<String>()
        };
        assert!((0..32).any(is_shifted_by), "{frame}");
    }
}

#[test]
fn an_animated_icon_loops_through_writes_and_lengthens_no_turn() {
    let mut rig = Rig::new(&format!("{M4} --set duration_ms=100"));
    rig.write("icon", blinking_icon());
    assert_eq!(rig.due(), None, "it moves although there is no content");
    rig.set("text=1");
    for row in [0, 1, 0, 1] {
        rig.run(150);
        rig.set("text=Hi text=1 progress=5");
        assert_eq!(rig.part(0..8)[row], "...#....");
        rig.run(150);
    }

    rig.mkdir("pages/a").unwrap();
    rig.write("pages/a/icon", blinking_icon());
    rig.set("pages/a/text=2 page=a");
    rig.run(100);
    assert_eq!(rig.read("page"), ".\n");
}

/// Frame by frame, this would take hours.
#[test]
fn an_animated_icon_that_was_out_of_view_for_ages_is_back_at_once() {
    const THOUSAND_YEARS_MS: u64 = 1000 * 365 * 86_400_000;
    let mut rig = Rig::new(M4);
    rig.write("icon", blinking_icon());
    rig.set("text=");
    rig.wait(THOUSAND_YEARS_MS + 400);
    rig.set("text=1");
    for (wait, row) in [(0, 1), (199, 1), (1, 0)] {
        rig.wait(wait);
        assert_eq!(rig.part(0..8)[row], "...#....");
    }
}

#[test]
fn writing_one_renews_the_timeout_and_they_outlast_it() {
    let mut rig = Rig::new(M4);
    rig.set("timeout_ms=1000 text=1");
    for write in ["icon=N", "progress=5", "progress=5"] {
        rig.run(900);
        rig.set(write);
    }
    rig.run(999);
    assert_eq!(rig.read("text"), "1\n");
    rig.run(1);
    assert!(!rig.read("preview").contains('#'));
    assert_eq!((rig.read("icon"), rig.read("progress")), ("N\n".into(), "5\n".into()));
}
