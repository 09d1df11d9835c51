//! Animations whose corners change their colour.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use gif::{Encoder, Frame};

use crate::support::*;

const A_FEW_ROUNDS: Duration = Duration::from_millis(200);

type Rgb = [u8; 3];

const YELLOW: Rgb = [255, 230, 0];
const BLUE: Rgb = [40, 90, 200];
const ORANGE: Rgb = [240, 140, 60];
const NAVY: Rgb = [20, 20, 90];
const RED: Rgb = [255, 0, 0];
const BLACK: Rgb = [0; 3];
const WHITE: Rgb = [255; 3];

/// A frame of 8×8 with a square of 3×3 from row `top` on. From 8 on, there is none.
#[derive(Clone, Copy, Debug)]
struct Scene {
    behind: Rgb,
    square: Rgb,
    top: usize,
}

fn scene(behind: Rgb, square: Rgb, top: usize) -> Scene {
    Scene { behind, square, top }
}

impl Scene {
    fn is_in_square(self, pixel: usize) -> bool {
        (2..5).contains(&(pixel % 8)) && (self.top..self.top + 3).contains(&(pixel / 8))
    }

    fn drawn(self, square: char, behind: char) -> String {
        let mut rows = String::new();
        for pixel in 0..64 {
            rows.push(if self.is_in_square(pixel) { square } else { behind });
            if pixel % 8 == 7 {
                rows.push('\n');
            }
        }
        rows
    }

    fn lit_square(self) -> String {
        self.drawn('#', '.')
    }

    fn dark_square(self) -> String {
        self.drawn('.', '#')
    }
}

/// An animation of `scenes` must show all of `expected`, and nothing else.
fn assert_plays(scenes: &[Scene], expected: &[String]) {
    let mut encoder = Encoder::new(Vec::new(), 8, 8, &[]).unwrap();
    for scene in scenes {
        let indices = Vec::from_iter((0..64).map(|pixel| u8::from(scene.is_in_square(pixel))));
        let palette = [scene.behind, scene.square].concat();
        let frame = Frame::from_palette_pixels(8, 8, indices, palette, None);
        encoder.write_frame(&Frame { delay: 3, ..frame }).unwrap();
    }
    let daemon = Daemon::start("--kind matrix");
    daemon.write("image", encoder.into_inner().unwrap());
    let start = Instant::now();
    let mut unseen = BTreeSet::from_iter(expected);
    wait_for(&format!("every frame of {scenes:?}"), || {
        let shown = daemon.read("preview");
        assert!(expected.contains(&shown), "{scenes:?} shows as\n{shown}");
        unseen.remove(&shown);
        // Where all frames should look alike, one look proves nothing.
        unseen.is_empty() && start.elapsed() > A_FEW_ROUNDS
    });
}

#[test]
fn the_subject_lights_in_each_frame_while_the_sky_changes() {
    for scenes in [
        [scene(BLUE, YELLOW, 5), scene(ORANGE, YELLOW, 3), scene(NAVY, YELLOW, 1)],
        [scene(BLUE, YELLOW, 3), scene(ORANGE, YELLOW, 3), scene(NAVY, YELLOW, 3)],
        [scene(BLUE, YELLOW, 1), scene(ORANGE, YELLOW, 4), scene(BLACK, WHITE, 2)],
        [scene(BLUE, YELLOW, 1), scene(NAVY, YELLOW, 4), scene(ORANGE, YELLOW, 8)],
        [scene(WHITE, RED, 1), scene(WHITE, RED, 2), scene(BLUE, RED, 3)],
    ] {
        assert_plays(&scenes, &scenes.map(Scene::lit_square));
    }
}

#[test]
fn a_flash_and_a_subject_that_fills_the_frame_are_no_new_background() {
    let sign = scene(BLACK, WHITE, 2);
    // An inversion, a flash behind the sign, a flash of the whole, and a close-up with a mark.
    for other in
        [scene(WHITE, BLACK, 2), scene(RED, WHITE, 2), scene(RED, RED, 8), scene(WHITE, BLUE, 3)]
    {
        assert_plays(&[sign, other], &[sign.lit_square(), other.dark_square()]);
    }
}
