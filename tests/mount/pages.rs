//! `pages`: making, removing and refusing, with real programs.

use std::fs;
use std::io::{Read, Write};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;

use crate::support::*;
use crate::zones::METER_AND_TICKER;

fn errno<T>(outcome: std::io::Result<T>) -> Option<i32> {
    outcome.err()?.raw_os_error()
}

#[test]
fn pages_take_turns_on_the_wire() {
    let daemon = Daemon::start("--text 1 --set duration_ms=0");
    daemon.sh("mkdir pages/{b,a}; echo 3 > pages/b/text; echo 2 > pages/a/text");
    assert!(daemon.sent().is_empty());
    daemon.sh("echo 20 | tee pages/*/duration_ms duration_ms; echo next > page");
    wait_for("two rounds", || daemon.trace().len() >= 14 + 6);
    assert_eq!(daemon.sent().concat()[..6], [0x16D, 0x179, 0x130, 0x16D, 0x179, 0x130]);
}

#[test]
fn a_page_has_the_settings_and_the_content_files_but_queue() {
    let daemon = Daemon::start("");
    daemon.sh("mkdir pages/a");
    let mut expected = daemon.files_of_an_area();
    expected.retain(|name| {
        !["num_chars", "page", "pages", "pending", "queue", "size"].contains(&name.as_str())
    });
    expected.push("when".to_owned());
    expected.sort();
    assert_eq!(daemon.list("pages/a"), expected);
    assert_eq!(
        daemon.sh("echo 7 > pages/a/text; rm pages/a/text; cat pages/a/text page"),
        "7\na\n"
    );
}

#[test]
fn a_page_that_is_removed_in_any_way_is_gone_by_both_of_its_paths() {
    let daemon = Daemon::configured(METER_AND_TICKER);
    for removal in [
        "rmdir pages/a",
        "rm -r pages/a",
        "rm -rf panels/meter/pages/*",
        "find pages -mindepth 1 -delete",
    ] {
        daemon.sh("mkdir -p pages/a; echo 7 > panels/meter/pages/a/text");
        assert_eq!(
            (daemon.read("pages/a/text"), daemon.chips().digits(0)[7]),
            ("7\n".to_owned(), 0x70)
        );
        daemon.sh(removal);
        assert!(
            !daemon.path("pages/a").exists() && !daemon.path("panels/meter/pages/a/text").exists()
        );
        assert_eq!(
            (daemon.chips().digits(0), daemon.sh("ls pages; cat page")),
            ([0; 8], ".\n".to_owned())
        );
    }
}

#[test]
fn an_open_file_of_a_removed_page_never_reaches_its_namesake() {
    let daemon = Daemon::start("");
    daemon.sh("mkdir pages/a");
    let open = |file| fs::File::options().read(true).write(true).open(daemon.path(file)).unwrap();
    let mut files = ["pages/a/text", "pages/a/invert", "pages/a/matrix.pbm"].map(open);
    daemon.sh("rmdir pages/a; mkdir pages/a");
    for file in &mut files {
        assert_eq!(errno(file.write_all(b"1\n")), Some(libc::ENODEV));
        assert!(matches!(errno(file.read(&mut [0; 9])), Some(libc::ENODEV | libc::ENOENT)));
    }
    assert_contains(&daemon.read("error"), &["pages/a/matrix.pbm: ", "removed"]);
    assert_eq!(
        (daemon.sent(), daemon.sh("cat pages/a/{text,invert}")),
        (vec![], "\n0\n".to_owned())
    );
}

#[test]
fn bad_names_and_the_257th_page_are_refused() {
    let daemon = Daemon::configured(METER_AND_TICKER);
    for name in ["next", ".hidden", "-a", "a b", "a\x1b[2J", &"x".repeat(65)] {
        assert_eq!(
            errno(fs::create_dir(daemon.path("pages").join(name))),
            Some(libc::EINVAL),
            "{name}"
        );
        let error = daemon.read("error");
        assert!(error.starts_with("pages: \"") && !error.contains('\x1b'), "{error}");
    }
    daemon.sh("mkdir pages/{1..200} zones/amps/pages/{1..55} zones/volts/pages/Küche");
    assert_eq!(errno(fs::create_dir(daemon.path("pages/more"))), Some(libc::ENOSPC));
    assert_contains(&daemon.read("error"), &["256 pages"]);
    assert_eq!(
        daemon.sh("ls pages | wc -l; rm -r pages/*; mkdir pages/more; ls pages"),
        "200\nmore\n"
    );
}

#[test]
fn nothing_else_changes_the_tree_and_error_says_so() {
    let daemon = Daemon::start("");
    daemon.sh("mkdir pages/a");
    for (script, sentence) in [
        ("mkdir pages/a/b", "pages/a: \"b\" cannot be made here"),
        ("touch pages/a/queue", "pages/a: there is no file \"queue\""),
        ("echo 1 > pages/b", "pages: there is no file \"b\""),
        ("mv pages/a pages/b", "pages: nothing can be renamed"),
        ("chmod 777 pages/a", "pages/a: modes and owners"),
    ] {
        assert!(!daemon.run("bash", script).status.success(), "{script}");
        assert_contains(&daemon.read("error"), &[sentence]);
    }
    assert_eq!(daemon.sh("ls pages"), "a\n");
}

#[test]
fn bad_values_change_nothing() {
    let daemon = Daemon::start("--text 1 --set duration_ms=0");
    daemon.sh("mkdir pages/{empty,full}; echo 2 > pages/full/text");
    let everything = "cat page {.,pages/full}/{*_ms,scroll,transition}";
    let before = daemon.sh(everything);
    for (file, value, words) in [
        ("page", "empty", "is empty"),
        ("page", "full\nnone", "\"none\""),
        ("transition", "up", "segments cannot move up"),
        ("pages/full/transition", "fade", "wipe, dissolve"),
        ("transition_ms", "10001", "0 to 10000"),
        ("timeout_ms", "604800001", "0 to 604800000"),
        ("hold_ms", "1.5", "\"1.5\""),
        ("duration_ms", "5x", "\"5x\""),
        ("scroll", "pingpong", "loop, bounce"),
    ] {
        assert_eq!(daemon.try_write(file, value), Err(libc::EINVAL), "{file}");
        assert_contains(&daemon.read("error"), &[&format!("{file}: "), words]);
    }
    assert_eq!((daemon.sent(), daemon.sh(everything)), (vec![], before));
    daemon.sh("echo 8.0 > intensity");
    assert_eq!(daemon.sent(), [[0x0A08]]);
}

#[test]
#[ignore = "needs root, to act as other users"]
fn whoever_may_write_to_an_area_may_make_write_and_remove_its_pages() {
    let daemon = Daemon::configured(format!("group = 4242\n{METER_AND_TICKER}group = 4343"));
    fs::set_permissions(daemon.scratch.path(), fs::Permissions::from_mode(0o755)).unwrap();
    let script = "cd $SCRATCH/mnt; for pages in pages zones/amps/pages; do
        mkdir $pages/new && printf m; echo 1 > $pages/old/text && printf w; rm -r $pages/old && printf r
        rmdir $pages/new; printf /; done";
    let rights = |group| {
        daemon.sh("mkdir -p {.,zones/amps}/pages/old");
        stdout(&output(daemon.command("sh -c").arg(script).current_dir("/").uid(4000).gid(group)))
    };
    assert_eq!([4242, 4343, 4444].map(rights), ["mwr//", "/mwr/", "//"]);
}
