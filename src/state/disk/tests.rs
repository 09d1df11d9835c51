//! How often a save waits for the disk.

use std::path::Path;
use std::time::Instant;

use super::atomic::SYNC_COUNT;
use super::attachments::Attachments;
use super::writer::StateWriter;
use crate::clock::WallClock;
use crate::config::{Config, command};
use crate::display::{Content, Display, SlotId};
use crate::state::capture::capture;
use crate::state::catalogue::Catalogue;

/// A display that is saved in real files.
struct DiskRig {
    display: Display,
    catalogue: Catalogue,
    writer: StateWriter,
    now: Instant,
}

impl DiskRig {
    fn new(path: &Path) -> Self {
        let config = Config::new(&command().get_matches_from(["max7219fs"])).unwrap();
        let now = Instant::now();
        let display = Display::new(&config.layout, 0, WallClock::unset(now));
        let writer = StateWriter::new(path.to_owned());
        Self { display, catalogue: Catalogue::default(), writer, now }
    }

    /// Gives `slot` a text of 1,100 bytes, which is too long for the state file itself.
    fn show_long_text(&mut self, slot: SlotId, number: usize) {
        self.display.show(slot, Content::Text(format!("{number:01100}").into()), self.now);
    }

    /// Saves, and says how many syncs that took.
    fn save(&mut self) -> usize {
        let state = capture(&self.display, 0, usize::MAX, &self.catalogue, self.now);
        SYNC_COUNT.set(0);
        self.writer.save(&state).unwrap();
        self.catalogue = state.catalogue;
        SYNC_COUNT.get()
    }
}

#[test]
fn content_that_has_not_changed_is_not_written_again() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("state");
    let mut rig = DiskRig::new(&path);
    rig.show_long_text(SlotId::own(0), 1);
    assert!(rig.save() > 0);
    for _ in 0..4 {
        rig.show_long_text(SlotId::own(0), 1);
        assert_eq!(rig.save(), 0);
    }

    // A page with the same content shares the attachment, and keeps it when the other has gone.
    let page = rig.display.add_page(0, "a", rig.now).unwrap();
    rig.show_long_text(page, 1);
    assert_eq!(rig.save(), 2, "the state file and its directory");
    rig.show_long_text(SlotId::own(0), 2);
    rig.save();
    assert_eq!(Attachments::of(&path).numbers(), [1, 2].into());
}

#[test]
fn many_attachments_are_synced_together() {
    for pages in [1, 2, 3, 4, 120] {
        let directory = tempfile::tempdir().unwrap();
        let path = directory.path().join("state");
        let mut rig = DiskRig::new(&path);
        for number in 0..pages {
            let page = rig.display.add_page(0, &number.to_string(), rig.now).unwrap();
            rig.show_long_text(page, number);
        }
        // Four are for the state file and the directories.
        let syncs = rig.save();
        assert!((5..=7).contains(&syncs), "{syncs} syncs for {pages} pages");
        assert_eq!(Attachments::of(&path).numbers().len(), pages);
    }
}
