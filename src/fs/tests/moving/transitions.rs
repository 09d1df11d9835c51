//! Transitions, frame by frame.

use crate::fs::tests::Rig;

fn matrix(flags: &str) -> Rig {
    Rig::new(&format!("--kind matrix --chips 4 {flags}"))
}

/// The frames from `old` to `new`, and the time that they take.
fn film(transition: &str, old: &str, new: &str) -> (Vec<String>, u128) {
    let mut rig = matrix(&format!("--text {old} --set transition={transition}"));
    rig.wait(5000);
    rig.set(&format!("text={new}"));
    let (start, frames) = (rig.now, rig.previews());
    let still = |text| matrix(&format!("--text {text}")).read("preview");
    assert_eq!((frames.first(), frames.last()), (Some(&still(old)), Some(&still(new))));
    (frames, (rig.now - start).as_millis())
}

/// How many columns or rows each frame has moved. `at(old, new, way)` draws the frame that is
/// expected after a move of `way`. A preview has 8 rows of 33 bytes: 32 LEDs and a newline.
fn progress(frames: &[String], at: impl Fn(&str, &str, usize) -> String) -> Vec<usize> {
    let (old, new) = (&frames[0], &frames[frames.len() - 1]);
    let way = |frame: &String| (0..=32).find(|&way| at(old, new, way) == *frame).expect(frame);
    frames.iter().map(way).collect()
}

fn by_rows(old: &str, new: &str, row: impl Fn(&str, &str) -> String) -> String {
    old.lines().zip(new.lines()).map(|(old, new)| row(old, new) + "\n").collect()
}

#[test]
fn left_pushes_the_old_out_gently_and_in_its_time() {
    let (frames, time) = film("left", "HELLO", "world");
    let ways = progress(&frames, |old, new, way| {
        by_rows(old, new, |old, new| format!("{}{}", &old[way..], &new[..way]))
    });
    assert!(ways.windows(2).all(|pair| (1..=2).contains(&(pair[1] - pair[0]))), "{ways:?}");
    assert_eq!((ways.last(), time), (Some(&32), 400));
}

#[test]
fn up_shows_every_row() {
    let (frames, time) = film("up", "HELLO", "world");
    let ways =
        progress(&frames, |old, new, way| format!("{old}{new}")[33 * way..][..33 * 8].to_owned());
    assert_eq!((ways, time), (Vec::from_iter(0..=8), 400));
}

#[test]
fn a_wipe_moves_an_edge_and_nothing_else() {
    let (frames, _) = film("wipe", "HELLO", "world");
    let ways = progress(&frames, |old, new, way| {
        by_rows(old, new, |old, new| format!("{}{}", &new[..way], &old[way..]))
    });
    assert!(ways.is_sorted() && ways.len() > 15, "{ways:?}");
}

#[test]
fn a_dissolve_changes_each_led_at_most_once_and_few_at_a_time() {
    let (frames, _) = film("dissolve", "HELLO", "world");
    let changes =
        |old: &String, new: &String| old.bytes().zip(new.bytes()).filter(|(a, b)| a != b).count();
    let steps = Vec::from_iter(frames.windows(2).map(|pair| changes(&pair[0], &pair[1])));
    assert_eq!(steps.iter().sum::<usize>(), changes(&frames[0], &frames[frames.len() - 1]));
    assert!(steps.iter().all(|&step| step < 10), "{steps:?}");
}

#[test]
fn under_up_only_the_characters_that_changed_roll() {
    let (frames, time) = film("up", "12:39", "12:40");
    let ways = progress(&frames, |old, new, way| {
        let rolled = &format!("{old}{new}")[33 * way..][..33 * 8];
        by_rows(old, rolled, |still, rolled| format!("{}{}", &still[..17], &rolled[17..]))
    });
    assert_eq!((ways, time), (Vec::from_iter(0..=8), 400));
}

#[test]
fn a_message_that_continues_and_frames_and_registers_start_none() {
    for (file, bytes) in
        [("text", "10°\n"), ("matrix.pbm", "P1 1 1 1"), ("bar", "50\n"), ("digit0", "1")]
    {
        let mut rig = matrix("--text 9° --set transition=left");
        rig.write(file, bytes);
        assert_eq!((rig.bursts().len(), rig.due()), (1, None), "{file}");
        // They also end one that runs.
        rig.set("text=Rain");
        rig.write(file, bytes);
        assert_eq!(rig.due().is_some(), file == "text");
    }
}

#[test]
fn it_belongs_to_what_comes_in() {
    let mut rig = Rig::new("--digits 4 --text 1234 --set duration_ms=1000");
    rig.set("pages/a/transition=left pages/a/text=5678");
    let mut frames = Vec::from_iter((0..200).map(|_| rig.run(10)));
    frames.dedup();
    assert_eq!(frames.join(" "), "1234 2345 3456 4567 5678 1234");
    rig.rmdir("pages/a").unwrap();
    rig.set("transition=wipe queue=8888");
    let mut frames = Vec::from_iter((0..300).map(|_| rig.run(10)));
    frames.dedup();
    assert_eq!(frames.join(" "), "1234 8234 8834 8884 8888 1888 1288 1238 1234");
}

#[test]
fn a_long_line_rests_once_it_has_come_in() {
    let mut rig = Rig::new("--digits 4 --set transition=wipe");
    rig.set("text=123456");
    assert_eq!((rig.run(400), rig.film(1)), ("1234".into(), "+1000 2345".into()));
}
