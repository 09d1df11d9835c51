//! The token, the link and the options.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Output};

use tempfile::TempDir;

use super::{TOKEN, WEB_BINARY, Web, status_of};
use crate::support::*;

fn run_in(scratch: &TempDir, args: &str) -> Output {
    output(Command::new(WEB_BINARY).args(args.split(' ')).current_dir(scratch))
}

#[test]
fn a_missing_token_file_is_made_for_its_owner_alone() {
    let tokens = [0, 1].map(|_| {
        let web = Web::start_in(TempDir::new().unwrap(), "mnt".as_ref());
        let path = web.scratch.path().join("token");
        assert_eq!(path.metadata().unwrap().permissions().mode() & 0o777, 0o600);
        let token = fs::read_to_string(path).unwrap();
        assert!(
            !fs::read_to_string(web.scratch.path().join("log")).unwrap().contains(token.trim())
        );
        assert_eq!(token.len(), 33);
        u128::from_str_radix(token.trim(), 16).unwrap()
    });
    assert!((tokens[0] ^ tokens[1]).count_ones() > 20);
}

#[test]
fn the_token_is_the_first_line_however_the_file_was_saved() {
    let daemon = Daemon::start("");
    let text = format!("\u{feff}{TOKEN} \r\na note\r\n");
    let utf16 = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.into_bytes(), utf16] {
        let scratch = TempDir::new().unwrap();
        fs::write(scratch.path().join("token"), bytes).unwrap();
        let web = Web::start_in(scratch, &daemon.path(""));
        assert_eq!(status_of(&mut web.begin("GET /files/text", "")), 200);
    }
}

#[test]
fn a_start_that_cannot_work_says_why() {
    let scratch =
        scratch(&[("short", "123456789012345\n"), ("empty", ""), ("odd", &"é".repeat(20))]);
    for (args, words) in [
        ("--token-file short", "from 16 to"),
        ("--token-file empty", "from 16 to"),
        ("--token-file odd", "only ASCII"),
        ("--token-file none/token", "cannot make the token file none/token"),
        ("mnt", "--token-file is needed"),
        ("--link", "--link needs"),
        ("--link --token-file missing", "cannot use the token in missing"),
        ("--listen 7219", "such as 0.0.0.0:7219"),
    ] {
        let output = run_in(&scratch, &format!("--listen 127.0.0.1:0 {args}"));
        assert_eq!(output.status.code(), Some(2), "{args}");
        assert_contains(&stderr(&output), &[words]);
    }
    assert!(!scratch.path().join("missing").exists());

    let web = Web::at("mnt".as_ref());
    let second = run_in(&web.scratch, &format!("--token-file token --listen {}", web.address));
    assert_eq!(second.status.code(), Some(1));
    assert_contains(&stderr(&second), &["cannot listen on", &web.address]);
}

#[test]
#[ignore = "needs zbar, and root for a network namespace"]
fn the_link_has_the_address_on_the_home_network_and_its_qr_code_scans() {
    let scratch = scratch(&[("token", "a token with signs/%#\n")]);
    // The namespace has no way out. One interface stands for a container's bridge.
    let script = "ip link add bridge0 type veth peer name home0; ip link set bridge0 up; ip link set home0 up
        ip address add 198.51.100.1/24 dev bridge0; ip address add 192.0.2.7/24 dev home0
        ip route add default dev home0; exec \"$0\" --link --token-file token";
    let mut unshare = Command::new("unshare");
    let printed = stdout(&output(
        unshare.args(["--net", "sh", "-ec", script, WEB_BINARY]).current_dir(&*scratch),
    ));
    let link = "http://192.0.2.7:7219/#a%20token%20with%20signs%2F%25%23\n";
    let lines: Vec<Vec<char>> =
        printed.strip_suffix(link).unwrap().lines().map(|line| line.chars().collect()).collect();

    // Each character is two modules, one above the other.
    let is_dark =
        |x: usize, y: usize| lines[y / 2][x] == '█' || lines[y / 2][x] == ['▀', '▄'][y % 2];
    let picture = pbm(4 * lines[0].len(), 8 * lines.len(), |x, y| is_dark(x / 4, y / 4));
    fs::write(scratch.path().join("code.pbm"), picture).unwrap();
    let scanned = output(
        Command::new("zbarimg")
            .args(["-q", "--raw", "--nodbus", "code.pbm"])
            .current_dir(&*scratch),
    );
    assert_eq!(stdout(&scanned), link);
}

#[test]
#[ignore = "needs script and curl"]
fn on_a_terminal_it_shows_a_token_for_one_run() {
    let daemon = Daemon::start("--text 1");
    let screen = daemon.scratch.path().join("screen");
    // The terminal's hang-up ends the server. Under nohup it would be ignored.
    let command = format!("exec env --default-signal=HUP '{WEB_BINARY}' --listen 127.0.0.1:0 mnt");
    let mut script = Command::new("script");
    script.args(["-qfc", &command, "screen"]).current_dir(&*daemon.scratch);
    let _terminal =
        Job::start(script.stdin(std::process::Stdio::piped()).stdout(std::process::Stdio::null()));
    wait_for("the server", || fs::read_to_string(&screen).is_ok_and(|text| text.contains("ready")));

    let shown = fs::read_to_string(&screen).unwrap();
    assert!(shown.contains('█'));
    let link = shown.lines().find(|line| line.starts_with("http://127.0.0.1:")).unwrap();
    let (address, token) = link.split_once('#').unwrap();
    let curl =
        format!("curl -sf --noproxy '*' -H 'Authorization: Bearer {token}' {address}files/text");
    assert_eq!(daemon.sh(&curl), "1\n");
}
