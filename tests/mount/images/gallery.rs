//! Icons and logos of the kinds that people put on such displays. gallery.py draws them.

use std::collections::BTreeSet;
use std::fs;

use super::{M4, wire};
use crate::support::*;

/// One file of the gallery, with the LEDs that each of its frames should light.
struct Picture {
    name: String,
    frames: Vec<String>,
}

fn draw(daemon: &Daemon, set: &str) -> Vec<Picture> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/mount/images/gallery.py");
    let listing = daemon.sh(&format!("cd $SCRATCH; python3 '{script}' {set}"));
    let mut pictures = Vec::new();
    for entry in listing.split_terminator("\n\n") {
        let (name, rows) = entry.split_once('\n').unwrap();
        let mut frames = Vec::<String>::new();
        for row in rows.lines() {
            frames.resize(row.split(' ').count(), String::new());
            for (frame, part) in frames.iter_mut().zip(row.split(' ')) {
                *frame += &format!("{part}\n");
            }
        }
        pictures.push(Picture { name: name.to_owned(), frames });
    }
    pictures
}

fn show(daemon: &Daemon, picture: &Picture) {
    daemon.write("text", "\n");
    daemon.write("image", fs::read(daemon.scratch.path().join(&picture.name)).unwrap());
}

#[test]
#[ignore = "needs Pillow"]
fn icons_light_exactly_what_their_artist_meant() {
    let daemon = Daemon::start("--kind matrix");
    let pictures = draw(&daemon, "icons");
    assert_eq!(pictures.len(), 102);
    for picture in pictures {
        show(&daemon, &picture);
        let mut unseen = BTreeSet::from_iter(&picture.frames);
        wait_for(&format!("every frame of {}", picture.name), || {
            let shown = daemon.read("preview");
            assert!(picture.frames.contains(&shown), "{} shows as\n{shown}", picture.name);
            unseen.remove(&shown);
            unseen.is_empty()
        });
    }
}

#[test]
#[ignore = "needs Pillow"]
fn logos_fill_the_height_and_keep_their_marks() {
    let daemon = Daemon::start(M4);
    daemon.write("align", "left");
    let pictures = draw(&daemon, "logos");
    assert_eq!(pictures.len(), 12);
    for picture in pictures {
        show(&daemon, &picture);
        let shown = wire(&daemon);
        let expected =
            String::from_iter(picture.frames[0].lines().map(|row| format!("{row:.<32}\n")));
        let report =
            format!("{} shows as\n{shown}and Pillow shrinks it to\n{expected}", picture.name);
        // An LED that is about half covered may go either way.
        let wrong = shown.bytes().zip(expected.bytes()).filter(|(one, other)| one != other).count();
        assert!(wrong <= 8, "{report}");
    }
}
