//! Animations, frame by frame.

#[path = "../../../../tests/mount/support/gif.rs"]
mod gif;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use self::gif::walking_square;
use crate::fs::tests::properties::cut;
use crate::fs::tests::{Rig, seeded};

impl Rig {
    /// The milliseconds to each of the next deadlines, and the block that is then lit.
    fn walk(&mut self, frames: usize) -> String {
        // What the square lights in a middle row of its block.
        const SQUARE_ROW: u8 = 0x3C;
        let mut steps = Vec::new();
        for _ in 0..frames {
            let wait = (self.due().unwrap() - self.now).as_millis() as u64;
            self.wait(wait);
            let block = self.chips.glow().iter().rev().position(|chip| chip.lit[3] == SQUARE_ROW);
            match block {
                Some(block) => steps.push(format!("+{wait} {block}")),
                None => steps.push(format!("+{wait} -")),
            }
        }
        steps.join(" ")
    }
}

#[test]
fn an_animation_loops_with_the_times_of_a_browser_until_something_draws_over_it() {
    let mut rig = Rig::new("--kind matrix --chips 4");
    rig.write("image", walking_square([0, 1, 20, 40]));
    assert_eq!(rig.walk(5), "+100 1 +100 2 +200 3 +400 0 +100 1");
    rig.wait(800 * 50 + 150);
    assert_eq!(rig.walk(1), "+150 3");
    rig.set("digit0=1");
    assert_eq!((rig.due(), rig.read("image")), (None, "\n".into()));
}

#[test]
fn a_pages_turn_lasts_until_its_last_frame_and_goes_on_after_a_queued_line() {
    let mut rig = Rig::new("--kind matrix --chips 4 --text . --set duration_ms=50");
    rig.mkdir("pages/a").unwrap();
    rig.write("pages/a/image", walking_square([10, 10, 20, 40]));
    assert_eq!(rig.walk(7), "+50 0 +100 1 +100 2 +200 3 +400 - +50 0 +100 1");
    rig.wait(30);
    rig.set("queue=.");
    assert_eq!(rig.walk(4), "+2000 1 +70 2 +200 3 +400 -");
}

fn png() -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut writer = png::Encoder::new(&mut bytes, 9, 5).write_header().unwrap();
    writer
        .write_image_data(&Vec::from_iter((0..45).map(|n| if n % 7 == 3 { 255 } else { 0 })))
        .unwrap();
    writer.finish().unwrap();
    bytes
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn an_image_ends_the_same_in_any_chunks(files in vec(0..4_usize, 1..3), cuts in vec(any::<Index>(), 0..40)) {
        let all = [png(), walking_square([5; 4]), b"P4 9 2\n\x12\0\x34\0".to_vec(), b"P2 3 1 9 0 9 0\n".to_vec()];
        let ending = |chunks: Vec<&[u8]>| {
            let mut rig = Rig::new("--kind matrix --chips 4");
            (rig.write_chunks("image", chunks), rig.registers(), rig.read("image"))
        };
        let last = ending(vec![&all[files[files.len() - 1]]]);
        prop_assert_eq!(last.0, Ok(()));
        let bytes = Vec::from_iter(files.iter().flat_map(|&file| all[file].clone()));
        prop_assert_eq!(ending(cut(&bytes, &cuts)), last);
    }
}
