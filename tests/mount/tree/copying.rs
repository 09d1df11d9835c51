//! Programs that copy a folder or a file into `pages`, and make their files with `O_EXCL`.

use std::fs::{self, File};
use std::io::Write;

use crate::support::*;

/// A daemon with the folders `a` and `b` beside its mount, and both in `pages.tar`.
fn with_folders() -> Daemon {
    let daemon = Daemon::start("--set duration_ms=0");
    daemon.sh("cd $SCRATCH; mkdir a b; echo 7 > a/text; printf left > a/align; echo 1 > b/text
               tar -cf pages.tar a b");
    daemon
}

/// Runs `copy`, which must end, succeed, and leave the page `a` showing.
#[track_caller]
fn assert_copies(daemon: &Daemon, copy: &str) {
    daemon.sh(&format!("timeout 20 {copy}; echo a > page"));
    // The datasheet's 7, in the leftmost digit.
    assert_eq!(daemon.chips().digits(0), [0x70, 0, 0, 0, 0, 0, 0, 0], "{copy}");
    assert_eq!(daemon.sh("stat -c %a pages/a pages/a/text"), "755\n644\n", "{copy}");
}

fn assert_makes_and_replaces_a_page(copies: &[&str]) {
    let daemon = with_folders();
    for copy in copies {
        assert_copies(&daemon, copy);
        daemon.sh("echo 2 > pages/a/text; echo right > pages/a/align");
        assert_copies(&daemon, copy);
        assert_eq!(daemon.sh("rm -r pages/*; ls pages"), "");
        assert_eq!(daemon.chips().digits(0), [0; 8]);
    }
}

#[test]
fn tar_cp_and_install_make_a_page_or_replace_its_content() {
    assert_makes_and_replaces_a_page(&[
        "tar -C pages -xf $SCRATCH/pages.tar",
        "tar -C pages -xpf $SCRATCH/pages.tar",
        "cp -r $SCRATCH/a $SCRATCH/b pages",
        "cp -a $SCRATCH/a pages --remove-destination",
        "install -D -t pages/a $SCRATCH/a/*",
    ]);
}

#[test]
#[ignore = "needs busybox"]
fn so_do_those_of_busybox() {
    assert_makes_and_replaces_a_page(&[
        "busybox tar -C pages -xf $SCRATCH/pages.tar",
        "busybox cp -r $SCRATCH/a pages",
    ]);
}

#[test]
fn a_file_that_no_page_has_fails_and_the_others_arrive() {
    let daemon = with_folders();
    daemon.sh("cd $SCRATCH; touch a/notes; tar -cf pages.tar a");
    for copy in ["tar -C pages -xf $SCRATCH/pages.tar", "cp -r $SCRATCH/a pages"] {
        let output = daemon.run("sh", &format!("timeout 20 {copy}"));
        assert_contains(&stderr(&output), &["notes", "Permission denied"]);
        assert_contains(&daemon.read("error"), &["there is no file \"notes\""]);
        assert_eq!(daemon.sh("cat pages/a/text; rm -r pages/a"), "7\n");
    }
}

#[test]
fn an_unlinked_file_is_gone_only_for_that_thread_and_not_for_long() {
    let daemon = Daemon::start("");
    let text = daemon.path("pages/a/text");
    fs::create_dir(daemon.path("pages/a")).unwrap();
    assert_eq!(daemon.read("pages/a/text"), "\n");
    daemon.write("pages/a/text", "1\n");

    fs::remove_file(&text).unwrap();
    // This reader puts the name back into the kernel's cache.
    assert_eq!(daemon.sh("cat pages/a/text"), "1\n");
    File::create_new(&text).unwrap().write_all(b"2\n").unwrap();
    assert_eq!(daemon.read("pages/a/text"), "2\n");
    assert!(!daemon.run("sh", "chmod 600 pages/a/text").status.success());

    fs::remove_file(&text).unwrap();
    wait_for("the file", || text.exists());
    assert_eq!(daemon.read("pages/a/text"), "2\n");
}
