//! A refused write fails in the writer, changes nothing, and says why.

mod any_size;
pub mod large;

use std::io::Write;

use crate::support::*;

/// A script that must fail, and words of the sentence.
const REFUSALS: [(&str, &[&str]); 17] = [
    ("printf 16 > intensity", &["intensity: ", "\"16\"", "0 to 15"]),
    ("echo 256 > chips/0/digit1", &["chips/0/digit1: ", "0xff"]),
    ("echo 5. > digit0", &["digit0: ", "decode"]),
    ("echo some > decode", &["decode: ", "all or none"]),
    ("echo 8 > scan_limit", &["scan_limit: ", "0 to 7"]),
    ("echo 2 > power", &["power: ", "on or off"]),
    ("echo middle > align", &["align: ", "left, center, right"]),
    ("echo red > polarity", &["polarity: ", "black, white"]),
    ("echo /etc/passwd > font", &["font: ", "normal, small"]),
    ("echo -5 > scroll_step_ms", &["scroll_step_ms: ", "0 to 3600000"]),
    ("printf full > bar", &["bar: ", "\"full\"", "percentages"]),
    ("echo 1 2 3 4 5 6 7 8 9 > bar", &["bar: ", "9 bars", "room for 8"]),
    ("printf '%040000d\\n' 1 > text", &["text: ", "16384 bytes"]),
    ("echo P1 8 9 > matrix.pbm", &["matrix.pbm: ", "8x9", "8x8"]),
    ("echo P4 70000 8 > matrix.pbm", &["matrix.pbm: ", "65536"]),
    ("printf '\\211PNG\\r\\n' > matrix.pbm", &["matrix.pbm: ", "PNG", "to image", "convert "]),
    ("printf '\\033[2J' > test", &["test: \"\\u{1b}[2J\""]),
];

fn every_refusal_fails_in(shell: &str) {
    let daemon = Daemon::start("--kind matrix --text 8");
    let everything = "cat digit* intensity decode scan_limit power test text align polarity font scroll_step_ms bar";
    let before = daemon.sh(everything);
    for (script, words) in REFUSALS {
        assert!(!daemon.run(shell, script).status.success(), "{shell}: {script}");
        let sentence = daemon.read("error");
        assert_contains(&sentence, words);
        assert!(
            sentence.lines().count() == 1 && daemon.log().ends_with(&sentence),
            "{}",
            daemon.log()
        );
        if !script.ends_with("> text") {
            assert_eq!(
                (daemon.sent(), daemon.sh(everything)),
                (vec![], before.clone()),
                "{shell}: {script}"
            );
        }
        // The first 16 KiB of a long line are an unfinished line, which shows if the shell pauses.
        daemon.write("text", "8\n");
        daemon.sent();
    }
}

#[test]
fn in_bash_and_sh() {
    every_refusal_fails_in("bash");
    every_refusal_fails_in("sh");
}

#[test]
#[ignore = "needs dash, zsh and busybox"]
fn in_dash_zsh_and_busybox() {
    for shell in ["dash", "zsh", "busybox sh"] {
        every_refusal_fails_in(shell);
    }
}

#[test]
fn each_kind_has_its_errno() {
    let daemon = Daemon::start("");
    assert_eq!(daemon.try_write("intensity", "16"), Err(libc::EINVAL));
    assert_eq!(
        daemon.try_write("text", "1\n".to_owned() + &"x".repeat(16385) + "\n2\n"),
        Err(libc::EFBIG)
    );
    assert_eq!(daemon.try_write("matrix.pbm", "P4 65537 1\n"), Err(libc::EFBIG));
    assert_eq!(daemon.try_write("matrix.pbm", "P1 1 1 1 P1 1 9 "), Err(libc::EINVAL));
    assert_eq!(daemon.try_write("queue", "x\n".repeat(1025)), Err(libc::ENOSPC));
    assert_contains(&daemon.read("error"), &["1025 lines", "fewer at a time"]);
    assert!(daemon.sent().is_empty());
}

#[test]
fn later_chunks_do_not_bury_the_first_cause() {
    let daemon = Daemon::start("--kind matrix");
    let mut file = daemon.open("matrix.pbm");
    for chunk in [&b"P4\n70000 8\n"[..], b"\xff\x00P4\xff", b"more"] {
        assert_eq!(file.write(chunk).unwrap_err().raw_os_error(), Some(libc::EFBIG));
    }
    drop(file);
    daemon.run(
        "bash",
        "{ echo P1; echo 8 9; for row in 1 2 3; do echo 1 0 1 0 1 0 1 0; done; } > matrix.pbm",
    );
    assert_contains(&daemon.read("error"), &["8x9"]);
    assert_eq!(daemon.log().matches("warning").count(), 2, "{}", daemon.log());
}

#[test]
fn a_flood_of_refusals_does_not_flood_the_log() {
    let daemon = Daemon::start("");
    for value in 1000..3000 {
        assert_eq!(daemon.try_write("intensity", value.to_string()), Err(libc::EINVAL));
    }
    assert!((50..70).contains(&daemon.log().lines().count()), "{}", daemon.log());
    assert_contains(&daemon.read("error"), &["2999"]);
}
