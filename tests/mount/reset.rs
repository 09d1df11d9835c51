//! `reset`.

use std::io::Write;

use rustix::process::Signal;

use crate::state::start;
use crate::support::*;

const CONFIGURATION: &str = "chips = 2\ntext = '1'\nduration_ms = 0
    [[page]]\nname = 'kept'\ntext = '2'\n[[page]]\nname = 'removed'\ntext = '3'";

const EVERYTHING: &str = "grep -r '' --exclude=error . | sort";

#[test]
fn the_display_and_its_saved_state_are_as_at_a_first_start() {
    let scratch = scratch(&[("config", CONFIGURATION)]);
    let mut daemon = start(&scratch, "--config config");
    let files = daemon.sh(EVERYTHING);
    let chips = daemon.chips();
    daemon.sh("rmdir pages/removed; mkdir pages/made; echo 25m > pages/made/timer; echo 9 > pages/kept/text
         echo kept > page; echo 8 > queue; echo 15 > chips/1/intensity; echo 3 > scan_limit; echo all > decode
         echo left > align; echo N > icon; echo 0:00=off > dimming; ls pages/made > /dev/null
         echo 1 > reset");
    assert_eq!((daemon.sh(EVERYTHING), daemon.chips()), (files.clone(), chips));
    assert!(!daemon.path("pages/made").exists());
    daemon.stop(Signal::TERM);
    assert_eq!(start(&scratch, "--config config").sh(EVERYTHING), files);
}

#[test]
fn open_files_stay_good_unless_their_page_goes() {
    let daemon = Daemon::configured(CONFIGURATION);
    daemon.sh("mkdir pages/made");
    let [mut own, mut kept, mut made] =
        ["text", "pages/kept/text", "pages/made/text"].map(|file| daemon.open(file));
    daemon.write("reset", "1\n");
    own.write_all(b"4\n").unwrap();
    kept.write_all(b"5\n").unwrap();
    assert_eq!(made.write_all(b"6\n").unwrap_err().raw_os_error(), Some(libc::ENODEV));
    assert_eq!(daemon.sh("cat text pages/kept/text"), "4\n5\n");
}

#[test]
fn it_takes_only_1() {
    let daemon = Daemon::start("");
    daemon.write("text", "7\n");
    for value in ["0\n", "2\n", "1\nnow\n"] {
        assert_eq!(daemon.try_write("reset", value), Err(libc::EINVAL));
        assert_contains(&daemon.read("error"), &["reset: ", "use 1"]);
    }
    // A script that writes back what it has read from every file resets nothing.
    daemon.write("reset", daemon.read("reset"));
    assert_eq!(daemon.read("text"), "7\n");
}
